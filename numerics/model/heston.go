package model

import (
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// Heston is Heston's stochastic variance model, with states S and V.
type Heston struct {
	Price
	Variance      float64 `attr:"variance" range:"[0,inf)" usual:"[0,2]" help:"The variance at time 0: 0.04 for a volatility of 20%."`
	MeanReversion float64 `attr:"mean_reversion" range:"[0,inf)" help:"The speed κ of mean reversion."`
	LongVariance  float64 `attr:"long_variance" range:"[0,inf)" usual:"[0,2]" help:"The variance θ that V reverts to."`
	VolOfVariance float64 `attr:"vol_of_variance" range:"[0,inf)" usual:"[0,5]" help:"The volatility ξ of the variance."`
	Correlation   float64 `attr:"correlation" range:"[-1,1]" help:"The correlation ρ between the price and the variance."`
	Boundary
}

// System implements Model.
func (m Heston) System() (*sde.System, error) { return m.Vary(nil) }

// Vary implements Parametric.
func (m Heston) Vary(vary *sde.Variation) (*sde.System, error) {
	v := parametersOf(vary)
	root := &sde.SquareRoot{
		State: 1, Speed: v.Of("mean_reversion", m.MeanReversion), Mean: v.Of("long_variance", m.LongVariance),
		Volatility: v.Of("vol_of_variance", m.VolOfVariance), Correlation: v.Of("correlation", m.Correlation),
	}
	variance, sqrt := m.state("V", v.Of("variance", m.Variance), root)
	variance.Auxiliary = true
	sys := m.asset(v, expr.Mul(sqrt, expr.Var("S")), expr.Zero)
	if root.Correlation.Op() == expr.OpConst {
		variance.Diffusion = []*expr.Node{expr.Zero, variance.Diffusion[0]}
		var err error
		sys.Factor, err = correlationFactor([][]float64{{m.Correlation}}, 2)
		if err != nil {
			return nil, err
		}
	} else {
		variance.Diffusion, sys.Folded = correlated(variance.Diffusion[0], root.Correlation), root.Correlation
	}
	root.Growth = sys.Growth[0]
	sys.States, sys.SquareRoot = append(sys.States, variance), root
	return sys, nil
}
