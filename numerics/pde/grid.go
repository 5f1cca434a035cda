package pde

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/floats"
)

// Nodes divides [lower, upper] into steps of equal length, or of equal ratio.
func Nodes(lower, upper float64, steps int, logarithmic bool) []float64 {
	x := make([]float64, steps+1)
	if logarithmic {
		floats.LogSpan(x, lower, upper)
	} else {
		floats.Span(x, lower, upper)
	}
	x[0], x[steps] = lower, upper
	return x
}

// Reach returns how far a diffusion from x can get within the horizon, on the
// side +1 or −1. It follows the diffusion coefficient for six deviations, and
// the drift where that points outwards. It stops at the edge of the state
// space, where the diffusion dies or is not defined.
func Reach(x, side, horizon float64, coefficients func(t, x float64) (drift, variance float64)) float64 {
	const steps, deviations = 512, 6
	scale := max(math.Abs(x), 1)
	for k := range steps {
		t := horizon * (float64(k) + 0.5) / steps
		drift, variance := coefficients(t, x)
		next := x + side*(deviations*math.Sqrt(variance*horizon)+max(side*drift, 0)*horizon)/steps
		if !(math.Abs(next) < 1e9*scale) {
			break
		}
		if _, v := coefficients(t, next); variance > 0 && !(v > 0) {
			return edge(x, next, func(y float64) bool { _, v := coefficients(t, y); return v > 0 })
		}
		x = next
	}
	return x
}

// edge finds the end of a set by bisection, from a point inside it and one
// outside. An end at 0 is found exactly.
func edge(in, out float64, inside func(float64) bool) float64 {
	if in*out <= 0 && !inside(0) && inside(in*0x1p-60) {
		return 0
	}
	for range 60 {
		if middle := (in + out) / 2; inside(middle) {
			in = middle
		} else {
			out = middle
		}
	}
	return in
}

// Sample returns the mean of f over the cell around each node. The error then
// falls steadily as the square of the spacing, wherever a kink or a jump lies.
func Sample(f func(float64) float64, nodes []float64) []float64 {
	u := make([]float64, len(nodes))
	for i, x := range nodes {
		u[i] = f(x)
		if i > 0 && i < len(nodes)-1 {
			half := (nodes[i+1] - nodes[i-1]) / 4
			if nodes[i-1] > 0 && half >= x { // on a very coarse logarithmic mesh
				half = x - nodes[i-1]
			}
			a, b := f(x-half), f(x+half)
			tolerance := 1e-10 * (math.Abs(a) + math.Abs(u[i]) + math.Abs(b))
			u[i] = mean(f, x-half, x+half, a, u[i], b, tolerance, 20)
		}
	}
	return u
}

// mean returns the mean of f over [a, b] by adaptive Simpson's rule, given its
// values at the ends and in the middle.
func mean(f func(float64) float64, a, b, fa, fm, fb, tolerance float64, depth int) float64 {
	m := (a + b) / 2
	left, right := f((a+m)/2), f((m+b)/2)
	coarse, fine := (fa+4*fm+fb)/6, (fa+4*left+2*fm+4*right+fb)/12
	if depth == 0 || !(math.Abs(fine-coarse) > max(tolerance, 1e-12*math.Abs(fine))) {
		return fine
	}
	return (mean(f, a, m, fa, left, fm, 2*tolerance, depth-1) + mean(f, m, b, fm, right, fb, 2*tolerance, depth-1)) / 2
}

// Interpolate returns the value and two derivatives at x of the cubic through
// the four nearest nodes, or the parabola if there are three.
func Interpolate(nodes, u []float64, x float64) (value, slope, curvature float64) {
	n := min(4, len(nodes))
	first := max(0, min(sort.SearchFloat64s(nodes, x)-2, len(nodes)-n))
	nodes = nodes[first : first+n]
	var c [4]float64 // Newton's divided differences
	copy(c[:n], u[first:])
	for order := 1; order < n; order++ {
		for i := n - 1; i >= order; i-- {
			c[i] = (c[i] - c[i-1]) / (nodes[i] - nodes[i-order])
		}
	}
	for i := n - 1; i >= 0; i-- {
		d := x - nodes[i]
		value, slope, curvature = value*d+c[i], slope*d+value, curvature*d+2*slope
	}
	return value, slope, curvature
}

// Boundaries returns the points where a stopping region with a positive
// obstacle ends. Beyond one, u − obstacle grows as the square of the distance,
// which places it between the nodes.
func Boundaries(nodes, obstacle []float64, s State) []float64 {
	var points []float64
	for i := 3; i < len(nodes)-3; i++ {
		for _, side := range []int{-1, 1} {
			if !s.Stopped[i] || s.Stopped[i+side] || obstacle[i] <= 0 {
				continue
			}
			j, k := i+2*side, i+3*side
			near, far := math.Sqrt(s.Values[j]-obstacle[j]), math.Sqrt(s.Values[k]-obstacle[k])
			x := nodes[i]
			if far > near {
				x = min(max(nodes[j]-near*(nodes[k]-nodes[j])/(far-near), nodes[i-1]), nodes[i+1])
			}
			points = append(points, x)
		}
	}
	return points
}
