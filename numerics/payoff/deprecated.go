package payoff

import (
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// Intrinsic returns the undiscounted exercise value, as a tree in the system's
// states and sde.Time.
//
// Deprecated: the methods read the contract that Define gives.
func (p Exercise) Intrinsic(sys *sde.System) (*expr.Node, error) {
	if p.Amount != nil {
		amount, err := sde.ResolvePlain(p.Amount, sys.Scope(), "value")
		return amount, spec.Blame("payoff", err)
	}
	s, err := p.Price(sys)
	return expr.Positive(p.gain(s, expr.Const(*p.Strike))), err
}
