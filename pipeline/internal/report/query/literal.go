package query

import (
	"github.com/hashicorp/hcl/v2"

	"mcexp/pipeline/internal/language/eval"
	"mcexp/results"
)

// Literal returns the table that a constant list of rows spells out.
func Literal(names []string, rows hcl.Expression, ctx *hcl.EvalContext) (*results.Table, hcl.Diagnostics) {
	v, diags := eval.Constant(rows, ctx)
	if diags.HasErrors() {
		return nil, diags
	}
	list, _ := eval.AsList(v)
	fail := func(row int, remedy, problem string, args ...any) (*results.Table, hcl.Diagnostics) {
		at := rows.Range()
		if written := Items(rows); len(written) == len(list) && row < len(list) {
			at = written[row].Range()
		}
		return nil, hcl.Diagnostics{eval.Errorf(at, remedy, problem, args...)}
	}
	if len(list) == 0 {
		return fail(0, `write a list of lists, as in [["euler", 1], ["milstein", 2]]`, "there are no rows")
	}
	var declared input
	cells := make([][]results.Cell, len(list))
	for i, row := range list {
		values, _ := eval.AsList(row)
		if len(values) != len(names) {
			return fail(i, "give one for each column, with null for a missing one", "row %d is not a list of %d values", i+1, len(names))
		}
		for k, value := range values {
			cell, typ, ok := toCell(value)
			if f := declared.field(names[k]); !ok || f != nil && !value.IsNull() && (f.Type == results.Text) != (typ == results.Text) {
				return fail(i, "a column holds all numbers or all text, with null for a missing value", "column %s cannot hold %s", names[k], eval.Describe(value))
			}
			cells[i] = append(cells[i], cell)
			if !value.IsNull() {
				declared.declare(results.Field{Name: names[k], Type: typ})
			}
		}
	}
	fields := make([]results.Field, len(names))
	for k, name := range names {
		fields[k].Name = name
		if declared.field(name) != nil {
			fields[k] = *declared.field(name)
		}
	}
	t := results.NewTable(fields...)
	for _, row := range cells {
		t.AppendRow(row...)
	}
	return t, nil
}
