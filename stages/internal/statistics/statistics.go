// Package statistics is what a batch keeps of its paths: for a vector of
// outputs, their moments, and on request their co-moments or their laws. All of
// these merge, so memory does not grow with the sample.
package statistics

import (
	"math"
	"slices"

	"mcexp/numerics/linear"
	"mcexp/numerics/moments"
)

// Tally has the statistics of some outputs on one set of paths.
type Tally struct {
	Outputs []moments.Moments
	// Comoments[i][j] is Σ(x_i − mean_i)(x_j − mean_j), if it is kept.
	Comoments [][]float64
	// Sketches has each output's law, if that is kept.
	Sketches []Sketch

	block *Tally // the scratch space of Add
}

// Extras says what a Tally keeps beside the moments. It keeps at most one.
type Extras struct {
	Comoments bool
	// Bins, if positive, is the capacity of a sketch of each output.
	Bins int
}

// NewTally returns the tally of no paths.
func NewTally(outputs int, extras Extras) Tally {
	t := Tally{Outputs: make([]moments.Moments, outputs)}
	if extras.Comoments {
		t.Comoments = linear.Square(outputs)
	}
	if extras.Bins > 0 {
		t.Sketches = slices.Repeat([]Sketch{{capacity: extras.Bins}}, outputs)
	}
	return t
}

// Add takes in the first count values of each output.
func (t *Tally) Add(outputs [][]float64, count int) {
	if t.block == nil {
		block := NewTally(len(outputs), Extras{Comoments: t.Comoments != nil})
		t.block = &block
	}
	b := t.block
	for i, x := range outputs {
		b.Outputs[i] = moments.Of(x[:count])
	}
	for i := range b.Comoments {
		for j := range i {
			b.Comoments[i][j] = moments.Comoment(outputs[i][:count], outputs[j][:count], b.Outputs[i].Mean, b.Outputs[j].Mean)
			b.Comoments[j][i] = b.Comoments[i][j]
		}
		b.Comoments[i][i] = b.Outputs[i].M2
	}
	t.Merge(*b)
	for i := range t.Sketches {
		t.Sketches[i].add(outputs[i][:count])
	}
}

// Merge takes in the paths of another tally. The zero Tally takes its form.
func (t *Tally) Merge(o Tally) {
	if t.Outputs == nil {
		*t = NewTally(len(o.Outputs), Extras{Comoments: o.Comoments != nil, Bins: len(o.Sketches)})
	}
	gap := func(i int) float64 { return o.Outputs[i].Mean - t.Outputs[i].Mean }
	for i := range t.Comoments {
		weight := t.Outputs[0].N * o.Outputs[0].N / (t.Outputs[0].N + o.Outputs[0].N)
		for j := range t.Comoments {
			t.Comoments[i][j] += math.FMA(weight, gap(i)*gap(j), o.Comoments[i][j])
		}
	}
	for i := range t.Outputs {
		t.Outputs[i] = t.Outputs[i].Merge(o.Outputs[i])
	}
	for i, sketch := range o.Sketches {
		t.Sketches[i].merge(sketch)
	}
}

// Sample has a tally for each randomisation of a point set, or one for
// independent paths.
type Sample []Tally

// Pooled returns an output's moments over all paths.
func (s Sample) Pooled(output int) moments.Moments {
	var m moments.Moments
	for _, t := range s {
		m = m.Merge(t.Outputs[output])
	}
	return m
}

// StdError returns the standard error of an output's mean: from the paths if
// there is one randomisation, and otherwise from the randomisations.
func (s Sample) StdError(output int) float64 {
	if len(s) == 1 {
		return s[0].Outputs[output].StdError()
	}
	means := make([]float64, len(s))
	for r, t := range s {
		means[r] = t.Outputs[output].Mean
	}
	return moments.Of(means).StdError()
}

// Finite reports whether no variance has overflowed, nor the first output's
// fourth moment.
func (s Sample) Finite() bool {
	broken := func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }
	return !slices.ContainsFunc(s, func(t Tally) bool {
		return broken(t.Outputs[0].M4) || slices.ContainsFunc(t.Outputs, func(m moments.Moments) bool { return broken(m.M2) })
	})
}

// Merged returns the sample of all the batches, merged in order.
func Merged(batches []Sample) Sample {
	if len(batches) == 0 {
		return nil
	}
	s := make(Sample, len(batches[0]))
	for _, b := range batches {
		for r := range s {
			s[r].Merge(b[r])
		}
	}
	return s
}
