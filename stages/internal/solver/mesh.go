package solver

import (
	"math"
	"slices"

	"mcexp/numerics/pde"
)

// mesh says what has equal steps: the state x, its logarithm, or, if scale is
// positive, asinh(x/scale). That is like x near 0 and like its logarithm far out.
type mesh struct {
	logarithmic bool
	scale       float64
}

func (m mesh) nodes(ends [2]float64, steps int) []float64 {
	if m.scale == 0 {
		return pde.Nodes(ends[lower], ends[upper], steps, m.logarithmic)
	}
	x := pde.Nodes(math.Asinh(ends[lower]/m.scale), math.Asinh(ends[upper]/m.scale), steps, false)
	for i := range x {
		x[i] = m.scale * math.Sinh(x[i])
	}
	x[0], x[steps] = ends[lower], ends[upper]
	return x
}

// through stretches the nodes so that the nearest one lies on each of the
// points, as far as there are nodes to spare. It also returns those points.
func (m mesh) through(nodes, points []float64) (stretched, pinned []float64) {
	slices.Sort(points)
	last := len(nodes) - 1
	stretched = []float64{nodes[0]}
	extend := func(x float64, index int) {
		from := len(stretched) - 1
		stretched = append(stretched, m.nodes([2]float64{stretched[from], x}, index-from)[1:]...)
	}
	for _, x := range points {
		i, cell := intervalOf(nodes, x), cellAt(nodes, x)
		if x > nodes[i]+cell/2 {
			i++
		}
		i = max(min(i, last-1), len(stretched))
		if i < last && x > stretched[len(stretched)-1]+1e-6*cell && x < nodes[last]-1e-6*cell {
			extend(x, i)
			pinned = append(pinned, x)
		}
	}
	if pinned == nil {
		return nodes, nil
	}
	extend(nodes[last], last)
	return stretched, pinned
}

// padding returns nodes that go on from the end of a grid, whose neighbour is
// inner, out to far. Their spacing grows slowly, so a few hundred go a long way.
func padding(inner, end, far float64) []float64 {
	const growth, longestInLogarithm = 1.05, 0.1
	to, from, longest := func(x float64) float64 { return x }, func(y float64) float64 { return y }, math.Inf(1)
	if min(inner, end, far) > 0 {
		to, from, longest = math.Log, math.Exp, max(longestInLogarithm, math.Abs(math.Log(end/inner)))
	}
	var nodes []float64
	y, step := to(end), to(end)-to(inner)
	for step != 0 && (to(far)-y)/step > 1.5 {
		y += step
		nodes = append(nodes, from(y))
		step = math.Copysign(min(growth*math.Abs(step), longest), step)
	}
	return append(nodes, far)
}

// split adds a node just beside each breakpoint, on both sides. A coefficient
// that jumps there then has its right value over each whole cell.
func split(nodes []float64, points []breakpoint) []float64 {
	all := slices.Clone(nodes)
	for _, b := range points {
		gap := 1e-4 * cellAt(nodes, b[upper])
		if b[lower]-gap > nodes[0] && b[upper]+gap < nodes[len(nodes)-1] {
			all = append(all, b[lower]-gap, b[upper]+gap)
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}
