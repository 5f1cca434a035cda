// Package portable has the elementary functions that sampling needs, with the
// same bits on every machine. They use only operations that IEEE 754 rounds
// exactly, and the vector kernels repeat them step for step.
package portable

import (
	"math"

	"mcexp/numerics/internal/coef"
)

const (
	ln2High = 0x1.62e42fefa39efp-1
	ln2Low  = math.Ln2 - ln2High
)

// horner evaluates the polynomial c, constant term first.
func horner(c []float64, x float64) float64 {
	p := c[len(c)-1]
	for i := len(c) - 2; i >= 0; i-- {
		p = math.FMA(p, x, c[i])
	}
	return p
}

// Exp returns e^x, to within one unit in the last place.
func Exp(x float64) float64 {
	switch {
	case x < -746:
		return 0
	case x > 710:
		return math.Inf(1)
	}
	// x = k·ln 2 + r. Adding shift rounds to a whole number, and leaves k plus
	// twice the exponent bias in the low bits.
	const shift = 0x1.8p52 + 2*1023
	t := math.FMA(x, math.Log2E, shift)
	k := t - shift
	r := math.FMA(k, -ln2Low, math.FMA(k, -ln2High, x))
	// 2^k is applied in two halves, each of which is a normal number.
	n := math.Float64bits(t)
	return float64(horner(coef.Exp[:], r) * math.Float64frombits(n>>1<<52) * math.Float64frombits((n-n>>1)<<52))
}

// Expm1 returns e^x − 1, to within three units in the last place.
func Expm1(x float64) float64 {
	if !(math.Abs(x) < 36) {
		return Exp(x) - 1
	}
	// With x = k·ln 2 + r, it is 2^k·(e^r − 1) + (2^k − 1), whose last term is exact.
	k := math.Round(x * math.Log2E)
	r := math.FMA(k, -ln2Low, math.FMA(k, -ln2High, x))
	power := math.Ldexp(1, int(k))
	return math.FMA(power, math.FMA(r*r, horner(coef.Exp[2:], r), r), power-1)
}

// Log1p returns ln(1 + x), to within three units in the last place.
func Log1p(x float64) float64 {
	u := 1 + x
	if u == 0 || math.IsInf(u, 0) {
		return Log(u)
	}
	// The sum lost δ = x − (u − 1), and ln(u + δ) = ln u + δ/u to first order.
	return Log(u) + (x-(u-1))/u
}

// Log returns the natural logarithm, to within two units in the last place.
func Log(x float64) float64 {
	bias := 1023.0
	switch {
	case x == 0:
		return math.Inf(-1)
	case !(x > 0):
		return math.NaN()
	case x > math.MaxFloat64:
		return x
	case x < 0x1p-1022:
		x, bias = x*0x1p54, bias+54
	}
	// x = 2^k·(1 + f) with √½ ≤ 1 + f < √2, and ln(1 + f) = −2·atanh s.
	const one, rootHalf = 0x3ff0000000000000, 0x3fe6a09e667f3bcd
	n := math.Float64bits(x) + (one - rootHalf)
	k := float64(int64(n>>52)) - bias
	f := math.Float64frombits(n&(1<<52-1)+rootHalf) - 1
	s := f / (-2 - f)
	z := s * s
	r := math.FMA(s, math.FMA(z, horner(coef.Log[:], z), f), f)
	return math.FMA(k, ln2High, math.FMA(k, ln2Low, r))
}

// Pow returns x^y as Exp(y·Log(x)), so its relative error is about |y·ln x|
// units in the last place. It is 1 if y = 0 or x = 1, and otherwise NaN for x < 0.
func Pow(x, y float64) float64 {
	if y == 0 || x == 1 {
		return 1
	}
	return Exp(float64(y * Log(x)))
}
