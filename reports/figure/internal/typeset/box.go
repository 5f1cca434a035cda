// Package typeset lays out a label's text and mathematics in embedded fonts.
package typeset

import (
	"math"

	"mcexp/reports/figure/internal/geom"
)

// Box is a label set with the start of its baseline at the origin.
type Box struct {
	Width, Ascent, Descent float64
	Runs                   []Run
	Fills                  []geom.Path // the outlines of symbols, bars and accents
	Absent                 []rune      // characters that no font has
}

// Run is a stretch of text in one face and size.
type Run struct {
	Face        *Face
	Text        string
	At          geom.Point
	Size, Width float64
}

// Outlines returns the contours of the run's glyphs.
func (r Run) Outlines() []geom.Path {
	var contours []geom.Path
	at := r.At
	for _, c := range r.Text {
		g := r.Face.glyph(c)
		for _, contour := range g.outline {
			contours = append(contours, contour.Placed(r.Size, at))
		}
		at.X += g.advance * r.Size
	}
	return contours
}

// place copies another box to a position, and widens b to its end.
func (b *Box) place(other Box, x, y float64) {
	for _, r := range other.Runs {
		r.At = r.At.Add(geom.Pt(x, y))
		if n := len(b.Runs); n > 0 && b.Runs[n-1].leadsTo(r) {
			b.Runs[n-1].Text += r.Text
			b.Runs[n-1].Width += r.Width
		} else {
			b.Runs = append(b.Runs, r)
		}
	}
	for _, p := range other.Fills {
		b.Fills = append(b.Fills, p.Placed(1, geom.Pt(x, y)))
	}
	b.Absent = append(b.Absent, other.Absent...)
	b.Width = max(b.Width, x+other.Width)
	b.Ascent = max(b.Ascent, other.Ascent+y)
	b.Descent = max(b.Descent, other.Descent-y)
}

func (r Run) leadsTo(next Run) bool {
	return r.Face == next.Face && r.Size == next.Size && r.At.Y == next.At.Y && math.Abs(r.At.X+r.Width-next.At.X) < 1e-6
}

// line draws segments of a thickness through the points.
func (b *Box) line(thickness float64, points ...geom.Point) {
	for i := 1; i < len(points); i++ {
		p, q := points[i-1], points[i]
		along := q.Sub(p)
		if along.Length() == 0 {
			continue
		}
		side := geom.Pt(-along.Y, along.X).Times(thickness / 2 / along.Length())
		b.Fills = append(b.Fills, geom.Path{p.Sub(side), q.Sub(side), q.Add(side), p.Add(side)})
		b.Ascent = max(b.Ascent, p.Y+thickness, q.Y+thickness)
	}
}

// characters sets a string in a face, or in the symbol font where that fails.
func characters(text string, face *Face, size float64) Box {
	var b Box
	for _, r := range text {
		var one Box
		g := face.glyph(r)
		if g.absent && !symbols.glyph(r).absent {
			g = symbols.glyph(r)
			one.Fills = Run{Face: symbols, Text: string(r), Size: size}.Outlines()
		} else {
			one.Runs = []Run{{Face: face, Text: string(r), Size: size, Width: g.advance * size}}
		}
		if g.absent {
			one.Absent = []rune{r}
		}
		one.Width, one.Ascent, one.Descent = g.advance*size, g.top*size, -g.bottom*size
		b.place(one, b.Width, 0)
	}
	return b
}
