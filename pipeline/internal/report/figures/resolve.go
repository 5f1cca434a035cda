package figures

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/report/query"
	"mcexp/reports/figure"
)

// Resolved is a figure filled with results.
type Resolved struct {
	Figure  figure.Figure // all that decides the picture's bytes
	Caption string
	// Notes help to read the figure, and Warnings say what may be wrong with
	// it. Both are plain text.
	Notes, Warnings []string
}

// Limits on what a figure draws.
const maxPoints, maxSeries = 2_000_000, 100_000

const fewerRows = "keep fewer rows with where"

// Resolve fills the figure with results. It returns nil if there are errors.
func (b *Block) Resolve(tables query.Tables) (*Resolved, hcl.Diagnostics) {
	f := b.spec
	r := &resolver{tables: tables, rows: map[*query.Query]*query.Rows{}, slots: map[string]int{}}
	var drawings []*drawing
	for _, p := range b.panels {
		facets, diags := r.facets(p)
		if diags.HasErrors() {
			return nil, diags
		}
		if n := len(drawings) + len(facets); n > figure.MaxPanels {
			return nil, hcl.Diagnostics{eval.Errorf(p.origin.at("panel_by"), fewerRows,
				"this gives %d panels, and a figure has at most %d", n, figure.MaxPanels)}
		}
		for _, facet := range facets {
			d := &drawing{resolver: r, panel: p, out: p.blank(), facet: facet}
			if diag := d.fill(); diag != nil {
				return nil, hcl.Diagnostics{diag}
			}
			drawings = append(drawings, d)
		}
	}
	out := &Resolved{Caption: f.Caption, Figure: figure.Figure{
		Width: f.Width * figure.Centimetre, Height: f.Height * figure.Centimetre,
		FontSize: f.FontSize, Sans: f.Font == "sans", Columns: f.Columns,
	}}
	if r.intervals {
		out.Notes = []string{"error bars and bands are 95% intervals, drawn where they exceed the marker"}
	}
	for i, d := range drawings {
		prefix := ""
		if len(drawings) > 1 {
			prefix = "panel " + letter(i) + ": "
			if f.Letters {
				d.out.Title = strings.TrimSpace(letter(i) + " " + d.out.Title)
			}
		}
		notes, warnings := d.out.Omissions()
		out.Notes = append(out.Notes, prefixed(prefix, d.notes, notes)...)
		out.Warnings = append(out.Warnings, prefixed(prefix, d.warnings, warnings)...)
		out.Figure.Panels = append(out.Figure.Panels, d.out)
	}
	return out, nil
}

func letter(i int) string { return fmt.Sprintf("(%s)", strings.Repeat(string(rune('a'+i%26)), i/26+1)) }

// prefixed joins two lists of remarks, and cuts a long one short.
func prefixed(prefix string, first, second []string) []string {
	const most = 12
	remarks := slices.Compact(slices.Concat(first, second))
	if len(remarks) > most {
		remarks = append(remarks[:most-1], fmt.Sprintf("and %d more such remarks", len(remarks)-most+1))
	}
	for i := range remarks {
		remarks[i] = prefix + remarks[i]
	}
	return remarks
}

// resolver holds what the panels of a figure share.
type resolver struct {
	tables         query.Tables
	rows           map[*query.Query]*query.Rows
	slots          map[string]int // the look that a name has had
	points, series int
	intervals      bool // some series has them
}

// facet is a value of panel_by. A panel without it has one facet, with no keys.
type facet struct {
	keys []string
	name string
}

// facets runs a panel's queries, and lists its facets in order of appearance.
func (r *resolver) facets(p *panel) ([]facet, hcl.Diagnostics) {
	var queries []*query.Query
	for _, y := range p.layers {
		queries = append(queries, y.query)
	}
	for _, a := range p.annotations {
		queries = append(queries, a.query)
	}
	for _, q := range queries {
		rows, diags := q.Run(r.tables)
		if diags.HasErrors() {
			return nil, diags
		}
		r.rows[q] = rows
	}
	var facets []facet
	seen := map[string]bool{}
	for _, y := range p.layers {
		rows := r.rows[y.query]
		for _, g := range rows.Split(y.facets...) {
			if key := strings.Join(g.Keys, "\x00"); len(y.facets) > 0 && !seen[key] {
				seen[key] = true
				facets = append(facets, facet{g.Keys, groupName(rows, y.facets, g, y.names)})
			}
		}
	}
	if facets == nil {
		facets = []facet{{}}
	}
	return facets, nil
}

// picked returns the rows of a source that belong in the facet.
func (d *drawing) picked(s source) []int {
	for _, g := range d.rows[s.query].Split(s.facets...) {
		if len(s.facets) == 0 || slices.Equal(g.Keys, d.facet.keys) {
			return g.Rows
		}
	}
	return nil
}

func pick(values []float64, rows []int) []float64 {
	if values == nil {
		return nil
	}
	picked := make([]float64, len(rows))
	for i, row := range rows {
		picked[i] = values[row]
	}
	return picked
}

// grouping says which group each row is in.
type grouping struct {
	groups []query.Group
	of     []int
}

func groupBy(rows *query.Rows, columns []*query.Column) grouping {
	g := grouping{rows.Split(columns...), make([]int, rows.Len())}
	for i, group := range g.groups {
		for _, row := range group.Rows {
			g.of[row] = i
		}
	}
	return g
}

// divide splits some rows by group, in the order of the groups.
func (g grouping) divide(rows []int) [][]int {
	rows = slices.Clone(rows)
	slices.SortStableFunc(rows, func(a, b int) int { return g.of[a] - g.of[b] })
	var parts [][]int
	for start, i := 0, 1; i <= len(rows); i++ {
		if i == len(rows) || g.of[rows[i]] != g.of[rows[start]] {
			parts, start = append(parts, rows[start:i:i]), i
		}
	}
	return parts
}
