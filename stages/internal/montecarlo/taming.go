package montecarlo

import (
	"context"
	"math"

	"mcexp/numerics/expr"
	"mcexp/numerics/scheme"
	"mcexp/numerics/sde"
	"mcexp/results"
	"mcexp/stages/stage"
)

// warnOfTaming is the diagnostic of a tamed scheme whose step is too long for its
// order to hold. Taming removes the share x/(1 + x) of the drift a, with x = h·|a|.
// A bias that is extrapolated from the steps h and 2h is then 1 + 2x times too small.
func warnOfTaming(_ context.Context, _ stage.Env, j job, table *results.Table) error {
	const largest = 0.1
	switch j.Scheme.(type) {
	case scheme.TamedEuler, scheme.TamedMilstein:
	default:
		return nil
	}
	step, err := scheme.On(j.Scheme, j.Model)
	if err != nil {
		return err
	}
	sys := step.System
	drift := expr.Map(sys.Drift(), sys.At(expr.Zero, sys.Initial()))
	if x := math.Sqrt(sde.Value(expr.Dot(drift, drift))) * j.Maturity / float64(j.firstSteps()); x > largest {
		table.Warnf("the finest step times the initial drift is %.2g, so taming still distorts the drift, and the stated bias is too small; "+
			`use transform = "log", scale the state to about 1, or use split_step`, x)
	}
	return nil
}
