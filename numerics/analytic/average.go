package analytic

import (
	"math"

	"mcexp/internal/spec"
	"mcexp/numerics/portable"
)

// window is the times of an average: the dates if there are any, in increasing
// order, and otherwise all of [start, end].
type window struct {
	start, end float64
	dates      []float64
}

// geometric returns the mean and the variance of the geometric average's
// logarithm. That is an average of normal variables with covariance σ²·min(t, u).
func (a asset) geometric(w window) (centre, variance float64) {
	// The means of t and of min(t, u) over the window.
	mean, overlap := float64((w.start+w.end)/2), w.start+(w.end-w.start)/3
	if n := float64(len(w.dates)); n > 0 {
		mean, overlap = 0, 0
		for i, t := range w.dates {
			mean += t / n
			overlap += t * float64(2*(len(w.dates)-i)-1) / (n * n)
		}
	}
	return portable.Log(a.spot) + float64(a.drift()*mean), a.volatility * a.volatility * overlap
}

// period is a stretch of time over which γ is smooth.
type period struct {
	start, end float64
	gamma      func(t float64) float64
}

// periods returns, the latest first, Večeř's γ(t): the part of the average's
// mean that is still to be fixed at t, for a spot of 1.
func (a asset) periods(w window) []period {
	if len(w.dates) == 0 {
		gamma := func(t float64) float64 {
			t = max(t, w.start)
			return portable.Exp(a.carry*t) * growth(a.carry*(w.end-t)) * (w.end - t) / (w.end - w.start)
		}
		return []period{{w.start, w.end, gamma}, {0, w.start, gamma}}
	}
	var periods []period
	var sum float64
	for i := len(w.dates) - 1; i >= 0; i-- {
		sum += portable.Exp(a.carry*w.dates[i]) / float64(len(w.dates))
		if i > 0 && w.dates[i-1] == w.dates[i] {
			continue
		}
		gamma := sum
		p := period{end: w.dates[i], gamma: func(float64) float64 { return gamma }}
		if i > 0 {
			p.start = w.dates[i-1]
		}
		periods = append(periods, p)
	}
	return periods
}

// averageTolerance bounds the estimated error of an option on an arithmetic
// average, relative to the average's mean.
const averageTolerance = 1e-8

// maxAverageWork is about a second's.
const maxAverageWork = 1e8

// arithmetic returns E max(s·(A − strike), 0) for the arithmetic average A. The
// call is S·u(0, γ(0) − K/S), where u solves the equation of Večeř's "Unified
// pricing of Asian options":
//
//	∂u/∂t + ½σ²(γ(t) − z)²·∂²u/∂z² = 0,  u(T, z) = max(z, 0).
//
// Its grid is refined until two Richardson extrapolations agree.
func (a asset) arithmetic(s side, strike float64, w window) (float64, error) {
	periods := a.periods(w)
	mean := periods[len(periods)-1].gamma(0)
	z := mean - strike/a.spot
	e := vecer{periods: periods, volatility: a.volatility, top: mean, deviation: a.at(periods[0].end).deviation, dated: len(w.dates) > 0}
	if e.deviation < negligible || strike <= 0 {
		return max(a.spot*s*z, 0), nil
	}
	if e.deviation > 5 || e.work(4) > maxAverageWork {
		return 0, errAverage()
	}
	coarse, before := e.solve(z, 1), math.Inf(1)
	for refinement := 2; e.work(refinement) < maxAverageWork; refinement *= 2 {
		fine := e.solve(z, refinement)
		call := fine + (fine-coarse)/3
		if math.Abs(call-before) < averageTolerance*mean {
			return a.spot * max(call+float64(min(s, 0)*z), s*z, 0), nil
		}
		coarse, before = fine, call
	}
	return 0, errAverage()
}

func errAverage() error {
	return spec.Errorf("", "the equation of the arithmetic average cannot be solved to 8 digits with so much variance or so many dates").
		In("payoff").Fix("use a simulation, or give the value as a number")
}
