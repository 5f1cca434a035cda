package payoff

import (
	"mcexp/internal/contract"
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/sde"
)

// Basket is an option on Σ w·S, or on Π S^w.
type Basket struct {
	Option
	Underlying
	Mean
}

// Value implements Payoff.
func (p Basket) Value(r *path.Reader) (*expr.Node, error) { return contract.Value(p, r) }

// Define gives the payoff its meaning.
func (p Basket) Define(sys *sde.System, v *sde.Variation) (*contract.Contract, error) {
	if !p.Geometric() {
		return European{Option: p.Option, Underlying: p.Underlying}.Define(sys, v)
	}
	logarithm, err := p.sum(expr.Map(sys.Assets, expr.Log))
	return contract.Paying(p.Maturity, p.amount(expr.Exp(logarithm), v)), err
}

// Spread is an option on S1 − S2.
type Spread struct{ Option }

// Value implements Payoff.
func (p Spread) Value(r *path.Reader) (*expr.Node, error) { return contract.Value(p, r) }

// Define gives the payoff its meaning.
func (p Spread) Define(sys *sde.System, v *sde.Variation) (*contract.Contract, error) {
	s := sys.Assets
	if len(s) != 2 {
		return nil, spec.Errorf("", "a spread needs two assets, and the model has %d", len(s)).In("payoff").Fix("give the model two spots, or use a basket with weights")
	}
	return contract.Paying(p.Maturity, p.amount(expr.Sub(s[0], s[1]), v)), nil
}

// BestOf is an option on the highest or the lowest asset.
type BestOf struct {
	Option
	Worst bool `attr:"worst" default:"false" help:"Read the lowest price, and not the highest."`
}

// Value implements Payoff.
func (p BestOf) Value(r *path.Reader) (*expr.Node, error) { return contract.Value(p, r) }

// Define gives the payoff its meaning.
func (p BestOf) Define(sys *sde.System, v *sde.Variation) (*contract.Contract, error) {
	pick, chosen := expr.Max, sys.Assets[0]
	if p.Worst {
		pick = expr.Min
	}
	for _, s := range sys.Assets[1:] {
		chosen = pick(chosen, s)
	}
	return contract.Paying(p.Maturity, p.amount(chosen, v)), nil
}
