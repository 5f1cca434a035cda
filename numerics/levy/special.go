//samebits:exempt complex arithmetic; see TestBitsArePortable

package levy

import (
	"math"
	"math/cmplx"

	"mcexp/numerics/portable"
)

// These special functions take complex arguments, which math and gonum lack, and
// are portable on the real axis, which theirs are not.

func exp(z complex128) complex128 {
	if imag(z) == 0 {
		return complex(portable.Exp(real(z)), 0)
	}
	return cmplx.Exp(z)
}

func log(z complex128) complex128 {
	if imag(z) == 0 {
		return complex(portable.Log(real(z)), 0)
	}
	return cmplx.Log(z)
}

// polynomial returns Σ c[i]·z^i.
func polynomial(z complex128, c ...float64) complex128 {
	var sum complex128
	for i := len(c) - 1; i >= 0; i-- {
		sum = sum*z + complex(c[i], 0)
	}
	return sum
}

// expRatio returns (1 − exp(−x))/x for x ≥ 0.
func expRatio(x float64) float64 {
	if x > 0.02 {
		return (1 - portable.Exp(-x)) / x
	}
	return real(polynomial(complex(-x, 0), 1, 1.0/2, 1.0/6, 1.0/24, 1.0/120, 1.0/720, 1.0/5040))
}

// asymptotic is the real part from which the series below are exact to rounding.
const asymptotic = 14

// stirling returns log Γ(a) − (a − ½)·log a + a − ½·log 2π.
func stirling(a complex128) complex128 {
	w := 1 / a
	return w * polynomial(w*w, 1.0/12, -1.0/360, 1.0/1260, -1.0/1680, 1.0/1188, -691.0/360360)
}

// gammaFunction returns Γ(x) for x of modest size.
func gammaFunction(x float64) float64 {
	product := 1.0
	for ; x < asymptotic; x++ {
		product *= x
	}
	power := math.FMA(x-0.5, portable.Log(x), real(stirling(complex(x, 0)))-x)
	return math.Sqrt2 * math.SqrtPi * portable.Exp(power) / product
}

// cotangent returns cot(πx).
func cotangent(x float64) float64 {
	angle := math.Pi * (x - math.Round(x))
	return portable.Cos(angle) / portable.Sin(angle)
}

// gammaRatio returns Γ(a)/Γ(a + b) for |b| ≤ 2, where a is real or has Re a ≥ −1.
func gammaRatio(a complex128, b float64) complex128 {
	shift := complex(b, 0)
	if real(a) < -1 { // reflect: sin π(a + b)/sin πa times the ratio at 1 − a − b
		sines := math.FMA(portable.Sin(math.Pi*b), cotangent(real(a)), portable.Cos(math.Pi*b))
		return complex(sines, 0) * gammaRatio(1-a-shift, b)
	}
	above, below := complex(1, 0), complex(1, 0)
	for ; real(a) < asymptotic+2 && math.Abs(imag(a)) < 4*asymptotic; a++ {
		above, below = above*(a+shift), below*a
	}
	// log(1 + b/a) = 2·artanh s, by its series, so that a large a loses nothing.
	s := shift / (a + a + shift)
	logRatio := (s + s) * polynomial(s*s, 1, 1.0/3, 1.0/5, 1.0/7, 1.0/9, 1.0/11, 1.0/13)
	return above / below * exp(shift*(1-log(a))-(a+shift-0.5)*logRatio+stirling(a)-stirling(a+shift))
}

// digamma returns ψ(a) = Γ′(a)/Γ(a), where a is real or has Re a ≥ −1.
func digamma(a complex128) complex128 {
	if real(a) < -1 {
		return digamma(1-a) - complex(float64(math.Pi*cotangent(real(a))), 0)
	}
	var sum complex128
	for ; real(a) < asymptotic; a++ {
		sum -= 1 / a
	}
	w := 1 / a
	return sum + log(a) - w*(0.5+w*polynomial(w*w, 1.0/12, -1.0/120, 1.0/252, -1.0/240, 1.0/132, -691.0/32760))
}

// derivative returns f′(x) by central differences of order 10.
func derivative(f func(complex128) complex128, x, h float64) complex128 {
	var sum float64
	for i, weight := range []float64{5.0 / 6, -5.0 / 21, 5.0 / 84, -5.0 / 504, 1.0 / 1260} {
		d := float64(float64(i+1) * h)
		sum = math.FMA(weight, real(f(complex(x+d, 0))-f(complex(x-d, 0))), sum)
	}
	return complex(sum/h, 0)
}
