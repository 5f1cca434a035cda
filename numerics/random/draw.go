package random

import (
	"mcexp/numerics/portable"
	"mcexp/numerics/vec"
)

// The limits of an address: each part is at least 0 and below its limit.
const (
	MaxPaths      = 1 << 48
	MaxDraws      = 1 << 32
	MaxReplicates = 1 << 24
	MaxLevels     = 1 << 8
)

func (s Stream) at(space, path, draw uint64) float64 {
	c := [4]uint32{uint32(path), uint32(draw), uint32(path>>32) | uint32(s.Purpose)<<16 | uint32(space)<<24, uint32(s.Replicate)<<8 | uint32(s.Level)}
	k0, k1 := uint32(s.Seed), uint32(s.Seed>>32)
	for range 10 {
		p, q := uint64(c[0])*0xD2511F53, uint64(c[2])*0xCD9E8D57
		c = [4]uint32{uint32(q>>32) ^ c[1] ^ k0, uint32(q), uint32(p>>32) ^ c[3] ^ k1, uint32(p)}
		k0, k1 = k0+0x9E3779B9, k1+0xBB67AE85
	}
	return float64(float64((uint64(c[0])<<32|uint64(c[1]))>>11|1) * 0x1p-53)
}

// Uniforms sets dst[i] to the uniform number in (0, 1) of path first+i.
func (s Stream) Uniforms(dst []float64, first uint64, draw int) {
	for i := range dst {
		dst[i] = s.at(0, first+uint64(i), uint64(draw))
	}
}

// Normals sets dst[i] to the normal quantile of what Uniforms gives.
func (s Stream) Normals(dst []float64, first uint64, draw int) {
	s.Uniforms(dst, first, draw)
	vec.NormInv(dst, dst)
}

// Sequence gives the successive numbers of one path, for samplers that do not
// know how many they need. They are independent of Uniforms and Normals.
type Sequence struct {
	stream     Stream
	path, draw uint64
}

// Path returns the start of a path's sequence.
func (s Stream) Path(path uint64) Sequence { return Sequence{stream: s, path: path} }

// Uniform returns the next number, uniform in (0, 1).
func (q *Sequence) Uniform() float64 {
	q.draw++
	return q.stream.at(1, q.path, q.draw-1)
}

// Normal returns the normal quantile of the next number.
func (q *Sequence) Normal() float64 { return portable.NormInv(q.Uniform()) }
