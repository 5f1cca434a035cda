package simd

import "golang.org/x/sys/cpu"

// Available lists the sets that this processor runs, slowest first.
var Available = func() []Set {
	switch x := cpu.X86; {
	case !x.HasAVX2 || !x.HasFMA:
		return []Set{Off}
	case !x.HasAVX512F || !x.HasAVX512DQ || !x.HasAVX512VL:
		return []Set{Off, AVX2}
	}
	return []Set{Off, AVX2, AVX512}
}()

// call runs a kernel that is in no table, and returns how many of n elements it has left.
func call(k Kernel, dst, a, b, c *float64, n int) (left int) {
	switch Active {
	case AVX512:
		return callAVX512(k, dst, a, b, c, n)
	case AVX2:
		return callAVX2(k, dst, a, b, c, n)
	default:
		return n
	}
}

var tables = [...]*table{AVX2: &tableAVX2, AVX512: &tableAVX512}
