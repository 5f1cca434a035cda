package random

import (
	"mcexp/numerics/internal/simd"
	"mcexp/numerics/portable"
	"mcexp/numerics/vec"
)

// The limits of an address: each part is at least 0 and below its limit.
// Callers check their input; an address beyond a limit panics, since it would
// otherwise repeat the numbers of another.
const (
	MaxPaths      = 1 << 48
	MaxDraws      = 1 << 32
	MaxReplicates = 1 << 24
	MaxLevels     = 1 << 8
)

const beyondLimits = "random: a level, replicate, path or draw is beyond its limit"

// These bits of word 2 set apart the counters of Path and of Branch.
const (
	sequential = 1 << 24
	branching  = 1 << 25
)

// counter packs an address into a Philox counter; the seed is the key. The
// index is a path, or a pair of paths.
func (s Stream) counter(index uint64, draw uint32) simd.Counter {
	if index >= MaxPaths || uint(s.Level) >= MaxLevels || uint(s.Replicate) >= MaxReplicates {
		panic(beyondLimits)
	}
	return simd.Counter{W0: draw, W1: uint32(index), W2: uint32(s.Purpose)<<16 | uint32(index>>32), W3: uint32(s.Replicate)<<8 | uint32(s.Level)}
}

// Branch returns the i-th of MaxPaths streams that are independent of s and of
// each other. Its seed is one Philox output, so branches may branch again.
func (s Stream) Branch(i int) Stream {
	c := s.counter(uint64(i), 0)
	c.W2 |= branching
	high, low, _, _ := simd.Philox(c, s.Seed)
	s.Seed = uint64(high)<<32 | uint64(low)
	return s
}

// Uniforms sets dst[i] to the uniform number of path first+i: one of the 2⁵²
// odd multiples of 2⁻⁵³ in (0, 1). It is fastest when first and len(dst) are
// multiples of 32.
func (s Stream) Uniforms(dst []float64, first uint64, draw int) {
	if uint64(draw) >= MaxDraws || first > MaxPaths-uint64(len(dst)) {
		panic(beyondLimits)
	}
	// Paths p and p+8 of each group share a counter, whose low word carries
	// once in span paths.
	const group, span = simd.Group, 1 << 33
	for len(dst) > 0 {
		c := s.counter(first/group*(group/2), uint32(draw))
		n := int(min(uint64(len(dst)/group*group), span-first%span))
		if n > 0 && first%group == 0 {
			simd.Uniforms(dst[:n], c, s.Seed)
		} else {
			var whole [group]float64
			simd.Uniforms(whole[:], c, s.Seed)
			n = copy(dst, whole[first%group:])
		}
		dst, first = dst[n:], first+uint64(n)
	}
}

// Normals sets dst[i] to the normal quantile of what Uniforms gives.
func (s Stream) Normals(dst []float64, first uint64, draw int) {
	s.Uniforms(dst, first, draw)
	vec.NormInv(dst, dst)
}

// Sequence gives the successive numbers of one path, for samplers that do not
// know how many they need. They are independent of Uniforms and Normals, and
// repeat after 2·MaxDraws.
type Sequence struct {
	counter simd.Counter
	seed    uint64
	spare   float64 // the second number of the last counter, or 0 once used
}

// Path returns the start of a path's sequence.
func (s Stream) Path(path uint64) Sequence {
	c := s.counter(path, 0)
	c.W2 |= sequential
	return Sequence{counter: c, seed: s.Seed}
}

// Uniform returns the next number, uniform in (0, 1).
func (q *Sequence) Uniform() (u float64) {
	u, q.spare = q.spare, 0
	if u == 0 {
		u, q.spare = simd.Pair(q.counter, q.seed)
		q.counter.W0++
	}
	return u
}

// Normal returns the normal quantile of the next number.
func (q *Sequence) Normal() float64 { return portable.NormInv(q.Uniform()) }
