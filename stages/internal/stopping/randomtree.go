package stopping

import (
	"context"
	"math"

	"mcexp/internal/spec"
	"mcexp/numerics/exercise"
	"mcexp/numerics/moments"
	"mcexp/numerics/random"
	"mcexp/results"
	"mcexp/stages/stage"
)

var (
	treeBatchKind  = &stage.Kind{Name: "random_trees", Version: 2, Uses: []*stage.Kind{stage.Engine}}
	randomTreeKind = &stage.Kind{Name: "random_tree", Version: 1, Uses: []*stage.Kind{treeBatchKind}}
)

// RandomTree averages the low and high estimators over independent trees.
type RandomTree struct {
	Branches int   `attr:"branches" default:"50" range:"[2,1000000]" help:"The number of successors of each node."`
	Trees    int64 `attr:"trees" default:"100" range:"[2,1e9]" help:"The number of independent trees."`
	Timing
}

// Kind implements stage.Estimator.
func (RandomTree) Kind() *stage.Kind { return randomTreeKind }

// Columns implements stage.Estimator.
func (RandomTree) Columns(stage.Problem) []results.Field {
	return []results.Field{stage.Estimate, stage.StdError, stage.Bias, lowerField, lowerErrorField, upperField, upperErrorField, stage.Steps, stage.Cost}
}

// Check implements stage.Estimator.
//
//samebits:exempt sizes only decide a refusal
func (e RandomTree) Check(p stage.Problem) error {
	problem, err := e.problem(p)
	if err != nil {
		return err
	}
	if problem.StandsIn {
		return errOwnGrids("a tree")
	}
	if !problem.Plain() {
		return spec.Errorf("", "a random tree values one exercise, not a swing or other events").In("estimator").Fix("use longstaff_schwartz")
	}
	if float64(e.Trees)*e.pathSteps(problem) > maxNested {
		// The size itself may overflow.
		digits := math.Log10(float64(e.Trees)*float64(problem.Substeps)*float64(e.Branches)/float64(e.Branches-1)) + float64(problem.Dates)*math.Log10(float64(e.Branches))
		return spec.Errorf("branches", "%d trees of %d branches on %d dates have %d^%d leaves each, which is about 10^%.1f path steps in all, and the limit is 10^%.0f",
			e.Trees, e.Branches, problem.Dates, e.Branches, problem.Dates, digits, math.Log10(maxNested)).
			In("estimator").Fix("use fewer dates or branches, or longstaff_schwartz with dual_paths")
	}
	return fits(float64(e.Branches*(problem.Dates+1)*(len(problem.Step.System.States)+3)), "branches", "a tree", "use fewer branches")
}

// pathSteps returns the steps in one tree.
func (e RandomTree) pathSteps(p *exercise.Problem) float64 {
	nodes := 0.0
	for range p.Dates {
		nodes = float64((nodes + 1) * float64(e.Branches))
	}
	return float64(nodes * float64(p.Substeps))
}

// Run implements stage.Estimator.
func (e RandomTree) Run(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	problem, err := e.problem(p)
	if err != nil {
		return nil, err
	}
	tables, err := e.grow(ctx, env, p)
	if err != nil {
		return nil, err
	}
	low, middle, high := merge(tables, 0), merge(tables, 1), merge(tables, 2)
	t := results.NewTable(e.Columns(p)...)
	t.AppendNumbers(middle.Mean, middle.StdError(), math.Abs(high.Mean-low.Mean)/2, low.Mean, low.StdError(), high.Mean, high.StdError(),
		float64(problem.Steps()), float64(e.Trees)*e.pathSteps(problem))
	if problem.American {
		t.Warnf("the trees exercise the option only at time 0 and on %d dates, so upper is no bound of the American's value, and bias leaves out what more dates would add; use longstaff_schwartz with many steps, or a bermudan payoff if these dates are meant", problem.Dates)
	}
	return t, e.warnOfSteps(t, p, problem.Immediate(), estimateOf(middle), e.holding(ctx, env))
}

// grow returns the tables of the trees' batches.
func (e RandomTree) grow(ctx context.Context, env stage.Env, p stage.Problem) ([]*results.Table, error) {
	problem, err := e.problem(p)
	if err != nil {
		return nil, err
	}
	b := treeBatch{Problem: p, Timing: e.Timing, Branches: e.Branches, PathSteps: e.pathSteps(problem)}
	// A tree takes at least a block of paths on each date.
	size := uint64(max(1, (1<<24)/(b.PathSteps+float64(256*problem.Steps()))))
	var batches []stage.Stage
	for b.First = 0; b.First < uint64(e.Trees); b.First += size {
		b.Count = min(size, uint64(e.Trees)-b.First)
		batches = append(batches, b)
	}
	return env.Need(ctx, batches...)
}

// treeBatch gives the moments of the low estimator, of the mean of the two and
// of the high one, on a range of trees.
type treeBatch struct {
	Problem stage.Problem
	Timing
	Branches int
	stage.Range
	PathSteps float64 // in each tree
}

func (treeBatch) Kind() *stage.Kind   { return treeBatchKind }
func (b treeBatch) Pass() stage.Stage { return b }
func (b treeBatch) Work() float64     { return float64(b.Count) * b.PathSteps }

func (treeBatch) RunAll(ctx context.Context, env stage.Env, batches []stage.Batch) ([]*results.Table, error) {
	return runEach(ctx, env, batches)
}

func (b treeBatch) Run(ctx context.Context, _ stage.Env) (*results.Table, error) {
	p, err := b.problem(b.Problem)
	if err != nil {
		return nil, err
	}
	tree, err := exercise.NewRandomTree(p, b.Branches)
	if err != nil {
		return nil, err
	}
	var lows, middles, highs []float64
	for i := range b.Count {
		low, high, err := tree.Sample(ctx, b.Problem.Stream(random.Nested).Branch(int(b.First+i)))
		if err != nil {
			return nil, err
		}
		lows, middles, highs = append(lows, low), append(middles, (low+high)/2), append(highs, high)
	}
	return momentsTable(moments.Of(lows), moments.Of(middles), moments.Of(highs))
}
