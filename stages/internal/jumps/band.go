package jumps

import (
	"context"
	"math"
	"slices"

	"mcexp/numerics/payoff"
	"mcexp/numerics/random"
	"mcexp/numerics/wienerhopf"
	"mcexp/stages/stage"
)

// band holds the maturities above half its horizon. One walk serves them all:
// its k-th knot stands for k steps' time, and payoffs are interpolated between
// knots, with an error of the order of the square of a step.
type band struct {
	horizon    float64
	maturities []float64
	discount   func(maturity float64) float64
	levels     []level
	truncation float64
}

// level is the sample of one correction.
type level struct {
	batch SurfaceBatch // with no range
	paths uint64
	sums  sums
}

// plan lists the bands, and that of each maturity.
type plan struct{ bands, of []*band }

// The paths of the first round, and the most path steps that a band may take.
const pilotPaths, maxBandWork = 1 << 12, 1e13

func (e Surface) plan(p stage.Problem, simulated payoff.Payoff, discount func(float64) float64) plan {
	var out plan
	for _, t := range e.Maturities {
		horizon, _ := simulated.Horizon()
		for t <= horizon/2 {
			horizon /= 2
		}
		i := slices.IndexFunc(out.bands, func(b *band) bool { return b.horizon == horizon })
		if i < 0 {
			b := &band{horizon: horizon, discount: discount}
			for l, steps, refinement := 0, 2, 0; l <= e.Levels; l, steps, refinement = l+1, steps*e.Refinement, e.Refinement {
				b.levels = append(b.levels, level{paths: pilotPaths, batch: SurfaceBatch{
					Roots: Roots{p.Model, float64(steps) / horizon, e.Factorisation}, Payoff: simulated, Spots: e.Spots,
					Steps: steps, Refinement: refinement, Stream: random.Stream{Seed: p.Seed, Level: l, Replicate: p.Replicate},
				}})
			}
			i, out.bands = len(out.bands), append(out.bands, b)
		}
		out.bands[i].maturities = append(out.bands[i].maturities, t)
		out.of = append(out.of, out.bands[i])
	}
	return out
}

// measure finds each band's truncation error, on its finest level.
func (p plan) measure(ctx context.Context, env stage.Env, process wienerhopf.Process) error {
	for _, b := range p.bands {
		finest := b.levels[len(b.levels)-1].batch
		f, err := finest.Roots.factors(ctx, env)
		if err != nil {
			return err
		}
		b.truncation = process.Defect(f, finest.Roots.Rate, finest.Steps)
	}
	return nil
}

// moments returns the mean and variance of a level's discounted correction.
func (b *band) moments(l *level, spot int, maturity float64) (mean, variance float64) {
	half, s, n := float64(l.batch.Steps/2), l.sums, float64(l.paths)
	position := float64(maturity*l.batch.Roots.Rate) - half
	knot := min(max(math.Floor(position), 0), half-1)
	a, w, d := int(knot)*len(l.batch.Spots)+spot, position-knot, b.discount(maturity)
	next, v := a+len(l.batch.Spots), 1-w
	mean = math.FMA(v, s.plain[a], w*s.plain[next]) / n
	square := math.FMA(v*v, s.square[a], math.FMA(2*v*w, s.lagged[next], w*w*s.square[next])) / n
	return float64(d * mean), d * d * max(math.FMA(-mean, mean, square), 0) * n / (n - 1)
}

// estimate sums the levels. The bias is that of weak order 1.
func (b *band) estimate(spot int, maturity float64) (value, stdError, bias float64) {
	var variance float64
	for i := range b.levels {
		l := &b.levels[i]
		m, v := b.moments(l, spot, maturity)
		value, variance, bias = value+m, variance+v/float64(l.paths), math.Abs(m/float64(l.batch.Refinement-1))
	}
	return value, math.Sqrt(variance), bias
}

// cost returns the band's path steps.
func (b *band) cost() (steps float64) {
	for _, l := range b.levels {
		steps += float64(l.paths * uint64(l.batch.Steps))
	}
	return steps
}
