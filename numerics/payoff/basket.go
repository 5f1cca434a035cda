package payoff

import (
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
)

// Basket is an option on Σ w·S, or on Π S^w.
type Basket struct {
	Option
	Underlying
	Mean
}

// Value implements Payoff.
func (p Basket) Value(r *path.Reader) (*expr.Node, error) {
	if !p.Geometric() {
		return European{Option: p.Option, Underlying: p.Underlying}.Value(r)
	}
	logarithm, err := p.sum(expr.Map(r.System().Assets, expr.Log))
	return p.pays(r, r.Final(expr.Exp(logarithm))), err
}

// Spread is an option on S1 − S2.
type Spread struct{ Option }

// Value implements Payoff.
func (p Spread) Value(r *path.Reader) (*expr.Node, error) {
	s := r.System().Assets
	if len(s) != 2 {
		return nil, spec.Errorf("", "a spread needs two assets, and the model has %d", len(s)).In("payoff").Fix("give the model two spots, or use a basket with weights")
	}
	return p.pays(r, r.Final(expr.Sub(s[0], s[1]))), nil
}

// BestOf is an option on the highest or the lowest asset.
type BestOf struct {
	Option
	Worst bool `attr:"worst" default:"false" help:"Read the lowest price, and not the highest."`
}

// Value implements Payoff.
func (p BestOf) Value(r *path.Reader) (*expr.Node, error) {
	pick, chosen := expr.Max, r.System().Assets[0]
	if p.Worst {
		pick = expr.Min
	}
	for _, s := range r.System().Assets[1:] {
		chosen = pick(chosen, s)
	}
	return p.pays(r, r.Final(chosen)), nil
}
