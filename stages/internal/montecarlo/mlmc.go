package montecarlo

import (
	"cmp"
	"context"

	"mcexp/numerics/scheme"
	"mcexp/results"
	"mcexp/stages/internal/multilevel"
	"mcexp/stages/stage"
)

// MLMC is Giles's adaptive algorithm, which package multilevel steers.
type MLMC struct {
	Epsilon    float64  `attr:"epsilon" range:"(0,inf)" help:"The root-mean-square error to reach."`
	Paths      *int64   `attr:"paths,optional" range:"[2,1e13]" help:"The samples that each of the first three levels starts with: by default 2000, or 4 for each randomisation of a sequence."`
	MaxLevel   int      `attr:"max_level" default:"16" range:"[2,22]" help:"The finest level allowed. A run that needs more ends with a warning."`
	WeakOrder  *float64 `attr:"weak_order,optional" range:"(0,8]" help:"The order of the bias. By default it is fitted, between ½ and the order that the scheme and the payoff's treatment allow; with richardson it is that order."`
	Richardson bool     `attr:"richardson" default:"false" help:"Extrapolate the first term of the bias away."`
	ByLevel    bool     `attr:"by_level" default:"false" help:"Give the table of the levels estimator, with the paths that each level got."`
	Ladder
}

var mlmcKind = &stage.Kind{Name: "mlmc", Version: 2, Uses: uses}

// Kind implements stage.Estimator.
func (MLMC) Kind() *stage.Kind { return mlmcKind }

// Columns implements stage.Estimator.
func (e MLMC) Columns(stage.Problem) []results.Field {
	if e.ByLevel {
		return levelColumns
	}
	return []results.Field{
		stage.Estimate, stage.StdError, stage.Bias,
		{Name: "levels", Type: results.Int, Help: "The finest level."}, stage.Paths, stage.Cost,
		{Name: "mc_cost", Help: "The computed cost of plain Monte Carlo on the finest grid: 2·variance·steps/epsilon²."},
	}
}

// start returns the jobs of the first three levels.
func (e MLMC) start(base job) []job {
	paths := 2000.0
	if e.Paths != nil {
		paths = float64(*e.Paths)
	} else if !e.Random() {
		paths = float64(max(4, e.Strata) * int64(base.Randomizations))
	}
	return []job{base.withPaths(paths), e.level(base, 1).withPaths(paths), e.level(base, 2).withPaths(paths)}
}

// Check implements stage.Estimator.
func (e MLMC) Check(p stage.Problem) error {
	base, err := e.base(p)
	if err != nil {
		return err
	}
	return e.start(base)[2].check()
}

// Batches implements stage.Forecaster.
func (e MLMC) Batches(p stage.Problem) []stage.Batch {
	base, err := e.base(p)
	if err != nil {
		return nil
	}
	return batchesOf(e.start(base))
}

// Run implements stage.Estimator. On the long steps of the first levels, the
// default scheme can take a price below 0, where a payoff may have no value. If
// the price is known to be positive, the run starts again on its logarithm.
func (e MLMC) Run(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	table, err := e.run(ctx, env, p)
	if !refused(err) || p.Scheme != nil || !positivePrice(p) {
		return table, err
	}
	p.Scheme = scheme.Euler{Options: scheme.Options{Transform: "log"}}
	table, again := e.run(ctx, env, p)
	if refused(again) {
		return nil, err
	}
	if again == nil {
		table.Warnf(`Euler's scheme failed on the long steps of the first levels, where it can take the price below 0, so this result steps the price's logarithm; to choose that yourself, use the scheme euler with transform = "log"`)
	}
	return table, again
}

// positivePrice reports whether the model's price is a stochastic exponential
// that the default scheme does not step exactly.
func positivePrice(p stage.Problem) bool {
	sys, err := p.Model.System()
	return err == nil && sys.SquareRoot != nil && sys.SquareRoot.Growth != nil
}

func (e MLMC) run(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	base, pilotWork, err := e.tuned(ctx, env, p)
	if err != nil {
		return nil, err
	}
	orders, err := declaredOrders(base)
	if err != nil {
		return nil, err
	}
	rule := multilevel.Rule{
		Epsilon: e.Epsilon, Refinement: e.Refinement, BestOrder: orders.weak(), Discontinuous: orders.discontinuous,
		WeakOrder: e.WeakOrder, Richardson: e.Richardson, Sequence: !e.Random(),
	}
	s := &levelSampler{MLMC: e, ctx: ctx, env: env, base: base}
	stage.Expect(env, func() ([]stage.Batch, error) { return s.expected(rule) })
	result, short, err := rule.Converge(s, e.start(base)[0].paths())
	if err != nil {
		return nil, err
	}
	table := s.table(result, pilotWork)
	if short != nil {
		table.Warnf("not converged: the bias is about %.2g, %s", result.Bias(), short.Reason)
	}
	finest := s.jobs[len(s.jobs)-1]
	return table, cmp.Or(warnOfTimeSwitch(ctx, env, finest, table), warnOfTaming(ctx, env, finest, table))
}

func (s *levelSampler) table(result multilevel.Run, pilotWork float64) *results.Table {
	levels := levelTable(s.jobs, s.samples)
	if s.ByLevel {
		return levels
	}
	paths, cost, finest := 0.0, pilotWork, len(s.jobs)-1
	for _, j := range s.jobs {
		paths, cost = paths+float64(j.paths()), cost+j.work()
	}
	// The payoff's variance hardly depends on the level, so it comes from the
	// finest one with enough paths to show it.
	known := finest
	for known > 0 && s.jobs[known].paths() < 2000 {
		known--
	}
	plain := 2 * result.Levels[known].Payoff.Variance() * float64(s.jobs[finest].firstSteps()*len(s.base.signs())) / (s.Epsilon * s.Epsilon)
	estimate, stdError := result.Estimate()
	table := results.NewTable(s.Columns(stage.Problem{})...)
	table.AppendNumbers(estimate, stdError, result.Bias(), float64(finest), paths, cost, plain)
	table.Warnings = levels.Warnings
	return table
}
