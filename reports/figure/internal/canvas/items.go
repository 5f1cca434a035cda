package canvas

import (
	"image/color"
	"slices"

	"mcexp/reports/figure/internal/geom"
	"mcexp/reports/figure/internal/typeset"
)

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
	moved(by geom.Point) item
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

func (s Shape) moved(by geom.Point) item {
	s.Paths = slices.Clone(s.Paths)
	for i, p := range s.Paths {
		s.Paths[i] = p.Placed(1, by)
	}
	return s
}

func (s Dots) moved(by geom.Point) item {
	s.At = geom.Path(s.At).Placed(1, by)
	return s
}

func (t Text) moved(by geom.Point) item {
	t.At, t.Bounds = t.At.Add(by), geom.Rect{Min: t.Bounds.Min.Add(by), Max: t.Bounds.Max.Add(by)}
	return t
}

// set returns the label's runs and outlines, and the map from their
// coordinates to the page's.
func (t Text) set(family *typeset.Family) (typeset.Box, func(geom.Point) geom.Point) {
	box := family.Set(t.Label, t.Size)
	return box, func(p geom.Point) geom.Point {
		p.X -= t.Align * box.Width
		if t.Vertical {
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
