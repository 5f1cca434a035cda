package exercise

import (
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/sde"
)

// Models lists the models of this package.
var Models = []spec.Type[model.Model]{
	{Name: "mean_reverting_forward", Zero: Forward{}, Help: "A one-factor commodity model. The spot price is S = forward(t)·exp(X − Var X/2), where dX = −mean_reversion·X·dt + volatility·dW starts at 0."},
}

// Forward is the spot price of forwards with dF(t,T)/F = σ·e^(−α(T−t))·dW.
type Forward struct {
	Curve         *expr.Node `attr:"forward" help:"Today's forward price for delivery at t: a number, or a formula in t."`
	MeanReversion float64    `attr:"mean_reversion" range:"[1e-6,inf)" help:"The speed of mean reversion."`
	Volatility    float64    `attr:"volatility" range:"[0,inf)" usual:"[0,5]" help:"The volatility of the spot price."`
	Rate          float64    `attr:"rate" usual:"[-0.5,1]" help:"The interest rate, continuously compounded."`
}

// Validate checks the forward curve.
func (m Forward) Validate() error {
	_, err := m.System()
	return err
}

// System implements model.Model.
func (m Forward) System() (*sde.System, error) { return m.Vary(nil) }

// Vary implements model.Parametric.
func (m Forward) Vary(v *sde.Variation) (*sde.System, error) {
	curve, err := sde.ResolvePlain(m.Curve, expr.Bindings{"t": sde.Time}, "forward")
	if err != nil {
		return nil, err
	}
	if today := sde.Value(curve); !(today > 0) {
		return nil, spec.Errorf("forward", "the forward price at t = 0 is %g", today).Fix("give a positive price")
	}
	x := expr.Var("X")
	alpha, sigma := v.Of("mean_reversion", m.MeanReversion), v.Of("volatility", m.Volatility)
	variance := expr.Mul(expr.Div(expr.Square(sigma), expr.Scale(2, alpha)), expr.Not(expr.Exp(expr.Mul(expr.Scale(-2, alpha), sde.Time))))
	spot := expr.Mul(curve, expr.Exp(expr.Sub(x, expr.Scale(0.5, variance))))
	return &sde.System{
		States: []sde.State{{
			Name: "X", Initial: expr.Zero, Drift: expr.Mul(expr.Neg(alpha), x), Diffusion: []*expr.Node{sigma},
		}},
		Rate: v.Of("rate", m.Rate), Assets: []*expr.Node{spot}, Names: expr.Bindings{"S": spot},
	}, nil
}
