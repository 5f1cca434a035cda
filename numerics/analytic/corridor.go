package analytic

import (
	"math"

	"mcexp/numerics/portable"
)

// corridor is the range in which a price has not knocked. A single barrier has
// 0 or +Inf for the other level.
type corridor struct{ lower, upper float64 }

func (c corridor) holds(x float64) bool { return c.lower < x && x < c.upper }

// stays returns the chance that the asset never leaves the corridor up to time
// t, and ends between from and to. Tilt is as for lognormal.beyond.
//
// Measure the log return in units of its deviation σ√t. Let μ be its mean, l < 0
// and u > 0 the barriers, and w = u − l. By the method of images, its density on
// the paths that stay is the sum over all whole n of
//
//	exp(2nwμ)·φ(x − 2nw − μ) − exp((2u + 2nw)μ)·φ(x − 2u − 2nw − μ),
//
// which gives the series of Kunitomo and Ikeda for the price.
func (a asset) stays(c corridor, from, to, t, tilt float64) float64 {
	from, to = max(from, c.lower), min(to, c.upper)
	end := a.at(t)
	switch {
	case !c.holds(a.spot) || from >= to:
		return 0
	case end.deviation < negligible:
		return end.beyond(1, from, tilt) - end.beyond(1, to, tilt)
	}
	s := end.deviation
	standard := func(x float64) float64 { return portable.Log(x/a.spot) / s }
	mu, u, low, high := a.carry*t/s+float64((tilt-0.5)*s), standard(c.upper), standard(from), standard(to)
	w := u - standard(c.lower)
	if w < 0.25 { // the chance is below exp(−π²/2w²), which is 1e-34
		return 0
	}
	// image integrates the term whose source is at m. It subtracts the smaller
	// tails, since the factor before them may be huge.
	image := func(m float64) float64 {
		weight, centre := float64(m*mu), m+mu
		if low > centre {
			return expCDF(weight, centre-low) - expCDF(weight, centre-high)
		}
		return expCDF(weight, high-centre) - expCDF(weight, low-centre)
	}
	// A source at m is exp(−m(m − 2x)/2) times the first, so 5/w terms are enough.
	var sum float64
	for n, last := -math.Ceil(5/w)-1, math.Ceil(5/w); n <= last; n++ {
		shift := float64(2 * n * w)
		sum += image(shift) - image(u+u+shift)
	}
	return max(sum, 0)
}

// unknocked returns the chance that the asset stays in the corridor up to time t.
func (a asset) unknocked(c corridor, t float64) float64 {
	switch {
	case math.IsInf(c.upper, 1):
		return a.survives(1, c.lower, c.lower, t, 0)
	case c.lower <= 0:
		return a.survives(-1, c.upper, c.upper, t, 0)
	}
	return a.stays(c, c.lower, c.upper, t, 0)
}

// knockOutOf returns the mean of an option's payoff on the paths that stay.
func (a asset) knockOutOf(c corridor, s side, strike, t float64) float64 {
	switch {
	case math.IsInf(c.upper, 1):
		return a.knockOut(s, 1, strike, c.lower, t)
	case c.lower <= 0:
		return a.knockOut(s, -1, strike, c.upper, t)
	}
	from, to := strike, c.upper
	if s < 0 {
		from, to = c.lower, strike
	}
	return max(s*(float64(a.at(t).mean*a.stays(c, from, to, t, 1))-float64(strike*a.stays(c, from, to, t, 0))), 0)
}

// paidAtHit returns the mean value at time t of 1 that is paid when the asset
// leaves the corridor, if it does by then, and earns the rate from there on.
// With F the distribution function of that time, integration by parts gives
//
//	F(t) + rate·∫ exp(rate·(t − s))·F(s) ds over [0, t].
//
// Unlike the usual formula in √(μ² + 2·rate·σ²), this stays real at negative
// rates, and it serves two barriers as well as one.
func (a asset) paidAtHit(c corridor, rate, t float64) float64 {
	if !c.holds(a.spot) {
		return portable.Exp(rate * t)
	}
	integrand := func(s float64) float64 { return portable.Exp(rate*(t-s)) * (1 - a.unknocked(c, s)) }
	// The panels halve towards 0, where F rises steeply if a barrier is near.
	var sum float64
	tolerance := 1e-15 * max(1, portable.Exp(rate*t))
	for width := 0.5; width > 1e-15; width = float64(width / 2) {
		f := func(share float64) float64 { return integrand(float64(share * t)) }
		sum += simpson(f, width, width, f(width), f(1.5*width), f(2*width), tolerance)
	}
	return math.FMA(rate*t, sum, integrand(t))
}
