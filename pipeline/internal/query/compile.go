package query

import (
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"mcexp/results"
)

// node is a typed expression. Its eval reads operands through frame.eval, so
// that a grouped frame can put a group's value in place of an operand.
type node struct {
	typ       results.Type
	at        hcl.Range
	args      []*node
	eval      func(*frame) vector
	reduce    func(*frame, [][]int) vector // set instead of eval on an aggregate
	column    string                       // the name, if it is a bare column
	constant  *cty.Value                   // the value, if it is a constant
	uncertain bool                         // it has a standard error
	window    bool                         // it reads other rows of its series
	invalid   bool
}

func invalid(at hcl.Range) *node { return &node{at: at, invalid: true} }

// derived returns a node that is computed from others.
func derived(typ results.Type, at hcl.Range, args ...*node) *node {
	n := &node{typ: typ, at: at, args: args}
	for _, a := range args {
		n.invalid = n.invalid || a.invalid
		n.uncertain = n.uncertain || a.uncertain && typ != results.Text && typ != results.Bool
	}
	return n
}

// contains reports whether n or anything below it passes the test.
func (n *node) contains(test func(*node) bool) bool {
	return test(n) || slices.ContainsFunc(n.args, func(a *node) bool { return a.contains(test) })
}

func isAggregate(n *node) bool { return n.reduce != nil }

// compiler compiles expressions over one input.
type compiler struct {
	*unit
	input    *input
	compared bool // a bare word here may be text without its quotes
}

func (c *compiler) compile(e hcl.Expression) *node {
	if n := c.fold(e); n != nil {
		return n
	}
	switch e := e.(type) {
	case *hclsyntax.ParenthesesExpr:
		return c.compile(e.Expression)
	case *hclsyntax.TemplateWrapExpr:
		return c.template(e.Range(), []hclsyntax.Expression{e.Wrapped})
	case *hclsyntax.TemplateExpr:
		return c.template(e.Range(), e.Parts)
	case *hclsyntax.ScopeTraversalExpr:
		return c.traversal(e)
	case *hclsyntax.UnaryOpExpr:
		return c.unary(e)
	case *hclsyntax.BinaryOpExpr:
		return c.binary(e)
	case *hclsyntax.ConditionalExpr:
		return c.conditional(e)
	case *hclsyntax.FunctionCallExpr:
		return c.call(e)
	case *hclsyntax.IndexExpr, *hclsyntax.RelativeTraversalExpr:
		return c.index(e)
	}
	if _, diags := e.Value(c.scope.Context); diags.HasErrors() && !c.readsColumns(e) {
		c.diags = append(c.diags, diags...)
		return invalid(e.Range())
	}
	return c.fail(e.Range(), "One value is needed", "This must give one number, text or condition for each row, not a list or an object.")
}

func (c *compiler) traversal(e *hclsyntax.ScopeTraversalExpr) *node {
	root := e.Traversal.RootName()
	if len(e.Traversal) == 1 {
		return c.column(root, e.Range())
	}
	// A block stands for its name, which is what its axis holds.
	if name, ok := e.Traversal[1].(hcl.TraverseAttr); ok && len(e.Traversal) == 2 {
		if f := c.input.field(root); f != nil && f.Type == results.Text {
			return literal(cty.StringVal(name.Name), e.Range())
		}
		if root == "sweep" {
			return c.fail(e.Range(), "Unknown column", "A swept value is a column here: write %s.", name.Name)
		}
	}
	if _, ok := c.variable(root); ok {
		_, diags := e.Value(c.scope.Context)
		if written := c.text(e.Range()); strings.Contains(written, "-") && diags.HasErrors() {
			diags[0].Detail += " To subtract, write " + strings.ReplaceAll(written, "-", " - ") + "."
		}
		if diags.HasErrors() {
			c.diags = append(c.diags, diags...)
			return invalid(e.Range())
		}
	}
	if strings.Contains(root, "-") {
		return c.unknownColumn(root, e.Range())
	}
	return c.fail(e.Range(), "Unknown name", "Here a name is a column, var.NAME or local.NAME. To read another table, write lookup(study.NAME, COLUMN, KEY...).")
}

func (c *compiler) template(at hcl.Range, parts []hclsyntax.Expression) *node {
	n := derived(results.Text, at, each(parts, c.scalar)...)
	n.eval = func(f *frame) vector {
		out := make([]string, f.size)
		for _, part := range n.args {
			v := f.eval(part)
			for i := range out {
				out[i] += cellText(&v.Column, i)
			}
		}
		return texts(out)
	}
	return n
}

func each(exprs []hclsyntax.Expression, compile func(hcl.Expression) *node) []*node {
	nodes := make([]*node, len(exprs))
	for i, e := range exprs {
		nodes[i] = compile(e)
	}
	return nodes
}

// scalar compiles an expression that has one value a row.
func (c *compiler) scalar(e hcl.Expression) *node {
	n := c.compile(e)
	if !n.invalid && n.eval == nil && n.reduce == nil {
		return c.fail(e.Range(), "One value is needed", "%s is a list or an object; choose one element, as in [\"a\", \"b\"][level] or { euler = 1 }[scheme].", c.text(e.Range()))
	}
	return n
}

// number also takes a condition, as 0 or 1.
func (c *compiler) number(e hcl.Expression) *node {
	n := c.scalar(e)
	if !n.invalid && n.typ == results.Text {
		return c.fail(e.Range(), "A number is needed", "%s is text.%s", c.text(e.Range()), c.whyText(n))
	}
	return n
}

// whyText explains a column of text that may have been meant for numbers.
func (c *compiler) whyText(n *node) string {
	if f := c.input.field(n.column); f != nil && f.Help != "" {
		return " " + f.Help
	}
	if n.constant != nil {
		return " Write a column or a number without quotes."
	}
	return ""
}

func (c *compiler) condition(e hcl.Expression) *node {
	n := c.scalar(e)
	if !n.invalid && n.typ != results.Bool {
		return c.fail(e.Range(), "A condition is needed", "%s is not true or false; compare it, as in level >= 2 or scheme == \"euler\".", c.text(e.Range()))
	}
	return n
}

// perRow refuses an aggregate in a place that is evaluated before grouping.
func (c *compiler) perRow(n *node, place string) *node {
	if n.contains(isAggregate) {
		return c.fail(n.at, "Misplaced aggregate", "An aggregate cannot be used in %s. Compute it in a table block, and read that with from = table.NAME.", place)
	}
	return n
}
