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
	rest := func(x []float64, vector Shape, from int) []float64 {
		if Shape(k)&vector == 0 {
			return x
		}
		return x[from:len(dst):len(x)]
	}
	for from := 0; from < len(dst); from += Lanes {
		n := min(Lanes, len(dst)-from)
		left := call(k, &dst[from], &rest(a, A, from)[0], &rest(b, B, from)[0], &rest(c, C, from)[0], n)
		if at := from + n - left; left > 0 {
			twin(k, dst[at:at+left], rest(a, A, at), rest(b, B, at), rest(c, C, at))
		}
	}
}

// Instruction applies a kernel to places in a machine's memory.
type Instruction struct {
	Kernel       Kernel
	Dst, A, B, C int32
}

// caller is call for one set. It saves a branch and a call for each kernel, but
// its arguments escape to the heap.
type caller func(k Kernel, dst, a, b, c *float64, n int) (left int)

// Run runs code on vectors of Lanes elements, which must lie within memory.
func Run(code []Instruction, memory []float64) {
	call := callers[Active]
	for n := range code {
		i := &code[n]
		b := &memory[i.B]
		if i.Kernel == normInvKernel {
			b = &coef.Quantile[0][0]
		}
		// The assembly takes all of a whole vector, or none.
		if call(i.Kernel, &memory[i.Dst], &memory[i.A], b, &memory[i.C], Lanes) != 0 {
			twin(i.Kernel, memory[i.Dst:i.Dst+Lanes], memory[i.A:], memory[i.B:], memory[i.C:])
		}
	}
}
