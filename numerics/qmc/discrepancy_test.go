package qmc

import (
	"math"
	"slices"
	"testing"

	"mcexp/numerics/random"
)

func TestL2Discrepancy(t *testing.T) {
	// scipy.stats.qmc.discrepancy(method="L2-star").
	got, _ := L2Discrepancy(t.Context(), take(Halton(3, None, random.Stream{}), 0, 100, 3))
	if want := 0.011386292438326688; math.Abs(got-want) > 1e-13 {
		t.Errorf("100 Halton points: %v, want %v", got, want)
	}
}

// everyBox tries each corner that the points' coordinates make.
func everyBox(x [][]float64, corner []float64) float64 {
	var gap float64
	if len(corner) < len(x) {
		for _, u := range append(slices.Clone(x[len(corner)]), 1) {
			gap = max(gap, everyBox(x, append(corner, u)))
		}
		return gap
	}
	volume, open, closed := 1.0, 0.0, 0.0
	for _, u := range corner {
		volume *= u
	}
	for i := range x[0] {
		beyond := -1.0
		for k, u := range corner {
			beyond = max(beyond, x[k][i]-u)
		}
		if beyond < 0 {
			open++
		}
		if beyond <= 0 {
			closed++
		}
	}
	n := float64(len(x[0]))
	return max(volume-open/n, closed/n-volume)
}

func TestStarDiscrepancyAgreesWithEveryBox(t *testing.T) {
	for seed := range 200 {
		x := take(Random(random.Stream{Seed: uint64(seed)}), 0, 1+seed%11, 1+seed%4)
		if seed%3 == 0 { // with ties
			for _, axis := range x {
				for i, u := range axis {
					axis[i] = math.Floor(4*u) / 4
				}
			}
		}
		got, _ := StarDiscrepancy(t.Context(), x)
		if want := everyBox(x, nil); math.Abs(got-want) > 1e-14 {
			t.Fatalf("%v: %v, want %v", x, got, want)
		}
	}
}
