package analytic

import (
	"math"

	"mcexp/numerics/portable"
)

// pair is two lognormal variables whose logarithms are jointly normal.
type pair struct {
	first, second lognormal
	correlation   float64
}

// mean integrates over the first variable a function of it and of the law of
// the second, given it. The function is at most about scale times their means.
func (p pair) mean(scale float64, f func(x float64, y lognormal) float64) float64 {
	own, shared := p.first.deviation, p.correlation*p.second.deviation
	rest := p.second.deviation * math.Sqrt((1-p.correlation)*(1+p.correlation))
	integrand := func(z float64) float64 {
		x := p.first.mean * portable.Exp(own*(z-float64(own/2)))
		y := p.second.mean * portable.Exp(shared*(z-float64(shared/2)))
		return f(float64(x), lognormal{float64(y), float64(rest)}) * portable.Exp(-z*z/2) / math.Sqrt(2*math.Pi)
	}
	const width = 1.0 / 16
	var sum float64
	for z := math.Floor(min(shared, 0)) - 9; z < max(own, shared)+9; z += width {
		sum += simpson(integrand, z, width, integrand(z), integrand(z+width/2), integrand(z+width), 1e-14*scale)
	}
	return sum
}

// simpson integrates over [a, a + h] adaptively, given f at the ends and the
// middle. Halving finds the kinks that perfect correlation leaves.
func simpson(f func(float64) float64, a, h, left, middle, right, tolerance float64) float64 {
	half := float64(h / 2)
	quarter, threeQuarters := f(math.FMA(h, 0.25, a)), f(math.FMA(h, 0.75, a))
	coarse := h * math.FMA(4, middle, left+right) / 6
	fine := h * math.FMA(4, quarter+threeQuarters, left+right+middle+middle) / 12
	if !(math.Abs(fine-coarse) > tolerance) || h < 1e-9 {
		return fine + (fine-coarse)/15
	}
	return simpson(f, a, half, left, quarter, middle, tolerance) + simpson(f, a+half, half, middle, threeQuarters, right, tolerance)
}

// basket returns E max(s·(u·X + v·Y − strike), 0), for u and v other than 0.
func (p pair) basket(s side, u, v, strike float64) float64 {
	if strike == 0 && u*v < 0 { // Margrabe's exchange option
		a, b := p.first.deviation, p.second.deviation
		deviation := math.Sqrt(math.FMA(a-b, a-b, 2*a*b*(1-p.correlation)))
		return lognormal{math.Abs(u * p.first.mean), deviation}.option(s*sign(u > 0), math.Abs(v*p.second.mean))
	}
	scale := math.Abs(u*p.first.mean) + math.Abs(v*p.second.mean) + math.Abs(strike)
	return p.mean(scale, func(x float64, y lognormal) float64 {
		return math.Abs(v) * y.option(s*sign(v > 0), (strike-float64(u*x))/v)
	})
}

// extreme returns E max(s·(Z − strike), 0), where Z is the greater of the two
// if best is +1, and the lesser if it is −1.
func (p pair) extreme(s, best side, strike float64) float64 {
	return p.mean(p.first.mean+p.second.mean+math.Abs(strike), func(x float64, y lognormal) float64 {
		inside := float64(s * (x - strike))
		switch {
		case s == best && inside > 0:
			return inside + y.option(s, x)
		case s == best:
			return y.option(s, strike)
		case inside > 0:
			return y.option(s, strike) - y.option(s, x)
		}
		return 0
	})
}
