package solver

import (
	"math"
	"slices"
	"sort"

	"mcexp/numerics/expr"
	"mcexp/numerics/pde"
	"mcexp/numerics/sde"
)

// switches tell which branches some formulas take. Each function is a sum of
// their comparisons with unrelated weights. So it is constant wherever the
// formulas are smooth, and bisection finds each point where they are not. A
// function is nil if it would have no terms.
type switches struct {
	// inState has the comparisons that read the state alone, inTime those that
	// read the time alone, and moving those that read both.
	inState, inTime, moving *function
}

// switches returns those of the trees' jumps, and of their kinks too if asked.
// It leaves out any that reads more than the state and the time.
func (d diffusion) switches(kinks bool, trees ...*expr.Node) (switches, error) {
	var s switches
	sums, count := map[**function]*expr.Node{}, 0.0
	expr.Walk(func(n *expr.Node) {
		branch := branchOf(n, kinks)
		if branch == nil {
			return
		}
		names := expr.Names(branch)
		state, time := slices.Contains(names, d.x.Name()), slices.Contains(names, sde.Time.Name())
		var target **function
		switch {
		case state && time && len(names) == 2:
			target = &s.moving
		case state && len(names) == 1:
			target = &s.inState
		case time && len(names) == 1:
			target = &s.inTime
		default:
			return
		}
		if sums[target] == nil {
			sums[target] = expr.Zero
		}
		count++
		sums[target] = expr.Add(sums[target], expr.Scale(math.Sin(count), branch))
	}, trees...)
	for target, sum := range sums {
		f, err := newFunction(sum, d.x.Name())
		if err != nil {
			return s, err
		}
		*target = f
	}
	return s, nil
}

// branchOf returns a whole number that changes where the root of n has a jump,
// or a kink if those count. It is nil for a smooth operation.
func branchOf(n *expr.Node, kinks bool) *expr.Node {
	switch op, args := n.Op(), n.Args(); {
	case n.Jumps() || kinks && op == expr.OpInterval:
		return n
	case kinks && (op == expr.OpMin || op == expr.OpMax):
		return expr.Less(args[0], args[1])
	case kinks && op == expr.OpAbs:
		return expr.Less(args[0], expr.Zero)
	}
	return nil
}

// breakpoint is a point where a formula changes branch, given by the nearest
// numbers on its lower and its upper side.
type breakpoint [2]float64

// breakpoints returns, in rising order, those of the functions at time t
// between the first node and the last.
func breakpoints(t float64, nodes []float64, functions ...*function) []breakpoint {
	var found []breakpoint
	for _, f := range functions {
		if f != nil {
			found = append(found, bisect(f.when(t), nodes, f.on(t, nodes))...)
		}
	}
	sort.Slice(found, func(i, j int) bool { return found[i][lower] < found[j][lower] })
	return found
}

// times returns the times up to the maturity at which a branch changes.
func (s switches) times(maturity float64) []float64 {
	if s.inTime == nil {
		return nil
	}
	f := func(t float64) float64 { return s.inTime.at(t, 0) }
	grid := pde.Nodes(0, maturity, 512, false)
	values := make([]float64, len(grid))
	for i, t := range grid {
		values[i] = f(t)
	}
	var times []float64
	for _, b := range bisect(f, grid, values) {
		times = append(times, b[lower])
	}
	return times
}

// bisect finds where a step function changes, given its values at the nodes.
func bisect(f func(float64) float64, nodes, values []float64) []breakpoint {
	const maxPerInterval, maxDepth = 16, 60
	var found []breakpoint
	var limit int
	var split func(a, b, fa, fb float64, depth int)
	split = func(a, b, fa, fb float64, depth int) {
		if fa == fb || math.IsNaN(fa) || math.IsNaN(fb) || len(found) == limit {
			return
		}
		middle := (a + b) / 2
		if depth == maxDepth || middle == a || middle == b {
			found = append(found, breakpoint{a, b})
			return
		}
		fm := f(middle)
		split(a, middle, fa, fm, depth+1)
		split(middle, b, fm, fb, depth+1)
	}
	for i := range len(nodes) - 1 {
		limit = len(found) + maxPerInterval
		split(nodes[i], nodes[i+1], values[i], values[i+1], 0)
	}
	return found
}

// shape returns the jump of f at the point, and the change of its slope times a
// small share of the cell there. Each is 0 if rounding could explain it.
func (b breakpoint) shape(f func(float64) float64, nodes []float64) (jump, bend float64) {
	nearby := 1e-3 * cellAt(nodes, b[upper])
	before, left, right, after := f(b[lower]-nearby), f(b[lower]), f(b[upper]), f(b[upper]+nearby)
	if math.IsInf(left, 0) || math.IsInf(right, 0) {
		if left == right {
			return 0, 0
		}
		return right - left, 0
	}
	noise := 1e-2*(math.Abs(left-before)+math.Abs(after-right)) + 1e-12*(math.Abs(left)+math.Abs(right))
	if math.Abs(right-left) > noise {
		jump = right - left
	}
	if change := (after - right) - (left - before); math.Abs(change) > noise {
		bend = change
	}
	return jump, bend
}

// intervalOf returns the index of the interval between two nodes that holds x,
// or of the nearest one.
func intervalOf(nodes []float64, x float64) int {
	return max(0, min(sort.SearchFloat64s(nodes, x), len(nodes)-1)-1)
}

// cellAt returns the spacing of the nodes at x.
func cellAt(nodes []float64, x float64) float64 {
	i := intervalOf(nodes, x)
	return nodes[i+1] - nodes[i]
}

// within returns the points that lie strictly between a and b.
func within(points []breakpoint, a, b float64) []breakpoint {
	first := sort.Search(len(points), func(i int) bool { return points[i][lower] > a })
	end := sort.Search(len(points), func(i int) bool { return points[i][lower] >= b })
	return points[first:max(first, end)]
}

// integrate returns the integral of f over [a, b], by Gauss's two-point rule on
// each piece between the breakpoints.
func integrate(f func(float64) float64, a, b float64, points []breakpoint) float64 {
	var sum float64
	piece := func(end float64) {
		middle, half := (a+end)/2, (end-a)/2
		sum += half * (f(middle-half/math.Sqrt(3)) + f(middle+half/math.Sqrt(3)))
		a = end
	}
	for _, p := range within(points, a, b) {
		piece(p[lower])
	}
	piece(b)
	return sum
}
