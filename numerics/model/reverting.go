package model

import (
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// Reverting holds what the mean-reverting models of one state X share.
type Reverting struct {
	MeanReversion float64  `attr:"mean_reversion" range:"[0,inf)" help:"The speed of mean reversion."`
	Volatility    float64  `attr:"volatility" range:"[0,inf)" help:"The coefficient of the noise."`
	Rate          *float64 `attr:"rate,optional" usual:"[-0.5,1]" help:"A constant interest rate. By default X itself is the short rate."`
}

func (m Reverting) system(v parameters, x sde.State) *sde.System {
	sys := &sde.System{States: []sde.State{x}, Rate: expr.Var(x.Name), Assets: []*expr.Node{expr.Var(x.Name)}, Parameters: v.trees}
	if m.Rate != nil {
		sys.Rate = v.Of("rate", *m.Rate)
	}
	return sys
}

// OrnsteinUhlenbeck is the Gaussian mean-reverting process.
type OrnsteinUhlenbeck struct {
	Initial  float64 `attr:"initial" help:"The value at time 0."`
	LongMean float64 `attr:"long_mean" help:"The level that X reverts to."`
	Reverting
}

// System implements Model.
func (m OrnsteinUhlenbeck) System() (*sde.System, error) { return m.Vary(nil) }

// Vary implements Parametric.
func (m OrnsteinUhlenbeck) Vary(vary *sde.Variation) (*sde.System, error) {
	v := parametersOf(vary)
	return m.system(v, sde.State{
		Name: "X", Initial: v.Of("initial", m.Initial),
		Drift:     expr.Mul(v.Of("mean_reversion", m.MeanReversion), expr.Sub(v.Of("long_mean", m.LongMean), expr.Var("X"))),
		Diffusion: []*expr.Node{v.Of("volatility", m.Volatility)},
	}), nil
}

// SquareRoot is the square-root diffusion.
type SquareRoot struct {
	Initial  float64 `attr:"initial" range:"[0,inf)" help:"The value at time 0."`
	LongMean float64 `attr:"long_mean" range:"[0,inf)" help:"The level that X reverts to."`
	Reverting
	Boundary
}

// System implements Model.
func (m SquareRoot) System() (*sde.System, error) { return m.Vary(nil) }

// Vary implements Parametric.
func (m SquareRoot) Vary(vary *sde.Variation) (*sde.System, error) {
	v := parametersOf(vary)
	root := &sde.SquareRoot{
		Speed: v.Of("mean_reversion", m.MeanReversion), Mean: v.Of("long_mean", m.LongMean), Volatility: v.Of("volatility", m.Volatility),
	}
	x, _ := m.state("X", v.Of("initial", m.Initial), root)
	sys := m.system(v, x)
	sys.SquareRoot = root
	return sys, nil
}

// Boundary is the rule for a square-root process that a step takes below 0.
type Boundary struct {
	Boundary string `attr:"boundary" default:"full_truncation" choices:"full_truncation,reflection,absolute_value" help:"What to do below 0: use max(V, 0) in the drift and the root; replace V by |V| after each step; or use |V| in the root alone."`
}

// state returns the equation of a square-root process, and its root.
func (b Boundary) state(name string, initial *expr.Node, p *sde.SquareRoot) (sde.State, *expr.Node) {
	x := expr.Var(name)
	state := sde.State{Name: name, Initial: initial}
	inDrift, inRoot := expr.Positive(x), expr.Positive(x)
	switch b.Boundary {
	case "reflection":
		// A predictor may go below 0 within a step.
		inDrift, inRoot, state.Bound = x, expr.Abs(x), expr.Abs(x)
	case "absolute_value":
		inDrift, inRoot = x, expr.Abs(x)
	}
	root := expr.Sqrt(inRoot)
	state.Drift = expr.Mul(p.Speed, expr.Sub(p.Mean, inDrift))
	state.Diffusion = []*expr.Node{expr.Mul(p.Volatility, root)}
	return state, root
}
