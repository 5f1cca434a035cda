package stopping

import (
	"context"

	"mcexp/numerics/exercise"
	"mcexp/numerics/moments"
	"mcexp/numerics/random"
	"mcexp/results"
	"mcexp/stages/stage"
)

var (
	ruleKind   = &stage.Kind{Name: "exercise_rule", Version: 2, Uses: []*stage.Kind{stage.Engine}}
	policyKind = &stage.Kind{Name: "exercise_paths", Version: 2, Uses: []*stage.Kind{ruleKind}}
)

// rule is the stage that fits an exercise rule. Its table is one column: the
// fitted value, the count of thin dates, and then each date's norms and
// coefficients, each list after its length.
type rule struct {
	Problem stage.Problem
	Timing
	Regression exercise.Regression
}

func (rule) Kind() *stage.Kind { return ruleKind }

func (r rule) Run(ctx context.Context, _ stage.Env) (*results.Table, error) {
	p, err := r.problem(r.Problem)
	if err != nil {
		return nil, err
	}
	fitted, err := r.Regression.Fit(ctx, p, r.Problem.Stream(random.Regression))
	if err != nil {
		return nil, err
	}
	numbers := []float64{fitted.Fitted, float64(fitted.Thin)}
	for date, norms := range fitted.Norms {
		for _, list := range [][]float64{norms, fitted.Coefficients[date]} {
			numbers = append(append(numbers, float64(len(list))), list...)
		}
	}
	return &results.Table{Columns: []results.Column{{Field: results.Field{Name: "number"}, Numbers: numbers}}}, nil
}

// need returns the problem and its rule.
func (r rule) need(ctx context.Context, env stage.Env) (*exercise.Problem, *exercise.Rule, error) {
	tables, err := env.Need(ctx, r)
	if err != nil {
		return nil, nil, err
	}
	numbers := tables[0].Numbers("number")
	fitted := &exercise.Rule{Fitted: numbers[0], Thin: int(numbers[1])}
	next := func() (list []float64) {
		end := 1 + int(numbers[0])
		list, numbers = numbers[1:end], numbers[end:]
		return list
	}
	for numbers = numbers[2:]; len(numbers) > 0; {
		fitted.Norms = append(fitted.Norms, next())
		fitted.Coefficients = append(fitted.Coefficients, next())
	}
	p, err := r.problem(r.Problem)
	return p, fitted, err
}

// policyBatch follows a rule on a range of paths. It gives the moments of a
// swing's cash flow or, if there are inner paths, of an option's duality gap.
type policyBatch struct {
	Rule rule
	stage.Range
	Antithetic bool
	InnerPaths int
	PathSteps  int // for each path of the range
}

func (policyBatch) Kind() *stage.Kind   { return policyKind }
func (b policyBatch) Pass() stage.Stage { return b }
func (b policyBatch) Work() float64     { return float64(b.Count) * float64(b.PathSteps) }

func (policyBatch) RunAll(ctx context.Context, env stage.Env, batches []stage.Batch) ([]*results.Table, error) {
	return runEach(ctx, env, batches)
}

func (b policyBatch) Run(ctx context.Context, env stage.Env) (*results.Table, error) {
	p, fitted, err := b.Rule.need(ctx, env)
	if err != nil {
		return nil, err
	}
	policy, err := b.Rule.Regression.Follow(p, fitted)
	if err != nil {
		return nil, err
	}
	var m moments.Moments
	if b.InnerPaths > 0 {
		m, err = policy.Gap(ctx, b.Rule.Problem.Stream(random.Nested), b.First, int(b.Count), b.InnerPaths)
	} else {
		m, err = policy.Lower(ctx, b.Rule.Problem.Stream(random.Pricing), b.First, int(b.Count), b.Antithetic)
	}
	if err != nil {
		return nil, err
	}
	return momentsTable(m)
}

// over returns the batches of that many paths.
func (b policyBatch) over(paths uint64) []policyBatch {
	var batches []policyBatch
	for _, b.Range = range stage.Split(paths, b.PathSteps) {
		batches = append(batches, b)
	}
	return batches
}
