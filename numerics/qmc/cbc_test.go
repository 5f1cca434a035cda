package qmc

import (
	"math"
	"slices"
	"testing"
)

// squareError is e²ₘ by its definition.
func squareError(z []uint32, m int) float64 {
	n := uint32(1) << m
	var sum float64
	for k := range n {
		product := 1.0
		for j, c := range z {
			x := float64(k*c%n) / float64(n)
			product *= 1 + (x*x-x+1.0/6)/float64((j+1)*(j+1))
		}
		sum += product - 1
	}
	return sum / float64(n)
}

func TestFastSearchAgreesWithTheDefinition(t *testing.T) {
	const levels = 9
	s, z := newSearch(levels), []uint32{1}
	s.add(0, 1)
	growth := func(c uint32) (sum float64) {
		for m := firstLevel; m <= levels; m++ {
			sum += squareError(append(slices.Clone(z), c), m) / squareError(z, m)
		}
		return sum
	}
	for j := 2; j <= 6; j++ {
		least := math.Inf(1)
		for b, c := range s.powers[:1<<(levels-2)] {
			if !slices.Contains(s.used, b) {
				least = min(least, growth(c))
			}
		}
		b := s.best()
		if got := growth(s.powers[b]); got > least*(1+1e-9) {
			t.Errorf("component %d grows the error by %v, and the best by %v", j, got, least)
		}
		z = append(z, s.powers[b])
		s.add(b, 1/float64(j*j))
	}
}

func TestRoundingStaysWellInsideTheShortlist(t *testing.T) {
	s := newSearch(trailingLevels)
	s.add(0, 1)
	w := s.weights()
	scores, slack := s.scores(w)
	best := s.best()
	for b := 1; b < len(scores); b += 97 {
		if miss := (scores[b] - scores[best]) - (s.exact(b, w) - s.exact(best, w)); math.Abs(miss) > slack/10 {
			t.Fatalf("exponent %d is off by %g, and the slack is %g", b, miss, slack)
		}
	}
}

func TestExtendLattice(t *testing.T) {
	z, err := ExtendLattice(t.Context(), nil, 24)
	if err != nil {
		t.Fatal(err)
	}
	for _, known := range []int{LeadingComponents - 1, LeadingComponents} {
		if again, _ := ExtendLattice(t.Context(), z[:known], 24); !slices.Equal(again, z) {
			t.Errorf("from %d components: %v, want %v", known, again, z)
		}
	}
	// Random points have order ½.
	if order := math.Log2(squareError(z, 8)/squareError(z, 16)) / 16; order < 0.85 {
		t.Errorf("the worst-case error has order %.2f", order)
	}
}

func BenchmarkExtendLattice(b *testing.B) {
	for b.Loop() {
		if _, err := ExtendLattice(b.Context(), nil, 256); err != nil {
			b.Fatal(err)
		}
	}
}
