package path

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"mcexp/internal/seeded"
)

func TestGridHoldsItsDates(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		maturity, steps := rapid.Float64Range(0.01, 30).Draw(t, "maturity"), rapid.IntRange(1, 50).Draw(t, "steps")
		dates, factor := rapid.SliceOfN(rapid.Float64Range(0, maturity), 0, 6).Draw(t, "dates"), rapid.IntRange(1, 3).Draw(t, "factor")
		g, slack := NewGrid(maturity, steps, dates).Refine(factor), 1e-8*maturity
		points := []float64{0}
		for i := range g.Steps() {
			start, h := g.At(i)
			if math.Abs(start-points[i]) > 1e-13*maturity || h <= 0 || h > maturity/float64(steps*factor)+slack {
				t.Fatalf("step %d is [%g, %g] after %g", i, start, start+h, points[i])
			}
			points = append(points, start+h)
		}
		for _, date := range append(dates, maturity) {
			if got := points[g.Index(date)]; math.Abs(got-date) > slack {
				t.Fatalf("the date %g is at %g", date, got)
			}
		}
	})
}

func TestDatesOnTheUniformGridAddNoSteps(t *testing.T) {
	for dates := 1; dates < 400; dates++ {
		if got := NewGrid(0.7, 3*dates, Spaced(0, 0.7, dates)).Steps(); got != 3*dates {
			t.Errorf("%d dates give %d steps", dates, got)
		}
	}
}
