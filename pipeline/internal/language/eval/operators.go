package eval

import (
	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"mcexp/numerics/expr"
)

func compares(op *hclsyntax.Operation) bool { return operators[op] == nil }

func (ev *evaluator) unary(e *hclsyntax.UnaryOpExpr) (cty.Value, *hcl.Diagnostic) {
	a, d := ev.operand(e.Val)
	if d != nil {
		return cty.NilVal, d
	}
	r := Operator(e.Op)
	return result(r.tree(a, nil), r.Gives == Truth, e)
}

func (ev *evaluator) binary(e *hclsyntax.BinaryOpExpr) (cty.Value, *hcl.Diagnostic) {
	if inner, ok := e.LHS.(*hclsyntax.BinaryOpExpr); ok && compares(inner.Op) && compares(e.Op) {
		return cty.NilVal, Errorf(e.Range(), "write a < x && x < b for a < x < b", "comparisons cannot be chained")
	}
	left, d := ev.value(e.LHS)
	if d != nil {
		return left, d
	}
	if t, ok := AsBool(left); ok && (t && e.Op == hclsyntax.OpLogicalOr || !t && e.Op == hclsyntax.OpLogicalAnd) {
		return left, nil
	}
	right, d := ev.value(e.RHS)
	if d != nil {
		return right, d
	}
	a, okA := AsFormula(left)
	b, okB := AsFormula(right)
	switch {
	case (!okA || !okB) && (e.Op == hclsyntax.OpEqual || e.Op == hclsyntax.OpNotEqual):
		return ev.compare(left, right, e)
	case !okA:
		return cty.NilVal, notNumber(left, e.LHS)
	case !okB:
		return cty.NilVal, notNumber(right, e.RHS)
	case b.Is(0) && (e.Op == hclsyntax.OpDivide || e.Op == hclsyntax.OpModulo):
		return cty.NilVal, Errorf(e.Range(), "use a divisor other than 0; for no bound, leave the attribute out or write a large number such as 1e300", "division by zero")
	}
	r := Operator(e.Op)
	return result(r.tree(a, b), r.Gives == Truth, e)
}

// compare evaluates == and != on what is not a number.
func (ev *evaluator) compare(a, b cty.Value, e *hclsyntax.BinaryOpExpr) (cty.Value, *hcl.Diagnostic) {
	if !a.IsNull() && !b.IsNull() && kind(a) != kind(b) {
		return cty.NilVal, Errorf(e.Range(), `compare like with like: a block with a block (scheme.euler), a string with a string ("put")`,
			"%s is never equal to %s", Describe(a), Describe(b))
	}
	return cty.BoolVal(same(a, b) == (e.Op == hclsyntax.OpEqual)), ev.spend(size(a, maxDepth)+size(b, maxDepth), e)
}

func (ev *evaluator) conditional(e *hclsyntax.ConditionalExpr) (cty.Value, *hcl.Diagnostic) {
	condition, d := ev.operand(e.Condition)
	if d != nil {
		return cty.NilVal, d
	}
	if x, constant := condition.Value(); constant && x != 0 {
		return ev.value(e.TrueResult)
	} else if constant {
		return ev.value(e.FalseResult)
	}
	yes, d := ev.operand(e.TrueResult)
	if d != nil {
		return cty.NilVal, d
	}
	no, d := ev.operand(e.FalseResult)
	if d != nil {
		return cty.NilVal, d
	}
	return result(expr.Select(condition, yes, no), false, e)
}

func (ev *evaluator) operand(e hcl.Expression) (*expr.Node, *hcl.Diagnostic) {
	v, d := ev.value(e)
	if d != nil {
		return nil, d
	}
	if n, ok := AsFormula(v); ok {
		return n, nil
	}
	return nil, notNumber(v, e)
}

func notNumber(v cty.Value, e hcl.Expression) *hcl.Diagnostic {
	remedy := "write a number"
	if _, ok := AsList(v); ok {
		remedy = "work on each element, as in [for x in list : 2 * x]"
	} else if is(v, cty.String) {
		remedy = `write a number without quotes, or join strings as in "a${var.b}"`
	}
	return Errorf(e.Range(), remedy, "a number is needed here, not %s", Describe(v))
}

func result(n *expr.Node, logical bool, e hcl.Expression) (cty.Value, *hcl.Diagnostic) {
	if x, constant := n.Value(); constant && logical {
		return cty.BoolVal(x != 0), nil
	}
	v, err := fromFormula(n)
	if err != nil {
		return v, Errorf(e.Range(), "keep numbers below 1e308 in size", "%v", err)
	}
	return v, nil
}
