package montecarlo

import (
	"context"
	"math"

	"mcexp/internal/spec"
	"mcexp/results"
	"mcexp/stages/stage"
)

// MLMC is Giles's adaptive algorithm. Half of ε² goes to the variance, and half
// to the squared bias.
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

// Run implements stage.Estimator.
func (e MLMC) Run(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	base, pilotWork, err := e.tuned(ctx, env, p)
	if err != nil {
		return nil, err
	}
	orders, err := declaredOrders(base)
	if err != nil {
		return nil, err
	}
	c := climb{MLMC: e, jobs: e.start(base), bestOrder: orders.weak()}
	stage.Expect(env, func() ([]stage.Batch, error) { return c.expected(ctx, env, base) })
	for {
		if c.samples, err = run(ctx, env, c.jobs...); err != nil {
			return nil, err
		}
		if c.addPaths() {
			continue
		}
		if c.bias() <= e.Epsilon/math.Sqrt2 {
			return c.table(pilotWork), nil
		}
		if err := c.addLevel(base); err != nil {
			table := c.table(pilotWork)
			table.Warnf("not converged: the bias is about %.2g, above epsilon/√2, and %v", c.bias(), err)
			return table, nil
		}
	}
}

func (c *climb) addLevel(base job) error {
	const fewest = 200 // paths that say something of a variance
	if len(c.jobs) > c.MaxLevel {
		return spec.Errorf("max_level", "level %d is the finest allowed", c.MaxLevel).Fix("raise max_level or epsilon")
	}
	next, third := c.level(base, len(c.jobs)), c.start(base)[2]
	next.points = third.points
	if c.Random() { // the same work as level 2 started with
		next = next.withPaths(max(min(fewest, next.paths()), third.work()/float64(next.cost())))
	}
	if err := next.checkSize(); err != nil {
		return err
	}
	c.jobs = append(c.jobs, next)
	return nil
}

func (c *climb) table(pilotWork float64) *results.Table {
	levels := levelTable(c.jobs, c.samples)
	if c.ByLevel {
		return levels
	}
	var estimate, variance, paths float64
	cost, finest := pilotWork, len(c.jobs)-1
	for l, s := range c.samples {
		estimate, variance = math.FMA(c.weight(l), s.pooled(correction).Mean, estimate), variance+c.share(l, s.stdError(correction))
		paths, cost = paths+float64(c.jobs[l].paths()), cost+c.jobs[l].work()
	}
	// The payoff's variance hardly depends on the level, so it comes from the
	// finest one with enough paths to show it.
	known := finest
	for known > 0 && c.jobs[known].paths() < 2000 {
		known--
	}
	plain := 2 * c.samples[known].pooled(finePayoff).Variance() * float64(c.jobs[finest].firstSteps()*len(c.jobs[0].signs())) / (c.Epsilon * c.Epsilon)
	table := results.NewTable(c.Columns(stage.Problem{})...)
	table.AppendNumbers(estimate, math.Sqrt(variance), c.bias(), float64(finest), paths, cost, plain)
	table.Warnings = levels.Warnings
	return table
}
