package query

import (
	"math"
	"slices"
	"strconv"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"mcexp/pipeline/internal/language/eval"
	"mcexp/results"
)

// isRoot reports whether a name, such as var, is the root of some constants.
func (c *compiler) isRoot(name string) bool {
	_, ok := c.scope.Context.Variables[name]
	return ok
}

func (c *compiler) readsColumns(e hcl.Expression) bool {
	return slices.ContainsFunc(e.Variables(), func(t hcl.Traversal) bool {
		return c.input.field(t.RootName()) != nil && (len(t) == 1 || !c.isRoot(t.RootName()))
	})
}

// fold returns the constant that e is, or nil.
func (c *compiler) fold(e hcl.Expression) *node {
	if c.readsColumns(e) {
		return nil
	}
	v, diags := eval.Constant(e, c.scope.Context)
	if diags.HasErrors() {
		return nil
	}
	if !v.IsWhollyKnown() {
		return invalid(e.Range()) // a variable or local with errors of its own
	}
	return literal(v, e.Range())
}

// notConstant reports why e is not a constant, or else the given problem if it reads columns.
func (c *compiler) notConstant(e hcl.Expression, remedy, problem string, args ...any) *node {
	_, diags := eval.Constant(e, c.scope.Context)
	switch {
	case c.input.broken:
	case c.readsColumns(e) || !diags.HasErrors():
		return c.fail(e.Range(), remedy, problem, args...)
	default:
		c.diags = append(c.diags, diags...)
	}
	return invalid(e.Range())
}

// literal returns a constant. A list or an object has no eval.
func literal(v cty.Value, at hcl.Range) *node {
	n := &node{at: at, constant: &v}
	cell, typ, ok := toCell(v)
	n.typ = typ
	if ok {
		n.eval = func(f *frame) vector {
			if typ == results.Text {
				return texts(slices.Repeat([]string{cell.Text}, f.size))
			}
			return numbers(typ, slices.Repeat([]float64{cell.Number}, f.size))
		}
	}
	return n
}

// toCell converts a number, text, condition or null.
func toCell(v cty.Value) (results.Cell, results.Type, bool) {
	if block, ok := eval.AsReference(v); ok {
		v = cty.StringVal(block.Name)
	}
	switch {
	case v.IsNull():
		return results.Missing, results.Float, true
	case v.Type() == cty.String:
		return results.Cell{Text: v.AsString()}, results.Text, true
	case v.Type() == cty.Bool:
		return results.Cell{Number: indicator(v.True())}, results.Bool, true
	case v.Type() == cty.Number:
		x, _ := v.AsBigFloat().Float64()
		if x == math.Floor(x) && math.Abs(x) < 1<<53 {
			return results.Cell{Number: x}, results.Int, true
		}
		return results.Cell{Number: x}, results.Float, true
	}
	return results.Missing, results.Float, false
}

// index compiles a constant list or object indexed by columns, such as
// local.printed[payoff][scheme]. A key that it lacks gives a missing value.
func (c *compiler) index(e hcl.Expression) *node {
	at := e.Range()
	var keys []*node
	root := c.fold(e)
	for ; root == nil; root = c.fold(e) {
		switch step := e.(type) {
		case *hclsyntax.IndexExpr:
			keys, e = append(keys, c.scalar(step.Key)), step.Collection
		case *hclsyntax.RelativeTraversalExpr:
			for _, t := range slices.Backward(step.Traversal) {
				keys = append(keys, literal(traverserKey(t), t.SourceRange()))
			}
			e = step.Source
		default:
			if c.compile(e).invalid {
				return invalid(at)
			}
			return c.fail(e.Range(), "write a constant, as in { euler = 1, milstein = 2 }[scheme]", "only a list or an object can be indexed")
		}
	}
	if root.invalid {
		return root
	}
	slices.Reverse(keys)
	leaves := map[string]cty.Value{}
	flatten(*root.constant, keys, "", leaves)
	typ, ok := commonType(leaves)
	if !ok {
		return c.fail(at, "give a key for each level of nesting, and make the elements all numbers or all text", "the elements are not values of one type")
	}
	cells := make(map[string]results.Cell, len(leaves))
	for key, v := range leaves {
		cells[key], _, _ = toCell(v)
	}
	n := derived(typ, at, keys...)
	n.uncertain, n.epsilon = false, 0
	n.eval = func(f *frame) vector {
		out := numbers(typ, nil)
		for _, key := range rowKeys(f.size, f.evalAll(keys)) {
			cell, ok := cells[key]
			if !ok {
				cell = results.Missing
			}
			out.Append(cell)
		}
		return out
	}
	return n
}

func traverserKey(t hcl.Traverser) cty.Value {
	switch t := t.(type) {
	case hcl.TraverseAttr:
		return cty.StringVal(t.Name)
	case hcl.TraverseIndex:
		return t.Key
	}
	return cty.NullVal(cty.String)
}

// flatten files the values that the keys can reach under the row keys that do.
func flatten(v cty.Value, keys []*node, prefix string, leaves map[string]cty.Value) {
	if len(keys) == 0 {
		leaves[prefix] = v
		return
	}
	if v.IsNull() || !v.CanIterateElements() {
		return
	}
	for it := v.ElementIterator(); it.Next(); {
		key, element := it.Element()
		cell, typ, _ := toCell(key)
		if x, err := strconv.ParseFloat(cell.Text, 64); err == nil && keys[0].typ != results.Text {
			cell, typ = results.Cell{Number: x}, results.Float // however the number is written
		}
		column := numbers(typ, nil)
		column.Append(cell)
		flatten(element, keys[1:], prefix+rowKeys(1, []vector{column})[0], leaves)
	}
}

func commonType(values map[string]cty.Value) (results.Type, bool) {
	seen := map[results.Type]bool{}
	for _, v := range values {
		_, typ, ok := toCell(v)
		if !ok {
			return 0, false
		}
		if !v.IsNull() {
			seen[typ] = true
		}
	}
	if seen[results.Float] {
		delete(seen, results.Int)
	}
	for typ := range seen {
		return typ, len(seen) == 1
	}
	return 0, false
}
