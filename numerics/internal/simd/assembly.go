//go:build amd64 || arm64

package simd

import "mcexp/numerics/internal/coef"

// The assembly reads these by name, and relies on their lengths.
//
//nolint:unused // the linter does not read assembly
var (
	expTerms [12]float64 = coef.Exp
	logTerms [7]float64  = coef.Log
	millsP   [10]float64 = coef.MillsP
	millsQ   [11]float64 = coef.MillsQ
)

// table has the address of each threaded kernel, and 0 for the others. Such a
// kernel takes its arguments in registers, so only assembly can call it.
type table [tableSize]uintptr

// tableSize is the first kernel that cannot be threaded.
const tableSize = 256

//go:noescape
func enter(address uintptr, dst, a, b, c *float64, n int) (left int)

//go:noescape
func thread(t *table, code []Instruction, memory []float64) (left int)

// elementwise runs a kernel's assembly on n ≤ Lanes elements, and returns how
// many it has left.
func elementwise(k Kernel, dst, a, b, c *float64, n int) (left int) {
	switch {
	case k == normInvKernel:
		return call(k, dst, a, &coef.Quantile[0][0], c, n)
	case Active == Off || k >= tableSize || tables[Active][k] == 0:
		return n
	}
	return enter(tables[Active][k], dst, a, b, c, n)
}

// runAssembly runs code up to a kernel that is not in the table, and returns
// how many instructions it has left.
func runAssembly(code []Instruction, memory []float64) (left int) {
	if Active == Off {
		return len(code)
	}
	return thread(tables[Active], code, memory)
}
