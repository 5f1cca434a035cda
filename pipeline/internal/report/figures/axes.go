package figures

import (
	"math"
	"slices"
	"strings"

	"mcexp/reports/figure"
	"mcexp/results"
)

// axisSettings is the part of Axes that concerns one axis.
type axisSettings struct {
	name     string
	label    *string
	min, max *float64
	ticks    []float64
	base     int
}

func (a Axes) settings() [3]axisSettings {
	return [3]axisSettings{
		{"x", a.XLabel, a.XMin, a.XMax, a.XTicks, a.XBase},
		{"y", a.YLabel, a.YMin, a.YMax, a.YTicks, a.YBase},
		{"z", a.ZLabel, a.ZMin, a.ZMax, a.ZTicks, 0},
	}
}

func (a Axes) isLog(axis string) bool { return strings.Contains(a.Log, axis) }

func valueOr[T any](given *T, fallback T) T {
	if given != nil {
		return *given
	}
	return fallback
}

func (s axisSettings) limits() []float64 {
	return []float64{valueOr(s.min, math.Inf(-1)), valueOr(s.max, math.Inf(1))}
}

// blank returns the panel with its axes set, and nothing drawn.
func (p *panel) blank() figure.Panel {
	var axes [3]figure.Axis
	for d, s := range p.settings() {
		axes[d] = figure.Axis{
			Label: valueOr(s.label, p.defaultLabel(d)), Log: p.isLog(s.name), Base: s.base,
			Limits: s.limits(), Ticks: s.ticks, Shared: strings.Contains(p.Share, s.name),
		}
	}
	out := figure.Panel{Title: p.Title, X: axes[0], Y: axes[1], Z: axes[2], EqualAspect: valueOr(p.EqualAspect, false)}
	if p.Legend != "auto" {
		out.Legend = figure.Placement(p.Legend)
	}
	if len(p.View) == 2 {
		out.View = &figure.View{Azimuth: p.View[0], Elevation: p.View[1]}
	}
	for i, order := range p.Slopes {
		slope := figure.Slope{Order: order, Label: "slope " + fraction(order)}
		if len(p.SlopeLabels) > 0 {
			slope.Label = p.SlopeLabels[i]
		}
		out.Slopes = append(out.Slopes, slope)
	}
	return out
}

// defaultLabel names what the first layer draws along an axis.
func (p *panel) defaultLabel(dimension int) string {
	first := p.layers[0]
	if dimension == 1 && first.Type == "histogram" {
		if valueOr(first.Density, true) {
			return "density"
		}
		return "count"
	}
	var names []string
	for _, m := range first.marks {
		if c := m.columns[dimension]; c != nil && !slices.Contains(names, columnName(c)) {
			names = append(names, columnName(c))
		}
	}
	return strings.Join(names, ", ")
}

// maxTicks bounds the ticks and the reference slopes that may be listed.
const maxTicks = 100

func (l *loader) checkAxes(p *panel) {
	at := p.origin.at
	for _, s := range p.settings() {
		l.checkLabels(p.origin, s.name+"_label", valueOr(s.label, ""))
		if limits := s.limits(); limits[0] >= limits[1] {
			l.errorf(at(s.name+"_max"), "swap the limits, or leave one out", "%[1]s_max is not above %[1]s_min", s.name)
		}
		for i, limit := range []*float64{s.min, s.max} {
			if attr := s.name + [...]string{"_min", "_max"}[i]; p.isLog(s.name) && valueOr(limit, 1) <= 0 {
				l.errorf(at(attr), "give a limit above 0, or leave it out", "%s is not positive, and its axis is logarithmic", attr)
			}
		}
		if s.base != 0 && s.base != 2 && s.base != 10 {
			l.errorf(at(s.name+"_base"), "write 2 or 10", "a log axis cannot have this base")
		}
		if len(s.ticks) > maxTicks {
			l.errorf(at(s.name+"_ticks"), "list fewer", "an axis has at most %d ticks", maxTicks)
		}
	}
	l.checkLabels(p.origin, "title", p.Title)
	l.checkLabels(p.origin, "slope_labels", p.SlopeLabels...)
	if len(p.Slopes) > maxTicks {
		l.errorf(at("slopes"), "list fewer", "a panel has at most %d slopes", maxTicks)
	}
	if n := len(p.SlopeLabels); n > 0 && len(p.Slopes) > 0 && n != len(p.Slopes) {
		l.errorf(at("slope_labels"), "give one label for each slope", "there are %d slopes and %d labels", len(p.Slopes), n)
	}
	if p.View != nil && (len(p.View) != 2 || p.View[1] < 1 || p.View[1] > 89) {
		l.errorf(at("view"), "write it as in [-55, 24]", "a view is an azimuth, and an elevation from 1 to 89")
	}
}

// checkLayers refuses layers that cannot share a panel's axes.
func (l *loader) checkLayers(p *panel) {
	first := p.layers[0]
	faceted := false
	for _, other := range p.layers {
		faceted = faceted || len(other.facets) > 0
		if other.solid() != first.solid() {
			l.errorf(other.origin.at(""), "give them separate panels", "some layers of this panel have a z axis and some do not")
		}
		for d, name := range []string{"x", "y"} {
			switch {
			case other.isText(d) != first.isText(d):
				l.errorf(other.origin.at(name), "give them separate panels", "%s is text in one layer and a number in another", name)
			case other.isText(d) && p.isLog(name):
				l.errorf(p.origin.at("log"), "leave this axis out of log", "%s is text, so its axis cannot be logarithmic", name)
			}
		}
	}
	if first.solid() && len(p.Slopes) > 0 {
		l.errorf(p.origin.at("slopes"), "set slopes = [] in this panel", "reference slopes cannot be drawn in three dimensions")
	}
	if !faceted && p.PanelBy != nil {
		first.query.List(p.PanelBy) // it reports the column that no layer has
	}
}

func (y *layer) isText(dimension int) bool {
	c := y.marks[0].columns[dimension]
	return c != nil && c.Type == results.Text
}
