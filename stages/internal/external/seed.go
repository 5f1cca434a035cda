package external

import (
	"encoding/binary"
	"fmt"

	"mcexp/numerics/random"
	"mcexp/results"
)

// seedBits is the size of a seed, which every language's generator takes.
const seedBits = 31

// seedOf maps an address below 2³¹ to a seed below 2³¹. For each stream this is
// a permutation, so two addresses never share a seed, as a hash would let them.
// Each step can be undone modulo 2³¹: adding a key, multiplying by an odd
// number, and folding the high bits into the low ones.
func seedOf(s random.Stream, address uint32) int64 {
	const mask, odd = 1<<seedBits - 1, 0x9e3779b1
	keys := results.Sum(fmt.Appendf(nil, "%d %d %d", s.Seed, s.Purpose, s.Replicate))
	x := address
	for round := range 4 {
		x = (x + binary.LittleEndian.Uint32(keys[4*round:])) * odd & mask
		x ^= x >> 15
	}
	return int64(x)
}
