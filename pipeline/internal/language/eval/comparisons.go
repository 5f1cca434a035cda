package eval

import (
	"maps"
	"math"
	"slices"

	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"mcexp/numerics/expr"
)

// Tolerance is the relative distance within which two numbers are equal.
type Tolerance float64

// Rounding makes 0.1 + 0.2 equal to 0.3, and the time 5·(1/12) of a grid point
// equal to 5/12.
const Rounding Tolerance = 1e-12

// Comparison returns the rule of <, <=, >, >=, == or !=, and nil for any other
// operator. Of a < b, a == b and a > b, exactly one holds.
func (tol Tolerance) Comparison(op *hclsyntax.Operation) *Rule {
	var holds func(a, b *expr.Node) *expr.Node
	switch op {
	case hclsyntax.OpLessThan, hclsyntax.OpGreaterThanOrEqual:
		holds = tol.below
	case hclsyntax.OpGreaterThan, hclsyntax.OpLessThanOrEqual:
		holds = tol.above
	case hclsyntax.OpNotEqual, hclsyntax.OpEqual:
		holds = tol.differ
	default:
		return nil
	}
	if op == hclsyntax.OpLessThan || op == hclsyntax.OpGreaterThan || op == hclsyntax.OpNotEqual {
		return twoOperands(Truth, holds)
	}
	return twoOperands(Truth, func(a, b *expr.Node) *expr.Node { return expr.Not(holds(a, b)) })
}

// Equal reports whether a == b holds in the language.
func (tol Tolerance) Equal(a, b float64) bool {
	if a == b || !(math.Abs(a-b) <= 2*float64(tol)*math.Abs(b)) {
		return a == b // far from the edge, so no tree is needed
	}
	return tol.differ(expr.Const(a), expr.Const(b)).Is(0)
}

func (tol Tolerance) differ(a, b *expr.Node) *expr.Node {
	return expr.Max(tol.below(a, b), tol.above(a, b))
}

// below and above put the band of equal values round a constant if there is
// one, so that a comparison with it stays one operation.
func (tol Tolerance) below(a, b *expr.Node) *expr.Node {
	if isConstant(a) && !isConstant(b) {
		return tol.above(b, a)
	}
	low, _ := tol.band(a, b)
	return expr.Less(a, low)
}

func (tol Tolerance) above(a, b *expr.Node) *expr.Node {
	if isConstant(a) && !isConstant(b) {
		return tol.below(b, a)
	}
	_, high := tol.band(a, b)
	return expr.Less(high, a)
}

// band returns the ends of the interval in which a is equal to b.
func (tol Tolerance) band(a, b *expr.Node) (low, high *expr.Node) {
	if isExact(a) && isExact(b) {
		return b, b
	}
	smaller, larger := expr.Scale(1-float64(tol), b), expr.Scale(1+float64(tol), b)
	low, high = expr.Min(smaller, larger), expr.Max(smaller, larger)
	if isConstant(b) && !b.Is(0) {
		return low, high
	}
	margin := timeMargin(expr.Sub(a, b)) // for t − 5/12 < 0
	return expr.Sub(low, margin), expr.Add(high, margin)
}

func isConstant(n *expr.Node) bool { return n.Op() == expr.OpConst }

// isExact reports whether n is a whole number small enough to hold no rounding.
func isExact(n *expr.Node) bool {
	x, constant := n.Value()
	return constant && x == math.Floor(x) && math.Abs(x) <= 1<<53
}

// timeMargin returns Rounding·|t·∂x/∂t|: how far x moves within the rounding of
// a grid point's time. It is 0 unless x is a piecewise polynomial in t, since
// the derivative of any other function may be infinite where x is of use.
func timeMargin(x *expr.Node) *expr.Node {
	t := expr.Var("t")
	readsTime, polynomial := map[expr.ID]bool{t.ID(): true}, true
	expr.Walk(func(n *expr.Node) {
		if !slices.ContainsFunc(n.Args(), func(a *expr.Node) bool { return readsTime[a.ID()] }) {
			return
		}
		readsTime[n.ID()] = true
		switch n.Op() {
		case expr.OpAdd, expr.OpMul, expr.OpFMA, expr.OpMin, expr.OpMax, expr.OpAbs, expr.OpLess, expr.OpSelect, expr.OpFloor:
		case expr.OpDiv:
			polynomial = polynomial && !readsTime[n.Args()[1].ID()]
		default:
			polynomial = false
		}
	}, x)
	if !polynomial || !readsTime[x.ID()] {
		return expr.Zero
	}
	return expr.Scale(float64(Rounding), expr.Abs(expr.Derivative(expr.Bindings{t.Name(): t})(x)))
}

// same is == on any two values. Lists and objects are compared by element.
func same(a, b cty.Value) bool {
	x, aNumeric := AsFormula(a)
	y, bNumeric := AsFormula(b)
	if aNumeric && bNumeric {
		return x.ID() == y.ID() || isConstant(x) && isConstant(y) && Rounding.differ(x, y).Is(0)
	}
	if a.IsNull() || b.IsNull() || kind(a) != kind(b) {
		return a.IsNull() && b.IsNull()
	}
	if first, isList := AsList(a); isList {
		second, _ := AsList(b)
		return slices.EqualFunc(first, second, same)
	}
	if first, isObject := AsObject(a); isObject {
		second, _ := AsObject(b)
		return maps.EqualFunc(first, second, same)
	}
	return Text(a) == Text(b)
}

func kind(v cty.Value) string {
	if _, ok := AsList(v); ok {
		return "list"
	}
	return v.Type().FriendlyName()
}
