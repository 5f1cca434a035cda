package payoff

import (
	"mcexp/internal/contract"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/sde"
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
func (p Parisian) Value(r *path.Reader) (*expr.Node, error) { return contract.Value(p, r) }

// Define gives the payoff its meaning.
func (p Parisian) Define(sys *sde.System, v *sde.Variation) (*contract.Contract, error) {
	s, err := p.Price(sys)
	// The margin lets a whole number of rounded steps reach the duration.
	c, limit := &contract.Contract{Maturity: p.Maturity}, p.Duration*(1-1e-9)
	clock := c.Track(contract.Statistic{Kind: contract.Excursion, Of: s, Corridor: p.corridor(v), Limit: limit, Restarts: p.Clock == "consecutive"})
	active := expr.Less(clock, expr.Const(limit))
	if p.In() {
		active = expr.Not(active)
	}
	return c.Pays(expr.Mul(p.amount(s, v), active)), err
}
