package localorder

import (
	"strings"
	"testing"

	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/scheme"
	"mcexp/numerics/sde"
)

var x, y, time = expr.Var("X"), expr.Var("Y"), expr.Var("t")

func equations(states ...model.State) model.SDE { return model.SDE{Rate: expr.Zero, States: states} }

func state(name string, drift *expr.Node, diffusion ...*expr.Node) model.State {
	return model.State{Name: name, Initial: expr.Const(0.7), Drift: drift, Diffusion: diffusion}
}

// oneNoise has no coefficient of the expansion equal to 0.
var oneNoise = equations(state("X", expr.Mul(expr.Cos(time), expr.Sin(x)), expr.Add(expr.Cos(x), expr.Scale(0.3, time))))

func TestEveryBuiltInSchemeHasItsDeclaredOrders(t *testing.T) {
	rate := 0.05
	models := map[string]model.Model{
		"one noise":     oneNoise,
		"additive":      equations(state("X", expr.Sin(x), expr.Const(0.5))),
		"commutative":   equations(state("X", expr.Sin(y), expr.Cos(x), expr.Zero), state("Y", expr.Mul(x, y), expr.Zero, expr.Sin(y))),
		"general":       equations(state("X", expr.Sin(y), expr.Cos(y), expr.Scale(0.2, x)), state("Y", expr.Mul(x, y), expr.Zero, expr.Sin(x))),
		"black_scholes": model.BlackScholes{Spot: []float64{100}, Rate: rate, Volatility: []float64{0.2}},
		"square_root":   model.SquareRoot{Initial: 0.5, LongMean: 0.4, Reverting: model.Reverting{MeanReversion: 2, Volatility: 0.3, Rate: &rate}},
		"vasicek":       model.OrnsteinUhlenbeck{Initial: 0.03, LongMean: 0.05, Reverting: model.Reverting{MeanReversion: 2, Volatility: 0.1}},
		"heston":        model.Heston{Price: model.Price{Spot: 100, Rate: rate}, Variance: 0.09, MeanReversion: 2, LongVariance: 0.06, VolOfVariance: 0.3, Correlation: -0.5},
	}
	schemes := map[string]scheme.Scheme{
		"two points":   scheme.Euler{Options: scheme.Options{Increments: "two_point"}},
		"three points": scheme.SimplifiedSecondOrder{Options: scheme.Options{Increments: "three_point"}},
		"no areas":     scheme.Milstein{Areas: scheme.Areas{NoLevyAreas: true}},
	}
	for _, kind := range scheme.Types {
		// Two have no step until one is typed, and a rejection step is not smooth.
		if kind.Name != "formula" && kind.Name != "solution" && kind.Name != "exact_square_root" {
			schemes[kind.Name] = kind.Zero
		}
	}
	for name, s := range schemes {
		// A special model may give a scheme more than it declares, but some model must not.
		strongMet, weakMet := false, false
		for modelName, m := range models {
			step, err := scheme.On(s, m)
			if err != nil {
				continue
			}
			got, err := Of(step)
			if err != nil {
				t.Errorf("%s on %s: %v", name, modelName, err)
				continue
			}
			strong, weak := min(step.Strong, MaxStrong), min(step.Weak, MaxWeak)
			if got.Strong < strong || got.Weak < weak {
				t.Errorf("%s on %s declares the orders %g and %g, and has %+v", name, modelName, step.Strong, step.Weak, got)
			}
			strongMet, weakMet = strongMet || got.Strong == strong, weakMet || got.Weak == weak
		}
		if !strongMet || !weakMet {
			t.Errorf("%s has more than it declares on every model: strong %v, weak %v", name, !strongMet, !weakMet)
		}
	}
}

// typed returns X + a·h + b·ΔW + extra(b, b′).
func typed(extra func(b, slope *expr.Node) *expr.Node) *sde.Step {
	step, _ := scheme.On(scheme.Euler{}, oneNoise)
	b := step.System.Column(0)[0]
	step.Next[0] = expr.Add(step.Next[0], extra(b, expr.Derivative(expr.Bindings{"X": expr.One})(b)))
	return step
}

func TestAWrongTermIsNamed(t *testing.T) {
	w, h := sde.DW(0), sde.H
	milstein := func(c, d float64) *sde.Step {
		return typed(func(b, slope *expr.Node) *expr.Node {
			return expr.Mul(b, slope, expr.Sub(expr.Scale(c, expr.Square(w)), expr.Scale(d, h)))
		})
	}
	for term, c := range map[string]struct {
		step         *sde.Step
		strong, weak float64
	}{
		"at order h in X, the step has 1.01 times the term L¹b₁·(ΔW₁² − h)/2": {milstein(0.505, 0.505), 0.5, 1},
		"at order h in X, the step lacks the term L¹b₁":                       {milstein(0, 0), 0.5, 1},
		"at order h√h in X, the step lacks the term L¹a":                      {milstein(0.5, 0.5), 1, 1},
		"the step's mean is not a·h":                                          {milstein(0.5, 0), 0, 0}, // Stratonovich's solution
		"the step has 1.01 times the term b₁·ΔW₁":                             {typed(func(b, _ *expr.Node) *expr.Node { return expr.Mul(expr.Const(0.01), b, w) }), 0, 0},
	} {
		got, err := Of(c.step)
		if err != nil || got.Strong != c.strong || got.Weak != c.weak || !strings.Contains(got.StrongTerm, term) {
			t.Errorf("want %g, %g and %q; got %+v, %v", c.strong, c.weak, term, got, err)
		}
	}
}

func TestAStepThatIsNotSmoothIsRefused(t *testing.T) {
	w := sde.DW(0)
	for name, extra := range map[string]*expr.Node{
		"abs": expr.Abs(w), "root": expr.Sqrt(expr.Square(w)), "max": expr.Positive(w), "sign": expr.Less(w, expr.Zero),
		"state": expr.Less(expr.Mul(x, w), expr.Zero), "log h": expr.Log(sde.H), "cube root": expr.Pow(sde.H, expr.Const(1.0/3)),
	} {
		if got, err := Of(typed(func(_, _ *expr.Node) *expr.Node { return expr.Mul(sde.H, extra) })); err == nil {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}
