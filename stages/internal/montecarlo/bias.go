package montecarlo

import (
	"math"

	"mcexp/numerics/scheme"
)

// weakOrder returns the order that the job's scheme declares; 1 if it declares
// none, or is exact and leaves only the payoff's own error.
func weakOrder(j job) float64 {
	if step, err := scheme.On(j.Scheme, j.Model); err == nil && !math.IsInf(step.Weak, 1) {
		return step.Weak
	}
	return 1
}

// order returns α in bias ≈ c·h^α.
func (c *climb) order() float64 {
	switch {
	case c.WeakOrder != nil:
		return *c.WeakOrder
	case c.Richardson:
		return c.schemeOrder
	}
	means := c.byLevel(func(s sample) float64 {
		if mean := math.Abs(s.pooled(correction).Mean); mean > 2*s.stdError(correction) && !s.roundingOnly() {
			return mean
		}
		return 0
	})
	return min(max(decay(means[1:], c.Refinement), 0.5), c.schemeOrder)
}

// bias estimates the sum of the corrections beyond the finest level, from a
// forecast of the last one's size. A correction may be small by chance, so the
// forecast is the largest that the last few give. It also carries on from
// coarser levels through any that are too noisy to contradict it.
func (c *climb) bias() float64 {
	alpha := c.order()
	g, looks := c.growth(alpha), 3
	y := c.byLevel(func(s sample) float64 { return s.pooled(correction).Mean })[1:]
	noise := c.byLevel(func(s sample) float64 { return s.stdError(correction) })[1:]
	if c.Random() {
		for l, v := range c.variances()[1:] {
			noise[l] = math.Sqrt(v / c.jobs[l+1].paths())
		}
	}
	if c.Richardson { // the corrections of the extrapolated values fall faster
		for l := range len(y) - 1 {
			y[l], noise[l] = math.FMA(g, y[l+1], -y[l])/(g-1), math.FMA(g, noise[l+1], noise[l])/(g-1)
		}
		y, g, looks = y[:len(y)-1], c.growth(alpha+min(alpha, 1)), 2
	}
	forecast := 0.0
	for l, mean := range y {
		if forecast = max(forecast/g, math.Abs(mean)); l <= len(y)-looks {
			forecast = min(forecast, math.FMA(2, noise[l], math.Abs(mean)))
		}
	}
	return forecast / (g - 1)
}
