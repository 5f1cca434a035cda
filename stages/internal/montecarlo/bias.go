package montecarlo

import "math"

// order returns α in bias ≈ c·h^α.
func (c *climb) order() float64 {
	switch {
	case c.WeakOrder != nil:
		return *c.WeakOrder
	case c.Richardson:
		return c.bestOrder
	}
	means := c.byLevel(func(s sample) float64 {
		if mean := math.Abs(s.pooled(correction).Mean); mean > 2*s.stdError(correction) && !s.roundingOnly() {
			return mean
		}
		return 0
	})
	const slowest = 0.5
	fitted := decay(means[1:], c.Refinement)
	if math.IsInf(fitted, 1) { // too few corrections stand out of their noise
		return slowest
	}
	return min(max(fitted, slowest), c.bestOrder)
}

// bias estimates the sum of the corrections beyond the finest level, from a
// forecast of the last one's size. A correction may be small by chance, so the
// forecast is the largest that the last few give. It also carries on from
// coarser levels through any that are too noisy to contradict it.
func (c *climb) bias() float64 {
	alpha := c.order()
	g, looks := c.growth(alpha), 3
	y := c.byLevel(func(s sample) float64 { return s.pooled(correction).Mean })[1:]
	noise := c.noise()[1:]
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
