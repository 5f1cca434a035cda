package payoff

import (
	"cmp"

	"mcexp/internal/contract"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/sde"
)

// Functionals lists what a formula may ask of the whole path. Each takes one
// formula, and at takes a time after it.
var Functionals = contract.Functionals

// Formula is a user's own payoff.
type Formula struct {
	Term
	Amount     *expr.Node `attr:"value" help:"The amount. A state's name is its final value; average(x), integral(x), minimum(x), maximum(x) and at(x, time) read the path of any formula x."`
	Discounted bool       `attr:"discounted" default:"true" help:"Whether the amount is discounted at the model's rate."`
	Extremes
	Treatment path.Treatment `attr:"treatment" default:"bridge" choices:"bridge,shift,grid" help:"The treatment of continuous extremes, as for a lookback. Integrals take the trapezoid rule."`
}

// Validate checks the functionals' arguments, and the dates.
func (p Formula) Validate() error {
	if _, err := contract.Fixings(p.Amount, p.Maturity, "value"); err != nil {
		return err
	}
	return p.check(0, p.Maturity)
}

// Horizon implements Payoff.
func (p Formula) Horizon() (float64, []float64) {
	times, _ := contract.Fixings(p.Amount, p.Maturity, "value") // Validate has reported any error
	return p.Maturity, append(times, p.Dates(0, p.Maturity)...)
}

// Value implements Payoff.
func (p Formula) Value(r *path.Reader) (*expr.Node, error) { return contract.Value(p, r) }

// Define gives the payoff its meaning.
func (p Formula) Define(sys *sde.System, v *sde.Variation) (*contract.Contract, error) {
	c := &contract.Contract{Maturity: p.Maturity, Undiscounted: !p.Discounted}
	r := contract.Resolver{
		Contract: c, System: sys, Variation: v, AtMaturity: true,
		Dates: p.Dates(0, p.Maturity), Treatment: cmp.Or(p.Treatment, path.OnGrid), Logarithm: p.Logarithm,
	}
	c.Pays(r.Resolve(p.Amount, "value"))
	return c, r.Err
}
