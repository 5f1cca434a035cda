package portable

import "math"

// oneSided is where e^−x no longer counts beside e^x.
const oneSided = 20

// Sinh returns the hyperbolic sine, to within four units in the last place.
func Sinh(x float64) float64 {
	a := math.Abs(x)
	if a > oneSided {
		return math.Copysign(halfExp(a), x)
	}
	e := Expm1(a) // e^a − e^−a = e + e/(e + 1), in which nothing cancels
	return math.Copysign((e+e/(e+1))/2, x)
}

// Cosh returns the hyperbolic cosine, to within three units in the last place.
func Cosh(x float64) float64 {
	a := math.Abs(x)
	if a > oneSided {
		return halfExp(a)
	}
	e := Exp(a)
	return float64((e + 1/e) / 2)
}

// halfExp returns e^a/2, which may be finite where e^a is not.
func halfExp(a float64) float64 {
	root := Exp(a / 2)
	return float64(root / 2 * root)
}

// Tanh returns the hyperbolic tangent, to within four units in the last place.
func Tanh(x float64) float64 {
	e := Expm1(2 * min(math.Abs(x), oneSided))
	return math.Copysign(e/(e+2), x)
}

// Sech returns 1/cosh x, to within four units in the last place.
func Sech(x float64) float64 {
	e := Exp(-math.Abs(x))
	return 2 * e / math.FMA(e, e, 1)
}
