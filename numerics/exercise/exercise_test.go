package exercise

import (
	"math"
	"slices"
	"testing"

	"mcexp/numerics/expr"
	"mcexp/numerics/linear"
	"mcexp/numerics/model"
	"mcexp/numerics/payoff"
	"mcexp/numerics/quantize"
	"mcexp/numerics/random"
)

// Powers of 100 + x to degree 4 have a condition number near 1e10, whose square
// leaves the normal equations nothing. One column is repeated, and one is zero.
func TestLeastSquaresOnACollinearBasis(t *testing.T) {
	const n = 1000
	a, x := newColumns(8, n), make([]float64, n)
	random.Stream{}.Normals(x, 0, 0)
	for i, z := range x {
		s := 100 + 3*z
		for j, v := range []float64{1, 40 - s, s, 0, s * s, s * s * s, s * s * s * s, z*z*z*z - z} {
			a[j][i] = v
		}
	}
	factor, rows := triangle(linear.Square(8)), a.scaled(1)
	for lo, hi := range blocks(n) {
		var block columns
		for _, c := range rows {
			block = append(block, c[lo:hi])
		}
		factor.add(block)
	}
	coefficients := factor.solve(7)
	if coefficients[2] != 0 || coefficients[3] != 0 {
		t.Errorf("redundant columns have the coefficients %v", coefficients[2:4])
	}
	for i, v := range combine(x, coefficients, a) {
		if math.Abs(v-a[7][i]) > 1e-6 {
			t.Fatalf("fitted %v, want %v", v, a[7][i])
		}
	}
	if got := factor.solve(1); math.Abs(got[0]-sum(a[7])/n) > 1e-12 || slices.Max(got[1:]) != 0 {
		t.Errorf("one function gives %v, not the mean", got)
	}
}

func TestBackwardsShowsTheForwardPaths(t *testing.T) {
	strike := 1.0
	contract := payoff.Bermudan{Exercise: payoff.Exercise{Strike: &strike, Term: payoff.Term{Maturity: 1}}, ExerciseDates: 13}
	p, err := NewProblem(model.BlackScholes{Spot: []float64{1, 2}, Volatility: []float64{0.3}}, nil, contract, 30)
	if err != nil {
		t.Fatal(err)
	}
	c, err := p.newChain()
	if err != nil {
		t.Fatal(err)
	}
	want := []columns{c.start(300)}
	for date := range 13 {
		want = append(want, want[date].scaled(1))
		if err := c.move(want[date+1], 300, random.Stream{}, 0, date); err != nil {
			t.Fatal(err)
		}
	}
	next, held := 13, map[*float64]bool{}
	err = c.backwards(t.Context(), 300, 13, random.Stream{}, func(date int, x columns) error {
		if date != next || !slices.EqualFunc(x, want[date], slices.Equal) {
			t.Errorf("date %d is out of turn, or has other states", date)
		}
		next, held[&x[0][0]] = next-1, true
		return nil
	})
	if err != nil || next != -1 || len(held) > p.Snapshots() {
		t.Errorf("stopped before date %d with %d snapshots: %v", next, len(held), err)
	}
}

const dates, points = 6, 7

// The recursion on whole rights, with its interpolation between limits, must
// equal one that tries every volume in half units.
func TestSwingAgainstEveryVolume(t *testing.T) {
	forward := Forward{Curve: expr.Const(20), MeanReversion: 2, Volatility: 0.6, Rate: 0.1}
	for _, limits := range [][2]float64{{6, 18}, {9, 13}, {8.5, 13.5}, {9.5, 12.5}, {10.5, 11.5}, {11.5, 11.5}, {0, 6}, {18, 30}} {
		contract := Swing{Strike: 21, Term: payoff.Term{Maturity: 1}, ExerciseDates: dates, MinDaily: 1, MaxDaily: 3, MinTotal: &limits[0], MaxTotal: &limits[1]}
		g, err := NewGaussian(forward, contract, 0)
		if err != nil {
			t.Fatal(err)
		}
		tree := &quantize.Tree{Grids: []*quantize.Grid{quantize.Newton(1)}}
		_, tree.Correlations = g.Shape()
		for k, rho := range tree.Correlations {
			tree.Grids = append(tree.Grids, quantize.Newton(points))
			tree.Transitions = append(tree.Transitions, quantize.Integrate(tree.Grids[k], tree.Grids[k+1], rho, quantize.Cells))
		}
		got, err := g.Supply(t.Context(), tree)
		if want := everyVolume(tree, limits); err != nil || math.Abs(got.Value-want) > 1e-4 {
			t.Errorf("limits %v: got %+v and %v, want %v", limits, got, err, want)
		}
	}
}

// everyVolume values the swing of the test above.
func everyVolume(tree *quantize.Tree, limits [2]float64) float64 {
	var later [points][37 + 6]float64 // by cell, and by half units bought
	for i := range later {
		for q := range later[i] {
			if v := float64(q) / 2; v < limits[0] || v > limits[1] {
				later[i][q] = -1e9
			}
		}
	}
	for date := dates - 1; date >= 0; date-- {
		held, at := later, float64(date)/dates
		if date < dates-1 {
			clear(held[:])
			tr := tree.Transitions[date]
			for e, p := range tr.Probability {
				for q, v := range later[tr.To[e]] {
					held[tr.From[e]][q] += p * v
				}
			}
		}
		variance := 0.36 * (1 - math.Exp(-4*at)) / 4
		for i, z := range tree.Grids[date].Points {
			gain := math.Exp(-0.1*at) * (20*math.Exp(math.Sqrt(variance)*z-variance/2) - 21)
			for q := range 37 {
				later[i][q] = math.Inf(-1)
				for buy := 2; buy <= 6; buy++ {
					later[i][q] = max(later[i][q], float64(buy)/2*gain+held[i][q+buy])
				}
			}
		}
	}
	return later[0][0]
}
