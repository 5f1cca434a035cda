package lang

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/zclconf/go-cty/cty"

	"mcexp/pipeline/internal/language/eval"
	"mcexp/results"
)

// layOutAxes declares a column for each axis, and returns its cells.
func (x *expansion) layOutAxes() [][]results.Cell {
	cells := make([][]results.Cell, len(x.grid.axes))
	for i, a := range x.grid.axes {
		field := results.Field{Name: a.name, Type: columnType(a.values)}
		x.Axes = append(x.Axes, field)
		for _, v := range a.values {
			cells[i] = append(cells[i], cell(v, field.Type))
		}
	}
	x.Columns = slices.Clone(x.Axes)
	return cells
}

// columnType returns the narrowest type that holds the values.
func columnType(values []cty.Value) results.Type {
	all := func(fits func(cty.Value) bool) bool {
		return !slices.ContainsFunc(values, func(v cty.Value) bool { return !v.IsNull() && !fits(v) })
	}
	switch {
	case all(func(v cty.Value) bool { _, ok := eval.AsWhole(v); return ok }):
		return results.Int
	case all(func(v cty.Value) bool { _, ok := eval.AsNumber(v); return ok }):
		return results.Float
	case all(func(v cty.Value) bool { _, ok := eval.AsBool(v); return ok }):
		return results.Bool
	}
	return results.Text
}

func cell(v cty.Value, t results.Type) results.Cell {
	if t == results.Text {
		if object, _ := eval.AsObject(v); !object["name"].IsNull() {
			v = object["name"]
		}
		if v.IsNull() {
			return results.Cell{Text: "none"}
		}
		return results.Cell{Text: eval.Label(v)}
	}
	n, ok := eval.AsFormula(v)
	if !ok {
		return results.Missing
	}
	x, _ := n.Value()
	if t == results.Int {
		x = math.Round(x)
	}
	return results.Cell{Number: x}
}

// addColumns merges the columns of a point into the study's. An axis hides a
// column of the same name.
func (s *Study) addColumns(fields []results.Field) error {
	for _, f := range fields {
		switch i := slices.IndexFunc(s.Columns, func(c results.Field) bool { return c.Name == f.Name }); {
		case i < 0:
			s.Columns = append(s.Columns, f)
		case i < len(s.Axes) || s.Columns[i].Type == f.Type:
		case s.Columns[i].Type == results.Text || f.Type == results.Text:
			return fmt.Errorf("the column %s holds text at some points and numbers at others; split the study", f.Name)
		default:
			s.Columns[i].Type = results.Float
		}
	}
	return nil
}

// Table joins the tables of the points, in order, into the study's table. Each
// warning is prefixed with the coordinates of its point.
func (s *Study) Table(points []*results.Table) *results.Table {
	table := results.NewTable(s.Columns...)
	for p, part := range points {
		for c := range table.Columns {
			column := &table.Columns[c]
			fill, from := results.Missing, part.Column(column.Name)
			if c < len(s.Axes) {
				fill, from = s.Points[p].Coordinates[c], nil
			}
			for row := range part.Rows() {
				if from != nil {
					fill = from.At(row)
				}
				column.Append(fill)
			}
		}
		for _, w := range part.Warnings {
			if len(s.Axes) > 0 {
				w = s.Label(p) + ": " + w
			}
			table.Warnings = append(table.Warnings, w)
		}
	}
	return table
}

// Label describes a point by its coordinates, as in "scheme = euler, steps = 4".
func (s *Study) Label(point int) string { return s.label(s.Points[point].Coordinates) }

func (s *Study) label(coordinates []results.Cell) string {
	parts := make([]string, len(coordinates))
	for i, c := range coordinates {
		text := eval.Number(c.Number)
		switch t := s.Axes[i].Type; {
		case t == results.Text:
			text = c.Text
		case math.IsNaN(c.Number):
			text = "null"
		case t == results.Bool:
			text = fmt.Sprint(c.Number != 0)
		}
		parts[i] = s.Axes[i].Name + " = " + text
	}
	return strings.Join(parts, ", ")
}
