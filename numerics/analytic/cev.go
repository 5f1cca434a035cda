package analytic

import (
	"math"

	"mcexp/numerics/portable"
)

// cevOption returns E max(s·(S(t) − strike), 0) for dS = carry·S·dt + σ·S^β·dW,
// absorbed at 0. With F the forward, v = σ²∫exp(2(1−β)·carry·u)du over [0, t],
// x = F^(2−2β)/((1−β)²v), y the same in the strike and k = 1/(1−β), Schroder's
// formula for the call is
//
//	F·(1 − χ²(y; k + 2, x)) − strike·χ²(x; k, y).
func cevOption(s side, a asset, beta, strike, t float64) float64 {
	forward, rest := a.at(t).mean, 1-beta
	variance := a.volatility * a.volatility * t * growth(2*rest*a.carry*t)
	if strike <= 0 {
		return lognormal{forward, 0}.option(s, strike)
	}
	x := portable.Pow(forward, 2*rest) / (rest * rest * variance)
	y := portable.Pow(strike, 2*rest) / (rest * rest * variance)
	if x > 1e7 {
		// The series would lose digits, and the law is lognormal to O(1/x).
		return lognormal{forward, math.Sqrt(variance / portable.Pow(forward*strike, rest))}.option(s, strike)
	}
	var call float64
	if y < 1e8 {
		call = float64(forward*(1-noncentralChiSquare(y, 1/rest+2, x))) - float64(strike*noncentralChiSquare(x, 1/rest, y))
	}
	return max(call+float64(min(s, 0)*(forward-strike)), 0)
}

// noncentralChiSquare returns the distribution function, as the sum over n of
// poisson(k/2 + n, x/2) times the chance of at most n events at the rate λ/2.
func noncentralChiSquare(x, k, lambda float64) float64 {
	x, k, lambda = float64(x/2), float64(k/2), float64(lambda/2)
	reach := func(rate float64) float64 { return math.FMA(10, math.Sqrt(rate), 40) }
	var sum, atMost float64
	j := max(math.Floor(lambda-reach(lambda)), 0)
	for n := max(math.Floor(x-k-reach(x)), 0); n < x-k+reach(x); n++ {
		for ; j <= min(n, lambda+reach(lambda)); j++ {
			atMost += poisson(j, lambda)
		}
		sum += float64(atMost * poisson(k+n, x))
	}
	return sum
}

// poisson returns xᵃe⁻ˣ/Γ(a + 1), by Stirling's series.
func poisson(a, x float64) float64 {
	var logShift float64
	for ; a < 30; a++ {
		logShift += portable.Log((a + 1) / x)
	}
	square := a * a
	series := (1.0/12 - (1.0/360-(1.0/1260-1.0/1680/square)/square)/square) / a
	return portable.Exp(logShift+(float64(a*portable.Log(x/a))+(a-x))-series) / math.Sqrt(2*math.Pi*a)
}
