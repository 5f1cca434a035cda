package scheme

import "mcexp/numerics/expr"

// The notation of a typed scheme, for the built-in ones that are defined in it.
var (
	typedT, typedH = expr.Var("t"), expr.Var("h")
	typedX, typedY = expr.Var("x"), expr.Var("y")
	typedDW        = expr.Var("dW")
	typedJ, typedK = expr.Var("j"), expr.Var("k")
	driftAtStart   = expr.Call("drift", typedX)
	shockAtStart   = expr.Call("diffusion", typedX, typedDW)
	// itoCorrection is Σ L^j b_j.
	itoCorrection = expr.Call("sum_over", typedJ, expr.Call("L", typedJ, expr.Call("column", typedX, typedJ)))
)

func list(formulas ...*expr.Node) []*expr.Node { return formulas }
