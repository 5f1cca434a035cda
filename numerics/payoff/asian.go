package payoff

import (
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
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
func (p Asian) Value(r *path.Reader) (*expr.Node, error) {
	s, err := p.Price(r.System())
	if err != nil {
		return nil, err
	}
	if p.Geometric() {
		return p.pays(r, expr.Exp(p.Averaged(r, expr.Log(s)))), nil
	}
	return p.pays(r, p.Averaged(r, s)), nil
}

// Averaged returns the contract's arithmetic average of e.
func (p Asian) Averaged(r *path.Reader, e *expr.Node) *expr.Node {
	start, end := p.Span()
	if dates := p.Dates(start, end); dates != nil {
		return expr.Scale(1/float64(len(dates)), r.Sum(e, dates))
	}
	return expr.Scale(1/(end-start), r.Integral(e, start, end, p.Treatment))
}
