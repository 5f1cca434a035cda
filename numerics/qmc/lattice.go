package qmc

import (
	"math/bits"

	"mcexp/numerics/random"
)

type lattice struct {
	generator []uint32
	shifts    []uint64
	skip      uint64
}

// Lattice returns the sequence {φ(i)·z}, where φ is the radical inverse in
// base 2 and z the generator. Its first 2^m points are the rank-1 lattice
// {i·z/2^m}. Any randomisation but None is a shift.
func Lattice(generator []uint32, r Randomization, s random.Stream) Points {
	p := &lattice{generator: generator, shifts: make([]uint64, len(generator)), skip: r.skipped()}
	if r != None {
		for dim := range p.shifts {
			q := randomizer(s, dim)
			p.shifts[dim] = word(&q)
		}
	}
	return p
}

func (p *lattice) Fill(dst []float64, first uint64, dim int) {
	z, i := uint64(p.generator[dim]), first+p.skip
	half, quarter, eighth := z<<63, z<<62, z<<61
	for len(dst) > 0 {
		x := bits.Reverse64(i)*z + p.shifts[dim]
		// Eight aligned points differ by multiples of z/8.
		if i%8 == 0 && len(dst) >= 8 {
			y := x + eighth
			dst[0], dst[1] = unit(x), unit(x+half)
			dst[2], dst[3] = unit(x+quarter), unit(x+quarter+half)
			dst[4], dst[5] = unit(y), unit(y+half)
			dst[6], dst[7] = unit(y+quarter), unit(y+quarter+half)
			i, dst = i+8, dst[8:]
		} else {
			dst[0] = unit(x)
			i, dst = i+1, dst[1:]
		}
	}
}
