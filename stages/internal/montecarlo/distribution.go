package montecarlo

import (
	"cmp"
	"context"
	"math"
	"slices"

	"mcexp/internal/contract"
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/moments"
	"mcexp/numerics/payoff"
	"mcexp/results"
	"mcexp/stages/internal/statistics"
	"mcexp/stages/stage"
)

// Distribution is the law of a payoff or of any formula, at the end or over time.
type Distribution struct {
	Of       *expr.Node `attr:"of,optional" help:"A formula in t, the states, a contract's memory, the functions of the path so far, and payoff (the discounted payments so far), alive (0 once the contract has stopped) and life (when it stopped, or else its maturity). By default it is payoff, or the first asset if the study has no payoff."`
	Times    []float64  `attr:"times,optional" range:"[0,inf)" help:"The times at which the formula is read, after any events. All come from one simulation. By default it is the maturity."`
	Maturity *float64   `attr:"maturity,optional" range:"[1e-12,1e6]" help:"The end of the paths, if the study has no payoff. By default it is the last of times, or 1."`
	Paths    int64      `attr:"paths" default:"100000" range:"[2,1e13]" help:"The number of paths."`
	Steps    int        `attr:"steps,optional" range:"[1,4194304]" help:"The number of time steps; by default 64. The grid gains the times, and any dates that the payoff needs."`

	Output        string    `attr:"output" default:"quantiles" choices:"quantiles,histogram" help:"For each time, a row for each probability, or a row for each bin with the columns lower, upper, middle, estimate (the bin's probability), std_error, density and density_std_error."`
	Probabilities []float64 `attr:"probabilities,optional" range:"(0,1)" help:"The levels of the quantiles. By default they are 0.01, 0.05, 0.25, 0.5, 0.75, 0.95 and 0.99."`
	Bins          int       `attr:"bins,optional" range:"[1,1000]" help:"The number of equal bins of a histogram. By default it is 50, or one for each value if there are no more than that."`
	Range         []float64 `attr:"range,optional" help:"The two ends of a histogram. By default they are the least and the greatest value."`
}

// The sizes of the sketches, which bound a batch's table.
const maxTimes, mostBins, allBins = 1000, 1 << 13, 1 << 17

var (
	distributionKind = &stage.Kind{Name: "distribution", Version: 1, Uses: uses}
	timeField        = results.Field{Name: "time", Help: "The time at which the formula is read."}
)

// Kind implements stage.Estimator.
func (Distribution) Kind() *stage.Kind { return distributionKind }

// Validate checks that the attributes suit the output.
func (e Distribution) Validate() error {
	histogram := e.Output == "histogram"
	switch {
	case e.Times != nil && (len(e.Times) == 0 || len(e.Times) > maxTimes):
		return spec.Errorf("times", "there are %d times", len(e.Times)).Fix("give 1 to %d", maxTimes)
	case e.Probabilities != nil && (histogram || len(e.Probabilities) == 0):
		return spec.Errorf("probabilities", "only quantiles have probabilities, and they need at least one").Fix("remove the attribute, or the output")
	case !histogram && (e.Bins > 0 || e.Range != nil):
		return spec.Errorf("", "bins and range belong to a histogram").Fix(`add output = "histogram"`)
	case e.Range != nil && (len(e.Range) != 2 || e.Range[0] >= e.Range[1]):
		return spec.Errorf("range", "the range is not an interval").Fix("write it as [lower, upper]")
	}
	return nil
}

// Columns implements stage.Estimator.
func (e Distribution) Columns(stage.Problem) []results.Field {
	if e.Output == "histogram" {
		return []results.Field{
			timeField, {Name: "lower"}, {Name: "upper"}, {Name: "middle"}, stage.Estimate, stage.StdError,
			{Name: "density"}, {Name: "density_std_error"}, stage.Paths, stage.Steps,
		}
	}
	return []results.Field{
		timeField, {Name: "probability", Help: "The level p."},
		{Name: stage.Estimate.Name, Help: "The quantile at p. Of a loss, it is the value at risk."}, stage.StdError,
		{Name: "resolution", Help: "A bound on what the bounded memory adds to the quantile's error. The usual error is far less."},
		{Name: "shortfall", Help: "The mean of the highest share 1 − p of the values. Of a loss, it is the expected shortfall."},
		{Name: "shortfall_std_error", Help: "Its standard error."},
		{Name: "mean", Help: "The mean of all values."}, {Name: "mean_std_error", Help: "Its standard error."},
		{Name: "variance", Help: "Their variance."}, {Name: "variance_std_error", Help: "Its standard error."},
		stage.Paths, stage.Steps,
	}
}

func (e Distribution) job(p stage.Problem) (job, error) {
	of := e.Of
	switch {
	case p.Payoff != nil && e.Maturity != nil:
		return job{}, spec.Errorf("maturity", "the payoff sets the maturity").Fix("remove it here")
	case p.Payoff != nil:
		of = cmp.Or(of, expr.Var("payoff"))
	case e.Maturity != nil:
		p.Payoff = payoff.Bond{Term: payoff.Term{Maturity: *e.Maturity}}
	default:
		p.Payoff = payoff.Bond{Term: payoff.Term{Maturity: cmp.Or(slices.Max(append([]float64{0}, e.Times...)), 1)}}
	}
	j, err := newJob(p, cmp.Or(e.Steps, defaultSteps))
	if err != nil {
		return j, err
	}
	times := []float64{j.Maturity}
	if e.Times != nil {
		times = slices.CompactFunc(slices.Sorted(slices.Values(e.Times)), func(a, b float64) bool { return math.Abs(a-b) <= 2e-9*j.Maturity })
	}
	switch last := times[len(times)-1]; {
	case last > j.Maturity*(1+1e-9):
		return j, spec.Errorf("times", "the time %g is after the maturity, %g", last, j.Maturity).Fix("give times in years, up to the maturity")
	case j.simulated():
		return j, spec.Errorf("", "this scheme gives finished payoffs at a random time, which have the right mean but not the right law").In("scheme").Fix("use jump_adapted or a fixed grid")
	}
	fixings, err := contract.Fixings(of, times[0], "of")
	j.Dates, j.Report = slices.Concat(j.Dates, times, fixings), reportLaw
	j.Observed = &observation{Of: of, Times: times, Bins: min(mostBins, max(512, allBins/len(times)))}
	return j.withPaths(float64(e.Paths)), err
}

// Check implements stage.Estimator.
func (e Distribution) Check(p stage.Problem) error { return checked(e.job(p)) }

// Batches implements stage.Forecaster.
func (e Distribution) Batches(p stage.Problem) []stage.Batch { return forecast(e.job(p)) }

// Run implements stage.Estimator.
func (e Distribution) Run(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	j, err := e.job(p)
	if err := checked(j, err); err != nil {
		return nil, err
	}
	// A batch's sketches are large, so only a few batches are held at once.
	var total statistics.Tally
	for batches := range slices.Chunk(j.batches(), 16) {
		stages := make([]stage.Stage, len(batches))
		for i, b := range batches {
			stages[i] = b
		}
		tables, err := env.Need(ctx, stages...)
		if err != nil {
			return nil, err
		}
		for _, t := range tables {
			total.Merge(statistics.Read(t, 1)[0])
		}
	}
	table, rows := results.NewTable(e.Columns(p)...), e.quantiles
	if e.Output == "histogram" {
		rows = e.histogram
	}
	for i, t := range j.Observed.Times {
		for _, row := range rows(table, total.Sketches[i].Law(), total.Outputs[i]) {
			table.AppendNumbers(slices.Concat([]float64{t}, row, []float64{j.paths(), float64(j.firstSteps())})...)
		}
	}
	if e.Steps > 0 || p.Scheme != nil {
		return table, nil
	}
	// The bias of the mean at the last time stands for that of the law.
	last, mean := total.Outputs[len(total.Outputs)-1], results.NewTable(stage.Estimate, stage.StdError)
	mean.AppendNumbers(last.Mean, last.StdError())
	err = warnOfSteps(ctx, env, j, mean)
	for _, w := range mean.Warnings {
		table.Warnf("in the mean, %s", w)
	}
	return table, err
}

func (e Distribution) quantiles(table *results.Table, law statistics.Law, m moments.Moments) (rows [][]float64) {
	const fewest = 10 // paths beyond a quantile, for its error to be about normal
	levels := e.Probabilities
	if levels == nil {
		levels = []float64{0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99}
	}
	for _, p := range levels {
		q, resolution := law.Quantile(p)
		shortfall, shortfallError := law.Shortfall(p)
		rows = append(rows, []float64{p, q, law.QuantileError(p), resolution, shortfall, shortfallError, m.Mean, m.StdError(), m.Variance(), varianceError(m)})
		if tail := min(p, 1-p); tail*m.N < fewest && table.Rows() == 0 {
			table.Warnf("fewer than %d paths lie beyond the quantile at %g, so its standard error is unreliable; set paths = %.0f or more", fewest, p, 10*fewest/tail)
		}
	}
	if len(table.Warnings) == 0 {
		warnDominated(table, m)
	}
	return rows
}

// histogram has the bins (lower, upper], of which the first holds its lower end too.
func (e Distribution) histogram(table *results.Table, law statistics.Law, m moments.Moments) (rows [][]float64) {
	add := func(lower, upper float64, closed bool) {
		p := law.Below(upper, true) - law.Below(lower, !closed)
		stdError, perUnit := math.Sqrt(p*(1-p)/m.N), math.NaN() // one value has no density
		if upper > lower {
			perUnit = 1 / (upper - lower)
		}
		rows = append(rows, []float64{lower, upper, (lower + upper) / 2, p, stdError, p * perUnit, stdError * perUnit})
	}
	bins := cmp.Or(e.Bins, 50)
	low, high := law.Range()
	if atoms := law.Atoms(); e.Range == nil && atoms != nil && (e.Bins == 0 && len(atoms) <= bins || low == high) {
		for _, x := range atoms {
			add(x, x, true)
		}
		return rows
	}
	if e.Range != nil {
		low, high = e.Range[0], e.Range[1]
	}
	edge := func(k int) float64 {
		if k == bins {
			return high
		}
		return low + (high-low)*float64(k)/float64(bins)
	}
	for k := range bins {
		add(edge(k), edge(k+1), k == 0)
	}
	if outside := 1 - (law.Below(high, true) - law.Below(low, false)); outside > 0.05 && len(table.Warnings) == 0 {
		table.Warnf("%.3g%% of the values lie outside the range, and are in no bin; widen it, or remove it", 100*outside)
	}
	return rows
}
