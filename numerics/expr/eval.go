package expr

import (
	"math"

	"mcexp/numerics/portable"
)

// Apply evaluates one operation and defines its bits for every other
// evaluator. Unused operands are ignored; leaves, calls and tables give NaN.
func (op Op) Apply(a, b, c float64) float64 {
	switch op {
	case OpKeep:
		return a
	case OpAdd:
		return a + b
	case OpMul:
		return float64(a * b)
	case OpFMA:
		return math.FMA(a, b, c)
	case OpDiv:
		return a / b
	case OpMin:
		return choose(a, b, a < b, a, b)
	case OpMax:
		return choose(a, b, a > b, a, b)
	case OpLess:
		return choose(a, b, a < b, 1, 0)
	case OpSelect:
		return choose(a, a, a != 0, b, c)
	case OpPow:
		return portable.Pow(a, b)
	case OpSqrt:
		return math.Sqrt(a)
	case OpAbs:
		return math.Abs(a)
	case OpFloor:
		return math.Floor(a)
	case OpExp:
		return portable.Exp(a)
	case OpLog:
		return portable.Log(a)
	case OpSin:
		return portable.Sin(a)
	case OpCos:
		return portable.Cos(a)
	case OpNormCDF:
		return portable.NormCDF(a)
	case OpNormInv:
		return portable.NormInv(a)
	case OpExpm1:
		return portable.Expm1(a)
	case OpLog1p:
		return portable.Log1p(a)
	case OpSinh:
		return portable.Sinh(a)
	case OpCosh:
		return portable.Cosh(a)
	case OpTanh:
		return portable.Tanh(a)
	case OpSech:
		return portable.Sech(a)
	case OpTan:
		return portable.Tan(a)
	case OpAtan:
		return portable.Atan(a)
	case OpErf:
		return portable.Erf(a)
	case OpGamma:
		return portable.Gamma(a)
	case OpPolygamma:
		return portable.Polygamma(a, int(b))
	default:
		return math.NaN()
	}
}

// choose returns yes or no, or NaN if a or b is one.
func choose(a, b float64, cond bool, yes, no float64) float64 {
	switch {
	case math.IsNaN(a) || math.IsNaN(b):
		return math.NaN()
	case cond:
		return yes
	}
	return no
}

// Eval returns the value of n, given those of its variables and scalars. It
// is the slow reference; package program is the fast one.
func Eval(n *Node, lookup func(name string) float64) float64 {
	values := map[ID]float64{}
	Walk(func(m *Node) {
		var v [3]float64
		for i, a := range m.args[:min(3, len(m.args))] {
			v[i] = values[a.id]
		}
		switch m.op {
		case OpConst:
			values[m.id] = m.value
		case OpVar, OpScalar:
			values[m.id] = lookup(m.name)
		case OpEntry, OpInterval:
			values[m.id] = m.table.At(m.op, v[0])
		default:
			values[m.id] = m.op.Apply(v[0], v[1], v[2])
		}
	}, n)
	return values[n.id]
}
