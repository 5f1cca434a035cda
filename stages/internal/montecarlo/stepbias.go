package montecarlo

import (
	"context"
	"fmt"
	"math"

	"mcexp/numerics/path"
	"mcexp/numerics/portable"
	"mcexp/numerics/scheme"
	"mcexp/numerics/sde"
	"mcexp/results"
	"mcexp/stages/stage"
)

// stepRatio is the factor between the two grids that measure a bias.
const stepRatio = 4

// stepBias estimates the bias of a job from the difference between its own grid
// and a coarser one, on common paths. If the bias is c/n^α, that difference is
// stepRatio^α − 1 times as large, and so shows on few paths. Where the coarser
// grid is too coarse to run, a finer one serves.
func (j job) stepBias(ctx context.Context, env stage.Env, order float64) (bias measured, err error) {
	pair := j
	pair.Legs = nil
	for _, fine := range j.Legs {
		coarse := fine
		fine.Steps, coarse.Weight = stepRatio*fine.Steps, -fine.Weight
		pair.Legs = append(pair.Legs, fine, coarse)
	}
	for _, pair.Steps = range []int{max(1, j.Steps/stepRatio), j.Steps} {
		bias, err = pair.measure(ctx, env, diagnosticShare*j.work())
		if !refused(err) {
			break
		}
	}
	// The payoff's dates may keep the coarse grid from being that much coarser.
	coarser := float64(j.grid().Steps()) / float64(pair.grid().Steps())
	return bias.times(portable.Pow(coarser, -order) / (portable.Pow(stepRatio, -order) - 1)), err
}

// warnOfSteps is the diagnostic of a study that has chosen neither its steps nor
// its scheme.
func warnOfSteps(ctx context.Context, env stage.Env, j job, table *results.Table) error {
	orders, err := declaredOrders(j)
	limit := j.statedError(table)
	if err != nil || orders.exact() || math.IsNaN(limit) {
		return err
	}
	if err := warnOfTimeSwitch(ctx, env, j, table); err != nil {
		return err
	}
	order := orders.weak()
	if j.cancels(order) {
		order = max(order, 1)
	}
	bias, err := j.stepBias(ctx, env, order)
	if refused(err) {
		table.Warnf("the default %d steps leave a bias that could not be measured, since the run fails on other grids; set steps, and compare two values of it", j.Steps)
		return nil
	}
	if err != nil || !bias.exceeds(limit) {
		return err
	}
	if shows, err := j.aboveRounding(ctx, env, bias); err != nil || !shows {
		return err
	}
	enough := float64(j.grid().Steps()) * math.Ceil(portable.Pow(math.Abs(bias.value)/limit, 1/order))
	cause, remedy := explainBias(j, orders, min(enough, path.MaxSteps))
	table.Warnf("the default %d steps leave a bias of about %+.2g, which std_error does not include: %s; %s", j.Steps, bias.value, cause, remedy)
	return nil
}

// explainBias names the likeliest cause of the default scheme's bias, and the
// cheapest remedy. That many steps would do at the declared order.
func explainBias(j job, orders weakOrders, enough float64) (cause, remedy string) {
	const grid = "the payoff sees the path only on the grid"
	steps, feller := fmt.Sprintf("set steps = %.0f or more", enough), fellerFailure(j)
	sys, _ := j.Model.System() // the job has run, so it has one
	switch {
	case sys.BoundedStates() != nil:
		return "a bound acts only on the grid", steps
	case orders.payoff < 1:
		cause, remedy = grid, `use treatment = "bridge" where the payoff allows it, or `+steps
		if feller != "" {
			cause += ", and " + feller
		}
		return cause, remedy
	case math.IsInf(orders.scheme, 1):
		return grid, steps
	case feller == "":
		return "the default scheme is Euler's", steps
	}
	cause = "Euler's scheme converges slowly because " + feller
	if j.takesQuadraticExponential() {
		return cause, "use the scheme quadratic_exponential"
	}
	return cause, "set steps, and raise them until the estimate settles"
}

// cancels reports whether the legs extrapolate away a bias of that order.
func (s simulation) cancels(order float64) bool {
	left, several := 0.0, false
	for _, l := range s.Legs {
		left = math.FMA(l.Weight, portable.Pow(float64(l.Steps), -order), left)
		several = several || l.Steps != s.Legs[0].Steps
	}
	return several && math.Abs(left) < 1e-6
}

// fellerFailure says so if the model has a square-root state that can reach 0.
// Schemes that are expansions in the step lose their orders there.
func fellerFailure(j job) string {
	sys, err := j.Model.System()
	if err != nil || sys.SquareRoot == nil {
		return ""
	}
	root := sys.SquareRoot
	pull, noise := 2*sde.Value(root.Speed)*sde.Value(root.Mean), sde.Value(root.Volatility)
	if !(pull < noise*noise) {
		return ""
	}
	return fmt.Sprintf("the Feller condition 2κθ ≥ ξ² fails (%.3g < %.3g), so that %s reaches 0", pull, noise*noise, sys.States[root.State].Name)
}

// takesQuadraticExponential reports whether the job would run on that scheme.
func (j job) takesQuadraticExponential() bool {
	j.Scheme = scheme.QuadraticExponential{}
	return j.check() == nil
}
