package scheme

import (
	"math"
	"testing"

	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/sde"
)

// stepPrice takes one step from S = 100, and returns the new price.
func stepPrice(t *testing.T, s Scheme, m model.Model, h, w float64) float64 {
	t.Helper()
	step, err := On(s, m)
	if err != nil {
		t.Fatal(err)
	}
	sys := step.System
	values := map[string]float64{"S": sde.Value(sys.States[0].Initial), sde.H.Name(): h, sde.DW(0).Name(): w, sde.DI(0).Name(): h * w / 2}
	return expr.Eval(sys.At(sde.H, step.Next)(sys.Assets[0]), func(name string) float64 { return values[name] })
}

// With ΔW = z·√h, a scheme of strong order p misses the exact solution of one
// step by O(h^(p + ½)).
func TestOneStepAgainstTheExactSolution(t *testing.T) {
	m := model.BlackScholes{Spot: []float64{100}, Rate: 0.1, Volatility: []float64{0.5}}
	for _, s := range []Scheme{Euler{}, Milstein{}, RungeKutta{}, Heun{}, PredictorCorrector{}, Taylor{}, SecondOrder{}, SimplifiedSecondOrder{}} {
		miss := func(h float64) float64 {
			w := 1.3 * math.Sqrt(h)
			return stepPrice(t, s, m, h, w) - 100*math.Exp((0.1-0.125)*h+0.5*w)
		}
		step, _ := On(s, m)
		if got := math.Log(miss(1e-4)/miss(1e-5))/math.Ln10 - 0.5; !(math.Abs(got-step.Strong) < 0.05) {
			t.Errorf("%T declares strong order %g, and has %.3f", s, step.Strong, got)
		}
	}
}

func TestEverySchemeKeepsABound(t *testing.T) {
	s := expr.Var("S")
	capped := model.SDE{Rate: expr.Zero, States: []model.State{{
		Name: "S", Initial: expr.Const(100), Drift: expr.Zero, Diffusion: []*expr.Node{expr.Scale(0.2, s)}, Bound: expr.Min(s, expr.Const(110)),
	}}}
	log := Options{Transform: "log"}
	for _, scheme := range []Scheme{nil, Exact{}, Euler{}, Euler{log}, Milstein{Options: log}, Taylor{log}, Heun{}} {
		if got := stepPrice(t, scheme, capped, 1, 2); math.Abs(got-110) > 1e-12 {
			t.Errorf("%#v steps to %v", scheme, got)
		}
	}
}
