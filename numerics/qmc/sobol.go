package qmc

import (
	"math/bits"

	"mcexp/numerics/random"
)

// indexBits is the number of binary digits in the index of a point.
const indexBits = 32

type sobol struct {
	axes []sobolAxis
	skip uint64
}

// sobolAxis makes point i as (origin ⊕ the v[j] that the Gray code of i
// selects) + shift, in 64-bit binary fractions.
type sobolAxis struct {
	v             [indexBits + 1]uint64 // the last is 0: a step past the end reads it
	origin, shift uint64
}

// Sobol returns Sobol's sequence in Gray-code order, in at most
// SobolDimensions dimensions.
func Sobol(dimensions int, r Randomization, s random.Stream) Points {
	p := &sobol{axes: make([]sobolAxis, dimensions), skip: r.skipped()}
	for dim := range p.axes {
		a, q := &p.axes[dim], randomizer(s, dim)
		directions(a.v[:indexBits], dim)
		switch r {
		case Shift:
			a.shift = word(&q)
		case Scramble:
			a.scramble(&q)
		case None:
		}
	}
	return p
}

func (a *sobolAxis) scramble(q *random.Sequence) {
	a.origin = word(q)
	var columns [indexBits]uint64 // of a matrix with a unit diagonal
	for k := range columns {
		columns[k] = (word(q) | 1<<63) >> k
	}
	for j, v := range a.v {
		a.v[j] = 0
		for ; v != 0; v &= v - 1 {
			a.v[j] ^= columns[63-bits.TrailingZeros64(v)]
		}
	}
}

func (p *sobol) Fill(dst []float64, first uint64, dim int) {
	a, i := &p.axes[dim], first+p.skip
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
