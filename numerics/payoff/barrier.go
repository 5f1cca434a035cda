package payoff

import (
	"strings"

	"mcexp/numerics/expr"
	"mcexp/numerics/path"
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

// active returns the chance that the option pays, from that of no knock.
func (t Trigger) active(untouched *expr.Node) *expr.Node {
	if t.In() {
		return expr.Not(untouched)
	}
	return untouched
}

// Barrier is a single-barrier option. Under continuous monitoring, a spot at or
// past the barrier has already knocked.
type Barrier struct {
	Option
	Trigger
	Underlying
	Extremes
	Treatment path.Treatment `attr:"treatment" default:"survival" choices:"survival,bridge,shift,grid" help:"For continuous monitoring: weight the path by the chance that no Brownian bridge crosses; sample each bridge's extreme; shift the grid points by 0.5826·b·√h; or use the grid points as they are."`
}

// Validate checks the dates.
func (p Barrier) Validate() error { return p.check(0, p.Maturity) }

// Horizon implements Payoff.
func (p Barrier) Horizon() (float64, []float64) { return p.Maturity, p.Dates(0, p.Maturity) }

// Value implements Payoff.
func (p Barrier) Value(r *path.Reader) (*expr.Node, error) {
	s, err := p.Price(r.System())
	if err != nil {
		return nil, err
	}
	untouched := r.Survives(s, r.Parameter("barrier", p.Barrier), p.watch(p.Up(), p.Treatment, p.Maturity))
	return expr.Mul(p.pays(r, r.Final(s)), p.active(untouched)), nil
}
