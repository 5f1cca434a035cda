package montecarlo

import (
	"math"
	"slices"
	"testing"

	"mcexp/numerics/moments"
	"mcexp/numerics/path"
	"mcexp/numerics/payoff"
	"mcexp/numerics/scheme"
)

// Where rare paths carry the corrections, the finest levels may have seen none.
// Their zeros must not be taken for convergence.
func TestLevelsWithoutEventsProveNothing(t *testing.T) {
	e := MLMC{Epsilon: 0.05, Ladder: ladder(plain)}
	base, err := e.base(problem(blackScholes, call, scheme.Euler{}))
	if err != nil {
		t.Fatal(err)
	}
	c := climb{MLMC: e, bestOrder: 1}
	const seen, finest = 6, 9
	for l := range finest + 1 {
		size := math.Pow(2, -float64(l)/2) // mean and variance both have order ½
		y := moments.Moments{N: 1e6, Mean: size, M2: 1e6 * 20 * size, M4: 1e6 * 200 * 400 * size * size}
		if l > seen {
			y = moments.Moments{N: 200, Mean: 1e-12, M2: 200e-24, M4: 600e-48}
		}
		c.jobs = append(c.jobs, e.level(base, l).withPaths(y.N))
		c.samples = append(c.samples, sample{{outputs: []moments.Moments{y, {N: y.N, Mean: 10, M2: 200 * y.N}}}})
	}
	size := math.Pow(2, -finest/2.0)
	if got, want := c.bias(), size/(math.Sqrt2-1); math.Abs(got/want-1) > 0.01 {
		t.Errorf("bias %g, want %g", got, want)
	}
	// The decayed variance, and three unseen paths in 200 with a square of kurtosis × variance.
	if got, want := c.variances()[finest], 20*size+3*(200*20*size)/200; math.Abs(got/want-1) > 0.01 {
		t.Errorf("variance %g, want %g", got, want)
	}
}

// A level that has met no rare path has a low kurtosis, and its randomisations
// agree closely. Only the level beneath shows what it has missed.
func TestSequencesAllowForMissedEvents(t *testing.T) {
	c := climb{MLMC: MLMC{Ladder: ladder(sobol)}, bestOrder: 0.5}
	for _, y := range []moments.Moments{{N: 1e5, M2: 2e7, M4: 2e10}, {N: 1e5, M2: 1e5, M4: 7e7}, {N: 100, M2: 1e-4, M4: 3e-10}} {
		c.samples = append(c.samples, slices.Repeat(sample{{outputs: []moments.Moments{y, y}}}, 2))
	}
	// Level 1 has variance 1, which falls by at most 2, and is then halved.
	if got, want := c.noise()[2], math.Sqrt(0.25/200); math.Abs(got/want-1) > 0.01 {
		t.Errorf("noise %g, want %g", got, want)
	}
}

func TestRarePayoffsReachEpsilon(t *testing.T) {
	const runs, epsilon, price = 40, 0.05, 0.158954 // by Black and Scholes's formula
	far := payoff.European{Option: payoff.Option{Strike: 160, Term: oneYear}}
	e, squares := MLMC{Epsilon: epsilon, MaxLevel: 16, Ladder: ladder(sobol)}, 0.0
	for r := range runs {
		p := problem(blackScholes, far, scheme.Milstein{})
		p.Replicate = r
		squares += math.Pow(estimate(t, e, p).get("estimate")-price, 2)
	}
	if rms := math.Sqrt(squares / runs); rms > epsilon {
		t.Errorf("the root-mean-square error is %.2f epsilon", rms/epsilon)
	}
}

// Each limit is held to the decay of the corrections on a scheme of order 2.
func TestPayoffsLimitTheWeakOrder(t *testing.T) {
	lookback := func(treatment path.Treatment) payoff.Payoff {
		return payoff.Lookback{Term: oneYear, Factor: 1, Treatment: treatment}
	}
	parisian := func(clock string) payoff.Payoff {
		return payoff.Parisian{
			Option: payoff.Option{Strike: 90, Term: oneYear}, Trigger: payoff.Trigger{Barrier: 95, Knock: "down_and_out"},
			Duration: 0.125, Clock: clock,
		}
	}
	for name, p := range map[string]payoff.Payoff{
		"grid": lookback(path.OnGrid), "shift": lookback(path.Shift),
		"consecutive": parisian("consecutive"), "cumulative": parisian("cumulative"),
	} {
		e, on := Levels{Levels: 3, Paths: 200000, Ladder: ladder(plain)}, problem(blackScholes, p, scheme.Taylor{})
		e.Steps = 32
		base, err := e.base(on)
		if err != nil {
			t.Fatal(err)
		}
		means := estimate(t, e, on).Numbers("mean")
		orders, err := declaredOrders(base)
		if err != nil {
			t.Fatal(err)
		}
		if declared, measured := orders.weak(), slope(means[1], means[3], 4); math.Abs(declared-measured) > 0.25 {
			t.Errorf("%s: declares order %g, and has %.2f", name, declared, measured)
		}
	}
}
