package montecarlo

import (
	"context"
	"math"
	"math/bits"

	"mcexp/internal/spec"
	"mcexp/numerics/portable"
	"mcexp/numerics/random"
	"mcexp/results"
	"mcexp/stages/internal/multilevel"
	"mcexp/stages/stage"
)

// Budget spends a fixed number of path steps. Pilots fit the bias c·n^(−p) and
// the standard error s·N^(−q), and n minimises the sum of their squares.
type Budget struct {
	Budget     float64  `attr:"budget" range:"[1000,1e13]" help:"The number of path steps, without the pilots."`
	WeakOrder  *float64 `attr:"weak_order,optional" range:"(0,8]" help:"The order of the bias. By default it is the order that the scheme and the payoff's treatment allow."`
	PilotSteps int      `attr:"pilot_steps" default:"8" range:"[1,65536]" help:"The pilot measures the bias from the difference between this many steps and twice as many."`
	Sampling
}

var budgetKind = &stage.Kind{Name: "budget", Version: 2, Uses: uses}

// Kind implements stage.Estimator.
func (Budget) Kind() *stage.Kind { return budgetKind }

// Columns implements stage.Estimator.
func (e Budget) Columns(p stage.Problem) []results.Field {
	return append(e.average(1, 1).Columns(p), stage.Bias)
}

func (e Budget) average(steps int, paths int64) Average {
	return Average{Steps: steps, Paths: paths, Sampling: e.Sampling}
}

// Check implements stage.Estimator.
func (e Budget) Check(p stage.Problem) error {
	if e.Fixed() {
		return spec.Errorf("randomization", "the split needs a standard error, and fixed points have none").Fix("remove it")
	}
	return checked(e.average(e.PilotSteps, e.PilotPaths).plan(p, difference(2)))
}

// errorModel is the error as a function of the steps and the paths.
type errorModel struct {
	bias, biasSteps, p   float64
	noise, noisePaths, q float64
}

func (m errorModel) biasAt(steps float64) float64 {
	return float64(m.bias * portable.Pow(m.biasSteps/steps, m.p))
}

func (m errorModel) square(steps, paths float64) float64 {
	bias, noise := m.biasAt(steps), m.noise*portable.Pow(m.noisePaths/paths, m.q)
	return math.FMA(bias, bias, float64(noise*noise))
}

func (e Budget) fit(ctx context.Context, env stage.Env, p stage.Problem) (errorModel, error) {
	const span = 16 // between the two sizes that show a sequence's order
	j, err := e.average(e.PilotSteps, e.PilotPaths).plan(p, single)
	if err != nil {
		return errorModel{}, err
	}
	t, err := e.tune(ctx, env, j)
	if err != nil {
		return errorModel{}, err
	}
	j = t.apply(j)
	// Few randomisations would leave the order to chance, so the pilot has more.
	copies := j.Randomizations
	if !e.Random() {
		j.Randomizations = max(copies, 32)
	}
	j = j.withPaths(float64(e.PilotPaths))
	j.Stream.Purpose, j.Stream.Level, j.points = random.Pilot, 1, e.round(j.points)
	pair, small := j, j
	pair, small.points = pair.over(difference(2)), max(2, j.points/span, e.Strata)
	samples, err := run(ctx, env, pair, j, small)
	if err != nil {
		return errorModel{}, err
	}
	orders, err := declaredOrders(j)
	if err != nil {
		return errorModel{}, err
	}
	m := errorModel{biasSteps: float64(j.firstSteps()), p: orders.weak(), q: 0.5}
	m.noise = samples[1].StdError(0) * math.Sqrt(float64(j.Randomizations)/float64(copies))
	m.noisePaths = float64(j.points) * float64(copies)
	if e.WeakOrder != nil {
		m.p = *e.WeakOrder
	}
	// A difference lost in noise is taken to be as large as that noise.
	m.bias = max(math.Abs(samples[0].Pooled(0).Mean), samples[0].StdError(0)) / (1 - portable.Pow(2, -m.p))
	if !e.Random() {
		m.q = min(max(multilevel.Decay([]float64{samples[2].StdError(0), samples[1].StdError(0)}, span), 0.5), 1)
	}
	return m, nil
}

// round returns a size for one randomisation: for a sequence, a power of two
// times the strata.
func (s Sampling) round(points int64) int64 {
	if s.Random() {
		return max(2, points)
	}
	unit := max(1, s.Strata)
	return unit << (bits.Len64(uint64(max(1, points/unit))) - 1)
}

// Run implements stage.Estimator.
func (e Budget) Run(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	m, err := e.fit(ctx, env, p)
	if err != nil {
		return nil, err
	}
	one, err := e.average(1, 1).plan(p, single)
	if err != nil {
		return nil, err
	}
	var best job
	least := math.Inf(1)
	for steps := 1; ; steps += 1 + steps/16 {
		j := one
		j.Steps = steps
		j.points = e.round(int64(e.Budget / j.work()))
		if steps > 1 && (j.work() > e.Budget || j.checkSize() != nil) {
			break
		}
		if square := m.square(float64(j.firstSteps()), j.paths()); square < least {
			best, least = j, square
		}
	}
	diagnostics := []diagnostic{warnOfTimeSwitch, warnOfTaming}
	if e.WeakOrder == nil {
		diagnostics = append(diagnostics, m.warnOfBias)
	}
	table, err := e.average(1, 1).run(ctx, env, p, func(stage.Problem) (job, error) { return best, nil }, diagnostics...)
	if err != nil {
		return nil, err
	}
	table.Columns = append(table.Columns, results.Column{Field: stage.Bias, Numbers: []float64{m.biasAt(float64(best.firstSteps()))}})
	return table, nil
}

// warnOfBias is the diagnostic that measures the bias again on the chosen grid.
// The pilot's few steps may be too few for the bias to fall at its order yet.
func (m errorModel) warnOfBias(ctx context.Context, env stage.Env, j job, table *results.Table) error {
	orders, err := declaredOrders(j)
	steps := float64(j.firstSteps())
	if err != nil || orders.exact() || steps <= stepRatio*m.biasSteps {
		return err
	}
	bias, err := j.stepBias(ctx, env, m.p)
	if refused(err) {
		return nil // the pilot's estimate stands
	}
	if err == nil && bias.exceeds(max(2*m.biasAt(steps), j.statedError(table))) {
		table.Warnf("the bias is about %.2g, not the stated %.2g: from the pilot's %.0f steps it does not fall at order %g; set pilot_steps = %d",
			math.Abs(bias.value), m.biasAt(steps), m.biasSteps, m.p, min(j.Steps/stepRatio, 65536))
	}
	return err
}
