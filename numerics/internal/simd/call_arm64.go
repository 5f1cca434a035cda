package simd

// Available lists the sets that this processor runs, slowest first.
var Available = []Set{Off, NEON}

// call runs a kernel that is in no table, and returns how many of n elements it has left.
func call(k Kernel, dst, a, b, c *float64, n int) (left int) {
	if Active == Off {
		return n
	}
	return callNEON(k, dst, a, b, c, n)
}

var tables = [...]*table{NEON: &tableNEON}
