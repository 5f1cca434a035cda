package payoff

import (
	"mcexp/internal/contract"
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/sde"
)

// ForwardStart is an option with strike Factor·S(Start).
type ForwardStart struct {
	Start  float64 `attr:"start" range:"[0,inf)" help:"The date on which the strike is set."`
	Factor float64 `attr:"factor" default:"1" range:"(0,inf)" help:"The strike, as a multiple of the price then."`
	Term
	Side
	Underlying
}

// Validate checks the start.
func (p ForwardStart) Validate() error {
	if p.Start >= p.Maturity {
		return spec.Errorf("start", "the start is not before the maturity, %g", p.Maturity).Fix("give an earlier start")
	}
	return nil
}

// Horizon implements Payoff.
func (p ForwardStart) Horizon() (float64, []float64) { return p.Maturity, []float64{p.Start} }

// Value implements Payoff.
func (p ForwardStart) Value(r *path.Reader) (*expr.Node, error) { return contract.Value(p, r) }

// Define gives the payoff its meaning.
func (p ForwardStart) Define(sys *sde.System, v *sde.Variation) (*contract.Contract, error) {
	s, err := p.Price(sys)
	c := &contract.Contract{Maturity: p.Maturity}
	strike := expr.Mul(v.Of("factor", p.Factor), c.Track(contract.Statistic{Kind: contract.Sum, Of: s, Dates: []float64{p.Start}}))
	return c.Pays(expr.Positive(p.gain(s, strike))), err
}
