package scheme

import (
	"mcexp/internal/stepwise"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// NinomiyaVictoir follows the Stratonovich drift for half a step, then each
// column b_j for the time ΔW_j, and then the drift again. A coin says whether
// the columns go first to last or last to first. Each flow is one Runge-Kutta
// step, whose error is odd in ΔW_j up to O(h³), which keeps the weak order 2.
type NinomiyaVictoir struct{ Options }

// Step implements Scheme.
func (s NinomiyaVictoir) Step(sys *sde.System) (*sde.Step, error) {
	halfDrift := expr.Mul(half, typedH, expr.Sub(driftAtStart, expr.Mul(half, itoCorrection)))
	middle, heads := expr.Add(typedT, expr.Mul(half, typedH)), expr.Less(expr.Call("uniform", expr.One), half)
	field := func(j int) *expr.Node {
		index := expr.Const(float64(j))
		return expr.Mul(expr.Call("column", typedX, index), expr.Call(stepwise.Element, typedDW, index))
	}
	return s.apply(sys, typed(func(sys *sde.System) (stepwise.Definition, float64, float64) {
		fields, commutative := list(shockAtStart), sys.Commutative() // flows that commute are the flow of their sum
		if m := sys.Noises(); !commutative {
			fields = sys.PerNoise(func(k int) *expr.Node { return expr.Select(heads, field(k+1), field(m-k)) })
		}
		y := expr.Call("flow", halfDrift, typedX, typedT, middle)
		for _, f := range fields {
			y = expr.Call("flow", f, y, middle)
		}
		y = expr.Call("flow", halfDrift, y, middle, expr.Add(typedT, typedH))
		return stepwise.Definition{Next: list(y), Independent: true}, orderIf(commutative, 1, 0.5), 2
	}))
}
