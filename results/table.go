// Package results has tidy tables, their Arrow form, the content-addressed
// store and manifests.
package results

import (
	"fmt"
	"math"
)

// Type is the type of a column.
type Type uint8

// The column types.
const (
	Float Type = iota
	Int
	Bool
	Text
)

// Field declares a column.
type Field struct {
	Name string
	Type Type
	Help string // for the reference; not stored
	// Epsilon is the distance from 1 to the next number, if the column was read
	// from a format with less than double precision, and otherwise 0.
	Epsilon float64
}

// Column holds Texts if its type is Text, and Numbers otherwise. NaN marks a
// missing number, which is stored as a null; Bool is 0 or 1.
type Column struct {
	Field
	Numbers []float64
	Texts   []string
}

// Table is a list of columns of one length.
type Table struct {
	Columns []Column
	// Warnings are to be shown beside the result.
	Warnings []string
}

// Cell is one value: Text in a text column, and Number in any other.
type Cell struct {
	Number float64
	Text   string
}

// Missing is the cell with no value.
var Missing = Cell{Number: math.NaN()}

// NewTable returns a table with no rows.
func NewTable(fields ...Field) *Table {
	t := &Table{Columns: make([]Column, len(fields))}
	for i, f := range fields {
		t.Columns[i].Field = f
	}
	return t
}

// Len returns the number of cells.
func (c *Column) Len() int { return len(c.Numbers) + len(c.Texts) }

// At returns the cell in a row.
func (c *Column) At(row int) Cell {
	if c.Type == Text {
		return Cell{Text: c.Texts[row]}
	}
	return Cell{Number: c.Numbers[row]}
}

// Append adds a cell.
func (c *Column) Append(v Cell) {
	if c.Type == Text {
		c.Texts = append(c.Texts, v.Text)
	} else {
		c.Numbers = append(c.Numbers, v.Number)
	}
}

// Rows returns the number of rows.
func (t *Table) Rows() int {
	if len(t.Columns) == 0 {
		return 0
	}
	return t.Columns[0].Len()
}

// Column returns the column of that name, or nil.
func (t *Table) Column(name string) *Column {
	for i := range t.Columns {
		if t.Columns[i].Name == name {
			return &t.Columns[i]
		}
	}
	return nil
}

// Numbers returns the numbers in the column of that name, or nil.
func (t *Table) Numbers(name string) []float64 {
	if c := t.Column(name); c != nil {
		return c.Numbers
	}
	return nil
}

// AppendRow adds a cell to each column, in order.
func (t *Table) AppendRow(cells ...Cell) {
	for i := range t.Columns {
		t.Columns[i].Append(cells[i])
	}
}

// AppendNumbers adds a row to a table without text columns.
func (t *Table) AppendNumbers(values ...float64) {
	for i := range t.Columns {
		t.Columns[i].Append(Cell{Number: values[i]})
	}
}

// Warnf adds a warning.
func (t *Table) Warnf(format string, args ...any) {
	t.Warnings = append(t.Warnings, fmt.Sprintf(format, args...))
}
