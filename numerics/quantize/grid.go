// Package quantize has optimal quantizers of the standard normal law, and the
// quantization trees that they make of a Gaussian Markov chain.
package quantize

import (
	"math"

	"mcexp/numerics/linear"
	"mcexp/numerics/portable"
)

// MaxDimension is the largest dimension of a grid.
const MaxDimension = 10

// Grid is a quantizer of the standard normal law. The cell of a point is the
// set of places that are nearer to it than to any other point.
type Grid struct {
	Dimension int
	Points    []float64 // the coordinates, point after point
	Weights   []float64 // the probability of each cell
	Inertia   []float64 // E[|Z − point|² | Z in its cell]
}

// Len returns the number of points.
func (g *Grid) Len() int { return len(g.Points) / g.Dimension }

// Point returns the coordinates of point i, not a copy.
func (g *Grid) Point(i int) []float64 { return g.Points[i*g.Dimension : (i+1)*g.Dimension] }

// Distortion returns the mean square distance from Z to the grid.
func (g *Grid) Distortion() float64 { return linear.Dot(g.Weights, g.Inertia) }

// Zador returns the distortion that Zador's theorem gives an optimal grid of n
// points as n grows: J·2π((d+2)/d)^((d+2)/2)·n^(−2/d). The constant J is 1/12
// on the line and 5/(18√3) in the plane. Above that it is unknown, and this
// takes its lower bound, the inertia of a ball of unit volume.
func Zador(dimension, n int) float64 {
	d := float64(dimension)
	j := 5 / (18 * math.Sqrt(3))
	if dimension != 2 {
		volume := float64(1 + dimension%2) // of the unit ball
		for k := dimension; k > 1; k -= 2 {
			volume *= 2 * math.Pi / float64(k)
		}
		j = d / (d + 2) * portable.Pow(volume, -2/d)
	}
	return j * 2 * math.Pi * portable.Pow((d+2)/d, (d+2)/2) * portable.Pow(float64(n), -2/d)
}

// Sizes returns the grid sizes that minimise Σ deviation[k]·size[k]^(−1/d), the
// bound on a tree's error, for their total. They are proportional to
// deviation^(d/(d+1)), and the largest is given.
func Sizes(dimension int, deviations []float64, largest int) []int {
	top := 0.0
	for _, s := range deviations {
		top = max(top, s)
	}
	sizes := make([]int, len(deviations))
	for k, s := range deviations {
		sizes[k] = 1
		if s > 0 {
			share := portable.Pow(s/top, float64(dimension)/float64(dimension+1))
			sizes[k] = max(1, int(math.Round(share*float64(largest))))
		}
	}
	return sizes
}

// addScaled adds a·x to a vector too short to gain from package vec.
func addScaled(dst []float64, a float64, x []float64) {
	for i, v := range x {
		dst[i] += float64(a * v)
	}
}

func squaredDistance(x, y []float64) float64 {
	sum := 0.0
	for i, v := range x {
		e := v - y[i]
		sum += float64(e * e)
	}
	return sum
}
