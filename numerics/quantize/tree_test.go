package quantize

import (
	"math"
	"testing"

	"mcexp/numerics/random"
)

func TestIntegrateKeepsTheLawOfTheNextDate(t *testing.T) {
	from, to := Newton(30), Newton(41)
	for _, rho := range []float64{0, 0.7, 0.995} {
		tr, reached, shifted := Integrate(from, to, rho, Cells), make([]float64, 41), make([]float64, 41)
		for e, p := range tr.Probability {
			reached[tr.To[e]] += from.Weights[tr.From[e]] * p
			shifted[tr.To[e]] += from.Weights[tr.From[e]] * p * tr.Shift[e]
		}
		for j, w := range to.Weights {
			near(t, "a cell's probability", reached[j], w, 1e-4*w)
			near(t, "a cell's mean shift", shifted[j], 0, 1e-4*w)
		}
	}
}

func TestSampleAgreesWithIntegrate(t *testing.T) {
	from, to := Newton(5), Newton(6)
	for _, departure := range []Departure{Cells, Spray} {
		sampled, err := Sample(t.Context(), from, to, 0.8, departure, 40000, random.Stream{})
		if err != nil {
			t.Fatal(err)
		}
		var gap [5][6]float64
		for sign, tr := range map[float64]*Transition{1: sampled, -1: Integrate(from, to, 0.8, departure)} {
			for e, p := range tr.Probability {
				gap[tr.From[e]][tr.To[e]] += sign * p
			}
		}
		for _, row := range gap {
			for _, v := range row {
				near(t, string(departure)+": a weight's error", v, 0, 0.01)
			}
		}
	}
}

// To stop a martingale gains nothing. Order 1 knows it for an affine one, even
// with so few samples that some cells have none, and order 0 does not.
func TestOrderOneStopsAnAffineMartingaleExactly(t *testing.T) {
	const d, dates = 3, 6
	root, _ := trained(t, d, 1, 50, 1)
	tree := &Tree{Grids: []*Grid{root}}
	for k := range dates {
		g, _ := trained(t, d, 40+k, 50, 1)
		rho := math.Sqrt(float64(k) / float64(k+1))
		tr, err := Sample(t.Context(), tree.Grids[k], g, rho, Cells, 2, random.Stream{Level: k})
		if err != nil {
			t.Fatal(err)
		}
		tree.Grids, tree.Correlations, tree.Transitions = append(tree.Grids, g), append(tree.Correlations, rho), append(tree.Transitions, tr)
	}
	gain := func(order int) float64 {
		rewards := make([][]float64, dates+1)
		for k := 1; k <= dates; k++ {
			sites := tree.Grids[k].Sites(order)
			for s := range sites[0] {
				rewards[k] = append(rewards[k], 100+math.Sqrt(float64(k))*(sites[0][s]-2*sites[2][s]))
			}
		}
		held, _ := tree.Stop(order, rewards)
		return held - 100
	}
	near(t, "order 1's gain", gain(1), 0, 1e-9)
	if gain(0) < 0.1 {
		t.Errorf("order 0 gains only %g", gain(0))
	}
}
