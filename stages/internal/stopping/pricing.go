package stopping

import (
	"context"

	"mcexp/internal/spec"
	"mcexp/numerics/exercise"
	"mcexp/numerics/expr"
	"mcexp/numerics/moments"
	"mcexp/numerics/path"
	"mcexp/numerics/payoff"
	"mcexp/results"
	"mcexp/stages/internal/montecarlo"
	"mcexp/stages/stage"
)

// followed is the payoff of a contract that is exercised by a fitted rule.
type followed struct {
	Rule rule
	// FromStart lets an option be exercised at time 0.
	FromStart bool
}

// Kind implements montecarlo.Fitted.
func (followed) Kind() *stage.Kind { return ruleKind }

// Load implements montecarlo.Fitted.
func (f followed) Load(ctx context.Context, env stage.Env) (payoff.Payoff, error) {
	p, fitted, err := f.Rule.need(ctx, env)
	if err != nil {
		return nil, err
	}
	return f.Rule.Regression.Exercised(p, fitted, f.FromStart), nil
}

// unfitted returns the problem, which the estimator has checked, and its payoff
// without a rule.
func (f followed) unfitted() (*exercise.Problem, payoff.Payoff) {
	p, _ := f.Rule.problem(f.Rule.Problem)
	return p, f.Rule.Regression.Exercised(p, nil, f.FromStart)
}

// Grid implements montecarlo.Fitted.
func (f followed) Grid() (int, []float64) {
	p, _ := f.unfitted()
	return p.Grid()
}

// Horizon implements payoff.Payoff.
func (f followed) Horizon() (float64, []float64) {
	_, exercised := f.unfitted()
	return exercised.Horizon()
}

// Value implements payoff.Payoff.
func (f followed) Value(r *path.Reader) (*expr.Node, error) {
	_, exercised := f.unfitted()
	return exercised.Value(r)
}

// estimate is a sampled mean.
type estimate struct {
	mean, stdError float64
	pathSteps      float64
	warnings       []string
}

func estimateOf(m moments.Moments) estimate { return estimate{mean: m.Mean, stdError: m.StdError()} }

// sampling returns the estimator and the problem that price a rule.
func (e Regression) sampling(r rule, paths int64) (montecarlo.Average, stage.Problem) {
	p := r.Problem
	p.Payoff = followed{r, e.Greeks != nil}
	return montecarlo.Average{Paths: paths, Sampling: e.Sampling}, p
}

// checkPricing refuses a way of sampling that does not suit the problem.
func (e Regression) checkPricing(r rule, p *exercise.Problem) error {
	switch {
	case p.StandsIn && (p.Swing != nil || e.DualPaths > 0):
		return errOwnGrids("a swing or an upper bound")
	case e.DualPaths > 0 && (e.Greeks != nil || e.Fixed()):
		return spec.Errorf("dual_paths", "the upper bound is of a price with a standard error").In("estimator").Fix("remove dual_paths, or the greek block or the randomization")
	case e.Greeks != nil && e.Greeks.Order == 2 && !p.StartsAt(r.Problem.Model, e.Greeks.Parameter):
		return spec.Errorf("order", "the best rule moves with %s, and a second derivative would miss that", e.Greeks.Parameter).In("estimator").
			Fix("sweep it, and take differences of the first derivative")
	case p.Swing == nil:
		average, problem := e.sampling(r, e.Paths)
		return spec.Blame("estimator", average.CheckPrice(problem))
	case e.Greeks != nil || e.Controls != nil || e.Shift != nil || e.OptimizeShift || !e.Random():
		return spec.Errorf("", "a swing's rule looks up its coefficients by the rights used, so it is followed on plain or antithetic paths only").In("estimator").
			Fix("remove the greek, the controls, the shift and the sequence; or write the rights as the memory of a contract")
	}
	return nil
}

func errOwnGrids(what string) error {
	return spec.Errorf("", "each path of this scheme has a grid of its own, and %s needs all paths on one", what).In("scheme").
		Fix("use euler or exact, which add up the jumps within each step")
}

// price follows a rule on new paths.
func (e Regression) price(ctx context.Context, env stage.Env, r rule, paths int64) (estimate, error) {
	p, err := r.problem(r.Problem)
	if err != nil {
		return estimate{}, err
	}
	if p.Swing != nil {
		b := e.pricing(r, p.Steps())
		tables, err := env.Need(ctx, stagesOf(b.over(uint64(paths)))...)
		cash := estimateOf(merge(tables, 0))
		cash.pathSteps = float64(paths) * float64(b.PathSteps)
		return cash, err
	}
	average, problem := e.sampling(r, paths)
	t, err := average.Price(ctx, env, problem)
	if err != nil {
		return estimate{}, err
	}
	cell := func(f results.Field) float64 { return t.Numbers(f.Name)[0] }
	return estimate{cell(stage.Estimate), cell(stage.StdError), cell(stage.Cost), t.Warnings}, nil
}

// Run makes followed a stage, which fits its rule. As one, it can travel to a
// cluster inside a batch.
func (f followed) Run(ctx context.Context, env stage.Env) (*results.Table, error) {
	return f.Rule.Run(ctx, env)
}
