package multilevel

import (
	"math"
	"testing"

	"mcexp/numerics/moments"
)

// Where rare paths carry the corrections, the finest levels may have seen none.
// Their zeros must not be taken for convergence.
func TestLevelsWithoutEventsProveNothing(t *testing.T) {
	r := Run{Rule: Rule{Epsilon: 0.05, Refinement: 2, BestOrder: 1}}
	const seen, finest = 6, 9
	for l := range finest + 1 {
		size := math.Pow(2, -float64(l)/2) // mean and variance both have order ½
		y := moments.Moments{N: 1e6, Mean: size, M2: 1e6 * 20 * size, M4: 1e6 * 200 * 400 * size * size}
		if l > seen {
			y = moments.Moments{N: 200, Mean: 1e-12, M2: 200e-24, M4: 600e-48}
		}
		r.Levels = append(r.Levels, Level{Correction: y, Payoff: moments.Moments{N: y.N, Mean: 10, M2: 200 * y.N}, StdError: y.StdError(), RoundingOnly: l > seen})
	}
	size := math.Pow(2, -finest/2.0)
	if got, want := r.Bias(), size/(math.Sqrt2-1); math.Abs(got/want-1) > 0.01 {
		t.Errorf("bias %g, want %g", got, want)
	}
	// The decayed variance, and three unseen paths in 200 with a square of kurtosis × variance.
	if got, want := r.variances()[finest], 20*size+3*(200*20*size)/200; math.Abs(got/want-1) > 0.01 {
		t.Errorf("variance %g, want %g", got, want)
	}
	r.without = carryThroughNoise
	if got := r.Bias(); got > 1e-9 {
		t.Errorf("bias %g without the guard that should be all that keeps it", got)
	}
}

// A level that has met no rare path has a low kurtosis, and its randomisations
// agree closely. Only the level beneath shows what it has missed.
func TestSequencesAllowForMissedEvents(t *testing.T) {
	r := Run{Rule: Rule{Refinement: 2, BestOrder: 0.5, Sequence: true}}
	for _, y := range []moments.Moments{{N: 2e5, M2: 4e7, M4: 4e10}, {N: 2e5, M2: 2e5, M4: 1.4e8}, {N: 200, M2: 2e-4, M4: 6e-10}} {
		r.Levels = append(r.Levels, Level{Correction: y, Payoff: y})
	}
	// Level 1 has variance 1, which falls by at most 2, and is then halved.
	if got, want := r.stdErrors()[2], math.Sqrt(0.25/200); math.Abs(got/want-1) > 0.01 {
		t.Errorf("standard error %g, want %g", got, want)
	}
}
