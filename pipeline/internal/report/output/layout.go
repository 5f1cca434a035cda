package output

import (
	"slices"
	"strconv"

	"github.com/hashicorp/hcl/v2"

	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/report/query"
	"mcexp/reports/table"
)

// Bounds on the size of a table after its pivot.
const maxCells, maxHeadings = 2_000_000, 10_000

func (p *tablePlan) item() *Item {
	item := &Item{Kind: "table", Name: p.block.Labels[0], Range: p.block.DefRange(), Sources: p.sources, evaluate: p.evaluate}
	p.Formats = slices.Compact(slices.Sorted(slices.Values(p.Formats)))
	for _, format := range p.Formats {
		item.Files = append(item.Files, item.Name+"."+format)
	}
	return item
}

// shape returns the table before its pivot, with no values if rows is nil.
func (p *tablePlan) shape(rows *query.Rows) *table.Table {
	t := &table.Table{Name: p.Name, Caption: p.Caption, Transpose: p.Transpose}
	for _, c := range p.columns {
		var v query.Values
		if rows != nil {
			v = rows.Values(c.value)
		}
		c.Numbers, c.Texts = v.Numbers, v.Texts
		if c.value.Uncertain() {
			c.Errors = make([]float64, v.Len())
			copy(c.Errors, v.Errors)
		}
		t.Columns = append(t.Columns, c.Column)
	}
	return t
}

// tidy evaluates the table as other blocks read it: with a row for each row of the query.
func (p *tablePlan) tidy(tables query.Tables) (*table.Table, *query.Rows, hcl.Diagnostics) {
	rows, diags := p.query.Run(tables)
	if diags.HasErrors() {
		return nil, nil, diags
	}
	return p.shape(rows), rows, nil
}

// byRow returns a text for each row's group.
func byRow(rows *query.Rows, columns []*query.Column, text func(index int, g query.Group) string) []string {
	texts := make([]string, rows.Len())
	for i, g := range rows.Split(columns...) {
		for _, row := range g.Rows {
			texts[row] = text(i, g)
		}
	}
	return texts
}

func groupNumber(index int, _ query.Group) string { return strconv.Itoa(index) }

func (p *tablePlan) evaluate(tables query.Tables) (Result, hcl.Diagnostics) {
	t, rows, diags := p.tidy(tables)
	if diags.HasErrors() {
		return Result{}, diags
	}
	series := byRow(rows, p.series, groupNumber)
	for row := 1; row < len(series); row++ {
		if series[row] != series[row-1] {
			t.Breaks = append(t.Breaks, row)
		}
	}
	if len(p.pivot) > 0 {
		t, diags = p.spread(t, rows)
		if diags.HasErrors() {
			return Result{}, diags
		}
	}
	result := Result{Table: t}
	for _, format := range p.Formats {
		var text string
		switch format {
		case "tex":
			text = t.LaTeX(p.Environment)
			for _, w := range t.LaTeXWarnings(p.Environment) {
				diags = append(diags, warningf(p.Range("environment"), "", "%s.tex: %s", p.Name, w))
			}
		case "md":
			text = t.Markdown()
		case "html":
			text = t.Page()
		case "csv":
			text = string(t.CSV())
		}
		result.Files = append(result.Files, File{p.Name + "." + format, []byte(text)})
	}
	if t.Shown() < t.Rows() && slices.ContainsFunc(p.Formats, func(format string) bool { return format != "csv" }) {
		diags = append(diags, warningf(p.Range("formats"), `keep fewer rows with where, or set formats = ["csv"], which has them all`,
			"table.%s shows only %d of its %d rows", p.Name, t.Shown(), t.Rows()))
	}
	return result, diags
}

func (p *tablePlan) spread(t *table.Table, rows *query.Rows) (*table.Table, hcl.Diagnostics) {
	keys := slices.Clone(p.series)
	var spread []bool
	var shown []table.Column
	for k, c := range p.columns {
		if c.hidden {
			continue
		}
		shown, spread = append(shown, t.Columns[k]), append(spread, c.spread)
		if !c.spread {
			keys = append(keys, c.value)
		}
	}
	t.Columns = shown
	if n := len(rows.Split(p.pivot...)); n > maxHeadings || n*len(rows.Split(keys...))*(len(shown)+len(p.series)-len(keys)) > maxCells {
		return nil, hcl.Diagnostics{eval.Errorf(p.Range("pivot"), "pivot on an axis with a few values", "with %d values of the pivot, the table would have more than %d headings or %d cells", n, maxHeadings, maxCells)}
	}
	rowKeys := byRow(rows, keys, groupNumber)
	headings := byRow(rows, p.pivot, func(_ int, g query.Group) string { return g.Label })
	wide, clash := t.Pivot(rowKeys, headings, spread)
	if wide != nil {
		return wide, nil
	}
	var rivals []int
	for row := range rowKeys {
		if rowKeys[row] == rowKeys[clash] && headings[row] == headings[clash] {
			rivals = append(rivals, row)
		}
	}
	return nil, hcl.Diagnostics{eval.Errorf(p.Range("pivot"), "show the column that tells them apart, narrow where, or use an aggregate such as mean",
		"%d rows fall in one cell under %q, one of them with %s", len(rivals), headings[clash], rows.Name(clash, rivals))}
}
