package payoff

import (
	"mcexp/internal/contract"
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/sde"
)

// DoubleBarrier is an option that knocks when the price leaves a corridor.
type DoubleBarrier struct {
	Option
	Lower  float64 `attr:"lower" help:"The lower barrier."`
	Upper  float64 `attr:"upper" help:"The upper barrier."`
	Knock  string  `attr:"knock" default:"out" choices:"out,in" help:"Whether reaching either barrier ends or starts the option."`
	Rebate float64 `attr:"rebate" default:"0" help:"What a knock-out pays at the hit, or a knock-in that never starts pays at the maturity."`
	Underlying
	Extremes
	Treatment path.Treatment `attr:"treatment" default:"survival" choices:"survival,bridge,shift,grid" help:"For continuous monitoring, as for a single barrier."`
}

// Validate checks the barriers and the dates.
func (p DoubleBarrier) Validate() error {
	if p.Lower >= p.Upper {
		return spec.Errorf("lower", "the lower barrier is not below the upper").Fix("swap them")
	}
	return p.check(0, p.Maturity)
}

// Horizon implements Payoff.
func (p DoubleBarrier) Horizon() (float64, []float64) { return p.Maturity, p.Dates(0, p.Maturity) }

// Value implements Payoff.
func (p DoubleBarrier) Value(r *path.Reader) (*expr.Node, error) { return contract.Value(p, r) }

// Define gives the payoff its meaning.
func (p DoubleBarrier) Define(sys *sde.System, v *sde.Variation) (*contract.Contract, error) {
	s, err := p.Price(sys)
	k := knock{of: s, in: p.Knock == "in", rebate: p.Rebate, Extremes: p.Extremes}
	k.corridor = path.Corridor{Lower: v.Of("lower", p.Lower), Upper: v.Of("upper", p.Upper), Treatment: p.Treatment}
	return k.european(p.Maturity, p.amount(s, v), v), err
}
