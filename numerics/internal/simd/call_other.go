//go:build !amd64 && !arm64

package simd

// Available lists the sets that this processor runs.
var Available = []Set{Off}

// call leaves all n elements to the twin.
func call(_ Kernel, _, _, _, _ *float64, n int) (left int) { return n }

var callers = [...]caller{Off: call}
