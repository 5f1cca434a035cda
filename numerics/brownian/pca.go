package brownian

import (
	"math"

	"mcexp/numerics/vec"
)

// principalComponents returns the standardised increments of the eigenvectors
// of the covariance min(tᵢ, tⱼ), the largest first. They are sines on an even
// grid. On any other they come from the inverse covariance, which is
// tridiagonal: its eigenvalues by bisection, and its vectors by a twisted
// factorisation. gonum's solvers would not give the same bits everywhere.
func principalComponents(grid []float64) [][]float64 {
	n := len(grid) - 1
	if even(grid) {
		return cosines(n, 2*n+1)
	}
	p := make(precision, n+1)
	var top float64
	for i := range n {
		p[i] = grid[n] / (grid[i+1] - grid[i])
		top = max(top, 4*p[i])
	}
	roots, basis := rootSteps(grid), square(n)
	for k, v := range basis {
		p.eigenvector(v, p.eigenvalue(k, top, v))
		for i := n - 1; i > 0; i-- {
			v[i] = (v[i] - v[i-1]) / roots[i]
		}
		v[0] /= roots[0]
		vec.Scale(v, math.Copysign(1, v[0]), v)
	}
	// Whatever rounding did to close eigenvalues, this makes the law exact.
	return orthonormalise(basis)
}

// precision holds T/Δtᵢ and a last 0. It stands for the matrix with the
// diagonal p[i] + p[i+1], and −p[i+1] beside it.
type precision []float64

// pivot returns pivot i of the matrix less λ, given the neighbouring pivot and
// the entry between them. It is never 0.
func (p precision) pivot(i int, lambda, link, neighbour float64) float64 {
	d := p[i] + p[i+1] - lambda - link*link/neighbour
	if d == 0 {
		return 0x1p-52 * p[i]
	}
	return d
}

// factor sets d to the pivots from the top, and counts the eigenvalues below λ.
func (p precision) factor(d []float64, lambda float64) (below int) {
	before := math.Inf(1)
	for i := range d {
		d[i] = p.pivot(i, lambda, p[i], before)
		before = d[i]
		if before < 0 {
			below++
		}
	}
	return below
}

// eigenvalue returns the one with k below it. All are below top, and above the
// inverse of the covariance's trace.
func (p precision) eigenvalue(k int, top float64, scratch []float64) float64 {
	low, high := 1/float64(len(p)), top
	for range 60 {
		if middle := math.Sqrt(low * high); p.factor(scratch, middle) > k {
			high = middle
		} else {
			low = middle
		}
	}
	return low
}

// eigenvector solves outwards from the entry at which the vector is largest.
func (p precision) eigenvector(v []float64, lambda float64) {
	down, up := make([]float64, len(v)), make([]float64, len(v))
	p.factor(down, lambda)
	twist, least, after := 0, math.Inf(1), math.Inf(1)
	for i := len(v) - 1; i >= 0; i-- {
		up[i] = p.pivot(i, lambda, p[i+1], after)
		if residual := math.Abs(down[i] - p[i+1]*p[i+1]/after); residual < least {
			twist, least = i, residual
		}
		after = up[i]
	}
	v[twist] = 1
	for i := twist - 1; i >= 0; i-- {
		v[i] = p[i+1] * v[i+1] / down[i]
	}
	for i := twist + 1; i < len(v); i++ {
		v[i] = p[i] * v[i-1] / up[i]
	}
}
