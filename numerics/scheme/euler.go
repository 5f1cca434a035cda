package scheme

import (
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// Euler is X + a·h + b·ΔW + c·ΔL.
type Euler struct{ Options }

// Step implements Scheme.
func (s Euler) Step(sys *sde.System) (*sde.Step, error) {
	return s.applyWithJumps(sys, func(sys *sde.System) (*sde.Step, error) {
		next := euler(sys)
		for i, x := range sys.States {
			for j, c := range x.Jumps {
				next[i] = expr.Add(next[i], expr.Mul(c, sde.DL(j)))
			}
		}
		return &sde.Step{Next: next, Strong: orderIf(sys.Additive() && len(sys.Drivers) == 0, 1, 0.5), Weak: 1}, nil
	})
}
