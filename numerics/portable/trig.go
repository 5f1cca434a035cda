package portable

import (
	"math"
	"math/bits"

	"mcexp/numerics/internal/coef"
)

// Sin returns the sine, to within three units in the last place.
func Sin(x float64) float64 {
	if math.Abs(x) < 0x1p-27 {
		return x
	}
	return sine(reduce(x))
}

// Cos returns the cosine, to within three units in the last place.
func Cos(x float64) float64 {
	k, r := reduce(x)
	return sine(k+1, r)
}

// Tan returns the tangent, to within five units in the last place.
func Tan(x float64) float64 {
	k, r := reduce(x)
	return sine(k, r) / sine(k+1, r)
}

// Atan returns the arctangent, to within two units in the last place.
func Atan(x float64) float64 {
	// atan a = atan c + atan r with r = (a − c)/(1 + a·c), and c = 0, 1 or ∞ makes |r| ≤ ½.
	a := math.Abs(x)
	r, rightAngles := a, 0.0
	switch {
	case a > 2:
		r, rightAngles = -1/a, 1
	case a > 0.5:
		r, rightAngles = (a-1)/(a+1), 0.5
	}
	z := r * r
	rest := math.FMA(r*z, horner(coef.Atan[:], z), r)
	return math.Copysign(math.FMA(rightAngles, coef.HalfPi[0], math.FMA(rightAngles, coef.HalfPi[1], rest)), x)
}

// sine returns sin(k·π/2 + r) for |r| ≤ π/4.
func sine(k int64, r float64) float64 {
	var y float64
	if z := r * r; k&1 == 0 {
		y = math.FMA(r*z, horner(coef.Sin[:], z), r)
	} else {
		y = math.FMA(z, horner(coef.Cos[:], z), 1)
	}
	if k&2 != 0 {
		return -y
	}
	return y
}

// reduce writes x as k·π/2 + r with |r| ≤ π/4. Only k modulo 4 is meaningful.
func reduce(x float64) (k int64, r float64) {
	switch {
	case math.Abs(x) < 0x1p20:
		n := math.FMA(x, 2/math.Pi, 0x1.8p52) - 0x1.8p52
		for _, piece := range coef.HalfPi {
			x = math.FMA(-n, piece, x)
		}
		return int64(n), x
	case math.IsNaN(x) || math.IsInf(x, 0):
		return 0, math.NaN()
	case x < 0:
		k, r = reduceLarge(-x)
		return -k, -r
	}
	return reduceLarge(x)
}

// reduceLarge is Payne–Hanek reduction. With x = m·2^e, the bits of 2/π above
// 2^(1−e) add whole turns, so m times the next 192 bits gives k and r.
func reduceLarge(x float64) (k int64, r float64) {
	n := math.Float64bits(x)
	m, start := n&(1<<52-1)|1<<52, n>>52-1075+62
	word := func(i uint64) uint64 {
		w := coef.TwoOverPi[start/64+i:]
		return w[0]<<(start%64) | w[1]>>(64-start%64)
	}
	high, low := bits.Mul64(m, word(1))
	spill, _ := bits.Mul64(m, word(2))
	low, carry := bits.Add64(low, spill, 0)
	high += m*word(0) + carry

	// high:low counts quarter turns, with two bits before the point.
	k = int64((high + 1<<61) >> 62)
	high, low = high<<2|low>>62, low<<2
	scale := 0x1p-64
	if int64(high) < 0 {
		high, low, scale = ^high, ^low, -scale
	}
	f := math.FMA(float64(low), 0x1p-64, float64(high)) * scale
	return k, math.FMA(f, coef.HalfPi[0], f*coef.HalfPi[1])
}
