package exercise

import (
	"math"
	"slices"

	"mcexp/numerics/linear"
	"mcexp/numerics/vec"
)

// triangle is the factor R of a tall matrix A = QR, by columns. It takes A a
// block of rows at a time, and never forms AᵀA, whose condition number is the
// square of A's.
type triangle [][]float64

// add appends rows to A by Householder reflections, and destroys them.
func (r triangle) add(rows columns) {
	for j, a := range rows {
		below := vec.Dot(a, a)
		if below < 1e-290 {
			continue
		}
		norm := math.Copysign(math.Sqrt(math.FMA(r[j][j], r[j][j], below)), r[j][j])
		head := r[j][j] + norm
		for l := j + 1; l < len(rows); l++ {
			share := math.FMA(head, r[l][j], vec.Dot(a, rows[l])) / (head * norm)
			r[l][j] = math.FMA(-share, head, r[l][j])
			vec.AXPY(rows[l], -share, a, rows[l])
		}
		r[j][j] = -norm
	}
}

// orthonormal takes the first n columns of A in order, up to a limit on their
// number. It keeps one unless nine digits cancel in making it orthogonal to
// those already kept, which bounds the condition number of the whole set.
// It returns weights w such that the vectors A·w[i] are an orthonormal basis of
// those kept, and the images R·w[i].
func (r triangle) orthonormal(n, limit int) (weights, images [][]float64) {
	for j := 0; j < n && len(weights) < limit; j++ {
		image, w := slices.Clone(r[j]), make([]float64, n)
		w[j] = 1
		for range 2 { // the second pass removes the rounding of the first
			for i, e := range images {
				share := linear.Dot(e, image)
				vec.AXPY(image, -share, e, image)
				vec.AXPY(w, -share, weights[i], w)
			}
		}
		terms := 0.0
		for i, v := range w[:j+1] {
			terms += float64(v * v * linear.Dot(r[i][:i+1], r[i]))
		}
		if rest := linear.Dot(image, image); rest > 1e-18*terms {
			vec.Scale(image, 1/math.Sqrt(rest), image)
			vec.Scale(w, 1/math.Sqrt(rest), w)
			weights, images = append(weights, w), append(images, image)
		}
	}
	return weights, images
}

// solve regresses the last column of A on at most limit of the others. A
// column that is left out gets the coefficient 0.
func (r triangle) solve(limit int) []float64 {
	n := len(r) - 1
	coefficients := make([]float64, n)
	weights, images := r.orthonormal(n, limit)
	for i, w := range weights {
		vec.AXPY(coefficients, linear.Dot(images[i], r[n]), w, coefficients)
	}
	return coefficients
}

// combine sets dst to Σ weights[j]·x[j].
func combine(dst, weights []float64, x columns) []float64 {
	dst = dst[:len(x[0])]
	clear(dst)
	for j, w := range weights {
		if w != 0 {
			vec.AXPY(dst, w, x[j], dst)
		}
	}
	return dst
}
