// Package digits writes numbers with as many digits as their errors support.
package digits

import (
	"math"
	"strconv"
	"strings"
)

// Exponent returns the power of ten of x's leading digit, once x is rounded
// to that many significant digits. It is 0 for 0.
func Exponent(x float64, significant int) int {
	_, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', significant-1, 64), "e")
	e, _ := strconv.Atoi(exponent)
	return e
}

// Place returns the power of ten of the last of x's significant digits.
func Place(x float64, significant int) int { return Exponent(x, significant) - significant + 1 }

// Typed returns the number of digits in x, less the rounding noise of
// arithmetic: 1 for 0.1 + 0.2.
func Typed(x float64) int {
	mantissa, _, _ := strings.Cut(strconv.FormatFloat(math.Abs(x), 'e', 13, 64), "e")
	return max(1, len(strings.TrimRight(mantissa, "0"))-1)
}

// Fixed writes x/10^scale, with x rounded to a multiple of 10^place.
func Fixed(x float64, place, scale int) string {
	if place > scale {
		x = math.Round(x/math.Pow10(place)) * math.Pow10(place)
	}
	if scale != 0 { // in decimal, so that neither rounding nor range suffers
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, 64), "e")
		e, _ := strconv.Atoi(exponent)
		x, _ = strconv.ParseFloat(mantissa+"e"+strconv.Itoa(e-scale), 64)
	}
	s := strconv.FormatFloat(x, 'f', max(0, scale-place), 64)
	if strings.Trim(s, "-0.") == "" {
		return strings.TrimPrefix(s, "-")
	}
	return s
}

// Large reports whether x reads better with an exponent.
func Large(x float64) bool {
	x = math.Abs(x)
	return x != 0 && (x < 1e-4 || x >= 1e7)
}

// Short writes x with at most that many significant digits.
func Short(x float64, significant int) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return strings.TrimPrefix(strings.ToLower(strconv.FormatFloat(x, 'g', -1, 64)), "+")
	}
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', significant-1, 64), 64)
	return At(x, Place(x, Typed(x)))
}

// At writes x rounded to a multiple of 10^place.
func At(x float64, place int) string {
	if !Large(x) {
		return Fixed(x, place, 0)
	}
	scale := max(Exponent(x, max(1, Exponent(x, 17)-place+1)), place)
	return Fixed(x, place, scale) + "e" + strconv.Itoa(scale)
}

// Beside writes x down to the second significant digit of its uncertainty.
func Beside(x, uncertainty float64) string {
	if !(uncertainty > 0) || math.IsInf(uncertainty, 0) || math.IsInf(x, 0) {
		return Short(x, 7)
	}
	return At(x, max(Place(uncertainty, 2), Place(x, 15)))
}
