package expr

import "math"

// Derivative returns the operator Σ direction[x]·∂/∂x. It works in forward
// mode, so a derivative along any direction is about as large as its tree.
//
// A kink takes a one-sided derivative, and a jump 0. A root or power has
// derivative 0 at 0, so that b·b′ is finite for b = √max(x, 0).
func Derivative(direction Bindings) func(*Node) *Node { return DerivativeHolding(direction, nil) }

// DerivativeHolding is Derivative with the held subtrees taken as constant.
func DerivativeHolding(direction Bindings, held []*Node) func(*Node) *Node {
	memo := map[ID]*Node{}
	for _, n := range held {
		memo[n.id] = Zero
	}
	var derive func(*Node) *Node
	derive = func(n *Node) *Node {
		d, ok := memo[n.id]
		if ok {
			return d
		}
		d = Zero
		if len(n.args) > 0 {
			d = chain(n, Map(n.args, derive))
		} else if v := direction[n.name]; v != nil {
			d = v
		}
		memo[n.id] = d
		return d
	}
	return derive
}

// chain returns the derivative of n from those of its operands.
func chain(n *Node, d []*Node) *Node {
	a := n.args
	switch n.op {
	case OpKeep:
		return Keep(d[0])
	case OpAdd:
		return add(d[0], d[1])
	case OpMul:
		return add(Mul(d[0], a[1]), Mul(a[0], d[1]))
	case OpFMA:
		return Add(d[2], Mul(d[0], a[1]), Mul(a[0], d[1]))
	case OpDiv:
		return Div(Sub(d[0], Mul(n, d[1])), a[1])
	case OpMin:
		return Select(Less(a[0], a[1]), d[0], d[1])
	case OpMax:
		return Select(Less(a[1], a[0]), d[0], d[1])
	case OpSelect:
		return Select(a[0], d[1], d[2])
	case OpPow:
		return Select(a[0], Mul(n, add(Div(Mul(a[1], d[0]), a[0]), Mul(Log(a[0]), d[1]))), Zero)
	case OpSqrt:
		return Select(a[0], Div(Scale(0.5, d[0]), n), Zero)
	case OpAbs:
		return Select(Less(a[0], Zero), Neg(d[0]), d[0])
	case OpExp:
		return Mul(n, d[0])
	case OpLog:
		return Div(d[0], a[0])
	case OpSin:
		return Mul(Cos(a[0]), d[0])
	case OpCos:
		return Neg(Mul(Sin(a[0]), d[0]))
	case OpNormCDF:
		return Mul(NormPDF(a[0]), d[0])
	case OpNormInv:
		return Div(d[0], NormPDF(n))
	case OpExpm1:
		return Mul(Exp(a[0]), d[0])
	case OpLog1p:
		return Div(d[0], add(One, a[0]))
	case OpSinh:
		return Mul(Cosh(a[0]), d[0])
	case OpCosh:
		return Mul(Sinh(a[0]), d[0])
	case OpTanh: // in the tails 1 − tanh² cancels, and the derivative of 1/cosh² overflows
		return Mul(Square(build(OpSech, a[0])), d[0])
	case OpSech:
		return Neg(Mul(n, Tanh(a[0]), d[0]))
	case OpTan:
		return Mul(add(One, Square(n)), d[0])
	case OpAtan:
		return Div(d[0], add(One, Square(a[0])))
	case OpErf:
		return Mul(Scale(2/math.SqrtPi, Exp(Neg(Square(a[0])))), d[0])
	case OpGamma:
		return Mul(n, build(OpPolygamma, a[0], Zero), d[0])
	case OpPolygamma:
		return Mul(build(OpPolygamma, a[0], add(a[1], One)), d[0])
	default:
		return Zero
	}
}
