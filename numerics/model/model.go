// Package model defines the built-in diffusions and a user's own, all as
// systems of expression trees.
package model

import (
	"strconv"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// Model is a model block.
type Model interface {
	// System returns the equations, or says why the model has none to step.
	System() (*sde.System, error)
}

// Parametric is a model that has Greeks.
type Parametric interface {
	Model
	// Vary is System with each parameter passed through v.
	Vary(v *sde.Variation) (*sde.System, error)
}

// JumpSource is a model whose jumps can drive a user's equations.
type JumpSource interface {
	Model
	// Driver returns the jump part of the model's Lévy process. If relative,
	// each jump y is replaced by e^y − 1. If compensated, the mean is taken away.
	Driver(relative, compensated bool) (sde.Driver, error)
}

// Types lists the diffusions.
var Types = []spec.Type[Model]{
	{Name: "black_scholes", Zero: BlackScholes{}, Help: "Geometric Brownian motion, dS = (rate − dividend)·S·dt + volatility·S·dW. The state is S, or S1, S2 and so on for several assets. The rate, the dividend and the volatility may be curves: formulas in t."},
	{Name: "heston", Zero: Heston{}, Help: "Stochastic variance: dS = (rate − dividend)·S·dt + √V·S·dW and dV = mean_reversion·(long_variance − V)·dt + vol_of_variance·√V·dB. The rate and the dividend may be curves: formulas in t."},
	{Name: "cev", Zero: CEV{}, Help: "Constant elasticity of variance, dS = (rate − dividend)·S·dt + volatility·S^elasticity·dW, absorbed at 0."},
	{Name: "local_volatility", Zero: LocalVolatility{}, Help: "dS = (rate − dividend)·S·dt + volatility(t, S)·S·dW."},
	{Name: "ornstein_uhlenbeck", Zero: OrnsteinUhlenbeck{}, Help: "dX = mean_reversion·(long_mean − X)·dt + volatility·dW. As a short rate it is Vasicek's model."},
	{Name: "square_root", Zero: SquareRoot{}, Help: "dX = mean_reversion·(long_mean − X)·dt + volatility·√X·dW. As a short rate it is the Cox-Ingersoll-Ross model."},
	{Name: "hull_white", Zero: HullWhite{}, Help: "The Hull-White short rate r = X + φ(t), with dX = −mean_reversion·X·dt + volatility·dW and φ fitted to a discount curve. Built-in payoffs read r."},
	{Name: "libor", Zero: LIBOR{}, Help: "The LIBOR market model under the spot measure. The state Li is the forward rate that resets at i·tenor."},
	{Name: "sde", Zero: SDE{}, Help: "Your own equations, in any dimension."},
}

// numbered returns name for the only item, and name1, name2... for several.
func numbered(name string, i, count int) string {
	if count == 1 {
		return name
	}
	return name + strconv.Itoa(i+1)
}

// parameters passes a model's parameters through a variation, and keeps their
// trees by name.
type parameters struct {
	vary  *sde.Variation
	trees expr.Bindings
}

func parametersOf(v *sde.Variation) parameters { return parameters{v, expr.Bindings{}} }

func (p parameters) Of(name string, value float64) *expr.Node {
	p.trees[name] = p.vary.Of(name, value)
	return p.trees[name]
}

// Price holds what the models of one asset share.
type Price struct {
	Spot     float64 `attr:"spot" range:"(0,inf)" help:"The price at time 0."`
	Rate     float64 `attr:"rate" usual:"[-0.5,1]" help:"The interest rate, continuously compounded."`
	Dividend float64 `attr:"dividend" default:"0" usual:"[-0.5,1]" help:"The dividend yield."`
}

// asset returns a system of one price S that grows at rate − dividend.
func (p Price) asset(v parameters, diffusion ...*expr.Node) *sde.System {
	s, r := expr.Var("S"), v.Of("rate", p.Rate)
	growth := expr.Sub(r, v.Of("dividend", p.Dividend))
	return &sde.System{
		States: []sde.State{{Name: "S", Initial: v.Of("spot", p.Spot), Drift: expr.Mul(growth, s), Diffusion: diffusion}},
		Rate:   r, Assets: []*expr.Node{s}, Growth: []*expr.Node{growth}, Parameters: v.trees,
	}
}

// valid reports whether a model can build its equations.
func valid(m Model) error {
	_, err := m.System()
	return err
}
