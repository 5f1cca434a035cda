package solver

import (
	"math"
	"slices"

	"mcexp/numerics/pde"
)

// sample returns the values with which the nodes start the period that ends at
// time t. Values taken at the nodes alone would move a jump to the middle
// between two of them, which is an error of first order. So each of those two
// gets the mean under its hat function, which is 1 at the node and 0 at its
// neighbours. Then the error is of second order wherever the jump lies.
func (tr *transition) sample(t float64, nodes []float64, after lookup) []float64 {
	points := breakpoints(t, nodes, tr.inState, tr.moving)
	if tr.survives != nil { // each node keeps the share of its cell that survives
		u := tr.continuations[0].on(t, nodes, after)
		for i, share := range cellMeans(tr.survives.when(t), nodes, points) {
			u[i] *= share
		}
		return u
	}
	if len(tr.continuations) == 0 {
		return cellMeans(tr.value.when(t), nodes, points)
	}
	f := func(x float64) float64 { return tr.on(t, []float64{x}, after)[0] }
	u := tr.on(t, nodes, after)
	// A choice leaves kinks that the formulas do not locate, so beside one only a
	// jump is worth the averaging.
	if tr.chosen && !slices.ContainsFunc(points, func(b breakpoint) bool { jump, _ := b.shape(f, nodes); return jump != 0 }) {
		return u
	}
	done := 0 // the end nodes have no whole hat
	for _, b := range points {
		first := intervalOf(nodes, b[upper])
		for i := max(first, done+1); i <= min(first+1, len(nodes)-2); i++ {
			left, x, right := nodes[i-1], nodes[i], nodes[i+1]
			rising := integrate(func(y float64) float64 { return f(y) * (y - left) / (x - left) }, left, x, points)
			falling := integrate(func(y float64) float64 { return f(y) * (right - y) / (right - x) }, x, right, points)
			u[i], done = (rising+falling)/((right-left)/2), i
		}
	}
	return u
}

// cellMeans returns the mean of f over the cell around each node.
func cellMeans(f func(float64) float64, nodes []float64, points []breakpoint) []float64 {
	u := pde.Sample(f, nodes)
	// Sample can step over a spike that begins and ends within one cell.
	for i := 1; i < len(nodes)-1 && len(points) > 1; i++ {
		half := (nodes[i+1] - nodes[i-1]) / 4
		if a, b := nodes[i]-half, nodes[i]+half; len(within(points, a, b)) > 1 {
			if mean := integrate(f, a, b, points) / (b - a); math.Abs(mean-u[i]) > 1e-4*math.Abs(mean) {
				u[i] = mean
			}
		}
	}
	return u
}
