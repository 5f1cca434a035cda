package figure

import (
	"slices"

	"mcexp/reports/figure/internal/canvas"
	"mcexp/reports/figure/internal/geom"
	"mcexp/reports/figure/internal/scale"
)

// Lengths around a frame.
const (
	tickLength = 2.6
	frameWidth = 0.5
	tickGap    = tickLength + 1.8 // from the frame to a tick's label
	labelGap   = 2.5              // between one text and the next
	barWidth   = 7.0              // of a colour bar, and of the gap before it
)

// margins is the room that a frame needs around it.
type margins struct{ left, right, top, bottom float64 }

// shape returns the largest frame that fits a size.
func (p *plot) shape(width, height float64) (float64, float64) {
	if !p.EqualAspect || p.isSolid {
		return width, height
	}
	ratio := p.aspect()
	return min(width, height/ratio), min(height, width*ratio)
}

// aspect is the height over the width at which units are equal.
func (p *plot) aspect() float64 {
	return min(max((p.y.Hi-p.y.Lo)/(p.x.Hi-p.x.Lo), 0.02), 50)
}

// prepare chooses the ticks and line breaks for a frame of about that size.
func (p *plot) prepare(width, height float64) margins {
	var m margins
	p.title = p.text.wrap(p.Title, width+2*p.text.size)
	if len(p.title) > 0 {
		m.top = p.text.height(len(p.title)) + labelGap
	}
	if p.isSolid {
		m.bottom = 3 * p.text.size // as much room as a flat panel has
		return m
	}
	width, height = p.shape(width, height)
	line := func(string) float64 { return p.small.height(1) }
	across := func(s string) float64 { return p.small.widest(p.tickLines(s, width)) + 3 }
	p.x.chooseTicks(width, 3*p.text.size, across)
	p.turned = len(p.X.Categories) > 0 && slices.Contains(p.x.tickLabels(), "")
	if p.turned {
		across = line
		p.x.chooseTicks(width, 0, across)
	}
	p.y.chooseTicks(height, 2.1*p.text.size, line)
	p.x.title = p.text.wrap(p.X.Label, width+2*p.text.size)
	p.y.title = p.text.wrap(p.Y.Label, height+2*p.text.size)

	m.top = max(m.top, p.small.height(1)/2)
	m.left = p.sideDepth(&p.y)
	m.bottom = p.tickDepth(width) + p.titleDepth(&p.x)
	for _, t := range p.x.ticks {
		half := (across(t.Label) - 3) / 2
		m.left, m.right = max(m.left, half-t.At*width), max(m.right, half-(1-t.At)*width)
	}
	if p.hasColour {
		p.z.chooseTicks(height, 2.1*p.text.size, line)
		p.z.title = p.text.wrap(p.Z.Label, height+2*p.text.size)
		m.right = 2*barWidth + p.sideDepth(&p.z)
	}
	return m
}

// tickLines wraps the label of an x tick, which matters for categories.
func (p *plot) tickLines(text string, width float64) []string {
	return p.small.wrap(text, width/float64(max(len(p.X.Categories), 1))*0.85)
}

// tickDepth is the room under the frame that the ticks and their labels take.
func (p *plot) tickDepth(width float64) float64 {
	if p.turned {
		return tickGap + p.small.widest(p.x.tickLabels())
	}
	lines := 1
	for _, t := range p.x.ticks {
		lines = max(lines, len(p.tickLines(t.Label, width)))
	}
	return tickGap + p.small.height(lines)
}

func (p *plot) titleDepth(a *axis) float64 {
	if len(a.title) == 0 {
		return 0
	}
	return labelGap + p.text.height(len(a.title))
}

// sideDepth is the room that a vertical axis takes.
func (p *plot) sideDepth(a *axis) float64 {
	return tickGap + p.small.widest(a.tickLabels()) + p.titleDepth(a) + 1
}

// draw puts the panel on the page. Left is the margin of its column, so that
// the y labels of a column line up.
func (p *plot) draw(c *canvas.Canvas, left float64) {
	above := geom.Pt(p.frame.Centre().X, p.frame.Max.Y+labelGap+p.text.height(len(p.title)))
	p.text.block(c, p.title, above, 0.5)
	if p.isSolid {
		p.drawSolid(c)
		return
	}
	var grid, marks []geom.Path
	for _, t := range p.x.ticks {
		at := p.place(t.At, 0)
		marks = append(marks, tickMark(t, at, geom.Pt(0, -1)))
		if p.turned {
			p.small.upward(c, []string{t.Label}, at.Sub(geom.Pt(p.small.height(1)/2, tickGap)), 1)
		} else {
			p.small.block(c, p.tickLines(t.Label, p.frame.Width()), at.Sub(geom.Pt(0, tickGap)), 0.5)
		}
		if t.Label != "" && len(p.X.Categories) == 0 {
			grid = append(grid, geom.Path{at, p.place(t.At, 1)})
		}
	}
	for _, t := range p.y.ticks {
		at := p.place(0, t.At)
		marks = append(marks, tickMark(t, at, geom.Pt(-1, 0)))
		c.Text(p.small.put(t.Label, at.Sub(geom.Pt(tickGap, 0)), 1, 0.54))
		if t.Label != "" {
			grid = append(grid, geom.Path{at, p.place(1, t.At)})
		}
	}
	if !p.EqualAspect && !p.hasColour {
		c.Shape(hairline(gridColour, 0.4, grid...))
	}
	c.Append(p.data)
	c.Shape(hairline(Black, frameWidth, marks...))
	c.Shape(outline(p.frame))

	below := p.frame.Min.Y - p.tickDepth(p.frame.Width()) - labelGap
	p.text.block(c, p.x.title, geom.Pt(p.frame.Centre().X, below), 0.5)
	p.text.upward(c, p.y.title, geom.Pt(p.frame.Min.X-left, p.frame.Centre().Y), 0.5)
	if p.hasColour {
		p.drawColourBar(c)
	}
}

func tickMark(t scale.Tick, at, outward geom.Point) geom.Path {
	length := tickLength
	if t.Label == "" {
		length *= 0.55
	}
	return geom.Path{at, at.Add(outward.Times(length))}
}

func outline(r geom.Rect) canvas.Shape {
	s := hairline(Black, frameWidth, r.Outline())
	s.Closed = true
	return s
}
