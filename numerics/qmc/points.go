// Package qmc has point sets in the unit cube: low-discrepancy sequences,
// their randomisations, stratified samples, and measures of discrepancy. Every
// point has the same bits on every machine.
package qmc

import (
	"math"

	"mcexp/numerics/random"
)

// Points is a point set with random access. It is for one goroutine.
type Points interface {
	// Fill sets dst[i] to coordinate dim of point first+i, strictly inside
	// (0, 1). It does not allocate.
	Fill(dst []float64, first uint64, dim int)
}

// MaxPoints is the length of a low-discrepancy sequence.
const MaxPoints = 1<<32 - 1

// Randomization makes each point of a sequence uniform on the cube, and keeps
// the set even.
type Randomization string

// The randomisations.
const (
	// None leaves a sequence as it is, less its first point, the origin.
	None Randomization = "none"
	// Shift adds one uniform point to all, modulo 1 (Cranley and Patterson).
	Shift Randomization = "shift"
	// Scramble multiplies the digits by a random lower-triangular matrix and
	// adds random digits (Matoušek). It has the variance of Owen's scrambling.
	Scramble Randomization = "scramble"
)

// skipped returns the number of leading points that are left out.
func (r Randomization) skipped() uint64 {
	if r == None {
		return 1
	}
	return 0
}

// randomizer returns the numbers that randomise a coordinate. They sit at the
// far end of the stream, where no simulated path reaches.
func randomizer(s random.Stream, dim int) random.Sequence {
	return s.Path(random.MaxPaths - 1 - uint64(dim))
}

// word returns a binary fraction with 52 random bits.
func word(q *random.Sequence) uint64 { return uint64(q.Uniform()*0x1p52) << 12 }

// unit returns the centre of the cell of width 2⁻⁵² that holds x/2⁶⁴.
func unit(x uint64) float64 {
	const one = 0x3ff << 52
	return math.Float64frombits(x>>12|one) - (1 - 0x1p-53)
}

// inside moves a number that rounding left on an end of [0, 1] off it.
func inside(u float64) float64 {
	if u >= 1 {
		return 1 - 0x1p-53
	}
	if u <= 0 {
		return 0x1p-53
	}
	return u
}

// Random returns the independent points of a stream.
func Random(s random.Stream) Points { return independent{s} }

type independent struct{ stream random.Stream }

func (p independent) Fill(dst []float64, first uint64, dim int) { p.stream.Uniforms(dst, first, dim) }
