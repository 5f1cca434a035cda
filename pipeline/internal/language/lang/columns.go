package lang

import (
	"fmt"
	"math"
	"slices"
	"strings"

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
		s.asked, s.ReportsWait = append(s.asked, needsStudy{id, at}), s.ReportsWait || s.Context != nil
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

// Awaited lists the studies whose results have been asked for, and were not
// among the Inputs. It grows as the reports use the Context.
func (e *Experiment) Awaited() []string { return studiesIn(e.asked) }

func studiesIn(needs []needsStudy) (names []string) {
	for _, need := range needs {
		if !slices.Contains(names, need.block.Name) {
			names = append(names, need.block.Name)
		}
	}
	return names
}

// checkEdges refuses a column that an awaited study will not have, and studies
// that wait for each other.
func (l *loader) checkEdges() {
	studies := map[string]*Study{}
	for _, st := range l.Studies {
		studies[st.Name] = st
	}
	sound := !l.diags.HasErrors() // otherwise the columns may be incomplete
	for _, need := range l.asked {
		if st := studies[need.block.Name]; sound && len(st.WaitsFor) == 0 {
			if wrong := checkColumn(need.columnName, st.Columns, need.at); wrong != nil {
				l.add(wrong)
			}
		}
	}
	done := map[string]bool{}
	var visit func(path []string)
	visit = func(path []string) {
		st := studies[path[len(path)-1]]
		for _, need := range st.needs {
			next := append(slices.Clip(path), need.block.Name)
			if start := slices.Index(path, need.block.Name); start >= 0 {
				l.add(eval.Errorf(need.at, fmt.Sprintf("give %s blocks of its own, which do not read this result", need.block),
					"studies wait for each other in a cycle: study.%s", strings.Join(next[start:], " → study.")))
			} else if !done[need.block.Name] {
				visit(next)
			}
		}
		done[st.Name] = true
	}
	for _, st := range l.Studies {
		if !done[st.Name] {
			visit([]string{st.Name})
		}
	}
}
