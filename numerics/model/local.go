package model

import (
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// CEV is the constant elasticity of variance model.
type CEV struct {
	Price
	Volatility float64 `attr:"volatility" range:"[0,inf)" help:"The coefficient σ in σ·S^β."`
	Elasticity float64 `attr:"elasticity" range:"(0,1]" help:"The power β; 1 gives Black-Scholes."`
}

// System implements Model.
func (m CEV) System() (*sde.System, error) { return m.Vary(nil) }

// Vary implements Parametric.
func (m CEV) Vary(vary *sde.Variation) (*sde.System, error) {
	v := parametersOf(vary)
	s := expr.Positive(expr.Var("S"))
	sys := m.asset(v, expr.Mul(v.Of("volatility", m.Volatility), expr.Pow(s, v.Of("elasticity", m.Elasticity))))
	sys.States[0].Bound = s
	return sys, nil
}

// LocalVolatility has a volatility that is a function of time and price.
type LocalVolatility struct {
	Price
	Volatility *expr.Node `attr:"volatility" help:"The volatility, as a formula in t and S."`
}

// Validate checks the names in the formula.
func (m LocalVolatility) Validate() error { return valid(m) }

// System implements Model.
func (m LocalVolatility) System() (*sde.System, error) { return m.Vary(nil) }

// Vary implements Parametric. The parameter volatility is a parallel shift.
func (m LocalVolatility) Vary(vary *sde.Variation) (*sde.System, error) {
	v := parametersOf(vary)
	s := expr.Var("S")
	sigma, err := sde.ResolvePlain(m.Volatility, expr.Bindings{"t": sde.Time, "S": s}, "volatility")
	if err != nil {
		return nil, err
	}
	return m.asset(v, expr.Mul(expr.Add(sigma, vary.Of("volatility", 0)), s)), nil
}
