package qmc

import (
	"math/bits"

	"mcexp/numerics/random"
)

type stratified struct {
	strata uint64
	stream random.Stream
}

// Stratified returns independent points, but with the first coordinate of point
// i in stratum i mod strata. A mean is unbiased over whole rounds of strata.
func Stratified(strata uint64, s random.Stream) Points { return stratified{strata, s} }

func (p stratified) Fill(dst []float64, first uint64, dim int) {
	p.stream.Uniforms(dst, first, dim)
	if dim > 0 {
		return
	}
	k := first % p.strata
	for i, u := range dst {
		dst[i] = inside((float64(k) + u) / float64(p.strata))
		k++
		if k == p.strata {
			k = 0
		}
	}
}

type latinHypercube stratified

// LatinHypercube returns independent Latin hypercubes of strata points each,
// one after another. Its permutations are computed, not stored.
func LatinHypercube(strata uint64, s random.Stream) Points { return latinHypercube{strata, s} }

func (p latinHypercube) Fill(dst []float64, first uint64, dim int) {
	p.stream.Uniforms(dst, first, dim)
	for cube, k := first/p.strata, first%p.strata; len(dst) > 0; cube, k = cube+1, 0 {
		order := p.permutation(cube, dim)
		n := min(uint64(len(dst)), p.strata-k)
		for i, u := range dst[:n] {
			dst[i] = inside((float64(order.at(k+uint64(i))) + u) / float64(p.strata))
		}
		dst = dst[n:]
	}
}

// permutation is a keyed bijection of [0, n). It repeats a bijection of the
// next power of two until the value is below n, then rotates it, which makes
// each value exactly uniform.
type permutation struct {
	n, mask, rotation uint64
	fold              int
	keys              [4]uint64
}

func (p latinHypercube) permutation(cube uint64, dim int) permutation {
	// Its keys are the coordinates of points from the far end of the stream.
	var u [5]float64
	p.stream.Uniforms(u[:], random.MaxPaths-8*(cube+1), dim)
	width := bits.Len64(p.strata - 1)
	order := permutation{n: p.strata, mask: 1<<width - 1, fold: width/2 + 1}
	for i := range order.keys {
		order.keys[i] = uint64(u[i] * 0x1p52)
	}
	order.rotation = min(uint64(u[4]*float64(p.strata)), p.strata-1)
	return order
}

func (p *permutation) at(x uint64) uint64 {
	for {
		for _, key := range &p.keys {
			x = ((x ^ key) * (key>>20 | 1)) & p.mask
			x ^= x >> p.fold
		}
		if x < p.n {
			x += p.rotation
			return min(x, x-p.n) // x − n wraps round if x < n
		}
	}
}
