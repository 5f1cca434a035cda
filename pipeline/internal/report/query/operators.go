package query

import (
	"math"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/pipeline/internal/language/eval"
	"mcexp/results"
)

func (c *compiler) unary(e *hclsyntax.UnaryOpExpr) *node {
	if e.Op == hclsyntax.OpLogicalNot {
		return apply(eval.Operator(e.Op), e.Range(), c.condition(e.Val))
	}
	return apply(eval.Operator(e.Op), e.Range(), c.number(e.Val))
}

func (c *compiler) binary(e *hclsyntax.BinaryOpExpr) *node {
	switch e.Op {
	case hclsyntax.OpLogicalAnd, hclsyntax.OpLogicalOr:
		return logical(e, c.condition(e.LHS), c.condition(e.RHS))
	case hclsyntax.OpEqual, hclsyntax.OpNotEqual:
		return c.equality(e)
	}
	a, b := c.number(e.LHS), c.number(e.RHS)
	if r := eval.Operator(e.Op); r.Gives != eval.Truth {
		return apply(r, e.Range(), a, b)
	}
	if left, ok := e.LHS.(*hclsyntax.BinaryOpExpr); ok && a.typ == results.Bool && !a.invalid {
		rest := c.text(hcl.RangeBetween(left.RHS.Range(), e.RHS.Range()))
		return c.fail(e.Range(), "write "+c.text(left.Range())+" && "+rest, "comparisons cannot be chained")
	}
	return compare(e, a, b)
}

func compare(e *hclsyntax.BinaryOpExpr, a, b *node) *node {
	return apply(tolerance(a, b).Comparison(e.Op), e.Range(), a, b)
}

// tolerance is that of the less precise operand. Whole numbers need none.
func tolerance(a, b *node) eval.Tolerance {
	if numberType(true, a, b) == results.Int {
		return 0
	}
	return max(eval.Rounding, eval.Tolerance(a.epsilon), eval.Tolerance(b.epsilon))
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

// logical compiles && and ||. An operand that decides the result, as false does
// for &&, does so even when the other is missing.
func logical(e *hclsyntax.BinaryOpExpr, a, b *node) *node {
	n := apply(eval.Operator(e.Op), e.Range(), a, b)
	strict, decisive := n.eval, indicator(e.Op == hclsyntax.OpLogicalOr)
	n.eval = func(f *frame) vector {
		x, y, out := f.eval(a).Numbers, f.eval(b).Numbers, strict(f)
		for i := range out.Numbers {
			if x[i] == decisive || y[i] == decisive {
				out.Numbers[i] = decisive
			}
		}
		return out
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

// apply applies a rule of the language to each row, and carries the errors
// through its derivatives. The result is missing where an operand is.
func apply(r *eval.Rule, at hcl.Range, args ...*node) *node {
	typ := numberType(r.Gives == eval.KeepWhole, args...)
	stepped := r.Gives == eval.Whole || r.Gives == eval.Truth
	if stepped {
		typ = map[eval.Kind]results.Type{eval.Whole: results.Int, eval.Truth: results.Bool}[r.Gives]
	}
	n := derived(typ, at, args...)
	n.uncertain = n.uncertain && !stepped
	n.eval = func(f *frame) vector {
		operands, columns := f.evalAll(args), make([][]float64, len(args))
		for k, v := range operands {
			columns[k] = v.Numbers
		}
		out := numbers(typ, r.Values(columns...))
		for k, v := range operands {
			for row, x := range v.Numbers {
				if math.IsNaN(x) {
					out.Numbers[row] = x
				}
			}
			if !stepped && len(v.terms) > 0 {
				slopes := r.Slopes(k, columns...)
				out.chain(v, func(row int) float64 { return slopes[row] })
			}
		}
		return out
	}
	return n
}

func (c *compiler) conditional(e *hclsyntax.ConditionalExpr) *node {
	// Within a function, the branch not taken may be a recursion without end.
	if holds, known := c.decided(e.Condition); known && c.calls > 0 {
		if holds {
			return c.compile(e.TrueResult)
		}
		return c.compile(e.FalseResult)
	}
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
