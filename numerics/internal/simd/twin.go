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
	case len(dst)%4 != 0:
		general(op, dst, a, b, c, shape)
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

// The arithmetic loops take four elements a turn, and leave none over.
type four = [4]float64

func add(dst, a, b []float64, shape Shape) {
	switch y := b[0]; shape {
	case A:
		for i := 0; i < len(dst)-3; i += 4 {
			d, a := (*four)(dst[i:i+4]), (*four)(a[i:i+4])
			d[0], d[1], d[2], d[3] = a[0]+y, a[1]+y, a[2]+y, a[3]+y
		}
	case A | B:
		for i := 0; i < len(dst)-3; i += 4 {
			d, a, b := (*four)(dst[i:i+4]), (*four)(a[i:i+4]), (*four)(b[i:i+4])
			d[0], d[1], d[2], d[3] = a[0]+b[0], a[1]+b[1], a[2]+b[2], a[3]+b[3]
		}
	}
}

func multiply(dst, a, b []float64, shape Shape) {
	switch y := b[0]; shape {
	case A:
		for i := 0; i < len(dst)-3; i += 4 {
			d, a := (*four)(dst[i:i+4]), (*four)(a[i:i+4])
			d[0], d[1], d[2], d[3] = a[0]*y, a[1]*y, a[2]*y, a[3]*y
		}
	case A | B:
		for i := 0; i < len(dst)-3; i += 4 {
			d, a, b := (*four)(dst[i:i+4]), (*four)(a[i:i+4]), (*four)(b[i:i+4])
			d[0], d[1], d[2], d[3] = a[0]*b[0], a[1]*b[1], a[2]*b[2], a[3]*b[3]
		}
	}
}

func multiplyAdd(dst, a, b, c []float64, shape Shape) {
	switch y, z := b[0], c[0]; shape {
	case A:
		for i := 0; i < len(dst)-3; i += 4 {
			d, a := (*four)(dst[i:i+4]), (*four)(a[i:i+4])
			d[0] = math.FMA(a[0], y, z)
			d[1] = math.FMA(a[1], y, z)
			d[2] = math.FMA(a[2], y, z)
			d[3] = math.FMA(a[3], y, z)
		}
	case A | B:
		for i := 0; i < len(dst)-3; i += 4 {
			d, a, b := (*four)(dst[i:i+4]), (*four)(a[i:i+4]), (*four)(b[i:i+4])
			d[0] = math.FMA(a[0], b[0], z)
			d[1] = math.FMA(a[1], b[1], z)
			d[2] = math.FMA(a[2], b[2], z)
			d[3] = math.FMA(a[3], b[3], z)
		}
	case A | C:
		for i := 0; i < len(dst)-3; i += 4 {
			d, a, c := (*four)(dst[i:i+4]), (*four)(a[i:i+4]), (*four)(c[i:i+4])
			d[0] = math.FMA(a[0], y, c[0])
			d[1] = math.FMA(a[1], y, c[1])
			d[2] = math.FMA(a[2], y, c[2])
			d[3] = math.FMA(a[3], y, c[3])
		}
	case A | B | C:
		for i := 0; i < len(dst)-3; i += 4 {
			d, a, b, c := (*four)(dst[i:i+4]), (*four)(a[i:i+4]), (*four)(b[i:i+4]), (*four)(c[i:i+4])
			d[0] = math.FMA(a[0], b[0], c[0])
			d[1] = math.FMA(a[1], b[1], c[1])
			d[2] = math.FMA(a[2], b[2], c[2])
			d[3] = math.FMA(a[3], b[3], c[3])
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
