package analytic

import (
	"math"

	"mcexp/numerics/model"
	"mcexp/numerics/portable"
)

// gaussianBond is Vasicek's price, E exp(−∫X dt), of a normal integral.
func gaussianBond(m model.OrnsteinUhlenbeck, t float64) float64 {
	u := m.MeanReversion * t
	mean := t * (m.LongMean + float64((m.Initial-m.LongMean)*growth(-u)))
	variance := m.Volatility * m.Volatility * t * t * t * (float64(4*phi(3, -2*u)) - float64(2*phi(3, -u)))
	return withMedian(-float64(mean), variance).mean
}

// squareRootBond is the price of Cox, Ingersoll and Ross, arranged to hold
// without noise or reversion too. With γ = √(κ² + 2σ²), G = (1 − exp(−γt))/γ
// and y = σ²G/(γ + κ), its logarithm is
//
//	−x·G/(1 − y) − 2κθ/(γ + κ)·(t + G·ln(1 − y)/y).
func squareRootBond(m model.SquareRoot, t float64) float64 {
	kappa, variance := m.MeanReversion, float64(m.Volatility*m.Volatility)
	gamma := math.Sqrt(float64(kappa*kappa) + float64(2*variance))
	if gamma == 0 {
		return portable.Exp(-m.Initial * t)
	}
	g := t * growth(-gamma*t)
	rest, ratio := 1-variance*g/(gamma+kappa), -1.0
	if rest != 1 {
		ratio = portable.Log(rest) / (1 - rest)
	}
	return portable.Exp(-m.Initial*g/rest - float64(2*kappa*m.LongMean/(gamma+kappa)*(t+float64(g*ratio))))
}
