package contract

import (
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
)

// Vanilla is a call, a put or a digital on the final price.
type Vanilla struct {
	Price, Strike *expr.Node
	Put           bool
	// Digital options pay Cash if they end in the money.
	Digital bool
	Cash    float64
	// Treatment Conditional takes the expectation over the last step. An empty
	// one does so where that is possible.
	Treatment path.Treatment
}

// Gain returns price − strike for a call, and strike − price for a put.
func Gain(put bool, price, strike *expr.Node) *expr.Node {
	if put {
		return expr.Sub(strike, price)
	}
	return expr.Sub(price, strike)
}

// At returns the contract that the option is at a maturity.
func (v Vanilla) At(maturity float64) *Contract {
	amount := expr.Positive(Gain(v.Put, expr.Keep(v.Price), v.Strike))
	if v.Digital {
		amount = expr.Scale(v.Cash, expr.Less(expr.Zero, Gain(v.Put, v.Price, v.Strike)))
	}
	c := Paying(maturity, amount)
	c.Vanilla = &v
	return c
}

func (v *Vanilla) conditional(r *path.Reader) bool {
	return v.Treatment == path.Conditional || v.Treatment == "" && r.SmoothIn(v.Price)
}

// overLastStep returns the discounted mean of the payment, given the path up to
// the last step, over which the price is normal or lognormal.
func (v *Vanilla) overLastStep(r *path.Reader) (*expr.Node, error) {
	if !r.SmoothIn(v.Price) {
		return nil, spec.Errorf("treatment", "the last step has no normal law when there are jumps, the rate varies, or a bound or an event acts on the price").
			In("payoff").Fix(`use treatment = "grid"`)
	}
	r.NoteJumps(v.Price, r.Current)
	mean, deviation, logarithm := r.LastStep(v.Price)
	level := v.Strike
	if logarithm {
		level = expr.Log(expr.Max(level, expr.Const(1e-300)))
	}
	d := expr.Keep(expr.Div(Gain(v.Put, mean, level), deviation)) // it ends in the money with chance Φ(d)
	var amount *expr.Node
	switch {
	case v.Digital:
		amount = expr.Scale(v.Cash, expr.NormCDF(d))
	case logarithm: // Black's formula
		forward := expr.Exp(expr.Add(mean, expr.Scale(0.5, expr.Square(deviation))))
		inShares := expr.NormCDF(expr.Add(d, Gain(v.Put, deviation, expr.Zero)))
		amount = Gain(v.Put, expr.Mul(forward, inShares), expr.Mul(v.Strike, expr.NormCDF(d)))
	default: // Bachelier's
		amount = expr.Add(expr.Mul(Gain(v.Put, mean, v.Strike), expr.NormCDF(d)), expr.Mul(deviation, expr.NormPDF(d)))
	}
	return expr.Mul(r.Final(r.System().Discount), amount), nil
}
