package scheme

import (
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// Taylor adds L¹L¹b·(ΔW³ − 3h·ΔW)/6 to the second-order step.
type Taylor struct{ Options }

// Step implements Scheme.
func (s Taylor) Step(sys *sde.System) (*sde.Step, error) {
	return s.apply(sys, func(sys *sde.System) (*sde.Step, error) {
		if sys.Noises() != 1 {
			return nil, spec.Errorf("", "taylor needs one Brownian motion, and the model has %d", sys.Noises()).
				Fix("use milstein for strong order 1, or simplified_second_order for weak order 2")
		}
		b, w := sys.Column(0), sde.DW(0)
		triple := expr.Mul(expr.Const(1.0/6), w, expr.Sub(expr.Square(w), expr.Scale(3, sde.H)))
		next := sde.Plus(secondOrder(sys, sde.DI), triple, sys.Along(b, sys.Along(b, b)))
		return &sde.Step{Next: next, Strong: 1.5, Weak: 2}, nil
	})
}
