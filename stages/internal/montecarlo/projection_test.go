package montecarlo

import (
	"testing"

	"mcexp/numerics/scheme"
	"mcexp/stages/stage"
)

// expecting notes what an estimator expects, and then lets it run.
type expecting struct {
	stage.Direct
	steps float64
	err   error
}

func (e *expecting) Expect(expected func() ([]stage.Batch, error)) {
	var batches []stage.Batch
	batches, e.err = expected()
	for _, b := range batches {
		e.steps += b.Work()
	}
}

func TestProjectionForeseesTheCost(t *testing.T) {
	for name, c := range map[string]struct {
		estimator stage.Estimator
		scheme    scheme.Scheme
		factor    float64
	}{
		"fixed":    {MonteCarlo{Average: average(5000, 16, plain)}, scheme.Euler{}, 1},
		"epsilon":  {MonteCarlo{Average: Average{Paths: 1000, Steps: 4, Epsilon: new(0.01), Sampling: plain}}, scheme.Euler{}, 1.1},
		"euler":    {MLMC{Epsilon: 0.01, MaxLevel: 16, Ladder: ladder(plain)}, scheme.Euler{}, 2},
		"milstein": {MLMC{Epsilon: 0.01, MaxLevel: 16, Ladder: ladder(plain)}, scheme.Milstein{}, 2},
	} {
		env := &expecting{}
		table, err := c.estimator.Run(t.Context(), env, problem(blackScholes, call, c.scheme))
		if err != nil || env.err != nil {
			t.Fatal(name, err, env.err)
		}
		if cost := table.Numbers("cost")[0]; env.steps > c.factor*cost || env.steps < cost/c.factor {
			t.Errorf("%s: expected %.3g path steps, and took %.3g", name, env.steps, cost)
		}
	}
}
