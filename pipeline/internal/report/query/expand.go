package query

import (
	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"mcexp/pipeline/internal/language/eval"
)

// A call of a file's function, and a for expression, are compiled by writing
// them out. So either may hold all that a column expression can.

// argument is an argument of such a call, as it is read over one input.
type argument struct {
	hclsyntax.Expression
	*input
}

// callDefined compiles a function's result with the arguments in place of its parameters.
func (c *compiler) callDefined(f *eval.Defined, e *hclsyntax.FunctionCallExpr) *node {
	args := c.arguments(e)
	wrong := f.CheckCount(len(args), e.Range())
	if c.calls == eval.MaxCalls {
		wrong = f.TooDeep(e.Range())
	}
	if wrong != nil {
		c.diags = append(c.diags, wrong)
		return invalid(e.Range())
	}
	s := eval.Substitution{f.Rest: &hclsyntax.TupleConsExpr{Exprs: args[len(f.Params):], SrcRange: e.Range()}}
	for i, name := range f.Params {
		s[name] = args[i]
		if inner, ok := args[i].(*hclsyntax.BinaryOpExpr); ok {
			s[name] = &hclsyntax.ParenthesesExpr{Expression: inner, SrcRange: inner.Range()}
		}
		if _, known := c.shared[argument{s[name], c.input}]; !known {
			c.shared[argument{s[name], c.input}] = nil
		}
	}
	body := c.substitute(s, f.Result, e.Range())
	if body == nil {
		return invalid(e.Range())
	}
	before := len(c.diags)
	c.calls++
	n := c.compile(body)
	c.calls--
	for i, d := range c.diags[before:] {
		if c.calls == 0 && !e.Range().Overlaps(*d.Subject) {
			c.diags[before+i] = f.Called(d, e.Range())
		}
	}
	return n
}

// compileShared compiles an argument once, however often the function reads
// it, so that its error is one error. It returns nil for any other expression.
func (c *compiler) compileShared(e hcl.Expression) *node {
	written, _ := e.(hclsyntax.Expression)
	n, isArgument := c.shared[argument{written, c.input}]
	if isArgument && n == nil {
		n = c.compileAfresh(e)
		c.shared[argument{written, c.input}] = n
	}
	return n
}

// substitute returns nil once the block has grown too large.
func (c *compiler) substitute(s eval.Substitution, e hclsyntax.Expression, at hcl.Range) hclsyntax.Expression {
	if c.written > eval.MaxFormula {
		return nil
	}
	e = s.Apply(e)
	_ = hclsyntax.VisitAll(e, func(hclsyntax.Node) hcl.Diagnostics {
		c.written++
		return nil
	})
	if c.written > eval.MaxFormula {
		c.fail(at, "compute a part of it in a table block", "written out, the block's expressions have more than %d operations", eval.MaxFormula)
		return nil
	}
	return e
}

// arguments returns those of a call, with the elements of a last one that ends in "...".
func (c *compiler) arguments(e *hclsyntax.FunctionCallExpr) []hclsyntax.Expression {
	if last := len(e.Args) - 1; e.ExpandFinal {
		if items, isList := c.elements(e.Args[last]); isList {
			return append(e.Args[:last:last], items...)
		}
	}
	return e.Args
}

// elements returns the expressions that a list holds: one in square brackets,
// a for expression over such a list, or a constant.
func (c *compiler) elements(e hclsyntax.Expression) (items []hclsyntax.Expression, isList bool) {
	if written, ok := e.(*hclsyntax.TupleConsExpr); ok {
		return written.Exprs, true
	}
	if constant := c.fold(e); constant != nil && !constant.invalid {
		values, isList := eval.AsList(*constant.constant)
		for _, v := range values {
			items = append(items, &hclsyntax.LiteralValueExpr{Val: v, SrcRange: e.Range()})
		}
		return items, isList
	}
	loop, ok := e.(*hclsyntax.ForExpr)
	if !ok || loop.KeyExpr != nil {
		return nil, false
	}
	over, isList := c.elements(loop.CollExpr)
	for i, item := range over {
		s := eval.Substitution{loop.KeyVar: eval.Literal(cty.NumberIntVal(int64(i))), loop.ValVar: item}
		if loop.CondExpr != nil {
			keep, known := c.decided(s.Apply(loop.CondExpr))
			if !known {
				return nil, false
			}
			if !keep {
				continue
			}
		}
		value := c.substitute(s, loop.ValExpr, e.Range())
		if value == nil {
			return nil, false
		}
		items = append(items, value)
	}
	return items, isList
}

// decided returns the value of a condition that reads no column.
func (c *compiler) decided(e hcl.Expression) (holds, known bool) {
	if n := c.fold(e); n != nil && !n.invalid {
		return eval.AsBool(*n.constant)
	}
	return false, false
}

// element returns the expression that a constant index picks from a list of columns.
func (c *compiler) element(e hcl.Expression) hclsyntax.Expression {
	var list, key hclsyntax.Expression
	switch e := e.(type) {
	case *hclsyntax.IndexExpr:
		list, key = e.Collection, e.Key
	case *hclsyntax.RelativeTraversalExpr:
		list, key = e.Source, eval.Literal(traverserKey(e.Traversal[0]))
		if len(e.Traversal) > 1 {
			return nil
		}
	}
	index := c.fold(key)
	if index == nil || index.invalid {
		return nil
	}
	items, _ := c.elements(list)
	if i, whole := eval.AsWhole(*index.constant); whole && i >= 0 && i < int64(len(items)) {
		return items[i]
	}
	return nil
}
