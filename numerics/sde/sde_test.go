package sde

import (
	"math"
	"testing"

	"mcexp/numerics/expr"
)

var price = expr.Var("S")

// geometric returns dS = 0.05·S·dt + 0.2·S·dW.
func geometric(bound *expr.Node) *System {
	return &System{Rate: expr.Zero, Assets: []*expr.Node{price}, States: []State{{
		Name: "S", Initial: expr.Const(100), Drift: expr.Scale(0.05, price), Diffusion: []*expr.Node{expr.Scale(0.2, price)}, Bound: bound,
	}}}
}

func near(t *testing.T, what string, tree *expr.Node, s, want float64) {
	t.Helper()
	got := expr.Eval(tree, func(name string) float64 { return map[string]float64{"S": s, Time.Name(): 2}[name] })
	if !(math.Abs(got-want) <= 1e-12*math.Abs(want)) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestGeneratorIsItosFormula(t *testing.T) {
	// L⁰(t·S³) = S³ + t·S³·(3μ + 3σ²)
	f := expr.Mul(Time, expr.Pow(price, expr.Const(3)))
	near(t, "generator", geometric(nil).Generator([]*expr.Node{f})[0], 2, 8+2*8*(0.15+0.12))
}

func TestTransformKeepsBoundsAndEvents(t *testing.T) {
	sys := geometric(expr.Min(price, expr.Const(110)))
	sys.Events = []Event{{Dates: []float64{1}, Next: []*expr.Node{expr.Positive(expr.Sub(price, expr.Const(5)))}}}
	log := sys.Transform([]Change{sys.Logarithm(0)})
	near(t, "drift", log.States[0].Drift, 1, 0.05-0.02)
	near(t, "bound above", log.States[0].Bound, math.Log(130), math.Log(110))
	near(t, "bound below", log.States[0].Bound, 4, 4)
	near(t, "event", log.Events[0].Next[0], math.Log(50), math.Log(45))
	near(t, "event to 0", expr.Exp(log.Events[0].Next[0]), math.Log(3), 0)
	near(t, "the original", sys.Events[0].Next[0], 50, 45)
}

func TestABoundActsUnlessTheEquationKeepsToIt(t *testing.T) {
	arithmetic, pushed := geometric(expr.Abs(price)), geometric(expr.Positive(price))
	arithmetic.States[0].Diffusion[0], pushed.States[0].Drift = expr.One, expr.Const(-1)
	for name, c := range map[string]struct {
		system *System
		acts   bool
	}{
		"none":           {geometric(nil), false},
		"never reached":  {geometric(expr.Positive(price)), false},
		"a cap":          {geometric(expr.Min(price, expr.Const(110))), true},
		"noise at 0":     {arithmetic, true},
		"drift across 0": {pushed, true},
	} {
		if c.system.Bounded(0) != c.acts {
			t.Errorf("%s: want %v", name, c.acts)
		}
	}
}

func TestCommutativity(t *testing.T) {
	x, y := expr.Var("X"), expr.Var("Y")
	system := func(second *expr.Node) *System {
		return &System{States: []State{
			{Name: "X", Initial: expr.One, Drift: expr.Zero, Diffusion: []*expr.Node{x, expr.Zero}},
			{Name: "Y", Initial: expr.One, Drift: expr.Zero, Diffusion: []*expr.Node{expr.Zero, second}},
		}}
	}
	if !system(y).Commutative() || system(x).Commutative() {
		t.Error("diagonal noise commutes, and dY = X·dW₂ does not")
	}
}
