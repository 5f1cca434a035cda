// Package linear solves the small symmetric systems that sampling depends on,
// with the same bits on every machine, which gonum does not promise.
package linear

import "math"

// Cholesky returns the lower triangular L with L·Lᵀ = a, and whether a is
// positive semidefinite. A variable that the earlier ones determine gets a
// zero column.
func Cholesky(a [][]float64) (l [][]float64, ok bool) {
	const tiny = 1e-12 // of a diagonal entry
	l, ok = make([][]float64, len(a)), true
	for i := range a {
		l[i] = make([]float64, len(a))
		for j := 0; j <= i; j++ {
			rest := a[i][j] - Dot(l[i][:j], l[j])
			switch {
			case i == j && rest > tiny*a[i][i]:
				l[i][i] = math.Sqrt(rest)
			case i == j:
				ok = ok && rest >= -100*tiny*a[i][i]
			case l[j][j] > 0:
				l[i][j] = rest / l[j][j]
			default:
				ok = ok && rest*rest <= 100*tiny*a[i][i]*a[j][j]
			}
		}
	}
	return l, ok
}

// Solve returns x with a·x = b for a positive semidefinite a. A redundant
// variable gets 0.
func Solve(a [][]float64, b []float64) []float64 {
	l, _ := Cholesky(a)
	x := make([]float64, len(b))
	for i := range x {
		if l[i][i] > 0 {
			x[i] = (b[i] - Dot(l[i][:i], x)) / l[i][i]
		}
	}
	for i := len(x) - 1; i >= 0; i-- {
		if l[i][i] == 0 {
			continue
		}
		x[i] /= l[i][i]
		for j := range i {
			x[j] = math.FMA(-l[i][j], x[i], x[j])
		}
	}
	return x
}

// Dot returns Σ a[i]·b[i] over the length of a.
func Dot(a, b []float64) float64 {
	sum := 0.0
	for i, v := range a {
		sum = math.FMA(v, b[i], sum)
	}
	return sum
}

// Square returns an n × n matrix of zeros.
func Square(n int) [][]float64 {
	a := make([][]float64, n)
	for i := range a {
		a[i] = make([]float64, n)
	}
	return a
}
