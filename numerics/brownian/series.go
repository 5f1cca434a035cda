package brownian

import (
	"math"

	"mcexp/numerics/portable"
	"mcexp/numerics/vec"
)

// sineSeries returns the standardised increments of sin((k + ½)πt/T),
// orthonormalised in order. On an even grid they are orthogonal already.
func sineSeries(grid []float64) [][]float64 {
	n := len(grid) - 1
	if even(grid) {
		return cosines(n, 2*n)
	}
	roots, basis := rootSteps(grid), square(n)
	for k, v := range basis {
		frequency, before := (float64(k)+0.5)*math.Pi/grid[n], 0.0
		for i := range v {
			after := portable.Sin(frequency * grid[i+1])
			v[i], before = (after-before)/roots[i], after
		}
	}
	return orthonormalise(basis)
}

// cosines returns the n orthonormal vectors 2/√m·cos((2k+1)(2i+1)π/2m), for m
// equal to 2n or 2n+1.
func cosines(n, m int) [][]float64 {
	table := make([]float64, 4*m)
	for j := range table {
		table[j] = 2 / math.Sqrt(float64(m)) * portable.Cos(float64(j)*math.Pi/float64(2*m))
	}
	basis := square(n)
	for k, v := range basis {
		for i := range v {
			v[i] = table[(2*k+1)*(2*i+1)%len(table)]
		}
	}
	return basis
}

// orthonormalise does what Gram-Schmidt does, but by Householder reflections,
// whose result is orthonormal even if the vectors are dependent. It overwrites
// them with the normals of the mirrors.
func orthonormalise(vectors [][]float64) [][]float64 {
	basis := square(len(vectors))
	for k, v := range vectors {
		mirror := v[k:]
		sign := math.Copysign(1, mirror[0])
		mirror[0] += math.Copysign(math.Sqrt(dot(mirror, mirror)), sign)
		if norm := math.Sqrt(dot(mirror, mirror)); norm > 0 {
			vec.Scale(mirror, 1/norm, mirror)
		}
		for _, later := range vectors[k+1:] {
			reflect(later[k:], mirror)
		}
		basis[k][k] = -sign
		for j := k; j >= 0; j-- {
			reflect(basis[k][j:], vectors[j][j:])
		}
	}
	return basis
}

func reflect(x, mirror []float64) { vec.AXPY(x, -2*dot(mirror, x), mirror, x) }

func dot(x, y []float64) float64 {
	var sum float64
	for i, v := range x {
		sum += float64(v * y[i])
	}
	return sum
}

func square(n int) [][]float64 {
	rows := make([][]float64, n)
	for k := range rows {
		rows[k] = make([]float64, n)
	}
	return rows
}

// even reports whether a grid's steps are equal but for rounding.
func even(grid []float64) bool {
	n := len(grid) - 1
	for i, t := range grid {
		if math.Abs(t/grid[n]-float64(i)/float64(n)) > 1e-12 {
			return false
		}
	}
	return true
}
