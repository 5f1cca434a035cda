package figure

import (
	"math"

	"mcexp/reports/figure/internal/geom"
)

// vertex is a place in the box of a solid panel, each part from 0 to 1.
type vertex [3]float64

// inBox is false for NaN too.
func (v vertex) inBox() bool {
	const slack = 1e-9
	return min(v[0], v[1], v[2]) >= -slack && max(v[0], v[1], v[2]) <= 1+slack
}

// with returns the vertex with one part changed.
func (v vertex) with(dimension int, value float64) vertex {
	v[dimension] = value
	return v
}

// camera is a parallel projection of the box.
type camera struct {
	origin geom.Point
	edges  [3]geom.Point // the images of the box's edges
	toward geom.Point    // on the floor, the direction of the viewer
	sides  vertex        // the lengths of the edges
}

func newCamera(view View, lengths vertex) camera {
	sinA, cosA := math.Sincos(view.Azimuth * math.Pi / 180)
	sinE, cosE := math.Sincos(view.Elevation * math.Pi / 180)
	return camera{
		toward: geom.Pt(cosA, sinA), sides: lengths,
		edges: [3]geom.Point{
			geom.Pt(-sinA, -cosA*sinE).Times(lengths[0]),
			geom.Pt(cosA, -sinA*sinE).Times(lengths[1]),
			geom.Pt(0, cosE).Times(lengths[2]),
		},
	}
}

// bounds returns the rectangle around the image of the box.
func (c camera) bounds() geom.Rect {
	var half geom.Point
	for _, e := range c.edges {
		half = half.Add(geom.Pt(math.Abs(e.X), math.Abs(e.Y)).Times(0.5))
	}
	centre := c.project(vertex{0.5, 0.5, 0.5})
	return geom.Rect{Min: centre.Sub(half), Max: centre.Add(half)}
}

// fitted returns the camera whose image of the box is the largest in a rectangle.
func (c camera) fitted(r geom.Rect) camera {
	now := c.bounds()
	zoom := min(max(r.Width(), smallest)/now.Width(), max(r.Height(), smallest)/now.Height())
	c.origin = r.Centre()
	for i := range c.edges {
		c.edges[i] = c.edges[i].Times(zoom)
		c.origin = c.origin.Sub(c.edges[i].Times(0.5))
	}
	return c
}

func (c camera) project(v vertex) geom.Point {
	return c.origin.Add(c.edges[0].Times(v[0])).Add(c.edges[1].Times(v[1])).Add(c.edges[2].Times(v[2]))
}

// path projects vertices. One outside the box gives an invalid point.
func (c camera) path(vertices ...vertex) geom.Path {
	path := make(geom.Path, len(vertices))
	for i, v := range vertices {
		path[i] = c.project(v)
		if !v.inBox() {
			path[i].X = math.NaN()
		}
	}
	return path
}

// nearness orders the columns of a height field from back to front.
func (c camera) nearness(v vertex) float64 {
	return float64(v[0]*c.sides[0]*c.toward.X) + float64(v[1]*c.sides[1]*c.toward.Y)
}

// front returns the corner of the floor that is nearest the viewer.
func (c camera) front() (v vertex) {
	if c.toward.X > 0 {
		v[0] = 1
	}
	if c.toward.Y > 0 {
		v[1] = 1
	}
	return v
}
