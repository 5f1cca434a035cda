package figures

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"mcexp/pipeline/internal/report/query"
	"mcexp/reports/figure"
	"mcexp/results"
)

var colours = map[string]figure.Colour{
	"blue": figure.Blue, "vermilion": figure.Vermilion, "green": figure.Green, "purple": figure.Purple,
	"black": figure.Black, "orange": figure.Orange, "sky": figure.Sky, "grey": figure.Grey,
}

var dashes = map[string]figure.Dash{
	"solid": figure.Solid, "dashed": figure.Dashed, "dotted": figure.Dotted,
	"dash_dotted": figure.DashDotted, "long_dashed": figure.LongDashed,
}

var markers = map[string]figure.Marker{
	"none": figure.NoMarker, "circle": figure.Circle, "square": figure.Square, "triangle": figure.Triangle,
	"diamond": figure.Diamond, "down_triangle": figure.DownTriangle, "cross": figure.Cross, "plus": figure.Plus,
}

func parseColour(text string) (figure.Colour, bool) {
	if digits, ok := strings.CutPrefix(text, "#"); ok && len(digits) == 6 {
		rgb, err := strconv.ParseUint(digits, 16, 24)
		return figure.Colour(rgb), err == nil
	}
	c, ok := colours[text]
	return c, ok
}

// Limits on the series of one mark.
const (
	maxLooks   = 1000
	maxEntries = 16 // in the legend
	maxMarked  = 30 // points on a line with markers
)

// looks chooses the label and style of each series of a mark.
type looks struct {
	*drawing
	layer    *layer
	groups   []query.Group
	name     string // of the mark
	fallback string // its key, if it has no name
	variant  int    // its place among the panel's marks with series; −1 if it is the only one
	ranks    []int  // of each group on the colour ramp, if that is used
	factored bool   // the legend lists series and marks, not their combinations
	keys     []figure.Series
}

func (d *drawing) looks(y *layer, index int, groups []query.Group) *looks {
	l := &looks{drawing: d, layer: y, groups: groups, name: d.panel.markName(y, index), variant: -1}
	l.fallback = fmt.Sprint("\x00", slices.Index(d.panel.layers, y), index)
	if len(y.series) == 0 {
		return l
	}
	varied, fitted := 0, false
	for _, other := range d.panel.layers {
		if len(other.series) > 0 {
			varied, fitted = varied+len(other.marks), fitted || other.fit != nil
		}
	}
	if varied > 1 {
		l.variant = d.varied
		d.varied++
		l.factored = !fitted && len(groups) > 1 && y.kind <= figure.Steps
	}
	if len(groups) > len(colours) && len(y.series) == 1 && y.series[0].Type != results.Text {
		values := d.rows[y.query].Values(y.series[0]).Numbers
		var sorted []float64
		for _, g := range groups {
			sorted = append(sorted, values[g.Rows[0]])
		}
		slices.Sort(sorted)
		for _, g := range groups {
			rank, _ := slices.BinarySearch(sorted, values[g.Rows[0]])
			l.ranks = append(l.ranks, rank)
		}
	} else if len(groups) > maxEntries && d.out.Legend != figure.NoLegend {
		d.warnings = append(d.warnings, fmt.Sprintf("the legend names only %d of %d series; use split, panel_by or legend = \"none\"", maxEntries, len(groups)))
	}
	if l.factored && l.name != "" {
		key := figure.Series{Kind: y.kind, Label: l.name, Style: l.vary(figure.Style{Colour: figure.Black, Marker: figure.Circle})}
		if d.rows[y.query].Len() > maxMarked*len(groups) {
			key.Style.Marker = figure.NoMarker
		}
		key.Style = y.adjust(key, false)
		l.keys = append(l.keys, key)
	}
	return l
}

// of returns an empty series with a group's label and style.
func (l *looks) of(group int) figure.Series {
	y := l.layer
	if len(y.series) == 0 {
		return figure.Series{Label: l.name, Style: figure.Nth(l.slot(cmp.Or(l.name, l.fallback)))}
	}
	name := groupName(l.rows[y.query], y.series, l.groups[group], y.names)
	s := figure.Series{Label: joined(name, l.name), Unlisted: group >= maxEntries}
	if l.ranks != nil {
		rank, last := l.ranks[group], len(l.ranks)-1
		s.Style.Colour = figure.Ramp(0.88 * float64(last-rank) / float64(last))
		s.Unlisted = last >= maxEntries && rank != (rank*5+last-1)/last*last/5 // six of them
	} else {
		s.Style = figure.Nth(l.slot(name))
	}
	s.Style = l.vary(s.Style)
	if l.factored && l.variant == 0 {
		s.Label = name
	} else if l.factored {
		s.Unlisted = s.Unlisted || slices.ContainsFunc(l.out.Series, func(other figure.Series) bool { return other.Label == name })
	}
	return s
}

// vary tells the marks of a panel apart, where colour already shows the series.
func (l *looks) vary(s figure.Style) figure.Style {
	if l.variant >= 0 {
		s.Dash, s.Hollow = figure.Nth(l.variant).Dash, l.variant%2 == 1
	}
	return s
}

// slot returns the index of a name's look: the one that it has in other
// panels if that is free here, and else the first that is.
func (d *drawing) slot(name string) int {
	if slot, ok := d.taken[name]; ok {
		return slot
	}
	used := slices.Collect(maps.Values(d.taken))
	slot, known := d.slots[name]
	if !known || slices.Contains(used, slot) {
		slot = 0
		for slices.Contains(used, slot) {
			slot++
		}
	}
	d.taken[name] = slot
	if !known {
		d.slots[name] = slot
	}
	return slot
}

// adjust suits a series' style to its kind and its data, and then applies what
// the layer sets.
func (y *layer) adjust(s figure.Series, oneOfMany bool) figure.Style {
	style := s.Style
	joins := s.Kind == figure.Line || s.Kind == figure.Steps
	if s.Kind != figure.Points && (s.Kind != figure.Line || len(s.X) > maxMarked || oneOfMany) {
		style.Marker = figure.NoMarker
	}
	switch {
	case s.Kind == figure.Wireframe && style.Dash == figure.Dashed:
		style.Dash = figure.Dotted // dashes would look like more wires
	case joins && rough(s.Y):
		style.Dash, style.Width = figure.Solid, 0.6
	case (s.Kind == figure.Polygon || s.Kind == figure.Segments) && len(y.series) == 0:
		style.Dash = figure.Solid
	}
	if c, ok := parseColour(y.Colour); ok {
		style.Colour = c
	}
	if dash, ok := dashes[y.Dash]; ok {
		style.Dash = dash
	}
	if marker, ok := markers[y.Marker]; ok {
		style.Marker = marker
	}
	style.Hollow, style.Width, style.MarkerSize = valueOr(y.Hollow, style.Hollow), cmp.Or(y.LineWidth, style.Width), y.MarkerSize
	return style
}

// rough reports whether a line is a sample path, on which dashes would be lost:
// it has many points, and often turns.
func rough(values []float64) bool {
	if len(values) < 100 {
		return false
	}
	turns := 0
	for i := 2; i < len(values); i++ {
		if (values[i]-values[i-1])*(values[i-1]-values[i-2]) < 0 {
			turns++
		}
	}
	return turns > 25
}

// highlights returns the stretches of a series where a condition is 1.
func (y *layer) highlights(s figure.Series, holds []float64) []figure.Series {
	var stretches [][]int
	for i, h := range holds {
		switch {
		case h != 1:
		case len(stretches) > 0 && (s.Kind == figure.Points || holds[i-1] == 1):
			stretches[len(stretches)-1] = append(stretches[len(stretches)-1], i)
		default:
			stretches = append(stretches, []int{i})
		}
	}
	style := s.Style
	style.Dash, style.Width = figure.Solid, 2*cmp.Or(style.Width, 1)
	if s.Kind == figure.Points {
		style.Marker = figure.Diamond
	}
	if len(y.series) > 0 || style.Colour == figure.Vermilion {
		style.Colour = figure.Black
	} else {
		style.Colour = figure.Vermilion
	}
	var out []figure.Series
	for _, stretch := range stretches {
		h := subset(s, stretch)
		h.Label, h.Style, h.Error = y.HighlightLabel, style, nil
		out = append(out, h)
	}
	return out
}
