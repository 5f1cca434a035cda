package levy

import (
	"fmt"
	"math"

	"mcexp/numerics/portable"
	"mcexp/numerics/random"
	"mcexp/numerics/sde"
	"mcexp/numerics/vec"
)

// Compound is a compound Poisson process, with a drift and with a Brownian
// motion that stands in for any jumps too small to sample. It is an sde.Driver.
type Compound struct {
	Intensity, Drift, Volatility float64
	// size turns a uniform number into a jump. It seldom needs more.
	size func(u float64, more uniforms) float64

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
	size := c.size
	c.size = func(u float64, more uniforms) float64 { return portable.Exp(size(u, more)) - 1 }
	c.Drift = -c.relativeMean
	c.smallMean += float64(c.Volatility * c.Volatility / 2)
	return c
}

// Jump draws one jump.
func (c Compound) Jump(q *random.Sequence) float64 { return c.size(q.Uniform(), q) }

type uniforms interface{ Uniform() float64 }

// lazySequence is a path's sequence that costs nothing until it is read.
type lazySequence struct {
	stream  random.Stream
	path    uint64
	started bool
	q       random.Sequence
}

func (l *lazySequence) Uniform() float64 {
	if !l.started {
		l.q, l.started = l.stream.Path(l.path), true
	}
	return l.q.Uniform()
}

// block is the number of paths whose random numbers are drawn at once.
const block = 256

// Increments implements sde.Driver. Round k gives a k-th jump to each path that
// has so many, from one vector of uniform numbers.
func (c Compound) Increments(dst []float64, s random.Stream, first uint64, index int, h float64) {
	poisson, step := newPoisson(c.Intensity*h), s.Branch(index)
	var more lazySequence
	var buffer [block]float64
	for ; len(dst) > 0; dst, first = dst[min(block, len(dst)):], first+block {
		var counts [block]int
		u, rounds := buffer[:min(block, len(dst))], 0
		for piece := range poisson.pieces {
			step.Uniforms(u, first, piece+1)
			for i := range u {
				if u[i] > poisson.none {
					counts[i] += poisson.invert(u[i])
					rounds = max(rounds, counts[i])
				}
			}
		}
		for i := range u {
			dst[i] = c.Drift * h
		}
		if c.Volatility > 0 {
			step.Normals(u, first, 0)
			vec.AXPY(dst[:len(u)], c.Volatility*math.Sqrt(h), u, dst[:len(u)])
		}
		for k := range rounds {
			more.stream = step.Branch(k)
			more.stream.Uniforms(u, first, 0)
			for i := range u {
				if counts[i] > k {
					more.path, more.started = first+uint64(i), false
					dst[i] += c.size(u[i], &more)
				}
			}
		}
	}
}
