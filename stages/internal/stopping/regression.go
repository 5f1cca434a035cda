package stopping

import (
	"cmp"
	"context"
	"math"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/exercise"
	"mcexp/results"
	"mcexp/stages/internal/montecarlo"
	"mcexp/stages/stage"
)

var (
	longstaffSchwartzKind = &stage.Kind{Name: "longstaff_schwartz", Version: 1, Uses: append([]*stage.Kind{ruleKind, policyKind}, montecarlo.Uses()...)}
	valueIterationKind    = &stage.Kind{Name: "value_iteration", Version: 1, Uses: append([]*stage.Kind{ruleKind, policyKind}, montecarlo.Uses()...)}
)

// LongstaffSchwartz regresses cash flows.
type LongstaffSchwartz struct{ Regression }

// Kind implements stage.Estimator.
func (LongstaffSchwartz) Kind() *stage.Kind { return longstaffSchwartzKind }

// Run implements stage.Estimator.
func (e LongstaffSchwartz) Run(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	return e.run(ctx, env, e.rule(p, false))
}

// ValueIteration regresses fitted values.
type ValueIteration struct{ Regression }

// Kind implements stage.Estimator.
func (ValueIteration) Kind() *stage.Kind { return valueIterationKind }

// Run implements stage.Estimator.
func (e ValueIteration) Run(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	return e.run(ctx, env, e.rule(p, true))
}

// Regression holds what the two regression estimators share.
type Regression struct {
	Paths int64 `attr:"paths" default:"100000" range:"[2,1e12]" help:"The number of samples that price the rule. They are independent of the paths that fit it."`
	Timing
	RegressionPaths int `attr:"regression_paths,optional" range:"[2,1e9]" help:"The number of paths that fit the rule. By default it is paths, but at most 100000, or 4000 for a swing, or 20000 if some choice does not stop the contract."`
	exercise.Basis
	montecarlo.Sampling
	DualPaths  int `attr:"dual_paths,optional" range:"[2,1e9]" help:"The number of outer paths of an option's upper bound; 1000 is usually enough. By default there is none."`
	InnerPaths int `attr:"inner_paths" default:"1000" range:"[1,1e7]" help:"The number of paths that start from each date of an outer path. Too few raise the upper bound."`
}

func (e Regression) rule(p stage.Problem, valueIteration bool) rule {
	most := int64(100000)
	if _, ok := p.Payoff.(exercise.Swing); ok {
		most = 4000
	} else if problem, err := e.problem(p); err == nil && problem.Revisits() {
		most = 20000
	}
	paths := cmp.Or(e.RegressionPaths, int(min(e.Paths, most)))
	return rule{p, e.Timing, exercise.Regression{Basis: e.Basis, Paths: paths, ValueIteration: valueIteration}}
}

// Columns implements stage.Estimator.
func (e Regression) Columns(p stage.Problem) []results.Field {
	fields := []results.Field{
		stage.Estimate, stage.StdError,
		{Name: "fitted", Help: "The value on the paths that fitted the rule. It is no bound."},
		stage.Paths, stage.Steps, stage.Cost,
	}
	if e.DualPaths == 0 && p.Payoff != nil {
		return fields
	}
	return append(fields, lowerField, lowerErrorField, upperField, upperErrorField,
		results.Field{Name: "gap", Help: "With dual_paths, the upper bound less the lower."},
		results.Field{Name: "gap_std_error", Help: "Its standard error."})
}

// Check implements stage.Estimator.
//
//samebits:exempt sizes only decide a refusal
func (e Regression) Check(p stage.Problem) error {
	problem, err := e.problem(p)
	if err != nil {
		return err
	}
	size, err := e.Size(problem)
	if err != nil {
		return err
	}
	states, dates := float64(problem.Columns()), float64(problem.Dates)
	perPath, coefficients := float64(problem.Snapshots())*states+2, dates*float64(size)
	if swing := problem.Swing; swing != nil {
		if e.DualPaths > 0 {
			return spec.Errorf("dual_paths", "the upper bound is for one exercise, not for a swing").In("estimator").Fix("remove dual_paths, and compare with quantization")
		}
		total, widest := swing.Levels()
		perPath, coefficients = perPath+float64(widest+2*size), float64(total)*float64(size)
	}
	if e.DualPaths > 0 && !problem.Plain() {
		return spec.Errorf("dual_paths", "the upper bound is for one exercise by the holder, and no other event").In("estimator").Fix("remove dual_paths, and compare with finite_difference or a larger basis")
	}
	if work := float64(e.DualPaths) * e.innerSteps(problem); work > maxNested {
		return spec.Errorf("dual_paths", "the upper bound would take up to %.3g path steps, and the limit is %.0e", work, maxNested).
			In("estimator").Fix("use fewer dual_paths, inner_paths or steps")
	}
	r := e.rule(p, false)
	return cmp.Or(
		fits(perPath*float64(r.Regression.Paths), "regression_paths", "the regression", "lower regression_paths; paths itself takes no memory"),
		fits(2*coefficients, "degree", "the rule", "use a smaller basis, or fewer dates"),
		fits(float64(min(e.DualPaths, 1)*(e.InnerPaths+256))*dates*(states+2), "inner_paths", "the upper bound", "use fewer inner_paths or dates"),
		feasible(float64(e.Paths)*float64(e.pricing(r, problem.Steps()).PathSteps), "paths", "pricing the rule", "path steps", "use fewer paths, steps or dates"),
		feasible(cost(problem, size, r.Regression.Paths, 0), "regression_paths", "fitting the rule", "operations", "use fewer regression_paths, steps or dates, or a lower degree"),
		e.checkPricing(r, problem),
	)
}

// innerSteps returns the steps for one outer path, if no inner path stops early.
func (e Regression) innerSteps(p *exercise.Problem) float64 {
	return float64(p.Steps() * (1 + e.InnerPaths*(p.Dates-1)/2))
}

func (e Regression) run(ctx context.Context, env stage.Env, r rule) (*results.Table, error) {
	p, fitted, err := r.need(ctx, env)
	if err != nil {
		return nil, err
	}
	size, err := e.Size(p)
	if err != nil {
		return nil, err
	}
	cash, err := e.price(ctx, env, r, e.Paths)
	if err != nil {
		return nil, err
	}
	dual := policyBatch{Rule: r, InnerPaths: e.InnerPaths, PathSteps: int(e.innerSteps(p))}
	tables, err := env.Need(ctx, stagesOf(dual.over(uint64(e.DualPaths)))...)
	if err != nil {
		return nil, err
	}
	gap, followed := merge(tables, 0), cash.pathSteps+float64(float64(e.DualPaths)*float64(dual.PathSteps))
	floor := p.Immediate()
	if e.Greeks != nil { // whose paths have had their choice at time 0
		floor = 0
	}
	lower, lowerError := atLeast(floor, cash.mean, cash.stdError)
	upper, upperError := atLeast(floor, cash.mean+gap.Mean, hypot(cash.stdError, gap.StdError()))
	t := results.NewTable(e.Columns(r.Problem)...)
	t.AppendNumbers(lower, lowerError, fitted.Fitted, float64(e.Paths), float64(p.Steps()), cost(p, size, r.Regression.Paths, followed),
		lower, lowerError, upper, upperError, upper-lower, min(upperError, gap.StdError()))
	t.Warnings = slices.Clone(cash.warnings)
	if e.Greeks != nil && e.Greeks.Method == "pathwise" {
		t.Warnf("a pathwise derivative holds each path's exercise date fixed, which is right only for the best rule, so the fitted rule's error enters in full and std_error leaves it out; remove method, to take a difference")
	}
	if 2*fitted.Thin > p.Dates {
		t.Warnf("on %d of %d dates too few paths were in the regression for all %d basis functions; raise regression_paths", fitted.Thin, p.Dates, size)
	}
	return t, e.warnOfSteps(t, r.Problem, floor, cash, e.holding(ctx, env, r))
}

// pricing returns the batch that follows a swing's rule, with no range yet.
func (e Regression) pricing(r rule, steps int) policyBatch {
	if e.Antithetic {
		steps *= 2
	}
	return policyBatch{Rule: r, Antithetic: e.Antithetic, PathSteps: steps}
}

// atLeast raises an estimate to what exercise at time 0 pays, which is exact.
// A floor of 0 is none, since a swing may be worth less.
func atLeast(floor, estimate, stdError float64) (float64, float64) {
	if floor > 0 && floor > estimate {
		return floor, 0
	}
	return estimate, stdError
}

func hypot(a, b float64) float64 { return math.Sqrt(math.FMA(a, a, float64(b*b))) }

// cost counts path steps and multiply-adds: those of the fit, and those of
// following the rule for that many path steps.
func cost(p *exercise.Problem, size, fitPaths int, followed float64) float64 {
	targets := p.Dates
	if p.Swing != nil {
		targets, _ = p.Swing.Levels()
	}
	perPath := p.Steps()*p.Snapshots()/2 + p.Dates*size*size + 2*targets*size
	if p.Revisits() {
		perPath += p.Dates * (p.Steps() + 2*p.Dates*size)
	}
	return float64(float64(fitPaths)*float64(perPath)) + followed + math.Round(followed/float64(p.Substeps)*float64(2*size))
}
