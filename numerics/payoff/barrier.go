package payoff

import (
	"strings"

	"mcexp/internal/contract"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/sde"
)

// Trigger is a barrier and what it does.
type Trigger struct {
	Barrier float64 `attr:"barrier" help:"The level of the barrier."`
	Knock   string  `attr:"knock" choices:"up_and_out,up_and_in,down_and_out,down_and_in" help:"Where the barrier lies, and whether it ends or starts the option."`
}

// Up reports whether the barrier is reached from below.
func (t Trigger) Up() bool { return strings.HasPrefix(t.Knock, "up") }

// In reports whether the barrier starts the option.
func (t Trigger) In() bool { return strings.HasSuffix(t.Knock, "in") }

// corridor returns the range in which the price has not knocked.
func (t Trigger) corridor(v *sde.Variation) path.Corridor {
	if t.Up() {
		return path.Corridor{Upper: v.Of("barrier", t.Barrier)}
	}
	return path.Corridor{Lower: v.Of("barrier", t.Barrier)}
}

// Barrier is a single-barrier option. Under continuous monitoring, a spot at or
// past the barrier has already knocked.
type Barrier struct {
	Option
	Trigger
	Underlying
	Extremes
	Treatment path.Treatment `attr:"treatment" default:"survival" choices:"survival,bridge,shift,grid" help:"For continuous monitoring: weight the path by the chance that no Brownian bridge crosses; sample each bridge's extreme; shift the grid points by 0.5826·b·√h; or use the grid points as they are."`
	Rebate    float64        `attr:"rebate" default:"0" help:"What a knock-out pays at the hit, or a knock-in that never starts pays at the maturity."`
}

// Validate checks the dates.
func (p Barrier) Validate() error { return p.check(0, p.Maturity) }

// Horizon implements Payoff.
func (p Barrier) Horizon() (float64, []float64) { return p.Maturity, p.Dates(0, p.Maturity) }

// Value implements Payoff.
func (p Barrier) Value(r *path.Reader) (*expr.Node, error) { return contract.Value(p, r) }

// Define gives the payoff its meaning.
func (p Barrier) Define(sys *sde.System, v *sde.Variation) (*contract.Contract, error) {
	s, err := p.Price(sys)
	k := knock{of: s, corridor: p.corridor(v), in: p.In(), rebate: p.Rebate, Extremes: p.Extremes}
	k.corridor.Treatment = p.Treatment
	return k.european(p.Maturity, p.amount(s, v), v), err
}
