package scheme

import (
	"mcexp/internal/stepwise"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// tamedEuler is X + a·h/(1 + |a|·h) + b·ΔW.
var tamedEuler = expr.Add(typedX,
	expr.Div(expr.Mul(typedH, driftAtStart), expr.Add(expr.One, expr.Mul(typedH, expr.Call("norm", driftAtStart)))), shockAtStart)

// TamedEuler is the scheme of Hutzenthaler, Jentzen and Kloeden. Its drift moves
// the state by less than 1 in a step, so one that grows fast cannot make it explode.
type TamedEuler struct{ Options }

// Step implements Scheme.
func (s TamedEuler) Step(sys *sde.System) (*sde.Step, error) {
	return s.apply(sys, typed(func(sys *sde.System) (stepwise.Definition, float64, float64) {
		return stepwise.Definition{Next: list(tamedEuler), Independent: true}, orderIf(sys.Additive(), 1, 0.5), 1
	}))
}

// TamedMilstein adds Milstein's terms to TamedEuler, as Wang and Gan do.
type TamedMilstein struct {
	Areas
	Options
}

// Step implements Scheme.
func (s TamedMilstein) Step(sys *sde.System) (*sde.Step, error) {
	return s.apply(sys, typed(func(sys *sde.System) (stepwise.Definition, float64, float64) {
		symmetric := expr.Sub(expr.Call("along", shockAtStart, shockAtStart), expr.Mul(typedH, itoCorrection))
		next, commutative := expr.Add(tamedEuler, expr.Mul(half, symmetric)), sys.Commutative()
		if !commutative && !s.NoLevyAreas {
			term := expr.Mul(expr.Call("L", typedJ, expr.Call("column", typedX, typedK)), expr.Call("area", typedJ, typedK))
			next = expr.Add(next, expr.Call("sum_over", typedJ, expr.Call("sum_over", typedK, term)))
		}
		return stepwise.Definition{Next: list(next), Independent: true}, orderIf(commutative || !s.NoLevyAreas, 1, 0.5), 1
	}))
}
