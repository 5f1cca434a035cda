package portable

import (
	"math"

	"mcexp/numerics/internal/coef"
)

// NormCDF returns the standard normal distribution function Φ. Its relative
// error is below 2e-15 wherever the result is not subnormal.
func NormCDF(x float64) float64 {
	a := min(math.Abs(x), 40)
	// −a²/2 = y − lost exactly; the exponential would magnify the rounding.
	y := float64(a * (a * -0.5))
	lost := math.FMA(a, a*0.5, y)
	mills := horner(coef.MillsP[:], a) / horner(coef.MillsQ[:], a)
	tail := float64(Exp(y) * (mills * (1 - lost)))
	if x < 0 {
		return tail
	}
	return 1 - tail
}

// Erf returns the error function, to within three units in the last place.
func Erf(x float64) float64 {
	if math.Abs(x) < 1 {
		return math.FMA(x, horner(coef.Erf[:], x*x), x)
	}
	return math.Copysign(math.FMA(-2, NormCDF(-math.Sqrt2*math.Abs(x)), 1), x)
}

// NormInv returns the standard normal quantile Φ⁻¹(p), with a relative error
// below 2e-15. It is −Inf at 0, +Inf at 1 and NaN outside [0, 1].
func NormInv(p float64) float64 {
	s := float64(p * (1 - p))
	n := math.Float64bits(s)
	row := n>>48 - (1023-54)<<4
	if row >= uint64(len(coef.Quantile)) {
		return farQuantile(p)
	}
	c, t := &coef.Quantile[row], s-math.Float64frombits(n>>48<<48)
	r := math.FMA(math.FMA(math.FMA(c[7], t, c[6]), t, c[5]), t, c[4])
	r = math.FMA(math.FMA(math.FMA(math.FMA(r, t, c[3]), t, c[2]), t, c[1]), t, c[0])
	return float64((p - 0.5) * r)
}

// farQuantile is NormInv beyond its table, where no uniform variate falls.
func farQuantile(p float64) float64 {
	switch p {
	case 0:
		return math.Inf(-1)
	case 1:
		return math.Inf(1)
	}
	r := math.Sqrt(-Log(p)) - 6 // NaN outside [0, 1]
	return horner(coef.FarP[:], r) / horner(coef.FarQ[:], r)
}
