// Package eval evaluates HCL expressions. It differs from HCL's own evaluator
// in three ways: arithmetic is float64 with the same bits everywhere, an
// expression over bare names gives a formula, and the work is bounded.
package eval

import (
	"fmt"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"mcexp/numerics/expr"
)

// Constant evaluates an expression over the objects in an HCL context.
func Constant(e hcl.Expression, ctx *hcl.EvalContext) (cty.Value, hcl.Diagnostics) {
	v, d := Value(e, Context{ctx})
	if d != nil {
		return cty.DynamicVal, hcl.Diagnostics{d}
	}
	return v, nil
}

// Value evaluates an expression in which a bare name is a mistake.
func Value(e hcl.Expression, s Scope) (cty.Value, *hcl.Diagnostic) {
	return (&evaluator{scope: s}).value(e)
}

// Symbolic evaluates an expression in which a bare name is a variable of a
// formula.
func Symbolic(e hcl.Expression, s Scope) (cty.Value, *hcl.Diagnostic) {
	return (&evaluator{scope: s, symbolic: true}).value(e)
}

type evaluator struct {
	scope    Scope
	symbolic bool
	ofStep   bool      // the formula is a scheme's
	bound    []binding // by the enclosing for expressions, innermost last
	work     int
	calls    int // of the file's functions, within each other
}

type binding struct {
	name  string
	value cty.Value
}

func (ev *evaluator) value(e hcl.Expression) (cty.Value, *hcl.Diagnostic) {
	if d := ev.spend(1, e); d != nil {
		return cty.NilVal, d
	}
	switch e := e.(type) {
	case *hclsyntax.LiteralValueExpr:
		return e.Val, nil
	case *hclsyntax.ParenthesesExpr:
		return ev.value(e.Expression)
	case *hclsyntax.ScopeTraversalExpr:
		return ev.name(e)
	case *hclsyntax.RelativeTraversalExpr:
		v, d := ev.value(e.Source)
		if d != nil {
			return v, d
		}
		return ev.traverse(v, e.Traversal)
	case *hclsyntax.IndexExpr:
		v, d := ev.values(e.Collection, e.Key)
		if d != nil {
			return cty.NilVal, d
		}
		return ev.index(v[0], v[1], e.BracketRange)
	case *hclsyntax.UnaryOpExpr:
		return ev.unary(e)
	case *hclsyntax.BinaryOpExpr:
		return ev.binary(e)
	case *hclsyntax.ConditionalExpr:
		return ev.conditional(e)
	case *hclsyntax.TemplateWrapExpr:
		return ev.value(e.Wrapped)
	}
	v, d := ev.compound(e)
	if d != nil {
		return v, d
	}
	return v, ev.admit(v, e)
}

// compound evaluates the expressions that can give a larger value than any
// that went in.
func (ev *evaluator) compound(e hcl.Expression) (cty.Value, *hcl.Diagnostic) {
	switch e := e.(type) {
	case *hclsyntax.TupleConsExpr:
		v, d := ev.values(e.Exprs...)
		return cty.TupleVal(v), d
	case *hclsyntax.ObjectConsExpr:
		return ev.object(e)
	case *hclsyntax.ForExpr:
		return ev.loop(e)
	case *hclsyntax.FunctionCallExpr:
		return ev.call(e)
	case *hclsyntax.TemplateExpr:
		parts, d := ev.values(e.Parts...)
		if d != nil {
			return cty.NilVal, d
		}
		return template(parts, e.Range())
	case *hclsyntax.TemplateJoinExpr:
		v, d := ev.value(e.Tuple)
		if d != nil {
			return v, d
		}
		parts, _ := AsList(v)
		return template(parts, e.Range())
	}
	return cty.NilVal, Errorf(e.Range(), "use a for expression, as in [for x in list : x.name]", "this kind of expression is not supported")
}

func (ev *evaluator) values(list ...hclsyntax.Expression) ([]cty.Value, *hcl.Diagnostic) {
	values := make([]cty.Value, len(list))
	for i, e := range list {
		var d *hcl.Diagnostic
		values[i], d = ev.value(e)
		if d != nil {
			return nil, d
		}
	}
	return values, nil
}

func (ev *evaluator) name(e *hclsyntax.ScopeTraversalExpr) (cty.Value, *hcl.Diagnostic) {
	root, rest := e.Traversal.RootName(), e.Traversal[1:]
	for _, b := range slices.Backward(ev.bound) {
		if b.name == root {
			return ev.traverse(b.value, rest)
		}
	}
	if name, ok := Member(e.Traversal); ok {
		v, d := ev.scope.Lookup(root, name, hcl.RangeBetween(e.Traversal[0].SourceRange(), rest[0].SourceRange()))
		if d != nil {
			return v, d
		}
		return ev.traverse(v, rest[1:])
	}
	if ev.symbolic {
		return ev.traverse(cty.CapsuleVal(formulaType, expr.Var(root)), rest)
	}
	d := Errorf(e.Range(), fmt.Sprintf("write %q if it is a string, or declare it as a variable and write var.%s", root, root), "unknown name %s", root)
	if dotted := ev.scope.Qualify(root); dotted != "" {
		d.Detail = "write " + dotted
	} else if f := lookupFunction(root); f != nil {
		d.Detail = "it is a function: write " + f.Usage()
	} else {
		d.Extra = BareName(root)
	}
	return cty.NilVal, d
}

// BareName is the Extra of a diagnostic about a name that means nothing, so
// that a caller who knows what was wanted can give a better remedy.
type BareName string

// Member returns the second part of a dotted name.
func Member(t hcl.Traversal) (string, bool) {
	if len(t) < 2 {
		return "", false
	}
	step, ok := t[1].(hcl.TraverseAttr)
	return step.Name, ok
}
