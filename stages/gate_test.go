package stages

import (
	"strings"
	"testing"

	"mcexp/internal/gate"
	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/payoff"
	"mcexp/stages/stage"
)

func TestEveryEstimatorIsBehindTheGate(t *testing.T) {
	for _, e := range Estimators {
		if _, listed := gate.Named(e.Zero.Kind().Name); !listed {
			t.Errorf("gate.Methods does not say which features %s handles", e.Name)
		}
	}
}

func TestABoundIsRefusedWhereItWouldBeDropped(t *testing.T) {
	s := expr.Var("S")
	capped := model.SDE{Rate: expr.Zero, States: []model.State{{
		Name: "S", Initial: expr.Const(100), Drift: expr.Zero, Diffusion: []*expr.Node{expr.Scale(0.2, s)}, Bound: expr.Min(s, expr.Const(110)),
	}}}
	p := stage.Problem{Model: capped, Payoff: payoff.European{Option: payoff.Option{Strike: 100, Term: payoff.Term{Maturity: 1}}}}
	for _, e := range Estimators {
		if e.Name != "finite_difference" && e.Name != "quantization" {
			continue
		}
		point := NewPoint(p, e.Zero, nil, nil)
		_, unchecked := point.Run(t.Context(), stage.Direct{})
		for _, err := range []error{point.Check(), unchecked} {
			if err == nil || !strings.Contains(err.Error(), "a bound that acts on a state; use monte_carlo") {
				t.Errorf("%s: got %v", e.Name, err)
			}
		}
	}
}
