package stopping

import (
	"context"
	"errors"
	"fmt"
	"math"

	"mcexp/internal/spec"
	"mcexp/numerics/exercise"
	"mcexp/numerics/payoff"
	"mcexp/results"
	"mcexp/stages/stage"
)

// stepRatio is the factor by which the run that measures the bias has fewer
// steps. A large one makes that run cheap, and its difference from the result
// stand out of the noise.
const stepRatio = 5

// holding estimates the value of a contract without exercise at time 0, on that
// many steps, with the estimator's samples divided by thinning.
type holding func(p stage.Problem, steps int, thinning int64) (estimate, error)

// warnOfSteps says what the default steps cost a result, if that is more than
// its standard error. A study that sets the steps has chosen its bias, and one
// that sets the scheme has chosen all but the cost of an American's dates.
// held is the result's own estimate of the value of holding at time 0, and floor
// what exercise pays then.
func (t Timing) warnOfSteps(table *results.Table, p stage.Problem, floor float64, held estimate, hold holding) error {
	problem, err := t.problem(p)
	if err != nil {
		return err
	}
	exact := math.IsInf(problem.Step.Weak, 1)
	if t.Steps != 0 || !problem.American && (exact || p.Scheme != nil) {
		return nil
	}
	cause := fmt.Sprintf("the scheme takes only %d steps by default", problem.Steps())
	if problem.American {
		cause = fmt.Sprintf("by default the option is exercised on only %d dates", problem.Dates)
		if !exact {
			cause += ", with one step of the scheme for each"
		}
	}
	shortfall, noise, err := stepShortfall(p, problem, held, hold)
	if refusal := new(spec.Error); errors.As(err, &refusal) {
		table.Warnf("%s, and a coarser run could not show what that costs, since it fails; set steps, and compare two values of it", cause)
		return nil
	}
	// Exercise at time 0 makes good any shortfall below what it pays.
	value, _ := atLeast(floor, held.mean, 0)
	limit, _ := atLeast(floor, held.mean+shortfall, 0)
	bias := math.Abs(limit - value)
	if err != nil || bias <= max(3*noise, held.stdError, 1e-9*math.Abs(value)) {
		return err
	}
	direction := "low"
	if limit < value {
		direction = "high"
	}
	enough := math.Ceil(bias/max(held.stdError, bias/100)) * float64(problem.Steps())
	table.Warnf("%s, which makes the estimate too %s by about %.2g, and no stated error includes that; it falls about as 1/steps, so set steps = %.0f or more",
		cause, direction, bias, enough)
	return nil
}

// stepShortfall returns V − V(n), the limit less the value on n steps, and its
// standard error. If that is c/n, it is (V(n) − V(m))/(n/m − 1) for any m < n.
func stepShortfall(p stage.Problem, problem *exercise.Problem, fine estimate, hold holding) (shortfall, noise float64, err error) {
	n, m, thinning := problem.Steps(), problem.Dates*max(1, problem.Substeps/stepRatio), int64(2)
	bermudan, isBermudan := p.Payoff.(payoff.Bermudan)
	switch {
	case problem.American:
		m = n / stepRatio
	case isBermudan && problem.Substeps < stepRatio:
		// The dates allow no grid that coarse, so the same option on fewer dates
		// stands in for this one on both grids.
		bermudan.ExerciseDates, thinning = 2, 4
		p.Payoff, m = bermudan, 2*(n/(2*stepRatio))
		fine, err = hold(p, n, thinning)
		if err != nil {
			return 0, 0, err
		}
	case m == n: // a swing with one step for each date
		return 0, 0, nil
	}
	coarse, err := hold(p, m, thinning)
	excess := float64(n)/float64(m) - 1
	return (fine.mean - coarse.mean) / excess, hypot(fine.stdError, coarse.stdError) / excess, err
}

// holding follows a rule that is fitted on the thinned paths too.
func (e Regression) holding(ctx context.Context, env stage.Env, r rule) holding {
	return func(p stage.Problem, steps int, thinning int64) (estimate, error) {
		thinned := rule{p, Timing{steps}, r.Regression}
		thinned.Regression.Paths = max(2, r.Regression.Paths/int(thinning))
		return e.price(ctx, env, thinned, max(2, e.Paths/thinning))
	}
}

// holding is the mean of the low and high estimators. Only a Bermudan asks for
// it, since no tree can have an American's default dates.
func (e RandomTree) holding(ctx context.Context, env stage.Env) holding {
	return func(p stage.Problem, steps int, thinning int64) (estimate, error) {
		tables, err := RandomTree{e.Branches, max(2, e.Trees/thinning), Timing{steps}}.grow(ctx, env, p)
		return estimateOf(merge(tables, 1)), err
	}
}
