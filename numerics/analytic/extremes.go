package analytic

import (
	"math"

	"mcexp/numerics/portable"
)

// negligible is the deviation below which a path counts as certain.
const negligible = 1e-9

// survives returns the chance that the asset never touches the barrier, which
// is below it if away is +1 and above it if −1, and ends further from it than
// level. Tilt is as for lognormal.beyond. By reflection, for a log-price with
// drift μ, barrier h < 0 and level k ≥ h, it is
//
//	Φ((μT − k)/σ√T) − exp(2μh/σ²)·Φ((μT − k + 2h)/σ√T).
func (a asset) survives(away side, barrier, level, t, tilt float64) float64 {
	if away*(a.spot-barrier) <= 0 {
		return 0
	}
	if away*(level-barrier) < 0 {
		level = barrier
	}
	end := a.at(t)
	if end.deviation < negligible || level <= 0 || barrier <= 0 {
		return end.beyond(away, level, tilt)
	}
	s := end.deviation
	h := portable.Log(barrier/a.spot) / s
	mu := a.carry*t/s + float64((tilt-0.5)*s)
	return end.beyond(away, level, tilt) - expCDF(float64(2*mu*h), away*(mu-portable.Log(level/a.spot)/s+h+h))
}

// knockOut returns the mean of an option's payoff on the paths that survive.
func (a asset) knockOut(s, away side, strike, barrier, t float64) float64 {
	chance := func(tilt float64) float64 {
		p := a.survives(away, barrier, strike, t, tilt)
		if s != away {
			p = a.survives(away, barrier, barrier, t, tilt) - p
		}
		return p
	}
	return max(s*(float64(a.at(t).mean*chance(1))-float64(strike*chance(0))), 0)
}

// lookback returns E max(s·(X − strike), 0), where X is the maximum of the
// asset for a call and its minimum for a put.
func (a asset) lookback(s side, strike, t float64) float64 {
	if locked := float64(s * (a.spot - strike)); locked > 0 {
		return locked + a.lookback(s, a.spot, t)
	}
	return a.plusExcess(a.at(t).option(s, strike), s, strike, 1, t)
}

// plusExcess adds to a value factor^(c + 1) times the amount by which a lookback
// exceeds the plain option, for a strike that is not in the money. With
// x = ln(S/K), v = σ√T, c = 2·carry/σ² and d = x/v + v/2, Conze and Viswanathan
// give that amount as
//
//	s·S·(exp(cv²/2)·Φ(s(d + cv/2)) − exp(−cx)·Φ(s(d − cv/2)))/c.
func (a asset) plusExcess(value float64, s side, strike, factor, t float64) float64 {
	v := a.at(t).deviation
	if v < negligible || strike <= 0 {
		return value
	}
	x, logFactor := portable.Log(a.spot/strike), portable.Log(factor)
	d := x/v + float64(v/2)
	excess := func(c float64) float64 {
		half, power := float64(c*v/2), float64((c+1)*logFactor)
		return s * a.spot * (expCDF(power+float64(half*v), s*(d+half)) - expCDF(power+float64(-c*x), s*(d-half))) / c
	}
	c := 2 * a.carry / (a.volatility * a.volatility)
	// The formula is 0/0 without carry, so interpolate across that point.
	if gap := 1e-5 / max(v, v*v, math.Abs(x), math.Abs(logFactor)); math.Abs(c) < gap {
		low, high := excess(-gap), excess(gap)
		return value + low + (high-low)*(c+gap)/(gap+gap)
	}
	return value + excess(c)
}

// seasonedLookback is floatingLookback with an extreme so far, X₀, beyond the
// spot. A call with a factor λ ≤ 1 always pays, and is linear in the minimum.
// With λ > 1 it is the call struck at λX₀, plus
//
//	λ·∫ P(minimum < y, S(T) > λy) dy over [0, X₀].
//
// By reflection that chance is λ^(c − 1) times the same with y/λ for y and 1 for
// λ, whose integral is a lookback put's excess. The put is the mirror image.
func (a asset) seasonedLookback(s side, factor, soFar, t float64) float64 {
	end, strike := a.at(t), float64(factor*soFar)
	if s*(1-factor) >= 0 {
		return float64(s*(end.mean-strike)) + float64(factor*a.lookback(-s, soFar, t))
	}
	return a.plusExcess(end.option(s, strike), -s, soFar/factor, factor, t)
}

// floatingLookback returns E max(s·(S(T) − factor·X), 0), where X is the
// minimum for a call and the maximum for a put. Seen backwards from T, with the
// asset as numeraire, it is a lookback with the strike 1 and the opposite carry.
func (a asset) floatingLookback(s side, factor, t float64) float64 {
	return a.at(t).mean * asset{factor, -a.carry, a.volatility}.lookback(-s, 1, t)
}
