package payoff

import (
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
)

// Digital pays cash if it ends in the money.
type Digital struct {
	Option
	Underlying
	Cash      float64        `attr:"cash" default:"1" help:"The amount paid."`
	Treatment path.Treatment `attr:"treatment,optional" choices:"conditional,grid" help:"Use the chance of ending in the money over the last step, or the final price. By default it is the first, unless there are jumps or the rate varies."`
}

// Value implements Payoff.
func (p Digital) Value(r *path.Reader) (*expr.Node, error) {
	s, err := p.Price(r.System())
	if err != nil {
		return nil, err
	}
	strike := r.Parameter("strike", p.Strike)
	if p.Treatment == path.OnGrid || p.Treatment == "" && !r.Smooth() {
		return discounted(r, expr.Scale(p.Cash, r.Below(expr.Zero, p.gain(r.Final(s), strike)))), nil
	}
	law, err := lastStep(r, s, strike, p.Side)
	if err != nil {
		return nil, err
	}
	return discounted(r, expr.Scale(p.Cash, expr.NormCDF(law.d))), nil
}
