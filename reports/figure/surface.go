package figure

import (
	"cmp"
	"math"
	"slices"

	"mcexp/reports/figure/internal/canvas"
	"mcexp/reports/figure/internal/geom"
)

// The most lines in each direction of a surface's mesh and of a wireframe.
// Every line passes through all the nodes along it.
const meshLines, wireLines = 41, 16

func (p *plot) vertex(g grid, i, j int) vertex {
	return vertex{p.x.Share(g.xs[i]), p.y.Share(g.ys[j]), p.z.Share(g.at(i, j))}
}

// spread returns at most so many indices below n, evenly spaced but for the last.
func spread(n, most int) []int {
	var indices []int
	stride := max((n+most-3)/(most-1), 1)
	for i := 0; i < n-1-stride/2; i += stride {
		indices = append(indices, i)
	}
	if n == 0 {
		return nil
	}
	return append(indices, n-1)
}

// wires returns a grid's lines, which break at missing nodes.
func (p *plot) wires(g grid, eye camera) []geom.Path {
	var wires []geom.Path
	trace := func(n int, node func(k int) vertex) {
		var line geom.Path
		for k := range n {
			line = append(line, eye.path(node(k))...)
		}
		wires = append(wires, line.Runs()...)
	}
	for _, i := range spread(len(g.xs), wireLines) {
		trace(len(g.ys), func(j int) vertex { return p.vertex(g, i, j) })
	}
	js := spread(len(g.ys), wireLines)
	for k, j := range js {
		trace(len(g.xs), func(i int) vertex {
			// The first and last lines follow the edge of a grid that is not full.
			at, step := j, 0
			if k == 0 {
				step = 1
			} else if k == len(js)-1 {
				step = -1
			}
			for step != 0 && math.IsNaN(g.at(i, at)) && at+step >= 0 && at+step < len(g.ys) {
				at += step
			}
			return p.vertex(g, i, at)
		})
	}
	return wires
}

// facet is a cell of a surface's mesh.
type facet struct {
	outline          geom.Path
	nearness, height float64
	style            Style
}

// drawSurfaces paints the facets of all surfaces from back to front. A surface
// alone is coloured by height, and one of several in its own colour.
func (p *plot) drawSurfaces(c *canvas.Canvas, eye camera) {
	var facets []facet
	surfaces := 0
	for _, s := range p.Series {
		if s.Kind != Surface {
			continue
		}
		surfaces++
		g := p.grid(s)
		is, js := spread(len(g.xs), meshLines), spread(len(g.ys), meshLines)
		for a := 1; a < len(is); a++ {
			for b := 1; b < len(js); b++ {
				if f, ok := newFacet(p.rim(g, is[a-1], is[a], js[b-1], js[b]), eye); ok {
					f.style = s.Style
					facets = append(facets, f)
				}
			}
		}
	}
	slices.SortStableFunc(facets, func(a, b facet) int {
		return cmp.Or(cmp.Compare(a.nearness, b.nearness), cmp.Compare(a.height, b.height))
	})
	for _, f := range facets {
		fill, edge := f.style.Colour.mix(white, 1-f.style.opacity()), f.style.Colour
		if surfaces == 1 {
			fill = Ramp(0.08+0.92*f.height).mix(white, 0.12)
			edge = fill.mix(Black, 0.35)
		}
		s := hairline(edge, 0.2, f.outline)
		s.Closed, s.Fill = true, fill.ink()
		c.Shape(s)
	}
}

// rim returns the nodes around a block of the grid that are in the box, so a
// cell that lacks a corner is a triangle.
func (p *plot) rim(g grid, i0, i1, j0, j1 int) []vertex {
	var rim []vertex
	for i := i0; i < i1; i++ {
		rim = append(rim, p.vertex(g, i, j0))
	}
	for j := j0; j < j1; j++ {
		rim = append(rim, p.vertex(g, i1, j))
	}
	for i := i1; i > i0; i-- {
		rim = append(rim, p.vertex(g, i, j1))
	}
	for j := j1; j > j0; j-- {
		rim = append(rim, p.vertex(g, i0, j))
	}
	return slices.DeleteFunc(rim, func(v vertex) bool { return !v.inBox() })
}

func newFacet(rim []vertex, eye camera) (facet, bool) {
	f := facet{outline: eye.path(rim...)}
	for _, v := range rim {
		f.nearness += eye.nearness(v) / float64(len(rim))
		f.height += v[2] / float64(len(rim))
	}
	return f, len(rim) >= 3
}
