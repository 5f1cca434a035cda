package simd

import "mcexp/numerics/expr"

// Lanes is the length of the vectors in Run.
const Lanes = 256

// block is a multiple of what any elementwise kernel takes at once.
const block = 32

const normInvKernel = Kernel(expr.OpNormInv)<<3 | Kernel(A)

// Apply sets dst[i] to the kernel's operation on a, b and c. A vector operand
// has at least len(dst) elements and may be dst itself; any other has one.
func Apply(k Kernel, dst, a, b, c []float64) {
	rest := func(x []float64, vector Shape, from int) []float64 {
		if Shape(k)&vector == 0 {
			return x
		}
		return x[from:len(dst):len(x)]
	}
	for from := 0; from < len(dst); from += Lanes {
		n := min(Lanes, len(dst)-from)
		left := elementwise(k, &dst[from], &rest(a, A, from)[0], &rest(b, B, from)[0], &rest(c, C, from)[0], n)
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

// Run runs code on vectors of Lanes elements, which must lie within memory.
func Run(code []Instruction, memory []float64) {
	apply := Apply
	if Active == Off {
		apply = twin
	}
	for ; len(code) > 0; code = code[1:] {
		code = code[len(code)-runAssembly(code, memory):]
		if len(code) == 0 {
			break
		}
		i := &code[0]
		apply(i.Kernel, memory[i.Dst:i.Dst+Lanes], memory[i.A:], memory[i.B:], memory[i.C:])
	}
}
