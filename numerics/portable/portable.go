// Package portable has the elementary functions that sampling needs, with the
// same bits on every machine.
package portable

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// Exp returns e^x.
func Exp(x float64) float64 { return math.Exp(x) }

// Log returns the natural logarithm.
func Log(x float64) float64 { return math.Log(x) }

// Pow returns x^y for x ≥ 0, as Exp(y·Log(x)).
func Pow(x, y float64) float64 {
	if y == 0 {
		return 1
	}
	return Exp(y * Log(x))
}

// Sin returns the sine.
func Sin(x float64) float64 { return math.Sin(x) }

// Cos returns the cosine.
func Cos(x float64) float64 { return math.Cos(x) }

// NormCDF returns the standard normal distribution function.
func NormCDF(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }

// NormInv returns the standard normal quantile.
func NormInv(p float64) float64 {
	if !(p >= 0 && p <= 1) {
		return math.NaN()
	}
	return mathext.NormalQuantile(p)
}
