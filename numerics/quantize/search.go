package quantize

import (
	"math"

	"mcexp/numerics/linear"
	"mcexp/numerics/portable"
	"mcexp/numerics/random"
	"mcexp/numerics/vec"
)

// lanes is the number of samples that are drawn and projected together.
const lanes = 256

// cloud holds lanes points, as one slice per coordinate.
type cloud [][]float64

func newCloud(dimension int) cloud {
	c := make(cloud, dimension)
	for k := range c {
		c[k] = make([]float64, lanes)
	}
	return c
}

// at gathers point q into z.
func (c cloud) at(q int, z []float64) []float64 {
	for k := range c {
		z[k] = c[k][q]
	}
	return z
}

// draw fills the cloud from N(0, (d+2)/d), the limiting density of an optimal
// grid's points, so that a remote cell gets as many samples as a central one.
// The weights are the likelihood ratios of the standard normal law.
func (c cloud) draw(weights []float64, s random.Stream, first uint64) {
	d := float64(len(c))
	variance := (d + 2) / d
	offset := d / 2 * portable.Log(variance)
	for q := range weights {
		weights[q] = offset
	}
	for k, z := range c {
		s.Normals(z, first, k)
		for q, v := range z {
			weights[q] -= v * v / d
		}
		vec.Scale(z, math.Sqrt(variance), z)
	}
	vec.Exp(weights, weights)
}

// projector returns a function that finds the cell of each point of a cloud,
// for the grid as it is now. A k-d tree prunes little in many dimensions, so a
// grid too small for one is scanned at vector speed.
func (g *Grid) projector() func(cells []int, c cloud) {
	if g.Len() > 256<<g.Dimension {
		tree, z := newKDTree(g), make([]float64, g.Dimension)
		return func(cells []int, c cloud) {
			for q := range cells {
				cells[q] = tree.nearest(c.at(q, z))
			}
		}
	}
	// |z − x|² = |z|² + |x|² − 2x·z, and the first term is the same for all x.
	rows := make([]float64, 0, len(g.Points)+g.Len())
	for i := range g.Len() {
		rows = append(rows, linear.Dot(g.Point(i), g.Point(i)))
		for _, v := range g.Point(i) {
			rows = append(rows, -2*v)
		}
	}
	return func(cells []int, c cloud) { vec.Nearest(cells, c, rows) }
}
