// Package canvas records shapes, dots and labels, and writes them as SVG, PNG,
// PDF or PGF.
package canvas

import (
	"image/color"
	"math"
	"slices"
	"strconv"

	"mcexp/reports/figure/internal/geom"
	"mcexp/reports/figure/internal/typeset"
)

// Canvas is a page with its origin at the lower left.
type Canvas struct {
	Width, Height float64
	Family        *typeset.Family
	items         []item
}

// Shape is a set of paths, filled by the non-zero rule and then stroked with
// round joins. A transparent colour is not painted.
type Shape struct {
	Paths        []geom.Path
	Closed       bool
	Fill, Stroke color.NRGBA
	Width        float64
	Dash         []float64
}

// Dots are discs of one size.
type Dots struct {
	At       []geom.Point
	Diameter float64
	Colour   color.NRGBA
}

// Text is a label on one line.
type Text struct {
	Label    string
	Size     float64
	Colour   color.NRGBA
	At       geom.Point // on the baseline
	Align    float64    // the share of the text that comes before At: 0, 0.5 or 1
	Vertical bool       // reads upward
	Bounds   geom.Rect  // the room that it takes
}

// device is a format's writer.
type device interface {
	shape(Shape)
	dots(Dots)
	text(Text)
}

type item interface {
	draw(device)
	hits(r geom.Rect, fills bool) bool
}

// resolution is the size of detail that is dropped: a pixel at 1,200 to the inch.
const resolution = 0.06

// Shape adds a shape.
func (c *Canvas) Shape(s Shape) {
	paths := make([]geom.Path, 0, len(s.Paths))
	for _, p := range s.Paths {
		if len(p) > 1 {
			paths = append(paths, p.Simplified(resolution))
		}
	}
	if s.Paths = paths; len(paths) > 0 {
		c.items = append(c.items, s)
	}
}

// Dots adds dots, less those that would lie on another.
func (c *Canvas) Dots(d Dots) {
	seen := make(map[[2]int]bool, len(d.At))
	d.At = slices.DeleteFunc(slices.Clone(d.At), func(p geom.Point) bool {
		cell := [2]int{int(p.X / resolution / 2), int(p.Y / resolution / 2)}
		repeated := seen[cell]
		seen[cell] = true
		return repeated
	})
	if len(d.At) > 0 {
		c.items = append(c.items, d)
	}
}

// Text adds a label.
func (c *Canvas) Text(t Text) {
	if t.Label != "" {
		c.items = append(c.items, t)
	}
}

// Append draws another canvas on top.
func (c *Canvas) Append(other *Canvas) { c.items = append(c.items, other.items...) }

// Covers reports whether anything is drawn in r.
func (c *Canvas) Covers(r geom.Rect) bool {
	return slices.ContainsFunc(c.items, func(it item) bool { return it.hits(r, true) })
}

// Crosses is Covers, except that the inside of a filled shape does not count.
func (c *Canvas) Crosses(r geom.Rect) bool {
	return slices.ContainsFunc(c.items, func(it item) bool { return it.hits(r, false) })
}

func (c *Canvas) replay(d device) {
	for _, it := range c.items {
		it.draw(d)
	}
}

func (s Shape) draw(d device) { d.shape(s) }
func (s Dots) draw(d device)  { d.dots(s) }
func (t Text) draw(d device)  { d.text(t) }

func (s Shape) hits(r geom.Rect, fills bool) bool {
	r = r.Grow(s.Width / 2)
	for _, p := range s.Paths {
		for i := 1; i < len(p); i++ {
			if r.Meets(p[i-1], p[i]) {
				return true
			}
		}
		if s.Closed && (r.Meets(p[len(p)-1], p[0]) || fills && p.Encloses(r.Centre())) {
			return true
		}
	}
	return false
}

func (s Dots) hits(r geom.Rect, _ bool) bool {
	return slices.ContainsFunc(s.At, r.Grow(s.Diameter/2).Has)
}

func (t Text) hits(r geom.Rect, _ bool) bool { return r.Overlaps(t.Bounds) }

// set returns the label's runs and outlines, and the map from their
// coordinates to the page's.
func (t Text) set(family *typeset.Family) (typeset.Box, func(geom.Point) geom.Point) {
	box := family.Set(t.Label, t.Size)
	return box, func(p geom.Point) geom.Point {
		if p.X -= t.Align * box.Width; t.Vertical {
			p = geom.Pt(-p.Y, p.X)
		}
		return t.At.Add(p)
	}
}

// filled returns glyph outlines as a shape on the page.
func (t Text) filled(outlines []geom.Path, onPage func(geom.Point) geom.Point) Shape {
	s := Shape{Closed: true, Fill: t.Colour}
	for _, outline := range outlines {
		path := make(geom.Path, len(outline))
		for i, p := range outline {
			path[i] = onPage(p)
		}
		s.Paths = append(s.Paths, path)
	}
	return s
}

// decimal writes a length to a hundredth of a point.
func decimal(v float64) string { return rounded(v, 100) }

// share writes a colour channel as a number from 0 to 1.
func share(channel uint8) string { return rounded(float64(channel)/255, 1000) }

func rounded(v, per float64) string {
	return strconv.FormatFloat(math.Round(v*per)/per+0, 'f', -1, 64) // +0 turns −0 into 0
}
