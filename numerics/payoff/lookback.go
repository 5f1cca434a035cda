package payoff

import (
	"mcexp/internal/contract"
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/sde"
)

// Extremes holds what the contracts on a path's extremes share.
type Extremes struct {
	Monitoring
	Logarithm bool `attr:"logarithm" default:"false" help:"Apply the treatment to the logarithm of the price. A scheme that steps the logarithm does so anyway."`
}

// Lookback is an option on the maximum or the minimum, the spot included.
type Lookback struct {
	Strike *float64 `attr:"strike,optional" help:"A fixed strike. By default the strike floats."`
	Term
	Side
	Factor       float64  `attr:"factor" default:"1" range:"(0,inf)" help:"What multiplies a floating strike; other than 1, it gives a partial lookback."`
	ExtremeSoFar *float64 `attr:"extreme_so_far,optional" help:"For a contract under way, the maximum or minimum before time 0. The spot counts too."`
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
func (p Lookback) Value(r *path.Reader) (*expr.Node, error) { return contract.Value(p, r) }

// Define gives the payoff its meaning.
func (p Lookback) Define(sys *sde.System, v *sde.Variation) (*contract.Contract, error) {
	s, err := p.Price(sys)
	c := &contract.Contract{Maturity: p.Maturity}
	kind, further := contract.Minimum, expr.Min
	if p.Put() == (p.Strike == nil) {
		kind, further = contract.Maximum, expr.Max
	}
	extreme := c.Track(contract.Statistic{Kind: kind, Of: s, Dates: p.Dates(0, p.Maturity), Corridor: path.Corridor{Treatment: p.Treatment, Logarithm: p.Logarithm}})
	if p.ExtremeSoFar != nil {
		extreme = further(extreme, expr.Const(*p.ExtremeSoFar))
	}
	if p.Strike != nil {
		return c.Pays(Option{Strike: *p.Strike, Side: p.Side}.amount(extreme, v)), err
	}
	return c.Pays(expr.Positive(p.gain(s, expr.Scale(p.Factor, extreme)))), err
}
