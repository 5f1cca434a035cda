// Package simd has the vector kernels. Each has a pure-Go twin that gives the
// same bits, and which also takes whatever the assembly leaves.
package simd

import "mcexp/numerics/expr"

//go:generate go run -C gen .

// Set is an instruction set. Later sets are wider.
type Set uint8

// The instruction sets.
const (
	Off Set = iota
	NEON
	AVX2
	AVX512
)

// lanes returns the number of doubles in a register.
func (s Set) lanes() int { return 1 << s }

// Active is the set in use, one of Available. Package vec applies the user's cap.
var Active = Available[len(Available)-1]

// Kernel names a routine. An elementwise one is an operation, above three bits
// that say which operands are vectors; the others are single values.
type Kernel uint16

// The kernels that are not elementwise borrow the places of the leaves of a tree.
const (
	philoxKernel Kernel = iota
	sumKernel
	powersKernel
	crossKernel
	nearestKernel // plus the dimension
)

// Shape says which operands are vectors.
type Shape uint8

// The bits of a Shape.
const (
	A Shape = 1 << iota
	B
	C
)

// Elementwise returns the kernel that applies op to operands of a shape.
func Elementwise(op expr.Op, vectors Shape) Kernel { return Kernel(op)<<3 | Kernel(vectors) }
