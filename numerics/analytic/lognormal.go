package analytic

import (
	"math"

	"mcexp/numerics/portable"
)

// side is +1 for a call and −1 for a put.
type side = float64

// lognormal is a variable with this mean, and this deviation of its logarithm.
type lognormal struct{ mean, deviation float64 }

// beyond returns the chance of ending past the strike, under the measure that
// weights each outcome by X^tilt. Tilt 0 gives the Φ(d₂) of Black's formula, and
// tilt 1, which takes X as numeraire, gives Φ(d₁).
func (l lognormal) beyond(s side, strike, tilt float64) float64 {
	if l.deviation == 0 || strike <= 0 || l.mean <= 0 {
		if s*(l.mean-strike) > 0 {
			return 1
		}
		return 0
	}
	return portable.NormCDF(s * (portable.Log(l.mean/strike)/l.deviation + float64((tilt-0.5)*l.deviation)))
}

// option is Black's formula for E max(s·(X − strike), 0).
func (l lognormal) option(s side, strike float64) float64 {
	return max(s*(float64(l.mean*l.beyond(s, strike, 1))-float64(strike*l.beyond(s, strike, 0))), 0)
}

// asset is a geometric Brownian motion whose mean grows at the rate carry.
type asset struct{ spot, carry, volatility float64 }

// at returns the asset's law at a time.
func (a asset) at(t float64) lognormal {
	return lognormal{float64(a.spot * portable.Exp(a.carry*t)), float64(a.volatility * math.Sqrt(t))}
}

// drift returns the drift of the asset's logarithm.
func (a asset) drift() float64 { return a.carry - float64(a.volatility*a.volatility/2) }

// withMedian returns the lognormal variable exp(N(centre, variance)).
func withMedian(centre, variance float64) lognormal {
	return lognormal{portable.Exp(centre + float64(variance/2)), math.Sqrt(max(variance, 0))}
}

// expCDF returns eᵃ·Φ(x), also where one overflows and the other underflows.
func expCDF(a, x float64) float64 {
	if x > -20 {
		return float64(portable.Exp(a) * portable.NormCDF(x))
	}
	// Laplace's continued fraction for φ(x)/Φ(x).
	ratio := -x
	for k := 12.0; k > 0; k-- {
		ratio = k/ratio - x
	}
	return portable.Exp(a-float64(x*x/2)) / (ratio * math.Sqrt(2*math.Pi))
}

// growth returns (eˣ − 1)/x, the mean of eˣᵗ over t in [0, 1].
func growth(x float64) float64 { return phi(1, x) }

// phi returns (eˣ less the first n terms of its series)/xⁿ, without
// cancellation near 0.
func phi(n int, x float64) float64 {
	small := math.Abs(x) < 1
	value, factorial := portable.Exp(x), 1.0
	if small {
		value = 1
		for k := n + 20; k > n; k-- {
			value = 1 + value*x/float64(k)
		}
	}
	for k := 1; k <= n; k++ {
		if small {
			value /= float64(k)
		} else {
			value, factorial = (value-1/factorial)/x, factorial*float64(k)
		}
	}
	return value
}
