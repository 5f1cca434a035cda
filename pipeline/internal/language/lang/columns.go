package lang

import (
	"math"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/zclconf/go-cty/cty"

	"mcexp/pipeline/internal/language/eval"
	"mcexp/results"
)

// columnName is data.NAME.COLUMN or study.NAME.COLUMN.
type columnName struct {
	block  eval.Reference
	column string
}

// needsStudy is the Extra of the error about a column of a study that has yet
// to run. It is never shown: whatever meets it waits.
type needsStudy struct {
	columnName
	at hcl.Range
}

func wantsStudy(d *hcl.Diagnostic) bool {
	_, ok := d.Extra.(needsStudy)
	return ok
}

// Column implements eval.Scope.
func (s *scope) Column(r eval.Reference, name string, at hcl.Range) (cty.Value, *hcl.Diagnostic) {
	list, wrong := s.column(r, name, at)
	if wrong != nil && wantsStudy(wrong) && s.Context != nil { // only reports are read that late
		s.stalled = append(s.stalled, at)
	}
	return list, wrong
}

func (s *scope) column(r eval.Reference, name string, at hcl.Range) (cty.Value, *hcl.Diagnostic) {
	id := columnName{r, name}
	if list, ok := s.columns[id]; ok {
		return list, nil
	}
	t := s.Results[r.Name]
	switch {
	case r.Family == "data":
		out := s.get(r, at)
		if out.diags.HasErrors() {
			return cty.NilVal, out.diags[0]
		}
		t = out.table
	case r.Family != "study":
		return cty.NilVal, eval.Errorf(at, "read a column of a study or a data block; a table, figure or check may use lookup", "the columns of %s cannot be read as lists", r)
	case name == MeasuredSeconds.Name:
		return cty.NilVal, eval.Errorf(at, "use the column cost, or read the time in a table, figure or check, by from or lookup", "%s.%s is measured, so no other result may depend on it", r, name)
	case t == nil:
		d := eval.Errorf(at, "", "%s has yet to run", r)
		d.Extra = needsStudy{id, at}
		s.asked = append(s.asked, needsStudy{id, at})
		return cty.NilVal, d
	}
	if wrong := checkColumn(id, t.Fields(), at); wrong != nil {
		return cty.NilVal, wrong
	}
	if t.Rows() > eval.MaxElements {
		return cty.NilVal, eval.Errorf(at, "summarise it first", "%s has %d rows, and a list holds at most %d", r, t.Rows(), eval.MaxElements)
	}
	column := t.Column(name)
	list := make([]cty.Value, t.Rows())
	for row := range list {
		cell := column.At(row)
		if math.IsInf(cell.Number, 0) {
			return cty.NilVal, eval.Errorf(at, "a list holds only finite numbers", "%s.%s is infinite in row %d", r, name, row+1)
		}
		cell.Number = eval.AsTyped(cell.Number, column.Epsilon)
		list[row] = valueOf(cell, column.Type)
	}
	s.columns[id] = cty.TupleVal(list)
	return s.columns[id], nil
}

func checkColumn(id columnName, fields []results.Field, at hcl.Range) *hcl.Diagnostic {
	names := make([]string, len(fields))
	for i, f := range fields {
		names[i] = f.Name
	}
	if slices.Contains(names, id.column) {
		return nil
	}
	return eval.Errorf(at, eval.Suggest(id.column, names), "there is no column %s in %s", id.column, id.block)
}

// valueOf gives null for a missing number.
func valueOf(cell results.Cell, t results.Type) cty.Value {
	switch {
	case t == results.Text:
		return cty.StringVal(cell.Text)
	case math.IsNaN(cell.Number):
		return cty.NullVal(cty.DynamicPseudoType)
	case t == results.Bool:
		return cty.BoolVal(cell.Number != 0)
	}
	return cty.NumberFloatVal(cell.Number)
}

// readData reads the table of a data block, which no sweep can change.
func (s *scope) readData(r eval.Reference) outcome {
	b, outside := s.blocks[r], s.newScope(nil)
	if s.ReadData == nil {
		return outcome{diags: hcl.Diagnostics{eval.Errorf(b.DefRange(), "", "%s is not available here", r)}}
	}
	outside.chain = s.chain
	t, diags := s.ReadData(b, eval.ContextOf(outside))
	// Its warnings are given when the reports read it.
	return outcome{table: t, diags: slices.DeleteFunc(diags, func(d *hcl.Diagnostic) bool { return d.Severity != hcl.DiagError })}
}
