// Package canvas records shapes, dots and labels, and writes them as SVG, PNG,
// PDF or PGF.
package canvas

import (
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
	s.Paths = paths
	if len(paths) > 0 {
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

// HoldText enlarges the page until no label is cut off.
func (c *Canvas) HoldText() {
	page := geom.Box(0, 0, c.Width, c.Height)
	for _, it := range c.items {
		if t, ok := it.(Text); ok {
			box, onPage := t.set(c.Family)
			for _, corner := range (geom.Rect{Min: geom.Pt(0, -box.Descent), Max: geom.Pt(box.Width, box.Ascent)}).Outline() {
				page = page.Union(geom.Rect{Min: onPage(corner), Max: onPage(corner)})
			}
		}
	}
	c.Width, c.Height = page.Width(), page.Height()
	if page.Min != (geom.Point{}) {
		for i, it := range c.items {
			c.items[i] = it.moved(page.Min.Times(-1))
		}
	}
}

func (c *Canvas) replay(d device) {
	for _, it := range c.items {
		it.draw(d)
	}
}

// decimal writes a length to a hundredth of a point.
func decimal(v float64) string { return rounded(v, 100) }

// share writes a colour channel as a number from 0 to 1.
func share(channel uint8) string { return rounded(float64(channel)/255, 1000) }

// rounded moves the tie off the exact halves that layouts are full of, so that
// the last bit of a machine's arithmetic does not decide a digit.
func rounded(v, per float64) string {
	return strconv.FormatFloat(math.Floor(float64(v*per)+0.500137)/per, 'f', -1, 64)
}
