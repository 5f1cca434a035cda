package simd

import (
	"math"
	"unsafe"
)

// Philox4x32-10's multipliers and key increments.
const (
	m0, m1 = 0xD2511F53, 0xCD9E8D57
	w0, w1 = 0x9E3779B9, 0xBB67AE85
)

// Counter is the input of Philox.
type Counter struct{ W0, W1, W2, W3 uint32 }

func round(c0, c1, c2, c3, k0, k1 uint32) (_, _, _, _ uint32) {
	p, q := uint64(c0)*m0, uint64(c2)*m1
	return uint32(q>>32) ^ (c1 ^ k0), uint32(q), uint32(p>>32) ^ (c3 ^ k1), uint32(p)
}

// Philox is Philox4x32-10, as Salmon, Moraes, Dror and Shaw define it.
func Philox(c Counter, key uint64) (c0, c1, c2, c3 uint32) {
	c0, c1, c2, c3 = c.W0, c.W1, c.W2, c.W3
	k0, k1 := uint32(key), uint32(key>>32)
	for range 10 {
		c0, c1, c2, c3 = round(c0, c1, c2, c3, k0, k1)
		k0, k1 = k0+w0, k1+w1
	}
	return c0, c1, c2, c3
}

// uniform maps 52 bits m to (m + ½)/2⁵², exactly. It is never 0, ½ or 1.
func uniform(m uint64) float64 {
	return math.Float64frombits(m&(1<<52-1)|1023<<52) - (1 - 0x1p-53)
}

// Pair returns the two uniform numbers of one counter.
func Pair(c Counter, key uint64) (first, second float64) {
	c0, c1, c2, c3 := Philox(c, key)
	return uniform(uint64(c0)<<32 | uint64(c1)), uniform(uint64(c2)<<32 | uint64(c3))
}

// Group is the length of what eight counters give: the first number of each
// one's Pair, then the second.
const Group = 16

// schedule serves counters that differ in word 1 alone. Half of the first four
// rounds is then the same for all, and is folded into their keys. Each word is
// there twice, so that a 64-bit broadcast suits any width of lane.
type schedule struct {
	keys  [18]uint64
	first uint64 // word 1 of the first counter
}

func twice(w uint32) uint64 { return uint64(w) * (1<<32 + 1) }

func (s *schedule) set(c Counter, key uint64) {
	k0, k1 := uint32(key), uint32(key>>32)
	x, c1, c2, c3 := round(c.W0, 0, c.W2, c.W3, k0, k1)
	s.first, s.keys[0] = twice(c.W1), twice(x)
	c0, c1, x, _ := round(0, c1, c2, c3, k0+w0, k1+w1)
	s.keys[1] = twice(x)
	k0, k1 = k0+w0+w0, k1+w1+w1
	x, _, y, c3 := round(c0, c1, 0, 0, k0, k1)
	s.keys[2], s.keys[3] = twice(x), twice(y)
	for i := 4; i < len(s.keys)-1; i += 2 {
		k0, k1 = k0+w0, k1+w1
		s.keys[i], s.keys[i+1] = twice(k0), twice(k1)
	}
	s.keys[5] ^= twice(c3)
}

// Uniforms fills whole groups from the counters that count up from c in word 1,
// which must not overflow.
func Uniforms(dst []float64, c Counter, key uint64) {
	var s schedule
	s.set(c, key)
	if call(philoxKernel, &dst[0], (*float64)(unsafe.Pointer(&s)), nil, nil, len(dst)) != 0 {
		s.twin(dst)
	}
}

// twin is the generator in pure Go. It holds words 0 and 1 in q and words 2 and
// 3 in p. It runs two counters at once, since more would spill registers, and the
// rounds are written out, since the compiler unrolls no loop.
func (s *schedule) twin(dst []float64) {
	var k [len(s.keys)]uint64
	for i, w := range s.keys {
		k[i] = w << 32
	}
	for counter, key := uint32(s.first), uint32(s.keys[0]); len(dst) >= Group; dst = dst[Group:] {
		for i := 0; i < Group/2; i, counter = i+2, counter+2 {
			p, pp := uint64(counter^key)*m0, uint64((counter+1)^key)*m0
			q, qq := (p^k[1])>>32*m1^k[2], (pp^k[1])>>32*m1^k[2]
			p, pp = p<<32^k[3], pp<<32^k[3]
			q, p = p>>32*m1^(q<<32^k[4]), q>>32*m0^(p<<32^k[5])
			qq, pp = pp>>32*m1^(qq<<32^k[4]), qq>>32*m0^(pp<<32^k[5])
			q, p = p>>32*m1^(q<<32^k[6]), q>>32*m0^(p<<32^k[7])
			qq, pp = pp>>32*m1^(qq<<32^k[6]), qq>>32*m0^(pp<<32^k[7])
			q, p = p>>32*m1^(q<<32^k[8]), q>>32*m0^(p<<32^k[9])
			qq, pp = pp>>32*m1^(qq<<32^k[8]), qq>>32*m0^(pp<<32^k[9])
			q, p = p>>32*m1^(q<<32^k[10]), q>>32*m0^(p<<32^k[11])
			qq, pp = pp>>32*m1^(qq<<32^k[10]), qq>>32*m0^(pp<<32^k[11])
			q, p = p>>32*m1^(q<<32^k[12]), q>>32*m0^(p<<32^k[13])
			qq, pp = pp>>32*m1^(qq<<32^k[12]), qq>>32*m0^(pp<<32^k[13])
			q, p = p>>32*m1^(q<<32^k[14]), q>>32*m0^(p<<32^k[15])
			qq, pp = pp>>32*m1^(qq<<32^k[14]), qq>>32*m0^(pp<<32^k[15])
			q, p = p>>32*m1^(q<<32^k[16]), q>>32*m0^(p<<32^k[17])
			qq, pp = pp>>32*m1^(qq<<32^k[16]), qq>>32*m0^(pp<<32^k[17])
			dst[i], dst[i+1], dst[i+8], dst[i+9] = uniform(q), uniform(qq), uniform(p), uniform(pp)
		}
	}
}
