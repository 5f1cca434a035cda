package wienerhopf

import (
	"slices"

	"mcexp/numerics/random"
)

// Sampler draws paths on a Poisson grid whose rate is that of its factors.
type Sampler struct{ up, down mixture }

// NewSampler prepares the distributions of the supremum and the infimum.
func NewSampler(f Factors) *Sampler { return &Sampler{newMixture(f.Up), newMixture(f.Down)} }

// Knot holds, for each path of a block, the process and its extremes so far at
// one point of the grid. Each extreme has its exact joint law with the value;
// the two extremes together do not.
type Knot struct{ Value, Maximum, Minimum []float64 }

func newKnots(count, paths int) []Knot {
	knots := make([]Knot, count)
	for i := range knots {
		knots[i] = Knot{make([]float64, paths), make([]float64, paths), make([]float64, paths)}
	}
	return knots
}

// Walk samples blocks of paths that start at 0, on a fine grid and on the
// coarse one that thinning leaves.
type Walk struct {
	// Fine and Coarse hold the last knots of each grid, in order.
	Fine, Coarse []Knot

	sampler           *Sampler
	steps, refinement int
	now               Knot
	rise, fall, u     []float64
	kept              []int // the number of coarse steps so far
}

// NewWalk prepares blocks of at most that many paths. The coarse grid keeps each
// point with probability 1/refinement, and ends after steps/refinement of them;
// there is none if the refinement is 0. The walk records the knots from fine
// step from, and from coarse step from/refinement, which is at least 1.
func (s *Sampler) NewWalk(paths, from, steps, refinement int) *Walk {
	w := &Walk{
		Fine: newKnots(steps-from+1, paths), sampler: s, steps: steps, refinement: refinement,
		now:  newKnots(1, paths)[0],
		rise: make([]float64, paths), fall: make([]float64, paths), u: make([]float64, paths), kept: make([]int, paths),
	}
	if refinement > 0 {
		w.Coarse = newKnots((steps-from)/refinement+1, paths)
	}
	return w
}

// The draws of one step.
const (
	riseSize = iota
	riseChoice
	fallSize
	fallChoice
	thinning
	drawsPerStep
)

// Run fills the first n entries of each knot with paths first, first+1, ….
func (w *Walk) Run(s random.Stream, first uint64, n int) {
	for _, v := range [][]float64{w.now.Value, w.now.Maximum, w.now.Minimum} {
		clear(v)
	}
	clear(w.kept)
	unfinished := w.refinement > 0
	for step := 1; step <= w.steps || unfinished; step++ {
		draw := (step - 1) * drawsPerStep
		w.advance(s, first, n, draw)
		if k := len(w.Fine) - 1 - (w.steps - step); k >= 0 && k < len(w.Fine) {
			copy(w.Fine[k].Value, w.now.Value[:n])
			copy(w.Fine[k].Maximum, w.now.Maximum[:n])
			copy(w.Fine[k].Minimum, w.now.Minimum[:n])
		}
		if unfinished {
			s.Uniforms(w.u[:n], first, draw+thinning)
			w.thin(n)
			unfinished = step < w.steps || slices.Min(w.kept[:n]) < w.steps/w.refinement
		}
	}
}

// advance takes one step. The supremum over it is independent of the fall from
// there to the end, which has the law of the infimum; and so in reverse.
func (w *Walk) advance(s random.Stream, first uint64, n, draw int) {
	rise, fall, u := w.rise[:n], w.fall[:n], w.u[:n]
	s.Uniforms(rise, first, draw+riseSize)
	s.Uniforms(u, first, draw+riseChoice)
	w.sampler.up.sample(rise, u)
	s.Uniforms(fall, first, draw+fallSize)
	s.Uniforms(u, first, draw+fallChoice)
	w.sampler.down.sample(fall, u)
	value, maximum, minimum := w.now.Value[:n], w.now.Maximum[:n], w.now.Minimum[:n]
	for j, x := range value {
		top, bottom := x-rise[j], x+fall[j] // both samples are negated
		value[j], maximum[j], minimum[j] = top+fall[j], max(maximum[j], top), min(minimum[j], bottom)
	}
}

// thin records the paths whose coarse grid keeps the present point.
func (w *Walk) thin(n int) {
	chance, skipped := 1/float64(w.refinement), w.steps/w.refinement-len(w.Coarse)
	for j, u := range w.u[:n] {
		kept := 0
		if u < chance {
			kept = 1
		}
		// Until a point is kept, later ones overwrite it.
		if k := w.kept[j] - skipped; k >= 0 && k < len(w.Coarse) {
			c := &w.Coarse[k]
			c.Value[j], c.Maximum[j], c.Minimum[j] = w.now.Value[j], w.now.Maximum[j], w.now.Minimum[j]
		}
		w.kept[j] += kept
	}
}
