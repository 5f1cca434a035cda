package quantize

import (
	"math"

	"mcexp/numerics/portable"
)

// Newton returns the optimal grid of n points on the line, in increasing order.
// It is the only solution of x_i·P(cell i) = E[Z; Z in cell i], because the
// density is log-concave. The Jacobian is tridiagonal, and the iteration starts
// from the limiting density of the points, N(0, 3). That is too wide in the
// tails for Newton's method, so some of Lloyd's steps come first.
func Newton(n int) *Grid {
	x := make([]float64, n)
	for i := range x {
		x[i] = math.Sqrt(3) * portable.NormInv((float64(i)+0.5)/float64(n))
	}
	g := &Grid{1, x, make([]float64, n), make([]float64, n)}
	diagonal, upper, step := make([]float64, n), make([]float64, n), make([]float64, n)
	for range 20 {
		for i := range x {
			a, b := g.edge(i), g.edge(i+1)
			step[i] = (density(a) - density(b)) / mass(a, b)
		}
		copy(x, step)
	}
	for range 20 { // five or six reach rounding level
		for i := range x {
			a, b := g.edge(i), g.edge(i+1)
			g.Weights[i] = mass(a, b)
			diagonal[i], step[i] = g.Weights[i], float64(x[i]*g.Weights[i])-density(a)+density(b)
			if i+1 < n {
				upper[i] = float64((x[i] - x[i+1]) * density(b) / 4)
				diagonal[i] += upper[i]
			}
			if i > 0 {
				ratio := upper[i-1] / diagonal[i-1]
				diagonal[i] += upper[i-1] - float64(ratio*upper[i-1])
				step[i] -= float64(ratio * step[i-1])
			}
		}
		next, largest := 0.0, 0.0
		for i := n - 1; i >= 0; i-- {
			next = (step[i] - float64(upper[i]*next)) / diagonal[i]
			x[i] -= next
			largest = max(largest, math.Abs(next))
		}
		if largest < 1e-9 {
			break
		}
	}
	for i, c := range x {
		a, b := g.edge(i), g.edge(i+1)
		g.Weights[i] = mass(a, b)
		// The closed form cancels to nothing in a narrow cell.
		z, w := normalRule(a, b, 0.25)
		for q := range z {
			g.Inertia[i] += float64(w[q]*(z[q]-c)*(z[q]-c)) / g.Weights[i]
		}
	}
	return g
}

// far stands for infinity: the normal law has mass 1e-23 beyond it.
const far = 10

// edge returns the lower end of cell i on the line.
func (g *Grid) edge(i int) float64 {
	switch i {
	case 0:
		return -far
	case len(g.Points):
		return far
	}
	return (g.Points[i-1] + g.Points[i]) / 2
}

func density(z float64) float64 { return portable.Exp(-z*z/2) / math.Sqrt(2*math.Pi) }

// mass returns P(a < Z < b), from the nearer tail.
func mass(a, b float64) float64 {
	if a > 0 {
		a, b = -b, -a
	}
	return portable.NormCDF(b) - portable.NormCDF(a)
}

// normalRule returns nodes and weights for the integral of f·density from a to
// b: the three-point Gauss-Legendre rule on panels no wider than width.
func normalRule(a, b, width float64) (z, w []float64) {
	panels := math.Ceil((b - a) / width)
	h := (b - a) / panels
	offsets := [...]float64{-math.Sqrt(0.15), 0, math.Sqrt(0.15)}
	weights := [...]float64{5. / 18, 8. / 18, 5. / 18}
	for p := 0.5; p < panels; p++ {
		for q, u := range offsets {
			at := a + float64((p+u)*h)
			z, w = append(z, at), append(w, h*weights[q]*density(at))
		}
	}
	return z, w
}
