package linear

import (
	"math"
	"testing"
)

func TestCholeskyTellsSemidefiniteFromIndefinite(t *testing.T) {
	for _, c := range []struct {
		a  [][]float64
		ok bool
	}{
		{[][]float64{{1, 0.3, 0.2}, {0.3, 1, -0.4}, {0.2, -0.4, 1}}, true},
		{[][]float64{{1, -0.5, -0.5}, {-0.5, 1, -0.5}, {-0.5, -0.5, 1}}, true},
		{[][]float64{{1, 1, 0.5}, {1, 1, 0.5}, {0.5, 0.5, 1}}, true},
		{[][]float64{{1, 1, 0.5}, {1, 1, 0.4}, {0.5, 0.4, 1}}, false},
		{[][]float64{{1, -0.6, -0.6}, {-0.6, 1, -0.6}, {-0.6, -0.6, 1}}, false},
	} {
		l, ok := Cholesky(c.a)
		if ok != c.ok {
			t.Errorf("%v: semidefinite is %v", c.a, ok)
		}
		if !ok {
			continue
		}
		b := make([]float64, len(l))
		for i, row := range c.a {
			b[i] = Dot(row, []float64{1, 2, 4})
		}
		x := Solve(c.a, b)
		for i, row := range c.a {
			for j, want := range row {
				if got := Dot(l[i], l[j]); math.Abs(got-want) > 1e-14 || math.Abs(Dot(row, x)-b[i]) > 1e-13 {
					t.Errorf("%v: L·Lᵀ has %g at (%d, %d), and the solution is %v", c.a, got, i, j, x)
				}
			}
		}
	}
}
