package payoff

import (
	"cmp"

	"mcexp/internal/contract"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/sde"
)

// European is a call or put on the final price.
type European struct {
	Option
	Underlying
	Treatment path.Treatment `attr:"treatment" default:"grid" choices:"grid,conditional" help:"Use the final price, or the expectation over the last step."`
}

// Value implements Payoff.
func (p European) Value(r *path.Reader) (*expr.Node, error) { return contract.Value(p, r) }

// Define gives the payoff its meaning.
func (p European) Define(sys *sde.System, v *sde.Variation) (*contract.Contract, error) {
	s, err := p.Price(sys)
	return p.vanilla(s, v, cmp.Or(p.Treatment, path.OnGrid)).At(p.Maturity), err
}
