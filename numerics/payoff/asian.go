package payoff

import (
	"slices"

	"mcexp/internal/contract"
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/sde"
)

// Mean selects the kind of an average.
type Mean struct {
	Average string `attr:"average" default:"arithmetic" choices:"arithmetic,geometric" help:"The kind of average."`
}

// Geometric reports whether logarithms are averaged.
func (m Mean) Geometric() bool { return m.Average == "geometric" }

// Asian is a call or put on the average price.
type Asian struct {
	Option
	Underlying
	Mean
	Monitoring
	Window    []float64      `attr:"window,optional" range:"[0,inf)" help:"The start and the end of the averaging. By default it is the whole life."`
	Treatment path.Treatment `attr:"treatment" default:"trapezoid" choices:"trapezoid,bridge,taylor,grid" help:"For a continuous average: the trapezoid rule; that plus the sampled integral of the Brownian bridge; the Itô-Taylor expansion of each step's integral; or the plain mean of the grid points, both ends included."`

	PastFixings  []float64 `attr:"past_fixings,optional" help:"For a contract under way, the prices fixed before time 0. They count as much as each date to come. If all are past, write monitoring_times = []."`
	Elapsed      float64   `attr:"elapsed" default:"0" range:"[0,inf)" help:"For a continuous average under way, the time over which it has run."`
	AverageSoFar *float64  `attr:"average_so_far,optional" help:"The average over that time, of the contract's kind."`
}

// Span returns the start and the end of the averaging.
func (p Asian) Span() (start, end float64) {
	if len(p.Window) == 2 {
		return p.Window[0], p.Window[1]
	}
	return 0, p.Maturity
}

// Validate checks the window and the dates.
func (p Asian) Validate() error {
	start, end := p.Span()
	if p.Window != nil && (len(p.Window) != 2 || end-start < 1e-6*p.Maturity || end > p.Maturity) {
		return spec.Errorf("window", "the window is not an interval within [0, %g]", p.Maturity).Fix("write it as [start, end]")
	}
	past := p.PastFixings
	if p.AverageSoFar != nil {
		past = append(slices.Clone(past), *p.AverageSoFar)
	}
	switch discrete := p.Dates(start, end) != nil; {
	case len(p.PastFixings) > 0 && !discrete:
		return spec.Errorf("past_fixings", "a continuous average has no fixings").Fix("give the dates to come as monitoring_times, or use elapsed and average_so_far")
	case (p.Elapsed > 0) != (p.AverageSoFar != nil):
		return spec.Errorf("elapsed", "elapsed and average_so_far go together").Fix("give both, with a positive time, or neither")
	case p.Elapsed > 0 && (discrete || start > 0):
		return spec.Errorf("elapsed", "only a continuous average from time 0 can have run for a time").Fix("give an average over dates its past_fixings, or start the window at 0")
	case p.Geometric() && len(past) > 0 && slices.Min(past) <= 0:
		return spec.Errorf("average", "a geometric average needs positive prices, and a past one is %g", slices.Min(past)).Fix("correct that price")
	case len(p.PastFixings) > 0 && p.MonitoringDates == 0 && len(p.MonitoringTimes) == 0:
		return nil
	}
	return p.check(start, end)
}

// Horizon implements Payoff.
func (p Asian) Horizon() (float64, []float64) {
	if dates := p.Dates(p.Span()); dates != nil {
		return p.Maturity, dates
	}
	return p.Maturity, p.Window
}

// Value implements Payoff.
func (p Asian) Value(r *path.Reader) (*expr.Node, error) { return contract.Value(p, r) }

// Define gives the payoff its meaning.
func (p Asian) Define(sys *sde.System, v *sde.Variation) (*contract.Contract, error) {
	s, err := p.Price(sys)
	c := &contract.Contract{Maturity: p.Maturity}
	if p.Geometric() {
		return c.Pays(p.amount(expr.Exp(p.average(c, s, expr.Log)), v)), err
	}
	return c.Pays(p.amount(p.average(c, s, func(x *expr.Node) *expr.Node { return x }), v)), err
}

// Averaged returns the arithmetic average of e from time 0 on, without the past.
func (p Asian) Averaged(r *path.Reader, e *expr.Node) *expr.Node {
	start, end := p.Span()
	if dates := p.Dates(start, end); dates != nil {
		return expr.Scale(1/float64(len(dates)), r.Sum(e, dates))
	}
	return expr.Scale(1/(end-start), r.Integral(e, start, end, p.Treatment))
}

// average returns the mean of f(price), with what is past.
func (p Asian) average(c *contract.Contract, price *expr.Node, f func(*expr.Node) *expr.Node) *expr.Node {
	start, end := p.Span()
	sum := expr.Zero
	if dates := p.Dates(start, end); dates != nil {
		if len(dates) > 0 {
			sum = c.Track(contract.Statistic{Kind: contract.Sum, Of: f(price), Dates: dates})
		}
		for _, fixing := range p.PastFixings {
			sum = expr.Add(sum, f(expr.Const(fixing)))
		}
		return expr.Scale(1/float64(len(dates)+len(p.PastFixings)), sum)
	}
	sum = c.Track(contract.Statistic{Kind: contract.Integral, Of: f(price), Start: start, End: end, Corridor: path.Corridor{Treatment: p.Treatment}})
	if p.AverageSoFar != nil {
		sum = expr.Add(sum, expr.Scale(p.Elapsed, f(expr.Const(*p.AverageSoFar))))
	}
	return expr.Scale(1/(end-start+p.Elapsed), sum)
}
