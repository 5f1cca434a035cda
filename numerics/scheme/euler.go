package scheme

import (
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// Euler is X + a·h + b·ΔW + c·ΔL.
type Euler struct{ Options }

// Step implements Scheme.
func (s Euler) Step(sys *sde.System) (*sde.Step, error) {
	drivers := sys.Drivers
	if changes, err := s.changes(sys); len(drivers) > 0 && (err != nil || len(changes) > 0) {
		return nil, spec.Errorf("transform", "a change of variable does not apply to jumps").Fix("remove it, or use the exact scheme")
	}
	continuous := *sys
	continuous.Drivers = nil
	return s.apply(&continuous, func(sys *sde.System) (*sde.Step, error) {
		sys.Drivers = drivers
		next := euler(sys)
		for i, x := range sys.States {
			for j, c := range x.Jumps {
				next[i] = expr.Add(next[i], expr.Mul(c, sde.DL(j)))
			}
		}
		return &sde.Step{Next: next, Strong: orderIf(sys.Additive() && len(drivers) == 0, 1, 0.5), Weak: 1}, nil
	})
}
