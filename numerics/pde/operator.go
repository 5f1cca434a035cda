package pde

import "math"

// tridiagonal holds row i of a matrix as below[i], diagonal[i] and above[i].
type tridiagonal struct{ below, diagonal, above []float64 }

func newTridiagonal(n int) tridiagonal {
	return tridiagonal{make([]float64, n), make([]float64, n), make([]float64, n)}
}

// row returns row i of the matrix times u.
func (m tridiagonal) row(i int, u []float64) float64 {
	sum := m.diagonal[i] * u[i]
	if i > 0 {
		sum += m.below[i] * u[i-1]
	}
	if i < len(u)-1 {
		sum += m.above[i] * u[i+1]
	}
	return sum
}

// operator is the right side of the equation on the grid.
type operator struct {
	tridiagonal
	// stiffness is half of Gershgorin's bound on the eigenvalues.
	stiffness float64
}

// build uses three-point differences, which are exact for a quadratic. Where a
// neighbour's weight would be negative, it adds just enough diffusion to make it
// 0, which is the upwind difference. At the two ends the second derivative is
// taken to be 0, and the first is one-sided.
func (op *operator) build(x []float64, c Coefficients, upwind []bool) error {
	last := len(x) - 1
	op.stiffness = 0
	for i := range x {
		a, v := c.Drift[i], c.Variance[i]
		var below, above float64
		switch i {
		case 0:
			above = a / (x[1] - x[0])
		case last:
			below = -a / (x[i] - x[i-1])
		default:
			left, right := x[i]-x[i-1], x[i+1]-x[i]
			if least := max(a*right, -a*left); v < least {
				v, upwind[i] = least, true
			}
			below = (v - a*right) / (left * (left + right))
			above = (v + a*left) / (right * (left + right))
			op.stiffness = max(op.stiffness, below+above+c.Rate[i]/2)
		}
		op.below[i], op.diagonal[i], op.above[i] = below, -below-above-c.Rate[i], above
		if math.IsNaN(op.diagonal[i]) || math.IsInf(op.diagonal[i], 0) {
			return &CoefficientError{X: x[i]}
		}
	}
	return nil
}
