package scheme

import (
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// maxAreaNoises bounds the m(m − 1)/2 areas of a step.
const maxAreaNoises = 16

// Areas is the choice that a scheme of strong order 1 has on noise that does
// not commute.
type Areas struct {
	NoLevyAreas bool `attr:"drop_levy_areas" default:"false" help:"Leave out the Lévy areas of noise that does not commute. The step is cheaper, and its strong order falls to ½."`
}

// plan returns a step with its orders, for Next to be filled in.
func (a Areas) plan(sys *sde.System) (*sde.Step, error) {
	commutative := sys.Commutative()
	step := &sde.Step{Areas: !commutative && !a.NoLevyAreas, Weak: 1}
	if step.Areas && sys.Noises() > maxAreaNoises {
		return nil, spec.Errorf("", "Lévy areas are limited to %d Brownian motions, and the model has %d", maxAreaNoises, sys.Noises()).
			Fix("set drop_levy_areas = true")
	}
	step.Strong = orderIf(commutative || step.Areas, 1, 0.5)
	return step, nil
}

// Milstein adds Σ L^j b_k·I_jk to Euler's step.
type Milstein struct {
	Areas
	Options
}

// Step implements Scheme.
func (s Milstein) Step(sys *sde.System) (*sde.Step, error) {
	return s.apply(sys, func(sys *sde.System) (*sde.Step, error) {
		step, err := s.plan(sys)
		if err != nil {
			return nil, err
		}
		step.Next = milstein(sys)
		if step.Areas {
			pairs(sys, func(_, j, k int) {
				step.Next = sde.Plus(step.Next, sde.Area(j, k), sys.Bracket(sys.Column(j), sys.Column(k)))
			})
		}
		return step, nil
	})
}

// milstein returns the step without areas. With g = b·ΔW, the symmetric part
// of the double integrals is ½(g·∇g − h·Σ L^k b_k).
func milstein(sys *sde.System) []*expr.Node {
	g := sys.Shock(sys.PerNoise(sde.DW))
	next := sde.Plus(sys.Vars(), sde.H, stratonovichDrift(sys))
	return sde.Plus(sde.Plus(next, expr.One, g), half, sys.Along(g, g))
}

// stratonovichDrift returns a − ½ Σ L^k b_k.
func stratonovichDrift(sys *sde.System) []*expr.Node {
	return sde.Plus(sys.Drift(), expr.Neg(half), sys.ItoCorrection())
}
