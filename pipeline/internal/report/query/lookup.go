package query

import (
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
)

// lookup compiles lookup(table, value, ...): the value in the row of another
// table that has the same keys as the row at hand and meets the conditions. A
// bare name is a key. An aggregate as the value covers all the matching rows.
func (c *compiler) lookup(e *hclsyntax.FunctionCallExpr) *node {
	other := &compiler{unit: c.unit, input: c.from(e.Args[0])}
	value := other.scalar(e.Args[1])
	var here, there, conditions []*node
	for _, arg := range e.Args[2:] {
		if hcl.ExprAsKeyword(arg) != "" {
			here, there = append(here, c.scalar(arg)), append(there, other.scalar(arg))
		} else {
			conditions = append(conditions, other.perRow(other.condition(arg), "the condition of a lookup"))
		}
	}
	n := derived(value.typ, e.Range(), here...)
	n.uncertain, n.epsilon = value.uncertain, value.epsilon
	n.invalid = n.invalid || derived(value.typ, e.Range(), slices.Concat(there, conditions, []*node{value})...).invalid
	n.eval = func(f *frame) vector {
		source := f.open(other.input)
		for _, condition := range conditions {
			source = source.filter(condition)
		}
		if value.grouped {
			source = source.group(there, []*node{value}, true)
		}
		values, keys := source.eval(value), source.evalAll(there)
		first, ambiguous := map[string]int{}, map[string]bool{}
		for row, key := range rowKeys(source.size, keys) {
			if k, ok := first[key]; !ok {
				first[key] = row
			} else if !values.same(k, row) {
				ambiguous[key] = true
			}
		}
		rows := make([]int, f.size)
		for i, key := range rowKeys(f.size, f.evalAll(here)) {
			row, ok := first[key]
			rows[i] = row
			if !ok {
				rows[i] = -1
			}
			if ambiguous[key] {
				f.fail(e.Range(), "add a key or a condition, or use an aggregate such as mean", "several rows of %s match, with different values", other.input)
			}
		}
		return values.borrow(rows, n)
	}
	return n
}
