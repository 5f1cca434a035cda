package query

import (
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"mcexp/pipeline/internal/language/eval"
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
	epsilon   float64                      // the largest results.Field.Epsilon among the columns that it is computed from
	uncertain bool                         // it has a standard error
	window    bool                         // it, or an operand, reads other rows of its series
	grouped   bool                         // it, or an operand, is an aggregate
	invalid   bool
}

func invalid(at hcl.Range) *node { return &node{at: at, invalid: true} }

// derived returns a node that is computed from others.
func derived(typ results.Type, at hcl.Range, args ...*node) *node {
	n := &node{typ: typ, at: at, args: args}
	for _, a := range args {
		n.invalid, n.window, n.grouped = n.invalid || a.invalid, n.window || a.window, n.grouped || a.grouped
		n.uncertain = n.uncertain || a.uncertain && typ != results.Text && typ != results.Bool
		if typ == results.Float {
			n.epsilon = max(n.epsilon, a.epsilon)
		}
	}
	return n
}

// walk visits the roots and, once each, the operands of every node for which visit is true.
func walk(roots []*node, visit func(*node) bool) {
	seen := map[*node]bool{}
	var step func(nodes []*node)
	step = func(nodes []*node) {
		for _, n := range nodes {
			if !seen[n] {
				seen[n] = true
				if visit(n) {
					step(n.args)
				}
			}
		}
	}
	step(roots)
}

// compiler compiles expressions over one input.
type compiler struct {
	*unit
	input    *input
	defined  map[string]*node // names that earlier columns of the block have taken
	compared bool             // a bare word here may be text without its quotes
}

func (c *compiler) compile(e hcl.Expression) *node {
	if n := c.compileShared(e); n != nil {
		return n
	}
	return c.compileAfresh(e)
}

func (c *compiler) compileAfresh(e hcl.Expression) *node {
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
		if picked := c.element(e); picked != nil {
			return c.compile(picked)
		}
		return c.index(e)
	}
	return c.notConstant(e, "give one number, text or condition for each row", "a list or an object of columns cannot be used here")
}

func (c *compiler) traversal(e *hclsyntax.ScopeTraversalExpr) *node {
	root := e.Traversal.RootName()
	if len(e.Traversal) == 1 {
		return c.column(root, e.Range())
	}
	// A block stands for its name, which is what its axis holds.
	if name, ok := e.Traversal[1].(hcl.TraverseAttr); ok && len(e.Traversal) == 2 {
		if f := c.input.field(root); f != nil && f.Type == results.Text && !c.isRoot(root) {
			return literal(cty.StringVal(name.Name), e.Range())
		}
		if root == "sweep" {
			return c.fail(e.Range(), "write "+name.Name, "a swept value is a column here")
		}
	}
	if c.input.broken {
		return invalid(e.Range())
	}
	if strings.Contains(root, "-") {
		return c.fail(e.Range(), "to subtract, write "+spaced(c.text(e.Range())), "%s is one name, since a hyphen is part of a name", root)
	}
	if c.isRoot(root) || root == "each" || c.isColumnList(e.Traversal) {
		return c.notConstant(e, "write var.NAME or local.NAME", "%s is not a constant", c.text(e.Range()))
	}
	return c.fail(e.Range(), "write a bare column, var.NAME or local.NAME; to read another table, write lookup(study.NAME, COLUMN, KEY…)", "%s is not available here", c.text(e.Range()))
}

// isColumnList reports whether a name is such as data.curve.time, of a block that exists.
func (c *compiler) isColumnList(t hcl.Traversal) bool {
	if len(t) < 3 || !(eval.Reference{Family: t.RootName()}).IsTable() {
		return false
	}
	return c.fold(&hclsyntax.ScopeTraversalExpr{Traversal: t[:2]}) != nil
}

// maxText bounds the text that a template makes for one row.
const maxText = 4096

func (c *compiler) template(at hcl.Range, parts []hclsyntax.Expression) *node {
	n := derived(results.Text, at, each(parts, c.scalar)...)
	if slices.ContainsFunc(n.args, isNull) {
		c.diags = append(c.diags, eval.NullInText(at))
		return invalid(at)
	}
	n.eval = func(f *frame) vector {
		out := make([]string, f.size)
		for _, part := range n.args {
			v := f.eval(part)
			for i := range out {
				out[i] += v.inText(i)
				if len(out[i]) > maxText {
					f.fail(at, "shorten it", "the text is longer than %d bytes", maxText)
					out[i] = ""
				}
			}
		}
		return texts(out)
	}
	return n
}

// inText returns a cell as it appears within a string.
func (v vector) inText(row int) string {
	if v.Type == results.Text || v.Type == results.Bool || v.missing(row) {
		return cellText(&v.Column, row)
	}
	return eval.Decimal(eval.AsTyped(v.Numbers[row], v.Epsilon))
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
		return c.fail(e.Range(), "choose one element, as in { euler = 1, milstein = 2 }[scheme], or match the rows of another table with lookup(study.NAME, COLUMN, KEY…)", "%s is a list or an object, and one value is needed", c.text(e.Range()))
	}
	return n
}

// number also takes a condition, as 0 or 1.
func (c *compiler) number(e hcl.Expression) *node {
	n := c.scalar(e)
	if !n.invalid && n.typ == results.Text {
		return c.fail(e.Range(), c.whyText(n), "%s is text, and a number is needed", c.text(e.Range()))
	}
	return n
}

// whyText is the remedy for text where a number is needed.
func (c *compiler) whyText(n *node) string {
	if f := c.input.field(n.column); f != nil && f.Help != "" {
		return f.Help
	}
	if n.constant != nil {
		return "write a column or a number without quotes"
	}
	return "to give each text a number, write { euler = 1, milstein = 2 }[scheme]"
}

func (c *compiler) condition(e hcl.Expression) *node {
	n := c.scalar(e)
	if !n.invalid && n.typ != results.Bool {
		return c.fail(e.Range(), `compare it, as in level >= 2 or scheme == "euler"`, "%s is not true or false", c.text(e.Range()))
	}
	return n
}

// perRow refuses an aggregate in a place that is evaluated before grouping.
func (c *compiler) perRow(n *node, place string) *node {
	if n.grouped {
		return c.fail(n.at, "compute it in a table block, and read that with from = table.NAME", "an aggregate cannot be used in %s", place)
	}
	return n
}
