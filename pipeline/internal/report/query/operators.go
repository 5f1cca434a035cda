package query

import (
	"math"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/results"
)

// operator is a function of two numbers, with its partial derivatives.
type operator struct {
	value  func(a, b float64) float64
	da, db func(a, b float64) float64 // nil where it is 0
	whole  bool                       // whole numbers give a whole number
}

func one(_, _ float64) float64 { return 1 }

var arithmetic = map[*hclsyntax.Operation]operator{
	hclsyntax.OpAdd:      {func(a, b float64) float64 { return a + b }, one, one, true},
	hclsyntax.OpSubtract: {func(a, b float64) float64 { return a - b }, one, func(_, _ float64) float64 { return -1 }, true},
	hclsyntax.OpMultiply: {func(a, b float64) float64 { return a * b }, func(_, b float64) float64 { return b }, func(a, _ float64) float64 { return a }, true},
	hclsyntax.OpDivide:   {func(a, b float64) float64 { return a / b }, func(_, b float64) float64 { return 1 / b }, func(a, b float64) float64 { return -a / b / b }, false},
	hclsyntax.OpModulo:   {math.Mod, one, nil, true},
}

var comparisons = map[*hclsyntax.Operation]func(a, b float64) bool{
	hclsyntax.OpEqual:              equal,
	hclsyntax.OpNotEqual:           func(a, b float64) bool { return !equal(a, b) },
	hclsyntax.OpLessThan:           func(a, b float64) bool { return a < b && !equal(a, b) },
	hclsyntax.OpLessThanOrEqual:    func(a, b float64) bool { return a < b || equal(a, b) },
	hclsyntax.OpGreaterThan:        func(a, b float64) bool { return a > b && !equal(a, b) },
	hclsyntax.OpGreaterThanOrEqual: func(a, b float64) bool { return a > b || equal(a, b) },
}

func (c *compiler) unary(e *hclsyntax.UnaryOpExpr) *node {
	if e.Op == hclsyntax.OpLogicalNot {
		return apply(results.Bool, e.Range(), elementary{value: func(x float64) float64 { return 1 - x }}, c.condition(e.Val))
	}
	a := c.number(e.Val)
	return apply(numberType(true, a), e.Range(), elementary{value: func(x float64) float64 { return -x }, derivative: func(float64) float64 { return -1 }}, a)
}

func (c *compiler) binary(e *hclsyntax.BinaryOpExpr) *node {
	if op, ok := arithmetic[e.Op]; ok {
		a, b := c.number(e.LHS), c.number(e.RHS)
		return combine(numberType(op.whole, a, b), e.Range(), op, a, b)
	}
	switch e.Op {
	case hclsyntax.OpLogicalAnd:
		return logical(e.Range(), 0, c.condition(e.LHS), c.condition(e.RHS))
	case hclsyntax.OpLogicalOr:
		return logical(e.Range(), 1, c.condition(e.LHS), c.condition(e.RHS))
	case hclsyntax.OpEqual, hclsyntax.OpNotEqual:
		return c.equality(e)
	}
	a, b := c.number(e.LHS), c.number(e.RHS)
	if left, ok := e.LHS.(*hclsyntax.BinaryOpExpr); ok && a.typ == results.Bool && !a.invalid {
		rest := c.text(hcl.RangeBetween(left.RHS.Range(), e.RHS.Range()))
		return c.fail(e.Range(), "write "+c.text(left.Range())+" && "+rest, "comparisons cannot be chained")
	}
	return compare(e, a, b)
}

func compare(e *hclsyntax.BinaryOpExpr, a, b *node) *node {
	holds := comparisons[e.Op]
	return combine(results.Bool, e.Range(), operator{value: func(a, b float64) float64 { return indicator(holds(a, b)) }}, a, b)
}

func (c *compiler) equality(e *hclsyntax.BinaryOpExpr) *node {
	a := c.scalar(e.LHS)
	right := *c
	right.compared = a.typ == results.Text
	b := right.scalar(e.RHS)
	switch {
	case a.invalid || b.invalid:
		return invalid(e.Range())
	case isNull(a) || isNull(b):
		return c.fail(e.Range(), "write missing(COLUMN)", "nothing equals null")
	case (a.typ == results.Text) != (b.typ == results.Text):
		return c.fail(e.Range(), "write text in quotes, and numbers without", "only one of %s and %s is text, so they are never equal", c.text(a.at), c.text(b.at))
	case a.typ != results.Text:
		return compare(e, a, b)
	}
	c.checkSpelling(a, b)
	c.checkSpelling(b, a)
	n := derived(results.Bool, e.Range(), a, b)
	n.eval = func(f *frame) vector {
		x, y, out := f.eval(a), f.eval(b), make([]float64, f.size)
		for i := range out {
			out[i] = indicator((x.Texts[i] == y.Texts[i]) == (e.Op == hclsyntax.OpEqual))
		}
		return numbers(results.Bool, out)
	}
	return n
}

func isNull(n *node) bool { return n.constant != nil && n.constant.IsNull() }

// logical is && if 0 decides the result, and || if 1 does. An operand that
// decides it does so even when the other is missing.
func logical(at hcl.Range, decisive float64, a, b *node) *node {
	n := derived(results.Bool, at, a, b)
	n.eval = func(f *frame) vector {
		x, y, out := f.eval(a).Numbers, f.eval(b).Numbers, make([]float64, f.size)
		for i := range out {
			if out[i] = (x[i] + y[i]) / 2; x[i] == decisive || y[i] == decisive {
				out[i] = decisive
			}
		}
		return numbers(results.Bool, out)
	}
	return n
}

func numberType(whole bool, args ...*node) results.Type {
	for _, a := range args {
		whole = whole && (a.typ != results.Float || isNull(a))
	}
	if whole {
		return results.Int
	}
	return results.Float
}

// combine applies an operator. The result is missing where an operand is.
func combine(typ results.Type, at hcl.Range, op operator, a, b *node) *node {
	n := derived(typ, at, a, b)
	n.eval = func(f *frame) vector {
		x, y, out := f.eval(a), f.eval(b), numbers(typ, make([]float64, f.size))
		for i := range out.Numbers {
			if out.Numbers[i] = math.NaN(); !x.missing(i) && !y.missing(i) {
				out.Numbers[i] = op.value(x.Numbers[i], y.Numbers[i])
			}
		}
		if op.da != nil {
			out.chain(x, func(i int) float64 { return op.da(x.Numbers[i], y.Numbers[i]) })
		}
		if op.db != nil {
			out.chain(y, func(i int) float64 { return op.db(x.Numbers[i], y.Numbers[i]) })
		}
		return out
	}
	return n
}

func (c *compiler) conditional(e *hclsyntax.ConditionalExpr) *node {
	return c.choose(e.Range(), c.condition(e.Condition), c.scalar(e.TrueResult), c.scalar(e.FalseResult))
}

func (c *compiler) choose(at hcl.Range, test, yes, no *node) *node {
	typ := numberType(true, yes, no)
	switch {
	case yes.invalid || no.invalid:
		return invalid(at)
	case isNull(yes):
		typ = no.typ
	case isNull(no) || yes.typ == no.typ:
		typ = yes.typ
	case yes.typ == results.Text || no.typ == results.Text:
		return c.fail(at, `write null for a missing value, or "${x}" to make a number text`, "one result is text and the other is not")
	}
	n := derived(typ, at, test, yes, no)
	n.eval = func(f *frame) vector {
		t, x, y, out := f.eval(test).Numbers, f.eval(yes), f.eval(no), numbers(typ, nil)
		for i := range f.size {
			switch t[i] {
			case 1:
				out.Append(x.At(i))
			case 0:
				out.Append(y.At(i))
			default:
				out.Append(results.Missing)
			}
		}
		out.chain(x, func(i int) float64 { return indicator(t[i] == 1) })
		out.chain(y, func(i int) float64 { return indicator(t[i] == 0) })
		return out
	}
	return n
}
