package payoff

import (
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
)

// European is a call or put on the final price.
type European struct {
	Option
	Underlying
	Treatment path.Treatment `attr:"treatment" default:"grid" choices:"grid,conditional" help:"Use the final price, or the expectation over the last step."`
}

// Value implements Payoff.
func (p European) Value(r *path.Reader) (*expr.Node, error) {
	s, err := p.Price(r.System())
	if err != nil {
		return nil, err
	}
	if p.Treatment != path.Conditional {
		return p.pays(r, r.Final(s)), nil
	}
	strike := r.Parameter("strike", p.Strike)
	law, err := lastStep(r, s, strike, p.Side)
	if err != nil {
		return nil, err
	}
	if law.logarithm { // Black's formula
		forward := expr.Exp(expr.Add(law.mean, expr.Scale(0.5, expr.Square(law.deviation))))
		inShares := expr.NormCDF(expr.Add(law.d, p.gain(law.deviation, expr.Zero)))
		return discounted(r, p.gain(expr.Mul(forward, inShares), expr.Mul(strike, expr.NormCDF(law.d)))), nil
	}
	// Bachelier's formula
	return discounted(r, expr.Add(expr.Mul(p.gain(law.mean, strike), expr.NormCDF(law.d)), expr.Mul(law.deviation, expr.NormPDF(law.d)))), nil
}

// finalLaw is the normal or lognormal law of the final price before the last
// step. The option ends in the money with chance Φ(d).
type finalLaw struct {
	mean, deviation, d *expr.Node
	logarithm          bool
}

func lastStep(r *path.Reader, price, strike *expr.Node, side Side) (finalLaw, error) {
	if !r.Smooth() {
		return finalLaw{}, spec.Errorf("treatment", "the last step has no normal law when there are jumps or the rate varies").In("payoff").Fix(`use treatment = "grid"`)
	}
	var law finalLaw
	if law.mean, law.deviation, law.logarithm = r.LastStep(price); law.logarithm {
		strike = expr.Log(expr.Max(strike, expr.Const(1e-300)))
	}
	law.d = expr.Keep(expr.Div(side.gain(law.mean, strike), law.deviation))
	return law, nil
}
