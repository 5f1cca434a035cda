package payoff

import (
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
)

// Extremes holds what the contracts on a path's extremes share.
type Extremes struct {
	Monitoring
	Logarithm bool `attr:"logarithm" default:"false" help:"Apply the treatment to the logarithm of the price. A scheme that steps the logarithm does so anyway."`
}

func (e Extremes) watch(up bool, treatment path.Treatment, maturity float64) path.Watch {
	return path.Watch{Up: up, Treatment: treatment, Logarithm: e.Logarithm, Dates: e.Dates(0, maturity)}
}

// Lookback is an option on the maximum or the minimum, the spot included.
type Lookback struct {
	Strike *float64 `attr:"strike,optional" help:"A fixed strike. By default the strike floats."`
	Term
	Side
	Factor float64 `attr:"factor" default:"1" range:"(0,inf)" help:"What multiplies a floating strike; other than 1, it gives a partial lookback."`
	Underlying
	Extremes
	Treatment path.Treatment `attr:"treatment" default:"bridge" choices:"bridge,shift,grid" help:"For continuous monitoring: sample the extreme of each Brownian bridge; shift the grid points by 0.5826·b·√h; or use the grid points as they are."`
}

// Validate checks the dates, and that a factor has a strike to scale.
func (p Lookback) Validate() error {
	if p.Strike != nil && p.Factor != 1 {
		return spec.Errorf("factor", "a factor scales a floating strike, and this one is fixed").Fix("remove strike or factor")
	}
	return p.check(0, p.Maturity)
}

// Horizon implements Payoff.
func (p Lookback) Horizon() (float64, []float64) { return p.Maturity, p.Dates(0, p.Maturity) }

// Value implements Payoff.
func (p Lookback) Value(r *path.Reader) (*expr.Node, error) {
	s, err := p.Price(r.System())
	if err != nil {
		return nil, err
	}
	if p.Strike != nil {
		return Option{Strike: *p.Strike, Side: p.Side}.pays(r, r.Extreme(s, p.watch(!p.Put(), p.Treatment, p.Maturity))), nil
	}
	strike := expr.Scale(p.Factor, r.Extreme(s, p.watch(p.Put(), p.Treatment, p.Maturity)))
	return discounted(r, expr.Positive(p.gain(r.Final(s), strike))), nil
}
