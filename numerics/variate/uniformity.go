package variate

import (
	"math"
	"slices"

	"mcexp/numerics/portable"
)

// Test is a statistic, and the chance of a larger one from independent uniform
// numbers. A chance near 1 marks numbers that are more even than random ones.
type Test struct{ Statistic, P float64 }

// ChiSquare counts tuples of numbers in (0, 1) in a grid with that many bins a
// side, and returns Pearson's test. The tuples do not overlap.
func ChiSquare(u []float64, dimensions, bins int) Test {
	cells := 1
	for range dimensions {
		cells *= bins
	}
	counts := make([]int32, cells)
	for tuple := range slices.Chunk(u[:len(u)/dimensions*dimensions], dimensions) {
		cell := 0
		for _, x := range tuple {
			cell = cell*bins + min(int(x*float64(bins)), bins-1)
		}
		counts[cell]++
	}
	expected := float64(len(u)/dimensions) / float64(cells)
	var sum float64
	for _, c := range counts {
		gap := float64(c) - expected
		sum += gap * gap / expected
	}
	return Test{sum, chiSquareTail(sum, cells-1)}
}

// chiSquareTail climbs from 1 or 2 degrees of freedom by
// Q(a + 1, x) = Q(a, x) + xᵃe⁻ˣ/Γ(a + 1), with x half the statistic.
func chiSquareTail(statistic float64, freedom int) float64 {
	if statistic <= 0 {
		return 1
	}
	x := float64(statistic / 2)
	a, tail, logTerm := 1.0, portable.Exp(-x), portable.Log(x)-x
	if freedom%2 == 1 {
		a, tail, logTerm = 0.5, 2*portable.NormCDF(-math.Sqrt(statistic)), portable.Log(2*math.Sqrt(x/math.Pi))-x
	}
	for ; 2*a < float64(freedom); a++ {
		tail = float64(tail) + portable.Exp(logTerm)
		logTerm += portable.Log(x / (a + 1))
	}
	return min(tail, 1)
}

// KolmogorovSmirnov returns the greatest gap between the numbers' distribution
// function and the uniform one. Its chance is Kolmogorov's limit with
// Stephens's correction, good to about 0.01 from 30 numbers on. It sorts u.
func KolmogorovSmirnov(u []float64) Test {
	slices.Sort(u)
	n := float64(len(u))
	var gap float64
	for i, x := range u {
		gap = max(gap, float64(i+1)/n-x, x-float64(i)/n)
	}
	root := math.Sqrt(n)
	lambda := gap * (root + 0.12 + 0.11/root)
	if lambda < 0.17 { // the chance rounds to 1
		return Test{gap, 1}
	}
	var sum float64
	for k := 30.0; k > 0; k-- {
		sum = portable.Exp(-2*k*k*lambda*lambda) - sum
	}
	return Test{gap, min(2*sum, 1)}
}
