package vec

import (
	"fmt"
	"os"
)

// Set is an instruction set, by its name in MCEXP_SIMD.
type Set string

// The instruction sets.
const (
	Off    Set = "off" // pure Go
	AVX2   Set = "avx2"
	AVX512 Set = "avx512"
)

// Available lists the sets that this processor runs, slowest first.
func Available() []Set { return []Set{Off} }

// Active returns the set in use.
func Active() Set { return Off }

// Use switches to an available set, for tests, and returns a function that
// switches back. Nothing may be computing meanwhile.
func Use(Set) (restore func()) { return func() {} }

// CheckEnvironment reports a value of MCEXP_SIMD that names no set.
func CheckEnvironment() error {
	switch s := Set(os.Getenv("MCEXP_SIMD")); s {
	case "", Off, AVX2, AVX512:
		return nil
	default:
		return fmt.Errorf("MCEXP_SIMD is %q; set it to off, avx2 or avx512, or unset it", s)
	}
}
