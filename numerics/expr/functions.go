package expr

import "math"

// Min returns the smaller of a and b.
func Min(a, b *Node) *Node { return extreme(OpMin, a, b) }

// Max returns the larger of a and b.
func Max(a, b *Node) *Node { return extreme(OpMax, a, b) }

func extreme(op Op, a, b *Node) *Node {
	if a.id == b.id {
		return a
	}
	return build(op, a, b)
}

// Positive returns max(a, 0).
func Positive(a *Node) *Node { return Max(a, Zero) }

// Less returns 1 where a < b, and 0 elsewhere.
func Less(a, b *Node) *Node { return build(OpLess, a, b) }

// Not returns 1 − a, the complement of an indicator.
func Not(a *Node) *Node { return Sub(One, a) }

// Select returns yes where cond is not 0, and no elsewhere.
func Select(cond, yes, no *Node) *Node {
	switch {
	case cond.Is(0) || yes.id == no.id:
		return no
	case cond.op == OpConst && !math.IsNaN(cond.value):
		return yes
	}
	return build(OpSelect, cond, yes, no)
}

// Pow returns a^b. Whole and half powers up to 64 use products and roots, so
// a whole power allows a negative base.
func Pow(a, b *Node) *Node {
	p, ok := b.Value()
	switch {
	case !ok || math.Abs(p) > 64 || 2*p != math.Floor(2*p):
		return build(OpPow, a, b)
	case p < 0:
		return Div(One, Pow(a, Const(-p)))
	case p == 0:
		return One
	case p != math.Floor(p):
		return Mul(Pow(a, Const(p-0.5)), Sqrt(a))
	case int(p)%2 == 1:
		return Mul(Pow(a, Const(p-1)), a)
	}
	return Square(Pow(a, Const(p/2)))
}

// Square returns a².
func Square(a *Node) *Node { return Mul(a, a) }

// Sqrt returns √a.
func Sqrt(a *Node) *Node { return build(OpSqrt, a) }

// Abs returns |a|.
func Abs(a *Node) *Node { return build(OpAbs, a) }

// Floor returns ⌊a⌋.
func Floor(a *Node) *Node { return build(OpFloor, a) }

// Exp returns e^a.
func Exp(a *Node) *Node { return build(OpExp, a) }

// Log returns ln a.
func Log(a *Node) *Node {
	if a.op == OpExp {
		return a.args[0]
	}
	return build(OpLog, a)
}

// Sin returns sin a.
func Sin(a *Node) *Node { return build(OpSin, a) }

// Cos returns cos a.
func Cos(a *Node) *Node { return build(OpCos, a) }

// NormCDF returns Φ(a), the standard normal distribution function.
func NormCDF(a *Node) *Node { return build(OpNormCDF, a) }

// NormPDF returns φ(a), the standard normal density.
func NormPDF(a *Node) *Node {
	return Scale(1/math.Sqrt2/math.SqrtPi, Exp(Scale(-0.5, Square(a))))
}

// NormInv returns Φ⁻¹(a).
func NormInv(a *Node) *Node { return build(OpNormInv, a) }

// Expm1 returns e^a − 1.
func Expm1(a *Node) *Node { return build(OpExpm1, a) }

// Log1p returns ln(1 + a).
func Log1p(a *Node) *Node { return build(OpLog1p, a) }

// Sinh returns sinh a.
func Sinh(a *Node) *Node { return build(OpSinh, a) }

// Cosh returns cosh a.
func Cosh(a *Node) *Node { return build(OpCosh, a) }

// Tanh returns tanh a.
func Tanh(a *Node) *Node { return build(OpTanh, a) }

// Tan returns tan a.
func Tan(a *Node) *Node { return build(OpTan, a) }

// Atan returns arctan a.
func Atan(a *Node) *Node { return build(OpAtan, a) }

// Erf returns the error function of a.
func Erf(a *Node) *Node { return build(OpErf, a) }

// Gamma returns Γ(a).
func Gamma(a *Node) *Node { return build(OpGamma, a) }
