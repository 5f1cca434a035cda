package variate

import (
	"math"

	"mcexp/numerics/portable"
)

// Method is a way to make standard normals from a pair of uniform numbers.
type Method string

// The methods.
const (
	// Inversion gives Φ⁻¹(u) and Φ⁻¹(v).
	Inversion Method = "inversion"
	// BoxMuller gives the point at radius √(−2 ln u) and angle 2πv.
	BoxMuller Method = "box_muller"
	// Polar takes its angle and radius from the point (2u − 1, 2v − 1), and
	// rejects it outside the unit disc. It accepts π/4 of the trials.
	Polar Method = "polar"
	// Rejection makes a double exponential x from u, and accepts it if
	// v ≤ exp(−(|x| − 1)²/2), which is √(π/2e) of the trials.
	Rejection Method = "rejection"
)

// Append appends the normals of one trial to z: none, one or two.
func (m Method) Append(z []float64, u, v float64) []float64 {
	switch m {
	case BoxMuller:
		radius, angle := math.Sqrt(-2*portable.Log(u)), 2*math.Pi*v
		return append(z, radius*portable.Cos(angle), radius*portable.Sin(angle))
	case Polar:
		x, y := u+u-1, v+v-1
		if s := float64(x*x) + float64(y*y); s > 0 && s < 1 {
			scale := math.Sqrt(-2 * portable.Log(s) / s)
			return append(z, x*scale, y*scale)
		}
		return z
	case Rejection:
		size := -portable.Log(2 * min(u, 1-u))
		if v <= portable.Exp(-(size-1)*(size-1)/2) {
			return append(z, math.Copysign(size, u-0.5))
		}
		return z
	case Inversion:
	}
	return append(z, portable.NormInv(u), portable.NormInv(v))
}
