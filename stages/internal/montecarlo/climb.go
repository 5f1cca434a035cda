package montecarlo

import (
	"math"

	"mcexp/numerics/linear"
	"mcexp/numerics/portable"
)

// climb is the state of an adaptive multilevel run.
type climb struct {
	MLMC
	jobs      []job
	samples   []sample
	bestOrder float64
}

func (c *climb) byLevel(f func(sample) float64) []float64 {
	values := make([]float64, len(c.samples))
	for l, s := range c.samples {
		values[l] = f(s)
	}
	return values
}

// decay returns the least-squares p in values[l] ≈ c·factor^(−p·l), over the
// positive values. It is +Inf if there are fewer than two.
func decay(values []float64, factor int) float64 {
	normal, right := linear.Square(2), make([]float64, 2)
	for l, v := range values {
		if v > 0 {
			x, y := float64(l), portable.Log(v)/portable.Log(float64(factor))
			normal[0][0], normal[1][0], normal[1][1] = normal[0][0]+1, normal[1][0]+x, math.FMA(x, x, normal[1][1])
			right[0], right[1] = right[0]+y, math.FMA(x, y, right[1])
		}
	}
	if normal[0][0] < 2 {
		return math.Inf(1)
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

// share returns what a level's standard error adds to the estimate's variance.
func (c *climb) share(level int, stdError float64) float64 {
	e := c.weight(level) * stdError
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

// blind reports whether too few paths have paid to show the payoff's variance on
// any level, in a sample that is still small.
func (c *climb) blind() bool {
	for _, s := range c.samples {
		if m := s.pooled(finePayoff); (m.Mean != 0 || m.M2 != 0) && !dominated(m) || m.N >= searchPaths/4 {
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
		if needs[l] > growth*j.paths() && c.samples[l].unsure() {
			c.jobs[l], changed = j.withPaths(growth*j.paths()), true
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

// needs returns N_l = 2·√(V_l/C_l)·Σ√(V_k·C_k)/ε², which has the least cost.
func (c *climb) needs() []float64 {
	needs, total := c.variances(), 0.0
	for l, v := range needs {
		deviation, root := c.weight(l)*math.Sqrt(v), math.Sqrt(float64(c.jobs[l].cost()))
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
	shares, total, best := make([]float64, len(c.jobs)), 0.0, 0
	for l, e := range c.noise() {
		shares[l] = c.share(l, e)
		if total += shares[l]; shares[l]/c.jobs[l].work() > shares[best]/c.jobs[best].work() {
			best = l
		}
	}
	if total <= c.Epsilon*c.Epsilon/2 {
		return false
	}
	c.jobs[best].points *= 2
	return true
}
