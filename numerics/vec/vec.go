// Package vec applies functions to slices at vector speed, and chooses the
// instruction set. Every set gives the same bits.
//
// An operand has at least len(dst) elements. It may be dst itself, but may not
// overlap it otherwise. Lengths that are multiples of 32 are the fastest.
package vec

import (
	"math"
	"slices"

	"mcexp/numerics/expr"
	"mcexp/numerics/internal/simd"
)

func unary(op expr.Op, dst, x []float64) { simd.Apply(simd.Elementwise(op, simd.A), dst, x, x, x) }

// Exp sets dst[i] to portable.Exp(x[i]).
func Exp(dst, x []float64) { unary(expr.OpExp, dst, x) }

// Log sets dst[i] to portable.Log(x[i]).
func Log(dst, x []float64) { unary(expr.OpLog, dst, x) }

// NormCDF sets dst[i] to portable.NormCDF(x[i]).
func NormCDF(dst, x []float64) { unary(expr.OpNormCDF, dst, x) }

// NormInv sets dst[i] to portable.NormInv(p[i]).
func NormInv(dst, p []float64) { unary(expr.OpNormInv, dst, p) }

// AXPY sets dst[i] to a·x[i] + y[i], rounded once.
func AXPY(dst []float64, a float64, x, y []float64) {
	simd.Apply(simd.Elementwise(expr.OpFMA, simd.B|simd.C), dst, []float64{a}, x, y)
}

// Scale sets dst[i] to a·x[i].
func Scale(dst []float64, a float64, x []float64) {
	simd.Apply(simd.Elementwise(expr.OpMul, simd.B), dst, []float64{a}, x, x)
}

// Dot returns Σ x[i]·y[i].
func Dot(x, y []float64) float64 { return simd.Cross(x, y, 0, 0) }

// Nearest sets index[q] to the first i that minimises c + Σ a[k]·x[k][q], where
// rows holds records (c, a[0], …, a[d−1]) and d is len(x). With c = |p|²/2 and
// a = −p, that is the point p nearest to query q. It is fast for d ≤ 10.
func Nearest(index []int, x [][]float64, rows []float64) { simd.Nearest(index, x, rows) }

// Finite reports whether x holds no NaN and no infinity.
func Finite(x []float64) bool {
	broken := func(v float64) bool { return !(math.Abs(v) <= math.MaxFloat64) }
	// A finite sum settles it; any other may only have overflowed.
	return !broken(simd.Sum(x, 0)) || !slices.ContainsFunc(x, broken)
}
