package quantize

import (
	"math"

	"mcexp/numerics/linear"
	"mcexp/numerics/moments"
	"mcexp/numerics/qmc"
	"mcexp/numerics/random"
	"mcexp/numerics/vec"
)

// Cubature returns n nodes, as a slice per coordinate, and their weights. They
// have the first three moments of the standard normal law; n is even and more
// than twice the dimension. On the line they are the optimal grid. Elsewhere
// they are scrambled Sobol points and their opposites, which cost nothing to
// make; they are spread a little wider than the law, to resolve its tails.
func Cubature(dimension, n int, s random.Stream) (nodes [][]float64, weights []float64) {
	if dimension == 1 {
		g := Newton(n)
		vec.Scale(g.Points, 1/math.Sqrt(1-g.Distortion()), g.Points)
		return [][]float64{g.Points}, g.Weights
	}
	nodes, weights = make([][]float64, dimension), make([]float64, n)
	points, excess := qmc.Sobol(dimension, qmc.Scramble, s), 1/float64(dimension) // of the variance
	for k := range nodes {
		z := make([]float64, n)
		points.Fill(z[:n/2], 0, k)
		vec.NormInv(z[:n/2], z[:n/2])
		vec.Scale(z[n/2:], -1, z[:n/2])
		for i, v := range z {
			weights[i] -= float64(excess / 2 * v * v)
		}
		nodes[k] = z
	}
	vec.Exp(weights, weights)
	vec.Scale(weights, 1/(moments.Of(weights).Mean*float64(n)), weights)
	covariance, weighted := linear.Square(dimension), make([]float64, n)
	for k, z := range nodes {
		for i, v := range z {
			weighted[i] = weights[i] * v
		}
		for j := range k + 1 {
			covariance[k][j] = vec.Dot(weighted, nodes[j])
		}
	}
	factor, _ := linear.Cholesky(covariance)
	for k, z := range nodes {
		for j := range k {
			vec.AXPY(z, -factor[k][j], nodes[j], z)
		}
		vec.Scale(z, 1/factor[k][k], z)
	}
	return nodes, weights
}
