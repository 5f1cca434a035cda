package solver

import (
	"slices"

	"mcexp/numerics/pde"
)

// curve is the value of a solved layer at the start of its period.
type curve struct {
	layout
	*regime
	time   float64
	values []float64
	steps  int
	// history has the value at the level of each barrier that leads into another
	// layer, at each of the times to maturity taus.
	taus    []float64
	history map[float64][]float64
}

// holds reports whether x is on the grid, and short of its barriers.
func (c *curve) holds(x float64) bool {
	return c.nodes[0] <= x && x <= c.nodes[len(c.nodes)-1] && c.levels[lower] < x && x < c.levels[upper]
}

// interpolate returns the value and two derivatives at x, from the values u at
// the nodes. It reads none across a corner, and is linear beyond the grid.
func (l layout) interpolate(u []float64, x float64) (value, delta, gamma float64) {
	from, to := 0, len(l.nodes)-1
	for _, i := range l.corners {
		if l.nodes[i] <= x {
			from = i
		} else {
			to = min(to, i)
		}
	}
	switch {
	case x < l.nodes[from]:
		to = from + 1
	case x > l.nodes[to]:
		from = to - 1
	}
	return pde.Interpolate(l.nodes[from:to+1], u[from:to+1], x)
}

// at interpolates, and keeps the value within what exercise gives at x.
func (c *curve) at(x float64) (value, delta, gamma float64) {
	value, delta, gamma = c.interpolate(c.values, x)
	if v := c.bounds[upper]; v != nil {
		value = min(value, v.at(c.time, x))
	}
	if v := c.bounds[lower]; v != nil {
		value = max(value, v.at(c.time, x))
	}
	return value, delta, gamma
}

// fill sets dst to the values at the points x.
func (c *curve) fill(dst, x []float64) {
	if slices.Equal(x, c.nodes) {
		copy(dst, c.values)
		return
	}
	for i := range x {
		dst[i], _, _ = c.at(x[i])
	}
}

// record adds the values at the levels to the history, from the values u at the
// nodes at a time to maturity.
func (c *curve) record(levels []float64, tau float64, u []float64) {
	if levels == nil {
		return
	}
	if c.history == nil {
		c.history = map[float64][]float64{}
	}
	c.taus = append(c.taus, tau)
	for _, level := range levels {
		value, _, _ := c.interpolate(u, level)
		c.history[level] = append(c.history[level], value)
	}
}

// recorded returns the value at a barrier's level, linear between the steps.
func (c *curve) recorded(level, tau float64) float64 {
	i, values := intervalOf(c.taus, tau), c.history[level]
	return values[i] + (values[i+1]-values[i])*(tau-c.taus[i])/(c.taus[i+1]-c.taus[i])
}
