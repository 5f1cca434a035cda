package scheme

import (
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// SecondOrder keeps every double integral of the Itô-Taylor expansion.
type SecondOrder struct{ Options }

// Step implements Scheme.
func (s SecondOrder) Step(sys *sde.System) (*sde.Step, error) {
	return s.apply(sys, func(sys *sde.System) (*sde.Step, error) {
		if !sys.Commutative() {
			return nil, spec.Errorf("", "the model's noise does not commute, which second_order needs").Fix("use simplified_second_order")
		}
		return &sde.Step{Next: secondOrder(sys, sde.DI), Strong: orderIf(sys.Additive(), 1.5, 1), Weak: 2}, nil
	})
}

// secondOrder adds ½L⁰a·h² + Σ L^k a·ΔI_k + Σ L⁰b_k·(h·ΔW_k − ΔI_k) to
// Milstein's step without areas.
func secondOrder(sys *sde.System, integral func(k int) *expr.Node) []*expr.Node {
	a := sys.Drift()
	rest := sys.PerNoise(func(k int) *expr.Node { return expr.Sub(expr.Mul(sde.H, sde.DW(k)), integral(k)) })
	next := sde.Plus(milstein(sys), expr.Mul(half, sde.H, sde.H), sys.Generator(a))
	next = sde.Plus(next, expr.One, sys.Along(sys.Shock(sys.PerNoise(integral)), a))
	return sde.Plus(next, expr.One, sys.Generator(sys.Shock(rest)))
}
