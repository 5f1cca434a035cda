//go:build !amd64 && !arm64

package simd

// Available lists the sets that this processor runs.
var Available = []Set{Off}

// These leave everything to the twins.

func call(_ Kernel, _, _, _, _ *float64, n int) (left int)        { return n }
func elementwise(_ Kernel, _, _, _, _ *float64, n int) (left int) { return n }
func runAssembly(code []Instruction, _ []float64) (left int)      { return len(code) }
