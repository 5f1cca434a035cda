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

// grid sets out the table. If it has more than most rows, or more than it may
// show, those in the middle give way to a row of dots; 0 sets no further limit.
func (t *Table) grid(most int) grid {
	shown := t.Shown()
	if most > 0 && !t.Transpose {
		shown = min(shown, most)
	}
	if shown == t.Rows() {
		return t.whole()
	}
	g, gap, dots := t.ends(shown).whole(), shown/2, cell{text: "…"}
	if !t.Transpose {
		g.rows = slices.Insert(g.rows, gap, slices.Repeat([]cell{dots}, len(g.headings)))
		return g
	}
	g.headings, g.right = slices.Insert(g.headings, gap+1, dots), append(g.right, true)
	for i, row := range g.rows {
		g.rows[i] = slices.Insert(row, gap+1, dots)
	}
	return g
}

// The most that is set out for reading. They bound time and memory.
const maxRows, maxCells = 10_000, 100_000

// Shown returns how many of the rows are set out. CSV and Data have them all.
func (t *Table) Shown() int {
	return min(t.Rows(), maxRows, max(2, maxCells/max(1, len(t.Columns))))
}

// ends returns so many rows, half from the start and half from the end.
func (t *Table) ends(count int) *Table {
	out, rows := &Table{Transpose: t.Transpose}, make([]int, count)
	for i := range rows {
		rows[i] = i
		place := i // once the dots are in
		if i >= count/2 {
			rows[i], place = i+t.Rows()-count, i+1
		}
		if _, found := slices.BinarySearch(t.Breaks, rows[i]); found {
			out.Breaks = append(out.Breaks, place)
		}
	}
	for _, c := range t.Columns {
		out.Columns = append(out.Columns, c.take(rows))
	}
	return out
}

func (t *Table) whole() grid {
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
