package scheme

import (
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// SimplifiedSecondOrder is SecondOrder with h·ΔW/2 for ΔI, and ±h/2 for each
// Lévy area. These have the moments that weak order 2 needs.
type SimplifiedSecondOrder struct{ Options }

// Step implements Scheme.
func (s SimplifiedSecondOrder) Step(sys *sde.System) (*sde.Step, error) {
	return s.apply(sys, func(sys *sde.System) (*sde.Step, error) {
		step := &sde.Step{Strong: 1, Weak: 2}
		step.Next = secondOrder(sys, func(k int) *expr.Node { return expr.Mul(half, sde.H, sde.DW(k)) })
		if sys.Commutative() {
			return step, nil
		}
		if sys.Noises() > maxAreaNoises {
			return nil, spec.Errorf("", "noise that does not commute is limited to %d Brownian motions here", maxAreaNoises).Fix("use euler with the romberg estimator")
		}
		step.Strong = 0.5
		pairs(sys, func(n, j, k int) {
			area := expr.Mul(sde.H, expr.Sub(expr.Less(sde.Coin(n), half), half))
			step.Next, step.Coins = sde.Plus(step.Next, area, sys.Bracket(sys.Column(j), sys.Column(k))), n+1
		})
		return step, nil
	})
}
