// Package vec applies functions to slices at vector speed. Every instruction
// set gives the same bits. A destination may be one of the operands.
package vec

import (
	"math"

	"mcexp/numerics/portable"
)

func apply(f func(float64) float64, dst, x []float64) {
	for i, v := range x[:len(dst)] {
		dst[i] = f(v)
	}
}

// Exp sets dst[i] to portable.Exp(x[i]).
func Exp(dst, x []float64) { apply(portable.Exp, dst, x) }

// Log sets dst[i] to portable.Log(x[i]).
func Log(dst, x []float64) { apply(portable.Log, dst, x) }

// NormCDF sets dst[i] to portable.NormCDF(x[i]).
func NormCDF(dst, x []float64) { apply(portable.NormCDF, dst, x) }

// NormInv sets dst[i] to portable.NormInv(p[i]).
func NormInv(dst, p []float64) { apply(portable.NormInv, dst, p) }

// AXPY sets dst[i] to a·x[i] + y[i], rounded once.
func AXPY(dst []float64, a float64, x, y []float64) {
	for i := range dst {
		dst[i] = math.FMA(a, x[i], y[i])
	}
}

// Scale sets dst[i] to a·x[i].
func Scale(dst []float64, a float64, x []float64) {
	for i := range dst {
		dst[i] = a * x[i]
	}
}

// Finite reports whether x holds no NaN and no infinity.
func Finite(x []float64) bool {
	for _, v := range x {
		if v-v != 0 {
			return false
		}
	}
	return true
}
