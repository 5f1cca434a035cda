package scheme

import (
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// Heun is X + ½(F(X) + F(X + F(X))), where F = ã·h + b·ΔW and ã is the
// Stratonovich drift.
type Heun struct{ Options }

// Step implements Scheme.
func (s Heun) Step(sys *sde.System) (*sde.Step, error) {
	return s.apply(sys, func(sys *sde.System) (*sde.Step, error) {
		move := sde.Plus(sys.Shock(sys.PerNoise(sde.DW)), sde.H, stratonovichDrift(sys))
		again := atEnd(sys, sde.Plus(sys.Vars(), expr.One, move), move)
		return &sde.Step{
			Next:   sde.Plus(sys.Vars(), half, sde.Plus(move, expr.One, again)),
			Strong: orderIf(sys.Commutative(), 1, 0.5), Weak: orderIf(sys.Additive(), 2, 1),
		}, nil
	})
}
