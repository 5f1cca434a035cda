package montecarlo

import (
	"math"

	"mcexp/numerics/linear"
	"mcexp/numerics/portable"
	"mcexp/numerics/scheme"
)

// climb is the state of an adaptive multilevel run.
type climb struct {
	MLMC
	jobs        []job
	samples     []sample
	schemeOrder float64
}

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
	means := c.byLevel(func(s sample) float64 { return math.Abs(s.pooled(correction).Mean) })
	return min(max(decay(means[1:], c.Refinement), 0.5), c.schemeOrder)
}

func (c *climb) byLevel(f func(sample) float64) []float64 {
	values := make([]float64, len(c.samples))
	for l, s := range c.samples {
		values[l] = f(s)
	}
	return values
}

// decay returns the least-squares p in values[l] ≈ c·factor^(−p·l), or 0 if
// fewer than two values are positive.
func decay(values []float64, factor int) float64 {
	normal, right := linear.Square(2), make([]float64, 2)
	for l, v := range values {
		if v > 0 {
			x, y := float64(l), portable.Log(v)/portable.Log(float64(factor))
			normal[0][0], normal[1][0], normal[1][1] = normal[0][0]+1, normal[1][0]+x, math.FMA(x, x, normal[1][1])
			right[0], right[1] = right[0]+y, math.FMA(x, y, right[1])
		}
	}
	return -linear.Solve(normal, right)[1]
}

func (c *climb) growth(order float64) float64 { return portable.Pow(float64(c.Refinement), order) }

// weight returns a level's weight in the estimate. Extrapolation adds
// Y_L/(M^α − 1), the sum of all later corrections if they fall as h^α.
func (c *climb) weight(level int) float64 {
	if !c.Richardson || level < len(c.samples)-1 {
		return 1
	}
	g := c.growth(c.order())
	return g / (g - 1)
}

// bias estimates the sum of the corrections beyond the finest level. It takes
// the largest of the last three's forecasts, since one may be small by chance.
func (c *climb) bias() float64 {
	alpha := c.order()
	g, y := c.growth(alpha), c.byLevel(func(s sample) float64 { return s.pooled(correction).Mean })[1:]
	looks := 3
	if c.Richardson { // the corrections of the extrapolated values fall faster
		for l := range len(y) - 1 {
			y[l] = math.FMA(g, y[l+1], -y[l]) / (g - 1)
		}
		y, g, looks = y[:len(y)-1], c.growth(alpha+min(alpha, 1)), 2
	}
	largest := 0.0
	for _, mean := range y[max(0, len(y)-looks):] {
		largest = max(largest/g, math.Abs(mean))
	}
	return largest / (g - 1)
}

// meanVariance returns a level's share of the estimate's variance.
func (c *climb) meanVariance(level int) float64 {
	e := c.weight(level) * c.samples[level].stdError(correction)
	return float64(e * e)
}

// addPaths raises the levels' sizes toward a variance of ε²/2, and reports
// whether any changed.
func (c *climb) addPaths() bool {
	if c.blind() {
		for l := range c.jobs {
			c.jobs[l].points *= 4
		}
		return true
	}
	if c.Random() {
		return c.allocate()
	}
	return c.double()
}

// blind reports whether no path has paid yet, in a sample that is still small.
func (c *climb) blind() bool {
	for _, s := range c.samples {
		if m := s.pooled(finePayoff); m.Mean != 0 || m.M2 != 0 || m.N >= blindPaths/4 {
			return false
		}
	}
	return true
}

// allocate gives each level the paths that it needs. Paths cannot be taken
// back, so a variance that rests on a few of them is measured better first.
func (c *climb) allocate() bool {
	const growth = 4
	needs, changed := c.needs(), false
	for l, j := range c.jobs {
		if m := c.samples[l].pooled(correction); needs[l] > growth*m.N && (m.M2 == 0 || dominated(m)) {
			c.jobs[l], changed = j.withPaths(growth*m.N), true
		}
	}
	if changed {
		return true
	}
	for l, j := range c.jobs {
		if needs[l] > j.paths() {
			// The margin spares further rounds for a handful of paths.
			c.jobs[l], changed = j.withPaths(1.01*needs[l]), true
		}
	}
	return changed
}

// needs returns N_l = 2·√(V_l/C_l)·Σ√(V_k·C_k)/ε², which has the least cost. A
// variance that rare paths carry is often too low, so none may fall to less
// than half of what the level below and the fitted decay suggest.
func (c *climb) needs() []float64 {
	variances := c.byLevel(func(s sample) float64 { return s.pooled(correction).Variance() })
	fall := 2 * c.growth(max(decay(variances[1:], c.Refinement), 0.5))
	needs, total := make([]float64, len(variances)), 0.0
	for l := range variances {
		if l >= 2 {
			variances[l] = max(variances[l], variances[l-1]/fall)
		}
		deviation, root := c.weight(l)*math.Sqrt(variances[l]), math.Sqrt(float64(c.jobs[l].cost()))
		needs[l], total = deviation/root, math.FMA(deviation, root, total)
	}
	for l := range needs {
		needs[l] *= 2 * total / (c.Epsilon * c.Epsilon)
	}
	return needs
}

// double doubles the points of the level where that buys the most variance for
// its cost, as Giles and Waterhouse do for quasi-Monte Carlo.
func (c *climb) double() bool {
	total, best := 0.0, 0
	for l, j := range c.jobs {
		if total += c.meanVariance(l); c.meanVariance(l)/j.work() > c.meanVariance(best)/c.jobs[best].work() {
			best = l
		}
	}
	if total <= c.Epsilon*c.Epsilon/2 {
		return false
	}
	c.jobs[best].points *= 2
	return true
}
