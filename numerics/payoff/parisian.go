package payoff

import (
	"fmt"

	"mcexp/numerics/expr"
	"mcexp/numerics/path"
)

// Parisian knocks when the price has been beyond the barrier for long enough.
// A step counts as beyond if its end is.
type Parisian struct {
	Option
	Trigger
	Underlying
	Duration float64 `attr:"duration" range:"(0,inf)" help:"The time beyond the barrier that knocks."`
	Clock    string  `attr:"clock" default:"consecutive" choices:"consecutive,cumulative" help:"Whether the clock restarts each time the price comes back."`
}

// Value implements Payoff.
func (p Parisian) Value(r *path.Reader) (*expr.Node, error) {
	s, err := p.Price(r.System())
	if err != nil {
		return nil, err
	}
	r.LimitOrder(1)
	if p.Clock == "consecutive" { // the grid misses brief returns, as it misses a barrier
		r.LimitOrder(0.5)
	}
	// The margin lets a whole number of rounded steps reach the duration.
	barrier, limit := r.Parameter("barrier", p.Barrier), expr.Const(p.Duration*(1-1e-9))
	clock := r.Accumulate(fmt.Sprint(p.Clock, p.Up()), []*expr.Node{barrier, limit}, s, expr.Zero, func(clock, s, h *expr.Node) *expr.Node {
		inside := r.Below(barrier, s)
		if p.Up() {
			inside = r.Below(s, barrier)
		}
		back := clock
		if p.Clock == "consecutive" { // a clock that has knocked stays
			back = expr.Select(expr.Less(clock, limit), expr.Zero, clock)
		}
		return expr.Select(inside, back, expr.Add(clock, h))
	})
	return expr.Mul(p.pays(r, r.Final(s)), p.active(expr.Less(clock, limit))), nil
}
