// Package moments has the sufficient statistics of a sample: its size, mean
// and central sums. They merge, so no sample need be kept.
package moments

import (
	"math"

	"mcexp/numerics/internal/simd"
)

// Moments describes a sample. The zero value is the empty sample.
type Moments struct {
	N, Mean    float64
	M2, M3, M4 float64 // Mk is Σ(x − Mean)^k
}

// Of returns the moments of x. Constant data have M2 = 0 exactly, and a NaN or
// an infinity in x leaves Mean not finite.
func Of(x []float64) Moments {
	if len(x) == 0 {
		return Moments{}
	}
	m := Moments{N: float64(len(x))}
	m.Mean = x[0] + simd.Sum(x, x[0])/m.N
	m.M2, m.M3, m.M4 = simd.Powers(x, m.Mean)
	return m
}

// Comoment returns Σ(x − meanX)(y − meanY).
func Comoment(x, y []float64, meanX, meanY float64) float64 { return simd.Cross(x, y, meanX, meanY) }

// Merge returns the moments of both samples together. Rounding depends on the
// order of merging, so callers fix that order.
func (m Moments) Merge(o Moments) Moments {
	switch {
	case o.N == 0:
		return m
	case m.N == 0:
		return o
	}
	n := m.N + o.N
	delta := o.Mean - m.Mean
	step := float64(delta * (o.N / n))
	a, b := m.about(-step), o.about(delta*(m.N/n))
	return Moments{N: n, Mean: m.Mean + step, M2: a.M2 + b.M2, M3: a.M3 + b.M3, M4: a.M4 + b.M4}
}

// about returns the sums Σ(x − Mean + d)^k, by the binomial theorem.
func (m Moments) about(d float64) Moments {
	s := float64(m.N * d * d)
	return Moments{
		M2: m.M2 + s,
		M3: math.FMA(d, math.FMA(3, m.M2, s), m.M3),
		M4: math.FMA(d, math.FMA(d, math.FMA(6, m.M2, s), 4*m.M3), m.M4),
	}
}

// Variance returns the unbiased sample variance, or 0 for fewer than two values.
func (m Moments) Variance() float64 {
	if m.N < 2 {
		return 0
	}
	return float64(m.M2 / (m.N - 1))
}

// StdError returns the standard error of Mean, or 0 for fewer than two values.
func (m Moments) StdError() float64 { return math.Sqrt(m.Variance() / max(m.N, 1)) }

// Kurtosis returns N·M4/M2², which is 3 for a normal law and at least 1 for
// any. It is 0 for a sample without spread.
func (m Moments) Kurtosis() float64 {
	if m.M2 == 0 {
		return 0
	}
	return float64(m.N * (m.M4 / m.M2 / m.M2))
}
