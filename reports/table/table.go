// Package table writes tables for a terminal, LaTeX, Markdown, HTML and CSV.
// Digits follow the standard error, and numbers line up at the point.
//
// Captions, headings and texts are labels, as in package label: plain text in
// every format, but for mathematics between dollar signs.
package table

import (
	"slices"

	"mcexp/reports/label"
	"mcexp/results"
)

// Table is columns of one length, and how to set them out.
type Table struct {
	Name      string // LaTeX labels the table tab:Name
	Caption   string
	Columns   []Column
	Breaks    []int // the rows that start a new group
	Transpose bool  // show each column as a row, and the first as the headings
}

// Column is values with their heading and style.
type Column struct {
	results.Column
	Errors []float64 // standard errors; nil, 0 or NaN where there are none
	Label  string
	Span   string // a heading shared with the neighbours that have the same one
	Style  Style
}

// Style says how numbers are written. The zero value suits most columns.
type Style struct {
	// Digits is the number of significant digits, and Decimals that of places
	// after the point. Without either, a number ends at the second digit of
	// its standard error.
	Digits      int
	Decimals    *int
	Notation    Notation
	Uncertainty Uncertainty
}

// Notation says where the point goes. By default it depends on the column's range.
type Notation string

// The notations.
const (
	Fixed      Notation = "fixed"
	Scientific Notation = "scientific"
	Percent    Notation = "percent"
)

// Uncertainty says how a standard error is shown.
type Uncertainty string

// The ways to show a standard error. The default is PlusMinus.
const (
	PlusMinus   Uncertainty = "plus_minus"  // 5.763 ± 0.012
	Parentheses Uncertainty = "parentheses" // 5.763 (0.012)
	Interval    Uncertainty = "interval"    // 5.763 [5.739, 5.787], at 95%
	Hidden      Uncertainty = "none"        // 5.763
)

// Of shows a table of results as it is, with each standard error beside its value.
func Of(t *results.Table) *Table {
	fields := t.Fields()
	out := &Table{}
	for _, i := range Principal(fields) {
		c := Column{Column: t.Columns[i], Label: label.Literal(fields[i].Name)}
		if k := results.Companion(fields, c.Name, "std_error"); k >= 0 {
			c.Errors = t.Columns[k].Numbers
		}
		c.Texts = slices.Clone(c.Texts)
		for row, text := range c.Texts {
			c.Texts[row] = label.Literal(text)
		}
		out.Columns = append(out.Columns, c)
	}
	return out
}

// Rows returns the length of the columns.
func (t *Table) Rows() int {
	if len(t.Columns) == 0 {
		return 0
	}
	return t.Columns[0].Len()
}

// Principal returns the indices of the fields that are not another's standard error.
func Principal(fields []results.Field) []int {
	folded := map[int]bool{}
	for _, f := range fields {
		folded[results.Companion(fields, f.Name, "std_error")] = true
	}
	var principal []int
	for i := range fields {
		if !folded[i] {
			principal = append(principal, i)
		}
	}
	return principal
}

// Data returns the values in full, with a column for each standard error.
func (t *Table) Data() *results.Table {
	out, taken := &results.Table{}, map[string]bool{}
	for _, c := range t.Columns {
		taken[c.Name] = true
	}
	for _, c := range t.Columns {
		out.Columns = append(out.Columns, c.Column)
		name := c.Name + "_std_error"
		if c.Errors != nil && !taken[name] {
			out.Columns = append(out.Columns, results.Column{Field: results.Field{Name: name}, Numbers: c.Errors})
		}
	}
	return out
}

// Pivot returns the table with the spread columns repeated for each distinct
// heading, of which there is one a row. Rows merge if they have the same key.
// If two rows would fill the same cells, it returns nil and the later one.
func (t *Table) Pivot(keys, headings []string, spread []bool) (*Table, int) {
	var firsts []int
	var order []string
	place, sources := map[string]int{}, map[string]map[int]int{}
	for row, key := range keys {
		if _, ok := place[key]; !ok {
			place[key], firsts = len(firsts), append(firsts, row)
		}
		heading := headings[row]
		if sources[heading] == nil {
			sources[heading], order = map[int]int{}, append(order, heading)
		}
		if _, taken := sources[heading][place[key]]; taken {
			return nil, row
		}
		sources[heading][place[key]] = row
	}
	out := &Table{Name: t.Name, Caption: t.Caption, Transpose: t.Transpose}
	for i, row := range firsts {
		if _, found := slices.BinarySearch(t.Breaks, row); found {
			out.Breaks = append(out.Breaks, i)
		}
	}
	var wide []Column
	for k, c := range t.Columns {
		if spread[k] {
			wide = append(wide, c)
		} else {
			out.Columns = append(out.Columns, c.take(firsts))
		}
	}
	for _, heading := range order {
		rows := slices.Repeat([]int{-1}, len(firsts))
		for i, row := range sources[heading] {
			rows[i] = row
		}
		for _, c := range wide {
			c = c.take(rows)
			c.Name, c.Span = label.Plain(heading)+" "+c.Name, heading
			if len(wide) == 1 {
				c.Label, c.Span = c.Span, c.Label
			}
			out.Columns = append(out.Columns, c)
		}
	}
	return out, 0
}

// take returns the given rows; a negative row gives a missing value.
func (c Column) take(rows []int) Column {
	out := c
	out.Numbers, out.Texts, out.Errors = nil, nil, nil
	for _, row := range rows {
		cell, stdError := results.Missing, results.Missing.Number
		if row >= 0 {
			cell, stdError = c.At(row), c.stdError(row)
		}
		out.Append(cell)
		if c.Errors != nil {
			out.Errors = append(out.Errors, stdError)
		}
	}
	return out
}

func (c *Column) stdError(row int) float64 {
	if c.Errors != nil && c.Errors[row] > 0 {
		return c.Errors[row]
	}
	return 0
}
