package levy

import (
	"fmt"
	"math"

	"mcexp/numerics/portable"
	"mcexp/numerics/random"
	"mcexp/numerics/sde"
)

// Compound is a compound Poisson process, with a drift and with a Brownian
// motion that stands in for any jumps too small to sample. It is an sde.Driver.
type Compound struct {
	Intensity, Drift, Volatility float64
	// Size draws one jump.
	Size func(q *random.Sequence) float64

	// relativeMean is the sum of exp(y) − 1 over a year's jumps y, in the mean;
	// it is 0 if that is infinite.
	relativeMean float64
	// smallMean is the mean of a year's jumps that are left out, if summable.
	smallMean float64
	summable  bool
}

// AsCompound returns a driver of this package jump by jump. That leaves out the
// smallest jumps of a variance gamma process, which a grid samples exactly.
func AsCompound(d sde.Driver) (Compound, error) {
	switch d := d.(type) {
	case Compound:
		return d, nil
	case VarianceGamma:
		return d.Process().compound()
	}
	return Compound{}, fmt.Errorf("the jumps of a %T cannot be sampled one by one", d)
}

// relative replaces each jump y by exp(y) − 1, and compensates those.
func (c Compound) relative() Compound {
	size := c.Size
	c.Size = func(q *random.Sequence) float64 { return portable.Exp(size(q)) - 1 }
	c.Drift = -c.relativeMean
	c.smallMean += float64(c.Volatility * c.Volatility / 2)
	return c
}

// Increments implements sde.Driver.
func (c Compound) Increments(dst []float64, s random.Stream, first uint64, index int, h float64) {
	count, branch := newPoisson(c.Intensity*h), s.Branch(index)
	drift, deviation := float64(c.Drift*h), c.Volatility*math.Sqrt(h)
	s.Uniforms(dst, first, index)
	var q random.Sequence
	for i, u := range dst {
		dst[i] = drift
		if u <= count.none && count.pieces == 1 && deviation == 0 {
			continue
		}
		q = branch.Path(first + uint64(i))
		for range count.draw(u, &q) {
			dst[i] += c.Size(&q)
		}
		if deviation > 0 {
			dst[i] = math.FMA(deviation, q.Normal(), dst[i])
		}
	}
}
