package portable

import (
	"math"

	"mcexp/numerics/internal/coef"
)

// gammaRange is a size of x beyond which Γ(x) has overflowed or underflowed.
const gammaRange = 200

// Gamma returns Γ(x), to within 20 units in the last place, and exactly at the
// whole numbers up to 23. It is infinite at 0, and NaN at −1, −2 and so on.
func Gamma(x float64) float64 {
	n := math.Round(x)
	switch {
	case x > gammaRange:
		return math.Inf(1)
	case math.IsNaN(x) || x == n && x < 0:
		return math.NaN()
	case x < -gammaRange:
		return 0
	}
	// Γ(y + 1) = y·Γ(y) leads from 1 + r to n + r, and each k + r is exact.
	r := x - n
	g := 1 / horner(coef.InverseGamma[:], r)
	for k := 1.0; k < n; k++ {
		g = float64(g * (k + r))
	}
	for k := 0.0; k >= n; k-- {
		g /= k + r
	}
	return g
}

// Polygamma returns ψ⁽ⁿ⁾(x), the derivative of order n + 1 of ln|Γ(x)|. Its
// error is about 1e-15 of the larger of 1 and the result. It is NaN at the
// poles of Γ, and to the left of −200, where Γ has underflowed.
//
// With s = n + 1 it is (−1)^s·n!·Σ (x + k)^−s over k ≥ 0. From y = x + k on,
// the Euler-Maclaurin formula gives the rest of the sum as
//
//	y^−n/n + y^−s/2 + Σ B(2j)/(2j)!·s(s + 1)…(s + 2j − 2)·y^(1−s−2j),
//
// and for n = 0 the first term is −ln y.
func Polygamma(x float64, n int) float64 {
	if !(x >= -gammaRange) || x <= 0 && x == math.Floor(x) {
		return math.NaN()
	}
	s := float64(n + 1)
	term := func(y float64) float64 {
		power := 1.0
		for range n + 1 {
			power /= y
		}
		return power
	}
	sum, y := 0.0, x
	for ; y < 10+s+s; y++ {
		sum += term(y)
	}
	series, rising := 0.5, s/y
	for j, b := range coef.Bernoulli {
		series = math.FMA(b, rising, series)
		next := s + float64(2*j+1)
		rising *= next * (next + 1) / y / y
	}
	if n == 0 {
		return Log(y) - math.FMA(series, term(y), sum)
	}
	sum = math.FMA(series+y/float64(n), term(y), sum)
	for k := 1; k <= n; k++ {
		sum *= float64(-k)
	}
	return -sum
}
