package montecarlo

import (
	"math"
	"testing"

	"mcexp/numerics/moments"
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
	c := climb{MLMC: e, schemeOrder: 1}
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
	if got, want := c.variances()[finest], 20*size; math.Abs(got/want-1) > 0.01 {
		t.Errorf("variance %g, want %g", got, want)
	}
}
