package figure

import (
	"math"
	"slices"

	"mcexp/reports/figure/internal/canvas"
	"mcexp/reports/figure/internal/geom"
)

// MaxGridNodes bounds the number of distinct X times that of distinct Y in a
// heat map or a surface.
const MaxGridNodes = 1 << 20

// grid is a series' Z by its distinct X and Y, all in the axes' coordinates.
type grid struct {
	xs, ys []float64
	z      []float64 // NaN at a node that the series lacks
}

func (g grid) at(i, j int) float64 { return g.z[j*len(g.xs)+i] }

func (p *plot) grid(s Series) grid {
	xs, ys := make([]float64, len(s.X)), make([]float64, len(s.X))
	for k := range s.X {
		xs[k], ys[k] = p.x.Coordinate(s.X[k]), p.y.Coordinate(s.Y[k])
	}
	g := grid{xs: distinct(xs), ys: distinct(ys)}
	g.z = slices.Repeat([]float64{math.NaN()}, len(g.xs)*len(g.ys))
	for k := range s.X {
		i, hasX := slices.BinarySearch(g.xs, xs[k])
		j, hasY := slices.BinarySearch(g.ys, ys[k])
		if hasX && hasY {
			g.z[j*len(g.xs)+i] = p.z.Coordinate(s.Z[k])
		}
	}
	return g
}

// edges returns the borders of the cells around sorted centres.
func edges(centres []float64) []float64 {
	n := len(centres)
	switch n {
	case 0:
		return nil
	case 1:
		return []float64{centres[0] - 0.5, centres[0] + 0.5}
	}
	borders := []float64{centres[0] - (centres[1]-centres[0])/2}
	for i := 1; i < n; i++ {
		borders = append(borders, (centres[i-1]+centres[i])/2)
	}
	return append(borders, centres[n-1]+(centres[n-1]-centres[n-2])/2)
}

func (p *plot) measureHeatmap(s Series) {
	p.hasColour = true
	p.z.include(s.Z...)
	g := p.grid(s)
	cover := func(a *axis, values, centres []float64) {
		a.include(values...)
		a.flushLow, a.flushHigh = true, true
		for _, border := range edges(centres) {
			a.extent.Add(border)
		}
	}
	cover(&p.x, s.X, g.xs)
	cover(&p.y, s.Y, g.ys)
}

// shades is the number of colours in a heat map. Neighbours of one colour
// merge, which keeps the vector formats small.
const shades = 64

func shade(share float64) int { return min(max(int(share*shades+1e-9), 0), shades-1) }

// patches fills rectangles in a shade. Their stroke closes the hairline cracks
// that a viewer would show between them.
func patches(shade int, rectangles ...geom.Path) canvas.Shape {
	colour := Ramp((float64(shade) + 0.5) / shades)
	s := hairline(colour, 0.3, rectangles...)
	s.Closed, s.Fill = true, colour.ink()
	return s
}

func (p *plot) drawHeatmap(s Series) {
	g := p.grid(s)
	xs, ys := edges(g.xs), edges(g.ys)
	corner := func(i, j int) geom.Point {
		return p.place(min(max(p.x.Share(xs[i]), 0), 1), min(max(p.y.Share(ys[j]), 0), 1))
	}
	shadeAt := func(i, j int) int {
		if i == len(g.xs) || math.IsNaN(g.at(i, j)) {
			return -1
		}
		return shade(p.z.Share(g.at(i, j)))
	}
	var byShade [shades][]geom.Path
	for j := range g.ys {
		for start, i := 0, 1; i <= len(g.xs); i++ {
			k := shadeAt(start, j)
			if shadeAt(i, j) == k {
				continue
			}
			if run := (geom.Rect{Min: corner(start, j), Max: corner(i, j+1)}); k >= 0 && run.Width() > 0 && run.Height() > 0 {
				byShade[k] = append(byShade[k], run.Outline())
			}
			start = i
		}
	}
	for k, rectangles := range byShade {
		p.data.Shape(patches(k, rectangles...))
	}
}

func (p *plot) drawColourBar(c *canvas.Canvas) {
	bar := geom.Box(p.frame.Max.X+barWidth, p.frame.Min.Y, barWidth, p.frame.Height())
	for k := range shades {
		c.Shape(patches(k, geom.Box(bar.Min.X, bar.Min.Y+bar.Height()*float64(k)/shades, barWidth, bar.Height()/shades).Outline()))
	}
	c.Shape(outline(bar))
	for _, t := range p.z.ticks {
		at := geom.Pt(bar.Max.X, bar.Min.Y+t.At*bar.Height())
		c.Shape(hairline(Black, frameWidth, tickMark(t, at, geom.Pt(1, 0))))
		c.Text(p.small.put(t.Label, at.Add(geom.Pt(tickGap, 0)), 0, 0.54))
	}
	p.text.upward(c, p.z.title, geom.Pt(bar.Max.X+p.sideDepth(&p.z)-p.text.height(len(p.z.title)), bar.Centre().Y), 0.5)
}
