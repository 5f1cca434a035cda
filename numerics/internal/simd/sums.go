package simd

import "math"

// partial has sums that take the elements in turn. Its length fixes the order
// of summation on every instruction set.
type partial [16]float64

// total adds the partial sums pairwise.
func (p *partial) total() float64 {
	quarter := func(i int) float64 { return (p[i] + p[i+8]) + (p[i+4] + p[i+12]) }
	return (quarter(0) + quarter(2)) + (quarter(1) + quarter(3))
}

// reduce runs a reduction's assembly, and returns how many elements it took.
func reduce(k Kernel, sums *partial, x, y []float64, centreX, centreY float64) int {
	if len(x) == 0 {
		return 0
	}
	centres := [2]float64{centreX, centreY}
	return len(x) - call(k, &sums[0], &x[0], &y[:len(x):len(y)][0], &centres[0], len(x))
}

// Sum returns Σ(x − centre).
func Sum(x []float64, centre float64) float64 {
	var s partial
	for i, v := range x[reduce(sumKernel, &s, x, x, centre, 0):] {
		s[i%len(s)] += v - centre
	}
	return s.total()
}

// Powers returns Σ(x − centre)^k for k = 2, 3 and 4.
func Powers(x []float64, centre float64) (second, third, fourth float64) {
	var s [3]partial
	for i, v := range x[reduce(powersKernel, &s[0], x, x, centre, 0):] {
		d, j := v-centre, i%len(s[0])
		square := float64(d * d)
		s[0][j] += square
		s[1][j] = math.FMA(square, d, s[1][j])
		s[2][j] = math.FMA(square, square, s[2][j])
	}
	return s[0].total(), s[1].total(), s[2].total()
}

// Cross returns Σ(x − centreX)(y − centreY).
func Cross(x, y []float64, centreX, centreY float64) float64 {
	var s partial
	for i := reduce(crossKernel, &s, x, y, centreX, centreY); i < len(x); i++ {
		s[i%len(s)] = math.FMA(x[i]-centreX, y[i]-centreY, s[i%len(s)])
	}
	return s.total()
}
