package black

import (
	"math"

	"mcexp/numerics/portable"
)

const rootTwoPi = math.Sqrt2 * math.SqrtPi

// density is the standard normal density φ.
func density(x float64) float64 { return portable.Exp(-x*x/2) / rootTwoPi }

// mills returns Mills's ratio M(a) = Φ(−a)/φ(a), for a ≥ 0. From 3 on it is
// Laplace's continued fraction, which cannot underflow.
func mills(a float64) float64 {
	if a < 3 {
		return portable.NormCDF(-a) / density(a)
	}
	tail := a
	for k := 60.0; k > 0; k-- {
		tail = a + k/tail
	}
	return 1 / tail
}

// timeValue returns the price of the option that is out of the money, as a share
// of its upper bound, in the form factor·exp(−decay). The log strike is x ≥ 0
// from the log forward, and s = σ√T > 0. With a = x/s and t = s/2, the share is
//
//	Φ(t − a) − eˣ·Φ(−t − a) = φ(a − t)·(M(a − t) − M(a + t)).
func timeValue(x, s float64) (factor, decay float64) {
	a, t := x/s, float64(s/2)
	decay = float64((a - t) * (a - t) / 2)
	switch {
	case math.IsInf(a, 0):
		return 0, 0
	case t < 0.5 && x < 2:
		return millsDifference(a, t) / rootTwoPi, decay
	case t < a:
		return (mills(a-t) - mills(a+t)) / rootTwoPi, decay
	}
	return portable.NormCDF(t-a) - float64(density(t-a)*mills(a+t)), 0
}

// millsDifference returns M(a − t) − M(a + t) where the two would cancel, for
// t < ½ and a·t < 1. It is twice the sum over odd k of c(k) = |M⁽ᵏ⁾(a)|·tᵏ/k!, and
// M′ = a·M − 1 gives (k + 1)·c(k + 1) = t²·c(k − 1) − a·t·c(k).
func millsDifference(a, t float64) float64 {
	before := mills(a)
	term, sum := float64(t*math.FMA(-a, before, 1)), 0.0
	for k := 1; k < 26; k++ {
		if k%2 == 1 {
			sum += term
		}
		before, term = term, math.FMA(t*t, before, -a*t*term)/float64(k+1)
	}
	return max(2*sum, 0)
}

// deviation returns the s at which the time value is the share, for 0 < share < 1.
//
// The time value is the integral over s of φ(a − t), which is log-concave. So its
// logarithm is concave, and Newton's method on that rises to the root from any
// point below it. The time value is less than both s·φ(0) and Φ(t − a), and each
// bound gives such a point.
func deviation(x, share float64) float64 {
	q := portable.NormInv(share)
	root := math.Sqrt(math.FMA(q, q, 2*x))
	s := q + root // solves t − a = q
	if q < 0 {
		s = 2 * x / (root - q)
	}
	s = max(s, share*rootTwoPi)
	for {
		factor, decay := timeValue(x, s)
		d := x/s - float64(s/2)
		slope := portable.Exp(decay-float64(d*d/2)) / (rootTwoPi * factor)
		step := (portable.Log(share/factor) + decay) / slope
		// After so small a step the error is about its square. Only rounding makes one negative.
		if s += step; !(step > 1e-9*s) {
			return s
		}
	}
}
