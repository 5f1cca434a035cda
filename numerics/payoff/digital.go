package payoff

import (
	"mcexp/internal/contract"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/sde"
)

// Digital pays cash if it ends in the money.
type Digital struct {
	Option
	Underlying
	Cash      float64        `attr:"cash" default:"1" help:"The amount paid."`
	Treatment path.Treatment `attr:"treatment,optional" choices:"conditional,grid" help:"Use the chance of ending in the money over the last step, or the final price. By default it is the first, unless there are jumps or the rate varies."`
}

// Value implements Payoff.
func (p Digital) Value(r *path.Reader) (*expr.Node, error) { return contract.Value(p, r) }

// Define gives the payoff its meaning.
func (p Digital) Define(sys *sde.System, v *sde.Variation) (*contract.Contract, error) {
	s, err := p.Price(sys)
	option := p.vanilla(s, v, p.Treatment)
	option.Digital, option.Cash = true, p.Cash
	return option.At(p.Maturity), err
}
