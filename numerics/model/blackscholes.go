package model

import (
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// maxStates bounds the size of a step, which grows as its square or faster.
const maxStates = 256

// BlackScholes is one or several geometric Brownian motions.
type BlackScholes struct {
	Spot        []float64   `attr:"spot" range:"(0,inf)" help:"The price at time 0; a list for several assets."`
	Rate        float64     `attr:"rate" usual:"[-0.5,1]" help:"The interest rate, continuously compounded: 0.05 for 5%."`
	Volatility  []float64   `attr:"volatility" range:"[0,inf)" usual:"[0,3]" help:"The volatility, 0.2 for 20%; one for all assets, or one each."`
	Dividend    []float64   `attr:"dividend" default:"0" usual:"[-0.5,1]" help:"The dividend yield; one for all assets, or one each."`
	Correlation [][]float64 `attr:"correlation,optional" range:"[-1,1]" help:"The correlation matrix, or one number for every pair. By default the assets are independent."`
}

// Asset returns the spot, volatility and dividend yield of asset i.
func (m BlackScholes) Asset(i int) (spot, volatility, dividend float64) {
	pick := func(list []float64) float64 {
		if len(list) == 0 {
			return 0
		}
		return list[min(i, len(list)-1)]
	}
	return m.Spot[i], pick(m.Volatility), pick(m.Dividend)
}

// Correlations returns the full correlation matrix.
func (m BlackScholes) Correlations() ([][]float64, error) {
	return correlationMatrix(m.Correlation, len(m.Spot))
}

// Validate checks the lengths of the lists, and the correlation.
func (m BlackScholes) Validate() error {
	n := len(m.Spot)
	if n == 0 || n > maxStates {
		return spec.Errorf("spot", "there are %d assets", n).Fix("give 1 to %d spots", maxStates)
	}
	for i, given := range []int{len(m.Volatility), max(1, len(m.Dividend))} {
		if attr := []string{"volatility", "dividend"}[i]; given != 1 && given != n {
			return spec.Errorf(attr, "%s has %d entries, but spot has %d", attr, given, n).Fix("give one for all assets, or one each")
		}
	}
	if n == 1 && m.Correlation != nil {
		return spec.Errorf("correlation", "one asset has no correlation").Fix("give a list of spots, or remove it")
	}
	_, err := correlationFactor(m.Correlation, n)
	return err
}

// System implements Model.
func (m BlackScholes) System() (*sde.System, error) { return m.Vary(nil) }

// Vary implements Parametric. Several assets have spot1, volatility2 and so
// on, and two have correlation.
func (m BlackScholes) Vary(vary *sde.Variation) (*sde.System, error) {
	v := parametersOf(vary)
	n := len(m.Spot)
	factor, err := correlationFactor(m.Correlation, n)
	if err != nil {
		return nil, err
	}
	sys := &sde.System{Factor: factor, Rate: v.Of("rate", m.Rate), Parameters: v.trees}
	for i := range n {
		spot, volatility, dividend := m.Asset(i)
		s := expr.Var(numbered("S", i, n))
		growth := expr.Sub(sys.Rate, v.Of(numbered("dividend", i, n), dividend))
		diffusion := sde.Zeros(n)
		diffusion[i] = expr.Mul(v.Of(numbered("volatility", i, n), volatility), s)
		sys.States = append(sys.States, sde.State{
			Name: s.Name(), Initial: v.Of(numbered("spot", i, n), spot), Drift: expr.Mul(growth, s), Diffusion: diffusion,
		})
		sys.Assets, sys.Growth = append(sys.Assets, s), append(sys.Growth, growth)
	}
	if n == 2 && vary != nil {
		c, _ := m.Correlations()
		sys.Factor, sys.Folded = nil, v.Of("correlation", c[1][0])
		sys.States[1].Diffusion = correlated(sys.States[1].Diffusion[1], sys.Folded)
	}
	return sys, nil
}

// correlated spreads a coefficient over two independent Brownian motions, so
// that its noise has correlation rho with the first.
func correlated(b, rho *expr.Node) []*expr.Node {
	return []*expr.Node{expr.Mul(rho, b), expr.Mul(expr.Sqrt(expr.Not(expr.Square(rho))), b)}
}
