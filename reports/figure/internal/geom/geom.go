// Package geom is the plane geometry of a page, in points, with y upward.
package geom

import (
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Point is a position, or a displacement.
type Point struct{ X, Y float64 }

// Pt returns the point (x, y).
func Pt(x, y float64) Point { return Point{x, y} }

// Add returns p + q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Sub returns p − q.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Times returns k·p.
func (p Point) Times(k float64) Point { return Point{float64(k * p.X), float64(k * p.Y)} }

// Toward returns the point a share t of the way to q.
func (p Point) Toward(q Point, t float64) Point { return p.Add(q.Sub(p).Times(t)) }

// Length returns the distance from the origin.
func (p Point) Length() float64 { return math.Sqrt(float64(p.X*p.X) + float64(p.Y*p.Y)) }

// Valid reports whether neither coordinate is NaN.
func (p Point) Valid() bool { return !math.IsNaN(p.X + p.Y) }

// VG converts a point for gonum's canvases.
func (p Point) VG() vg.Point { return vg.Point{X: vg.Length(p.X), Y: vg.Length(p.Y)} }

// Rect is a rectangle with upright sides.
type Rect struct{ Min, Max Point }

// Box returns the rectangle with that lower left corner and size.
func Box(x, y, width, height float64) Rect { return Rect{Pt(x, y), Pt(x+width, y+height)} }

// Width returns the horizontal extent.
func (r Rect) Width() float64 { return r.Max.X - r.Min.X }

// Height returns the vertical extent.
func (r Rect) Height() float64 { return r.Max.Y - r.Min.Y }

// Centre returns the middle.
func (r Rect) Centre() Point { return r.Min.Toward(r.Max, 0.5) }

// Grow moves each side outward.
func (r Rect) Grow(by float64) Rect { return Rect{r.Min.Sub(Pt(by, by)), r.Max.Add(Pt(by, by))} }

// Union returns the rectangle around r and s.
func (r Rect) Union(s Rect) Rect {
	return Rect{Pt(min(r.Min.X, s.Min.X), min(r.Min.Y, s.Min.Y)), Pt(max(r.Max.X, s.Max.X), max(r.Max.Y, s.Max.Y))}
}

// Has reports whether p lies in r or on its edge.
func (r Rect) Has(p Point) bool {
	return r.Min.X <= p.X && p.X <= r.Max.X && r.Min.Y <= p.Y && p.Y <= r.Max.Y
}

// Holds reports whether s lies wholly in r.
func (r Rect) Holds(s Rect) bool { return r.Has(s.Min) && r.Has(s.Max) }

// Overlaps reports whether r and s have a point in common.
func (r Rect) Overlaps(s Rect) bool {
	return r.Min.X <= s.Max.X && s.Min.X <= r.Max.X && r.Min.Y <= s.Max.Y && s.Min.Y <= r.Max.Y
}

// Outline returns the four corners.
func (r Rect) Outline() Path { return Path{r.Min, {r.Max.X, r.Min.Y}, r.Max, {r.Min.X, r.Max.Y}} }

// Meets reports whether the segment from a to b touches r: their bounds
// overlap, and r has corners on both sides of the line.
func (r Rect) Meets(a, b Point) bool {
	if !r.Overlaps(Rect{Pt(min(a.X, b.X), min(a.Y, b.Y)), Pt(max(a.X, b.X), max(a.Y, b.Y))}) {
		return false
	}
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, corner := range r.Outline() {
		side := cross(b.Sub(a), corner.Sub(a))
		lo, hi = min(lo, side), max(hi, side)
	}
	return lo <= 0 && hi >= 0
}

func cross(p, q Point) float64 { return float64(p.X*q.Y) - float64(p.Y*q.X) }

// ClipLine returns the parts of an open path that lie in r.
func (r Rect) ClipLine(p Path) []Path {
	if r.holdsAll(p) {
		return []Path{p}
	}
	var parts []Path
	for _, part := range r.clipper().ClipLinesXY(p.vg()) {
		parts = append(parts, fromVG(part))
	}
	return parts
}

// ClipPolygon returns the part of a closed path that lies in r.
func (r Rect) ClipPolygon(p Path) Path {
	if r.holdsAll(p) {
		return p
	}
	return fromVG(r.clipper().ClipPolygonXY(p.vg()))
}

func (r Rect) clipper() *draw.Canvas {
	return &draw.Canvas{Rectangle: vg.Rectangle{Min: r.Min.VG(), Max: r.Max.VG()}}
}

func (r Rect) holdsAll(p Path) bool {
	for _, q := range p {
		if !r.Has(q) {
			return false
		}
	}
	return true
}
