package figure

import (
	"math"

	"mcexp/reports/figure/internal/canvas"
	"mcexp/reports/figure/internal/geom"
)

// plot is a panel on its way to the page.
type plot struct {
	Panel
	text, small lettering
	x, y, z     axis
	isSolid     bool
	hasColour   bool // has a heat map, and so a colour bar
	references  []reference

	entries  []entry
	headroom float64 // added to the y axis, for the legend
	outside  bool    // the legend is below the panel

	title  []string
	turned bool           // the x ticks' labels read upward, since they would not fit
	frame  geom.Rect      // the data's area
	data   *canvas.Canvas // what lies inside the frame
}

// The share of the data's range that is left free at each end of an axis.
const xMargin, yMargin = 0.04, 0.06

func newPlot(panel Panel, text lettering) *plot {
	p := &plot{
		Panel: panel, text: text, small: text.smaller(), isSolid: panel.solid(),
		x: newAxis(panel.X), y: newAxis(panel.Y), z: newAxis(panel.Z),
		entries: legendEntries(panel),
	}
	var xs []float64
	for _, s := range p.Series {
		p.measure(s)
		xs = append(xs, s.X...)
	}
	p.outside = p.Legend == Below || p.isSolid || p.hasColour
	if p.isSolid {
		return p
	}
	for _, r := range p.Rules {
		a := &p.y
		if r.Vertical {
			a = &p.x
		}
		a.extent.Add(a.Coordinate(r.At))
	}
	for _, n := range p.Notes {
		p.x.extent.Add(p.x.Coordinate(n.X))
		p.y.extent.Add(p.y.Coordinate(n.Y))
	}
	p.x.noteSweep(xs)
	p.placeSlopes()
	return p
}

// measure widens the axes to hold a series.
func (p *plot) measure(s Series) {
	if s.Kind == Heatmap {
		p.measureHeatmap(s)
		return
	}
	for i := range s.X {
		if !p.shows(s, i) {
			continue
		}
		p.x.include(s.X[i])
		if len(s.XEnd) > 0 {
			p.x.include(s.XEnd[i])
		}
		if len(s.Z) > 0 {
			p.z.include(s.Z[i])
		}
		if !within(p.X.Limits, s.X[i]) {
			continue
		}
		p.y.include(s.Y[i])
		if len(s.YEnd) > 0 {
			p.y.include(s.YEnd[i])
		}
		if len(s.Error) > 0 && !p.isSolid {
			p.y.extent.Add(p.y.Coordinate(s.Y[i] + s.Error[i]))
			// A bar that nearly reaches zero must not stretch a log axis.
			if low := s.Y[i] - s.Error[i]; !p.y.Log || low > s.Y[i]/10 {
				p.y.extent.Add(p.y.Coordinate(low))
			}
		}
	}
	if s.Kind == Bars && !p.y.Log {
		p.y.include(0)
		p.y.flushLow = p.y.extent.Lo == 0
	}
	p.y.flushLow = p.y.flushLow && p.y.extent.Lo == 0
}

func within(limits []float64, v float64) bool {
	return len(limits) != 2 || limits[0] <= v && v <= limits[1]
}

// shows reports whether the axes have a place for a point, limits aside.
func (p *plot) shows(s Series, i int) bool {
	sum := 0*p.x.Coordinate(s.X[i]) + 0*p.y.Coordinate(s.Y[i])
	if len(s.Z) > 0 {
		sum += p.z.Coordinate(s.Z[i])
	}
	return !math.IsNaN(sum)
}

func (p *plot) fitAxes(headroom float64) {
	switch {
	case p.isSolid:
		p.x.fitRound(0)
		p.y.fitRound(0)
	case p.EqualAspect:
		p.x.fitRound(xMargin)
		p.y.fitRound(xMargin)
	default:
		p.x.fit(xMargin, 0)
		p.y.fit(yMargin, headroom)
	}
	p.z.fitRound(0)
}

// at returns a point's place on the page, which is invalid if it has none.
func (p *plot) at(x, y float64) geom.Point { return p.place(p.x.At(x), p.y.At(y)) }

// place maps the unit square to the frame.
func (p *plot) place(u, v float64) geom.Point {
	return p.frame.Min.Add(geom.Pt(float64(u*p.frame.Width()), float64(v*p.frame.Height())))
}

// drawData fills p.data. It reports whether a legend that belongs inside the
// frame found room there.
func (p *plot) drawData() bool {
	p.data = &canvas.Canvas{}
	if p.isSolid {
		return true
	}
	for _, s := range p.Series {
		p.drawFill(s)
	}
	p.drawRules()
	p.drawSlopes()
	for _, s := range p.Series {
		p.drawSeries(s)
	}
	p.drawNotes()
	p.labelRules()
	p.labelSlopes()
	return p.outside || p.drawLegendInside()
}

// makeRoom takes the next step toward a legend that covers nothing.
func (p *plot) makeRoom() {
	fixed := len(p.Y.Limits) == 2 && !math.IsInf(p.Y.Limits[1], 1) || p.EqualAspect
	if fixed || p.headroom > 0.4 || p.Legend == BottomLeft || p.Legend == BottomRight {
		p.headroom, p.outside = 0, true
	} else {
		p.headroom += 0.15
	}
}
