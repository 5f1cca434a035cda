package vec

import (
	"fmt"
	"os"
	"slices"

	"mcexp/numerics/internal/simd"
)

// Set is an instruction set, by its name in MCEXP_SIMD.
type Set string

// The instruction sets.
const (
	Off    Set = "off" // pure Go
	NEON   Set = "neon"
	AVX2   Set = "avx2"
	AVX512 Set = "avx512"
)

const variable = "MCEXP_SIMD"

var names = []Set{simd.Off: Off, simd.NEON: NEON, simd.AVX2: AVX2, simd.AVX512: AVX512}

func init() { Use(Set(os.Getenv(variable))) }

// Available lists the sets that this processor runs, slowest first.
func Available() []Set {
	var sets []Set
	for _, s := range simd.Available {
		sets = append(sets, names[s])
	}
	return sets
}

// Active returns the set in use.
func Active() Set { return names[simd.Active] }

// Use switches to the widest available set that is no wider than limit, and
// returns a function that switches back. An unknown limit changes nothing. It
// is for tests: nothing may be computing meanwhile.
func Use(limit Set) (restore func()) {
	previous := simd.Active
	for _, s := range simd.Available {
		if int(s) <= slices.Index(names, limit) {
			simd.Active = s
		}
	}
	return func() { simd.Active = previous }
}

// CheckEnvironment reports a value of MCEXP_SIMD that names no set.
func CheckEnvironment() error {
	if s := Set(os.Getenv(variable)); s != "" && !slices.Contains(names, s) {
		return fmt.Errorf("%s is %q; set it to off, neon, avx2 or avx512, or unset it", variable, s)
	}
	return nil
}
