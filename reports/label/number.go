package label

import (
	"math"
	"strconv"
	"strings"
)

// Number returns the label of a number, to six significant digits, with a true
// minus sign, and with a power of ten if it is very large or small.
func Number(v float64) string {
	switch {
	case math.IsNaN(v):
		return "missing"
	case math.IsInf(v, 1):
		return `$\infty$`
	case math.IsInf(v, -1):
		return `$-\infty$`
	case v != math.Trunc(v):
		v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'e', 5, 64), 64)
	}
	plain := "$" + strconv.FormatFloat(v+0, 'f', -1, 64) + "$"
	if size := math.Abs(v); size < 1e-4 || size >= 1e9 || size >= 1e5 && strings.HasSuffix(plain, "0000$") {
		return Scientific(v)
	}
	return plain
}

// Scientific returns the label of a finite number as a multiple of a power of
// ten, with all its digits.
func Scientific(v float64) string {
	if v == 0 {
		return "$0$"
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', -1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	mantissa += `{\times}`
	if mantissa == `1{\times}` || mantissa == `-1{\times}` {
		mantissa = strings.TrimSuffix(mantissa, `1{\times}`)
	}
	return "$" + mantissa + "10^{" + strconv.Itoa(power) + "}$"
}
