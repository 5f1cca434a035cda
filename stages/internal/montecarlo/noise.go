package montecarlo

import (
	"math"

	"mcexp/numerics/moments"
)

// unsure reports whether a level's variance rests on a few paths, or on none.
func (s sample) unsure() bool { return s.roundingOnly() || dominated(s.pooled(correction)) }

// rareSquare returns E[x⁴]/E[x²], which is s² if x is rarely s and otherwise 0.
func rareSquare(m moments.Moments) float64 { return m.Kurtosis() * m.Variance() }

// variances returns each level's. One that rare paths carry is often too low,
// so none falls below what the level beneath and the decay of the sure ones
// suggest; a sure one may fall to half of that. An unsure one also allows for
// rare paths that have not shown yet.
func (c *climb) variances() []float64 {
	const unseen = 3 // an event that N paths missed may have chance 3/N, at 95%
	sure := c.byLevel(func(s sample) float64 {
		if s.unsure() {
			return 0
		}
		return s.pooled(correction).Variance()
	})
	// A mean square cannot fall faster than the squared mean.
	fall := c.growth(min(max(decay(sure[1:], c.Refinement), 0.5), 2*c.bestOrder, 2))
	v := c.byLevel(func(s sample) float64 { return s.pooled(correction).Variance() })
	for l := 2; l < len(v); l++ {
		floor := v[l-1] / fall
		if sure[l] > 0 {
			floor /= 2
		}
		v[l] = max(v[l], floor)
	}
	// A rare path's size comes from the level beneath, or on level 0 from the payoffs.
	expected := 0.0
	for _, s := range c.samples {
		expected = max(expected, rareSquare(s.pooled(finePayoff)))
	}
	for l, s := range c.samples {
		y := s.pooled(correction)
		size := rareSquare(y)
		if sure[l] == 0 {
			size = max(size, expected)
			v[l] += unseen * size / y.N
		}
		expected = size / fall
	}
	return v
}

// noise returns the standard error that each level's mean is trusted to. A
// sequence is taken to do no better than random points on what has not shown.
func (c *climb) noise() []float64 {
	noise := make([]float64, len(c.samples))
	for l, v := range c.variances() {
		y, e := c.samples[l].pooled(correction), c.samples[l].stdError(correction)
		noise[l] = math.Sqrt(math.FMA(e, e, (v-y.Variance())/y.N))
	}
	return noise
}
