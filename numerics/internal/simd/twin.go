package simd

import (
	"math"

	"mcexp/numerics/expr"
	"mcexp/numerics/internal/coef"
	"mcexp/numerics/portable"
)

// twin is Apply in pure Go. The common kernels have loops of their own.
func twin(k Kernel, dst, a, b, c []float64) {
	op, shape := expr.Op(k>>3), Shape(k&7)
	if shape&(A|B) == B && (op == expr.OpAdd || op == expr.OpMul || op == expr.OpFMA) {
		a, b, shape = b, a, shape^(A|B)
	}
	switch {
	case op == expr.OpKeep && shape == A:
		copy(dst, a)
	case op == expr.OpAdd && shape != 0:
		add(dst, a, b, shape)
	case op == expr.OpMul && shape != 0:
		multiply(dst, a, b, shape)
	case op == expr.OpFMA && shape&A != 0:
		multiplyAdd(dst, a, b, c, shape)
	case op == expr.OpMax && shape == A && !math.IsNaN(b[0]):
		atLeast(dst, a, b[0])
	case op == expr.OpSqrt && shape == A:
		for i, x := range a[:len(dst)] {
			dst[i] = math.Sqrt(x)
		}
	case op == expr.OpNormInv && shape == A:
		normInv(dst, a)
	default:
		general(op, dst, a, b, c, shape)
	}
}

// mask returns what turns an element's index into that of an operand.
func (s Shape) mask(operand Shape) int {
	if s&operand == 0 {
		return 0
	}
	return -1
}

func general(op expr.Op, dst, a, b, c []float64, shape Shape) {
	ma, mb, mc := shape.mask(A), shape.mask(B), shape.mask(C)
	switch op {
	case expr.OpKeep:
		for i := range dst {
			dst[i] = a[i&ma]
		}
	case expr.OpMin, expr.OpMax:
		// Go's min has no branch to mispredict, but it orders the two zeros.
		sign := 1.0
		if op == expr.OpMax {
			sign = -1
		}
		for i := range dst {
			x, y := a[i&ma], b[i&mb]
			if x != y {
				y = sign * min(sign*x, sign*y)
			}
			dst[i] = y
		}
	default:
		for i := range dst {
			dst[i] = op.Apply(a[i&ma], b[i&mb], c[i&mc])
		}
	}
}

func add(dst, a, b []float64, shape Shape) {
	if a = a[:len(dst)]; shape == A {
		y := b[0]
		for i, x := range a {
			dst[i] = x + y
		}
		return
	}
	for i, y := range b[:len(a)] {
		dst[i] = a[i] + y
	}
}

func multiply(dst, a, b []float64, shape Shape) {
	if a = a[:len(dst)]; shape == A {
		y := b[0]
		for i, x := range a {
			dst[i] = x * y
		}
		return
	}
	for i, y := range b[:len(a)] {
		dst[i] = a[i] * y
	}
}

func multiplyAdd(dst, a, b, c []float64, shape Shape) {
	a = a[:len(dst)]
	switch y, z := b[0], c[0]; shape {
	case A:
		for i, x := range a {
			dst[i] = math.FMA(x, y, z)
		}
	case A | B:
		for i, y := range b[:len(a)] {
			dst[i] = math.FMA(a[i], y, z)
		}
	case A | C:
		for i, z := range c[:len(a)] {
			dst[i] = math.FMA(a[i], y, z)
		}
	default:
		b = b[:len(a)]
		for i, z := range c[:len(a)] {
			dst[i] = math.FMA(a[i], b[i], z)
		}
	}
}

// atLeast chooses between integers, which needs no branch.
func atLeast(dst, a []float64, floor float64) {
	low := math.Float64bits(floor)
	for i, x := range a[:len(dst)] {
		bits := math.Float64bits(x)
		if x <= floor {
			bits = low
		}
		dst[i] = math.Float64frombits(bits)
	}
}

// normInv is portable.NormInv without the cost of a call for each value.
func normInv(dst, p []float64) {
	for i, p := range p[:len(dst)] {
		s := float64(p * (1 - p))
		n := math.Float64bits(s)
		row := n>>48 - (1023-54)<<4
		if row >= uint64(len(coef.Quantile)) {
			dst[i] = portable.NormInv(p)
			continue
		}
		c, t := &coef.Quantile[row], s-math.Float64frombits(n>>48<<48)
		r := math.FMA(math.FMA(math.FMA(c[7], t, c[6]), t, c[5]), t, c[4])
		dst[i] = (p - 0.5) * math.FMA(math.FMA(math.FMA(math.FMA(r, t, c[3]), t, c[2]), t, c[1]), t, c[0])
	}
}
