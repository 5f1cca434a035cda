package figures

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hashicorp/hcl/v2"

	"mcexp/pipeline/internal/language/eval"
	"mcexp/reports/check"
	"mcexp/reports/figure"
	"mcexp/results"
)

// drawing is one panel of the picture, being filled.
type drawing struct {
	*resolver
	panel           *panel
	facet           facet
	out             figure.Panel
	notes, warnings []string

	categories [2]map[string]int // positions along x and y
	taken      map[string]int    // the looks in this panel
	varied     int               // how many marks have had series so far
	abreast    []int             // the series that must share a position's width
}

func (d *drawing) fill() *hcl.Diagnostic {
	d.out.Title = joined(d.out.Title, d.facet.name)
	d.categories, d.taken = [2]map[string]int{{}, {}}, map[string]int{}
	for _, y := range d.panel.layers {
		for i := range y.marks {
			if diag := d.addMark(y, i); diag != nil {
				return diag
			}
		}
	}
	d.standAbreast()
	for _, a := range d.panel.annotations {
		if diag := a.addTo(&d.out, d.rows[a.query], d.picked(a.source)); diag != nil {
			return diag
		}
	}
	return nil
}

// addMark draws one y of a layer: a look for each series, and in it a
// figure.Series for each value of split.
func (d *drawing) addMark(y *layer, index int) *hcl.Diagnostic {
	rows, picked := d.rows[y.query], d.picked(y.source)
	d.points += len(picked)
	if d.points > maxPoints {
		return eval.Errorf(y.origin.at("from"), fewerRows, "a figure draws at most %d points", maxPoints)
	}
	all := d.columns(y, y.marks[index], picked)
	series, pieces := groupBy(rows, y.series), groupBy(rows, y.split)
	if len(series.groups) > maxLooks {
		return eval.Errorf(y.origin.at("series"), "use split for lines that need no look of their own",
			"this gives %d series, and %d is the most", len(series.groups), maxLooks)
	}
	looks := d.looks(y, index, series.groups)
	var edges []float64
	if y.Type == "histogram" {
		edges = binEdges(pick(all.X, picked), y.Bins, d.out.X)
	}
	for _, members := range series.divide(picked) {
		look := looks.of(series.of[members[0]])
		var fitted *figure.Series
		if y.fit != nil {
			fitted = d.fit(y, all, members, &look)
		}
		parts := pieces.divide(members)
		d.series += len(parts)
		if d.series > maxSeries {
			return eval.Errorf(y.origin.at("split"), fewerRows, "a figure draws at most %d lines", maxSeries)
		}
		for _, part := range parts {
			if y.sorted {
				slices.SortStableFunc(part, func(a, b int) int { return cmp.Compare(all.X[a], all.X[b]) })
			}
			s := subset(all, part)
			s.Label, s.Unlisted, s.Style = look.Label, look.Unlisted, look.Style
			if edges != nil {
				s = d.histogram(s, edges, valueOr(y.Density, true))
			}
			if diag := d.add(y, s, part, len(parts) > 1); diag != nil {
				return diag
			}
		}
		if fitted != nil {
			d.out.Series = append(d.out.Series, *fitted)
		}
	}
	d.out.Series = append(d.out.Series, looks.keys...)
	return nil
}

// columns returns a mark's values in every row of its query. Error holds
// standard errors.
func (d *drawing) columns(y *layer, m mark, picked []int) figure.Series {
	rows := d.rows[y.query]
	s := figure.Series{
		Kind: y.kind,
		X:    d.positions(y, m, 0, picked), Y: d.positions(y, m, 1, picked), Z: rows.Values(m.columns[2]).Numbers,
		XEnd: rows.Values(y.xEnd).Numbers, YEnd: rows.Values(y.yEnd).Numbers,
	}
	if y.uses("errors") && s.Z == nil {
		s.Error = rows.Values(m.columns[1]).Errors
		if y.stdError != nil {
			s.Error = rows.Values(y.stdError).Numbers
		}
	}
	if y.kind == figure.Area && s.YEnd == nil {
		s.YEnd = make([]float64, len(s.X))
	}
	return s
}

// positions returns x or y as numbers. Texts are numbered as they appear.
func (d *drawing) positions(y *layer, m mark, dimension int, picked []int) []float64 {
	values := d.rows[y.query].Values(m.columns[dimension])
	if values.Type != results.Text {
		return values.Numbers
	}
	axis, known := [...]*figure.Axis{&d.out.X, &d.out.Y}[dimension], d.categories[dimension]
	numbers := make([]float64, len(values.Texts))
	for _, row := range picked {
		text := values.Texts[row]
		if _, ok := known[text]; !ok {
			known[text] = len(known)
			axis.Categories = append(axis.Categories, valueName(m.columns[dimension], text, y.names))
		}
		numbers[row] = float64(known[text])
	}
	return numbers
}

func subset(all figure.Series, rows []int) figure.Series {
	return figure.Series{
		Kind: all.Kind, X: pick(all.X, rows), Y: pick(all.Y, rows), Z: pick(all.Z, rows),
		XEnd: pick(all.XEnd, rows), YEnd: pick(all.YEnd, rows), Error: pick(all.Error, rows),
	}
}

// add finishes a series that was made from some rows, and puts it in the panel.
func (d *drawing) add(y *layer, s figure.Series, rows []int, oneOfMany bool) *hcl.Diagnostic {
	if s.Kind >= figure.Heatmap {
		if nodes := countDistinct(s.X) * countDistinct(s.Y); nodes > figure.MaxGridNodes {
			return eval.Errorf(y.origin.at("type"), "put x and y on a coarser grid",
				"the values of x and y span %d nodes, and %d is the most", nodes, figure.MaxGridNodes)
		}
	}
	d.checkOverlap(y, s)
	d.setIntervals(y, &s)
	s.Style = y.adjust(s, oneOfMany)
	if s.Kind == figure.Bars && s.XEnd == nil || s.Kind == figure.Points && y.isText(0) && !y.solid() {
		d.abreast = append(d.abreast, len(d.out.Series))
	}
	d.out.Series = append(d.out.Series, s)
	if y.highlight != nil {
		d.out.Series = append(d.out.Series, y.highlights(s, pick(d.rows[y.query].Values(y.highlight).Numbers, rows))...)
	}
	return nil
}

// setIntervals turns standard errors into the half-widths to draw.
func (d *drawing) setIntervals(y *layer, s *figure.Series) {
	const mostBars, mostScatteredBars = 40, 200
	scattered := y.Errors == "" && s.Kind == figure.Points && len(s.X) > mostScatteredBars
	if y.Errors == "none" || scattered || !slices.ContainsFunc(s.Error, func(e float64) bool { return e > 0 }) {
		s.Error = nil
		return
	}
	for i, e := range s.Error {
		s.Error[i] = check.Z95 * math.Abs(e)
	}
	s.Band = y.Errors == "band" || y.Errors == "" && y.sorted && len(s.X) > mostBars
	d.intervals = true
}

// checkOverlap warns of rows that were probably meant to be told apart.
func (d *drawing) checkOverlap(y *layer, s figure.Series) {
	const remedy = "tell them apart with series, split or panel_by, or keep some with where"
	switch {
	case s.Kind >= figure.Heatmap:
		nodes := map[[2]float64]bool{}
		for i := range s.X {
			nodes[[2]float64{s.X[i], s.Y[i]}] = true
		}
		if len(nodes) < len(s.X) {
			d.warnings = append(d.warnings, "several rows have the same x and y, and only the last is drawn; "+remedy)
		}
	case y.sorted && len(s.X) > 2 && s.X[0] == s.X[1] && 2*countDistinct(s.X) <= len(s.X):
		d.warnings = append(d.warnings, fmt.Sprintf("a line has %d rows but %d values of x; %s", len(s.X), countDistinct(s.X), remedy))
	}
}

func countDistinct(values []float64) int {
	return len(slices.Compact(slices.Sorted(slices.Values(values))))
}
