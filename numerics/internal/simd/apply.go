package simd

import (
	"mcexp/numerics/expr"
	"mcexp/numerics/internal/coef"
)

// Lanes is the length of the vectors in Run.
const Lanes = 256

// block is a multiple of what any elementwise kernel takes at once.
const block = 32

const normInvKernel = Kernel(expr.OpNormInv)<<3 | Kernel(A)

// Apply sets dst[i] to the kernel's operation on a, b and c. A vector operand
// has at least len(dst) elements and may be dst itself; any other has one.
func Apply(k Kernel, dst, a, b, c []float64) {
	if k == normInvKernel {
		b = coef.Quantile[0][:]
	}
	operand := func(x []float64, vector Shape, from, to int) []float64 {
		if Shape(k)&vector == 0 {
			return x
		}
		return x[from:to:len(x)]
	}
	for from, n := 0, len(dst); from < n; {
		to := n
		if Active != Off {
			from = n - call(k, &dst[from], &operand(a, A, from, n)[0], &operand(b, B, from, n)[0], &operand(c, C, from, n)[0], n-from)
			to = min(from+block, n)
		}
		if from < to {
			twin(k, dst[from:to], operand(a, A, from, to), operand(b, B, from, to), operand(c, C, from, to))
		}
		from = to
	}
}

// Instruction applies a kernel to places in a machine's memory.
type Instruction struct {
	Kernel       Kernel
	Dst, A, B, C int32
}

// Run runs code on vectors of Lanes elements, which must lie within memory.
func Run(code []Instruction, memory []float64) {
	for _, i := range code {
		left := Lanes
		if i.Kernel != normInvKernel {
			left = call(i.Kernel, &memory[i.Dst], &memory[i.A], &memory[i.B], &memory[i.C], Lanes)
		}
		if left != 0 { // no assembly, or assembly that may stop early
			Apply(i.Kernel, memory[i.Dst:i.Dst+Lanes], memory[i.A:], memory[i.B:], memory[i.C:])
		}
	}
}
