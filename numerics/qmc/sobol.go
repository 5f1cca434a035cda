package qmc

import (
	"math/bits"

	"mcexp/numerics/random"
)

// indexBits is the number of binary digits in the index of a point.
const indexBits = 32

type sobol struct {
	axes          []sobolAxis
	randomization Randomization
	stream        random.Stream
}

// sobolAxis makes point i as (origin ⊕ the v[j] that the Gray code of i
// selects) + shift, in 64-bit binary fractions.
type sobolAxis struct {
	v             [indexBits + 1]uint64 // a step past the last point reads one more
	known         int                   // the directions that have been found
	origin, shift uint64
}

// Sobol returns Sobol's sequence in Gray-code order, in at most
// SobolDimensions dimensions.
func Sobol(dimensions int, r Randomization, s random.Stream) Points {
	return &sobol{axes: make([]sobolAxis, dimensions), randomization: r, stream: s}
}

// prepare finds an axis's first n directions, which do not depend on n. All 32
// would cost as much as two thousand points.
func (p *sobol) prepare(dim, n int) {
	a, q := &p.axes[dim], randomizer(p.stream, dim)
	a.known = n
	directions(a.v[:n], dim)
	switch p.randomization {
	case Shift:
		a.shift = word(&q)
	case Scramble:
		a.scramble(&q)
	case None:
	}
}

func (a *sobolAxis) scramble(q *random.Sequence) {
	a.origin = word(q)
	var columns [indexBits]uint64 // of a matrix with a unit diagonal
	for j, v := range a.v[:a.known] {
		columns[j] = (word(q) | 1<<63) >> j
		var scrambled uint64
		for k, column := range columns[:j+1] { // v has j + 1 digits
			scrambled ^= column & -(v >> (63 - k) & 1)
		}
		a.v[j] = scrambled
	}
}

func (p *sobol) Fill(dst []float64, first uint64, dim int) {
	a, i := &p.axes[dim], first+p.randomization.skipped()
	if needed := min(bits.Len64(i+uint64(len(dst))), indexBits); needed > a.known {
		p.prepare(dim, min(needed+3, indexBits))
	}
	x, shift := a.origin, a.shift
	for gray := i ^ i>>1; gray != 0; gray &= gray - 1 {
		x ^= a.v[bits.TrailingZeros64(gray)]
	}
	v0, v1, v2 := a.v[0], a.v[1], a.v[2]
	for len(dst) > 0 {
		// Eight aligned points differ in the first three directions alone.
		if i%8 == 0 && len(dst) >= 8 {
			y := x ^ v2
			dst[0], dst[1] = unit(x+shift), unit(x^v0+shift)
			dst[2], dst[3] = unit(x^v0^v1+shift), unit(x^v1+shift)
			dst[4], dst[5] = unit(y^v1+shift), unit(y^v0^v1+shift)
			dst[6], dst[7] = unit(y^v0+shift), unit(y+shift)
			x, i, dst = y, i+8, dst[8:]
		} else {
			dst[0] = unit(x + shift)
			i, dst = i+1, dst[1:]
		}
		x ^= a.v[bits.TrailingZeros64(i)]
	}
}
