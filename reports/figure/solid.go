package figure

import (
	"math"
	"slices"

	"mcexp/reports/figure/internal/canvas"
	"mcexp/reports/figure/internal/geom"
)

// drawSolid draws a panel of three dimensions: a floor and two back walls, the
// data, and axes along the front edges and the left one.
func (p *plot) drawSolid(c *canvas.Canvas) {
	sides := vertex{1, 1, 0.72}
	if p.EqualAspect {
		longest := max(p.x.Hi-p.x.Lo, p.y.Hi-p.y.Lo, p.z.Hi-p.z.Lo)
		for d, a := range p.axes() {
			sides[d] = max((a.Hi-a.Lo)/longest, 0.05)
		}
	}
	eye := newCamera(p.view(), sides)

	// Draw the axes once to see how far they reach beyond the box.
	room := p.frame
	for range 3 {
		eye = eye.fitted(room)
		reach := p.drawSolidAxes(&canvas.Canvas{}, eye)
		box := eye.bounds()
		room = geom.Rect{Min: p.frame.Min.Add(box.Min.Sub(reach.Min)), Max: p.frame.Max.Sub(reach.Max.Sub(box.Max))}
	}
	eye = eye.fitted(room)
	p.drawSolidAxes(c, eye)

	p.drawSurfaces(c, eye)
	for _, s := range p.Series {
		switch style := s.sized(); s.Kind {
		case Wireframe:
			c.Shape(style.stroke(p.wires(p.grid(s), eye)...))
		case Line, Points:
			var path geom.Path
			for i := range s.X {
				path = append(path, eye.path(vertex{p.x.At(s.X[i]), p.y.At(s.Y[i]), p.z.At(s.Z[i])})...)
			}
			if s.Kind == Line {
				c.Shape(style.stroke(path.Runs()...))
			}
			style.mark(c, slices.Concat(path.Runs()...))
		}
	}
}

// view has x running to the right, and by default looks from the side on which
// the surfaces are low, so that they do not hide themselves.
func (p *plot) view() View {
	if p.View != nil {
		return *p.View
	}
	tilt := 0.0
	for _, s := range p.Series {
		if s.Kind < Surface {
			continue
		}
		g := p.grid(s)
		for j := range g.ys {
			for i := 1; i < len(g.xs); i++ {
				if rise := g.at(i, j) - g.at(i-1, j); !math.IsNaN(rise) {
					tilt += rise
				}
			}
		}
	}
	if tilt > 0 {
		return View{Azimuth: -125, Elevation: 24}
	}
	return View{Azimuth: -55, Elevation: 24}
}

func (p *plot) axes() [3]*axis { return [3]*axis{&p.x, &p.y, &p.z} }

// drawSolidAxes returns the bounds of what it drew.
func (p *plot) drawSolidAxes(c *canvas.Canvas, eye camera) geom.Rect {
	front := eye.front()
	back := vertex{1 - front[0], 1 - front[1], 0}
	// The z axis stands at the left end of the front edges.
	left, wall := front.with(0, back[0]), 1
	if other := front.with(1, back[1]); eye.project(other).X < eye.project(left).X {
		left, wall = other, 0
	}
	bounds := eye.bounds()
	var grid, rim []geom.Path
	axes := &canvas.Canvas{}
	for _, d := range []int{2, 0, 1} { // z has the first claim to a shared corner
		a := p.axes()[d]
		edge, across := left, wall
		if d < 2 {
			edge, across = front, 1-d
		}
		outward := eye.project(edge).Sub(eye.project(edge.with(across, back[across])))
		if d == 2 || outward.Length() < 1e-6 {
			outward = geom.Pt(-1, 0)
		}
		line := eye.path(edge.with(d, 0), edge.with(d, 1))
		bounds = bounds.Union(p.drawSolidAxis(axes, a, line, outward.Times(1/outward.Length()), d == 2))

		// Each tick's line crosses the floor and a wall, or both walls.
		trace := func(at float64) geom.Path {
			if d == 2 {
				return eye.path(front.with(0, back[0]).with(2, at), back.with(2, at), front.with(1, back[1]).with(2, at))
			}
			return eye.path(front.with(d, at), back.with(d, at), back.with(d, at).with(2, 1))
		}
		for _, t := range a.ticks {
			if t.Label != "" {
				grid = append(grid, trace(t.At))
			}
		}
		rim = append(rim, trace(0), trace(1))
	}
	c.Shape(hairline(0xDDDDDD, 0.4, grid...))
	c.Shape(hairline(0xAAAAAA, 0.4, rim...))
	c.Append(axes)
	return bounds
}

// drawSolidAxis draws one axis along a line, and returns the bounds of its text.
func (p *plot) drawSolidAxis(c *canvas.Canvas, a *axis, line geom.Path, outward geom.Point, upright bool) geom.Rect {
	along := line[1].Sub(line[0])
	length := max(along.Length(), 1e-6)
	a.chooseTicks(length, 2*p.text.size, func(s string) float64 {
		// Neighbours are apart once they clear each other sideways or vertically.
		return min((p.small.width(s)+2)/math.Abs(along.X), p.small.height(1)/math.Abs(along.Y)) * length
	})
	bounds := geom.Rect{Min: line[0], Max: line[0]}
	ticks := &canvas.Canvas{}
	ticks.Shape(hairline(Black, frameWidth, line))
	for _, t := range a.ticks {
		at := line[0].Toward(line[1], t.At)
		ticks.Shape(hairline(Black, frameWidth, tickMark(t, at, outward)))
		if t.Label != "" {
			text := p.small.beyond(t.Label, at.Add(outward.Times(tickGap-1)), outward)
			// At a corner, a label steps down to clear that of another axis.
			for range int(2 * p.small.size) {
				if !c.Covers(text.Bounds.Grow(-1)) {
					break
				}
				at.Y--
				text = p.small.beyond(t.Label, at.Add(outward.Times(tickGap-1)), outward)
			}
			ticks.Text(text)
			bounds = bounds.Union(text.Bounds)
		}
	}
	c.Append(ticks)
	middle := line[0].Toward(line[1], 0.5)
	if a.given.Label == "" {
		return bounds
	}
	if upright {
		lines := p.text.wrap(a.given.Label, length+4*p.text.size)
		bounds.Min.X -= labelGap + p.text.height(len(lines))
		p.text.upward(c, lines, geom.Pt(bounds.Min.X, middle.Y), 0.5)
		return bounds
	}
	middle = middle.Add(along.Times(math.Copysign(0.08, along.Y))) // clear of the front corner
	normal := geom.Pt(along.Y, -along.X).Times(math.Copysign(1/length, along.X))
	for distance := 2 * tickGap; ; distance++ {
		text := p.text.put(a.given.Label, middle.Add(normal.Times(distance)), 0.5, 0.5)
		if !c.Covers(text.Bounds.Grow(1.6*labelGap)) || distance > 200 {
			c.Text(text)
			return bounds.Union(text.Bounds)
		}
	}
}

// beyond places a label next to a point, on the side that a unit vector shows.
func (l lettering) beyond(text string, at, side geom.Point) canvas.Text {
	if math.Abs(side.X) > 0.95 {
		return l.put(text, at.Add(side), (1-math.Copysign(1, side.X))/2, 0.54-side.Y/2)
	}
	return l.put(text, at.Add(geom.Pt(side.X*l.width(text)/2, 0)), 0.5, 0.95)
}
