package scheme

import (
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// PredictorCorrector is X + ½(a(X) + a(X̄))·h + b·ΔW, where X̄ is Euler's step.
type PredictorCorrector struct{ Options }

// Step implements Scheme.
func (s PredictorCorrector) Step(sys *sde.System) (*sde.Step, error) {
	return s.apply(sys, func(sys *sde.System) (*sde.Step, error) {
		predicted := euler(sys)
		change := sde.Plus(atEnd(sys, predicted, sys.Drift()), expr.Const(-1), sys.Drift())
		return &sde.Step{
			Next:   sde.Plus(expr.Map(predicted, expr.Keep), expr.Mul(half, sde.H), change),
			Strong: orderIf(sys.Additive(), 1, 0.5), Weak: orderIf(constantNoise(sys), 2, 1),
		}, nil
	})
}
