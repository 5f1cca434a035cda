package stopping

import (
	"context"

	"mcexp/internal/spec"
	"mcexp/numerics/exercise"
	"mcexp/numerics/moments"
	"mcexp/results"
	"mcexp/stages/internal/statistics"
	"mcexp/stages/stage"
)

// The limits of an estimator.
const (
	maxNumbers = 1 << 28 // that one stage holds
	maxNested  = 1e11    // path steps of a nested simulation
	// maxWork bounds any other path steps or operations. So it bounds the list
	// of batches too, which is held in memory.
	maxWork = 1e13
)

var (
	lowerField      = results.Field{Name: "lower", Help: "An estimate whose mean is at most the value."}
	lowerErrorField = results.Field{Name: "lower_std_error", Help: "Its standard error."}
	upperField      = results.Field{Name: "upper", Help: "An estimate whose mean is at least the value."}
	upperErrorField = results.Field{Name: "upper_std_error", Help: "Its standard error."}
)

// Timing is how finely a contract is simulated.
type Timing struct {
	Steps int `attr:"steps,optional" range:"[1,100000]" help:"The number of time steps, rounded up to a whole number between dates. An american payoff is exercised at time 0 and after each step. By default it is 50, or one for each date of a contract on an exact scheme."`
}

func (t Timing) problem(p stage.Problem) (*exercise.Problem, error) {
	return exercise.NewProblem(p.Model, p.Scheme, p.Payoff, t.Steps)
}

// fits refuses a stage that would hold too many numbers.
func fits(numbers float64, attr, what, remedy string) error {
	if numbers <= maxNumbers {
		return nil
	}
	return spec.Errorf(attr, "%s would take %.3g GB, and the limit is %.3g", what, numbers*8e-9, maxNumbers*8e-9).In("estimator").Fix("%s", remedy)
}

// feasible refuses a part of a run that would take too much work.
func feasible(work float64, attr, what, unit, remedy string) error {
	if work <= maxWork {
		return nil
	}
	return spec.Errorf(attr, "%s would take %.3g %s, and the limit is %.0e", what, work, unit, maxWork).In("estimator").Fix("%s", remedy)
}

// momentsTable returns a batch's table from the moments of its outputs.
func momentsTable(outputs ...moments.Moments) (*results.Table, error) {
	s := statistics.Sample{{Outputs: outputs}}
	if !s.Finite() {
		return nil, spec.Errorf("", "the payoff is so large on some paths that its moments overflow").In("payoff").Fix("rescale it")
	}
	return s.Table(), nil
}

// merge pools one output of the batches' tables.
func merge(tables []*results.Table, output int) moments.Moments {
	var batches []statistics.Sample
	for _, t := range tables {
		batches = append(batches, statistics.Read(t, 1))
	}
	return statistics.Merged(batches).Pooled(output)
}

// runEach is RunAll for batches that share no work.
func runEach(ctx context.Context, env stage.Env, batches []stage.Batch) ([]*results.Table, error) {
	tables := make([]*results.Table, len(batches))
	for i, b := range batches {
		var err error
		tables[i], err = b.Run(ctx, env)
		if err != nil {
			return nil, err
		}
	}
	return tables, nil
}

// stagesOf returns stages in the form that Env.Need takes.
func stagesOf[S stage.Stage](list []S) []stage.Stage {
	stages := make([]stage.Stage, len(list))
	for i, s := range list {
		stages[i] = s
	}
	return stages
}
