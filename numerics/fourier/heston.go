package fourier

import (
	"math"
	"math/cmplx"
)

// Heston is the model dS = μS dt + √V·S dW, dV = κ(θ − V) dt + ξ√V dB.
type Heston struct {
	Growth        float64 // μ
	Variance      float64 // V at time 0
	MeanReversion float64 // κ
	LongVariance  float64 // θ
	VolOfVariance float64 // ξ
	Correlation   float64 // ρ, of W and B
}

// Law returns the law of the log return up to time t.
func (h Heston) Law(t float64) Law {
	return Law{
		Cumulant: func(z complex128) complex128 { return h.cumulant(z, t) },
		Lower:    h.criticalMoment(0, -1, t),
		Upper:    h.criticalMoment(1, 1, t),
	}
}

// cumulant solves the Riccati equations B′ = ½ξ²B² − bB + a and A′ = κθB, where
// a = z(z − 1)/2 and b = κ − ρξz. With d = √(b² − 2aξ²) and E = (1 − e^(−dt))/d,
//
//	B = aE/(1 + w),  A = κθ·(rt − 2·log(1 + w)/ξ²),  r = (b − d)/ξ²,  w = ξ²rE/2.
//
// Only e^(−dt) appears, so the logarithm keeps to its principal branch at long
// maturities, and nothing is divided by a small ξ.
func (h Heston) cumulant(z complex128, t float64) complex128 {
	a := z * (z - 1) / 2
	drift := z * complex(h.Growth*t, 0)
	if a == 0 {
		return drift
	}
	xi2, time := complex(h.VolOfVariance*h.VolOfVariance, 0), complex(t, 0)
	b := complex(h.MeanReversion, 0) - complex(h.Correlation*h.VolOfVariance, 0)*z
	d := cmplx.Sqrt(b*b - 2*a*xi2)
	e := time * expRatio(-d*time)
	var r complex128
	if cmplx.Abs(b+d) > cmplx.Abs(b-d) {
		r = 2 * a / (b + d)
	} else if xi2 != 0 {
		r = (b - d) / xi2
	}
	w := xi2 * r * e / 2
	return drift + complex(h.MeanReversion*h.LongVariance, 0)*r*(time-e*logRatio(w)) + complex(h.Variance, 0)*a*e/(1+w)
}

// expRatio returns (e^x − 1)/x.
func expRatio(x complex128) complex128 {
	if cmplx.Abs(x) > 1 {
		return (cmplx.Exp(x) - 1) / x
	}
	return logRatioInverse(cmplx.Exp(x))
}

// logRatio returns log(1 + w)/w.
func logRatio(w complex128) complex128 { return 1 / logRatioInverse(1+w) }

// logRatioInverse returns (y − 1)/log y. The rounding of y near 1 cancels.
func logRatioInverse(y complex128) complex128 {
	x := y - 1
	if cmplx.Abs(x) < 1e-8 {
		return 1 + x/2
	}
	log := cmplx.Log(y)
	if cmplx.Abs(x) < 0.5 {
		log = complex(math.Log1p(real(x)*(2+real(x))+imag(x)*imag(x))/2, imag(log))
	}
	return x / log
}

// criticalMoment returns the first power beyond from, on that side, whose
// moment is infinite at time t.
func (h Heston) criticalMoment(from, side, t float64) float64 {
	finite, infinite := 0.0, 1.0
	for h.explosion(from+side*infinite) > t {
		finite, infinite = infinite, 2*infinite
		if finite > farthest {
			return side * math.Inf(1)
		}
	}
	for range 50 {
		if p := (finite + infinite) / 2; h.explosion(from+side*p) > t {
			finite = p
		} else {
			infinite = p
		}
	}
	return from + side*max(finite, 0x1p-52)
}

// explosion returns the time at which E[S^p] becomes infinite, for p outside
// [0, 1]: the integral of dB/(½ξ²B² − bB + a) over B > 0.
func (h Heston) explosion(p float64) float64 {
	b := h.MeanReversion - h.Correlation*h.VolOfVariance*p
	discriminant := b*b - h.VolOfVariance*h.VolOfVariance*p*(p-1)
	d := math.Sqrt(math.Abs(discriminant))
	switch {
	case discriminant < 0:
		return 2 * math.Atan2(d, -b) / d
	case b >= 0:
		return math.Inf(1)
	case d == 0:
		return -2 / b
	}
	return 2 * math.Atanh(-d/b) / d
}
