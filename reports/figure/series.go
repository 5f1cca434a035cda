package figure

import (
	"cmp"
	"math"
	"slices"

	"mcexp/reports/figure/internal/canvas"
	"mcexp/reports/figure/internal/geom"
)

const bandOpacity = 0.14

// sized returns the series' style with its default sizes filled in.
func (s Series) sized() Style {
	style, n := s.Style, float64(len(s.X))
	width := 1.0
	switch {
	case s.Kind == Wireframe && style.Dash == Dotted: // it must show even on top of a solid one
	case s.Kind == Polygon || s.Kind == Bars || s.Kind == Area || s.Kind == Wireframe:
		width = 0.5
	case s.Kind == Segments || len(s.Z) > 200:
		width = 0.65
	}
	style.Width = cmp.Or(style.Width, width)
	style.MarkerSize = cmp.Or(style.MarkerSize, min(max(12/math.Pow(n, 0.26), 1), 4))
	if s.Kind == Points {
		style.Marker = cmp.Or(style.Marker, Circle)
	}
	return style
}

func (p *plot) path(xs, ys []float64) geom.Path {
	path := make(geom.Path, len(xs))
	for i := range xs {
		path[i] = p.at(xs[i], ys[i])
	}
	return path
}

// floored is at, except that a y too small for a log axis lies below the frame.
func (p *plot) floored(x, y float64) geom.Point {
	if p.y.Log && y <= 0 {
		return p.place(p.x.At(x), -1)
	}
	return p.at(x, y)
}

// clipped returns what lies in the frame of lines that may have gaps.
func (p *plot) clipped(lines ...geom.Path) []geom.Path {
	var parts []geom.Path
	for _, line := range lines {
		for _, run := range line.Runs() {
			parts = append(parts, p.frame.Grow(0.01).ClipLine(run)...)
		}
	}
	return parts
}

// drawFill draws what belongs behind every line.
func (p *plot) drawFill(s Series) {
	switch {
	case s.Kind == Heatmap:
		p.drawHeatmap(s)
	case s.Kind == Area:
		p.fillBetween(s, s.Style.opacity(), func(i int) (float64, float64) { return s.YEnd[i], s.Y[i] })
	case s.Kind == Bars:
		bars := s.sized().patch()
		for i := range s.X {
			bar := geom.Rect{Min: p.floored(s.X[i], 0), Max: p.at(s.XEnd[i], s.Y[i])}
			if bar.Min.Valid() && bar.Max.Valid() && s.Y[i] != 0 {
				bars.Paths = append(bars.Paths, p.frame.ClipPolygon(bar.Outline()))
			}
		}
		p.data.Shape(bars)
	case s.Band && len(s.Error) > 0:
		p.fillBetween(s, bandOpacity, func(i int) (float64, float64) { return s.Y[i] - s.Error[i], s.Y[i] + s.Error[i] })
	}
}

func (p *plot) fillBetween(s Series, opacity float64, bounds func(i int) (low, high float64)) {
	lower, upper := make(geom.Path, len(s.X)), make(geom.Path, len(s.X))
	for i, x := range s.X {
		low, high := bounds(i)
		lower[i], upper[i] = p.floored(x, low), p.floored(x, high)
		if !p.shows(s, i) || !lower[i].Valid() || !upper[i].Valid() {
			lower[i].X, upper[i].X = math.NaN(), math.NaN()
		}
	}
	if s.Kind != Area { // the edges show whose band it is where bands overlap
		edge := Style{Colour: s.Style.Colour.mix(white, 0.3), Dash: s.Style.Dash, Width: 0.3}
		p.data.Shape(edge.stroke(p.clipped(lower, upper)...))
	}
	shape := canvas.Shape{Closed: true, Fill: s.Style.Colour.wash(opacity)}
	lowers := lower.Runs()
	for i, run := range upper.Runs() {
		slices.Reverse(lowers[i])
		shape.Paths = append(shape.Paths, p.frame.ClipPolygon(append(run, lowers[i]...)))
	}
	p.data.Shape(shape)
}

func (p *plot) drawSeries(s Series) {
	style, path := s.sized(), p.path(s.X, s.Y)
	if !s.Band {
		p.drawErrorBars(s, style)
	}
	switch s.Kind {
	case Line:
		p.data.Shape(style.stroke(p.clipped(path)...))
	case Steps:
		p.data.Shape(style.stroke(p.clipped(stairs(path))...))
	case Polygon:
		p.drawPolygon(path, style)
	case Segments:
		var segments []geom.Path
		for i, end := range p.path(s.XEnd, s.YEnd) {
			segments = append(segments, geom.Path{path[i], end})
		}
		p.data.Shape(style.stroke(p.clipped(segments...)...))
	case Points:
	default:
		return
	}
	if style.Marker == NoMarker && s.Kind <= Steps {
		// A point with no neighbour would not show.
		style.Marker, style.MarkerSize = Circle, 2*style.Width
		path = slices.Concat(slices.DeleteFunc(path.Runs(), func(run geom.Path) bool { return len(run) > 1 })...)
	}
	inside := p.frame.Grow(0.01)
	style.mark(p.data, slices.DeleteFunc(path, func(q geom.Point) bool { return !inside.Has(q) }))
}

func (p *plot) drawPolygon(path geom.Path, style Style) {
	if len(path) == 0 {
		return
	}
	p.data.Shape(style.stroke(p.clipped(append(slices.Clip(path), path[0]))...))
}

func stairs(path geom.Path) geom.Path {
	var steps geom.Path
	for i, q := range path {
		if i > 0 {
			steps = append(steps, geom.Pt(q.X, path[i-1].Y))
		}
		steps = append(steps, q)
	}
	return steps
}

// drawErrorBars leaves out those that a marker would hide. A bar that leaves
// the frame has no cap there.
func (p *plot) drawErrorBars(s Series, style Style) {
	const halfCap = 1.6
	var lines []geom.Path
	for i, half := range s.Error {
		x := s.X[i]
		if s.Kind == Bars {
			x = (x + s.XEnd[i]) / 2
		}
		low, high := p.floored(x, s.Y[i]-half), p.at(x, s.Y[i]+half)
		if !p.shows(s, i) || !(high.Y-low.Y > style.MarkerSize) {
			continue
		}
		lines = append(lines, geom.Path{low, high})
		for _, end := range []geom.Point{low, high} {
			lines = append(lines, geom.Path{end.Sub(geom.Pt(halfCap, 0)), end.Add(geom.Pt(halfCap, 0))})
		}
	}
	p.data.Shape(hairline(style.Colour, 0.55, p.clipped(lines...)...))
}
