package table

import (
	"slices"

	"mcexp/results"
)

// grid is a table as it is shown.
type grid struct {
	spans    []span // above the headings; nil if there are none
	headings []cell
	rows     [][]cell
	right    []bool // which columns are set flush right
	breaks   []int
}

// span is a heading over adjacent columns.
type span struct {
	text         string
	first, count int
}

func (t *Table) grid() grid {
	if t.Transpose && len(t.Columns) > 0 {
		return t.transposed()
	}
	g := grid{breaks: t.Breaks}
	for k, c := range t.Columns {
		g.headings = append(g.headings, cell{text: c.Label})
		g.right = append(g.right, c.Type == results.Float || c.Type == results.Int)
		if k > 0 && c.Span != "" && c.Span == t.Columns[k-1].Span {
			g.spans[len(g.spans)-1].count++
		} else {
			g.spans = append(g.spans, span{c.Span, k, 1})
		}
		for row, cell := range c.cells() {
			if k == 0 {
				g.rows = append(g.rows, nil)
			}
			g.rows[row] = append(g.rows[row], cell)
		}
	}
	if !slices.ContainsFunc(g.spans, func(s span) bool { return s.text != "" }) {
		g.spans = nil
	}
	return g.aligned()
}

func (t *Table) transposed() grid {
	var g grid
	for k, c := range t.Columns {
		row := append([]cell{{text: under(c.Span, c.Label)}}, c.cells()...)
		if k == 0 {
			g.headings = row
			continue
		}
		if k > 1 && c.Span != t.Columns[k-1].Span {
			g.breaks = append(g.breaks, len(g.rows))
		}
		g.rows = append(g.rows, row)
	}
	g.right = slices.Repeat([]bool{true}, len(g.headings))
	g.right[0] = false
	return g.aligned()
}

// under joins a span and a heading, where there is no room for two rows.
func under(span, heading string) string {
	if span == "" || heading == "" {
		return span + heading
	}
	return span + ": " + heading
}

func (g grid) aligned() grid {
	for k := range g.headings {
		var numbers []*cell
		for _, row := range g.rows {
			if row[k].numeric {
				numbers = append(numbers, &row[k])
			}
		}
		align(numbers)
	}
	return g
}

// flatHeadings returns the headings, each with its span in front.
func (g grid) flatHeadings() []cell {
	headings := slices.Clone(g.headings)
	for _, s := range g.spans {
		for k := s.first; k < s.first+s.count; k++ {
			headings[k].text = under(s.text, headings[k].text)
		}
	}
	return headings
}

func written(cells []cell, write func(cell) string) []string {
	out := make([]string, len(cells))
	for k, c := range cells {
		out[k] = write(c)
	}
	return out
}
