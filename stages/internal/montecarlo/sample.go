package montecarlo

import (
	"math"
	"slices"
	"strconv"

	"mcexp/numerics/linear"
	"mcexp/numerics/moments"
	"mcexp/results"
)

// tally has the sufficient statistics of a contract's outputs.
type tally struct {
	outputs []moments.Moments
	// co[i][j] is Σ(x_i − mean_i)(x_j − mean_j), if it is kept.
	co [][]float64
	// block is the scratch space of add.
	block *tally
}

func newTally(outputs int, co bool) tally {
	t := tally{outputs: make([]moments.Moments, outputs)}
	if co {
		t.co = linear.Square(outputs)
	}
	return t
}

// add takes in the first count lanes of each output.
func (t *tally) add(outputs [][]float64, count int, co bool) {
	if t.block == nil {
		block := newTally(len(outputs), co)
		t.block = &block
	}
	b := t.block
	for i, x := range outputs {
		b.outputs[i] = moments.Of(x[:count])
	}
	for i := range b.co {
		for j := range i {
			b.co[i][j] = moments.Comoment(outputs[i][:count], outputs[j][:count], b.outputs[i].Mean, b.outputs[j].Mean)
			b.co[j][i] = b.co[i][j]
		}
		b.co[i][i] = b.outputs[i].M2
	}
	t.merge(*b)
}

func (t *tally) merge(o tally) {
	if t.outputs == nil {
		fresh := newTally(len(o.outputs), o.co != nil)
		t.outputs, t.co = fresh.outputs, fresh.co
	}
	gap := func(i int) float64 { return o.outputs[i].Mean - t.outputs[i].Mean }
	for i := range t.co {
		weight := t.outputs[0].N * o.outputs[0].N / (t.outputs[0].N + o.outputs[0].N)
		for j := range t.co {
			t.co[i][j] += math.FMA(weight, gap(i)*gap(j), o.co[i][j])
		}
	}
	for i := range t.outputs {
		t.outputs[i] = t.outputs[i].Merge(o.outputs[i])
	}
}

// controlMoments returns the co-moments of the controls, among themselves and
// with the value.
func (t tally) controlMoments() (among [][]float64, withValue []float64) {
	for _, row := range t.co[firstControl:] {
		among = append(among, slices.Clone(row[firstControl:]))
	}
	return among, slices.Clone(t.co[0][firstControl:])
}

// sample has a tally for each randomisation of the points.
type sample []tally

// pooled returns an output's moments over all paths.
func (s sample) pooled(output int) moments.Moments {
	var m moments.Moments
	for _, t := range s {
		m = m.Merge(t.outputs[output])
	}
	return m
}

// stdError returns the standard error of an output's mean: from the paths if
// there is one randomisation, and otherwise from the randomisations.
func (s sample) stdError(output int) float64 {
	if len(s) == 1 {
		return s[0].outputs[output].StdError()
	}
	means := make([]float64, len(s))
	for r, t := range s {
		means[r] = t.outputs[output].Mean
	}
	return moments.Of(means).StdError()
}

func (s sample) finite() bool {
	return !slices.ContainsFunc(s, func(t tally) bool {
		return slices.ContainsFunc(t.outputs, func(m moments.Moments) bool { return math.IsNaN(m.M2) || math.IsInf(m.M2, 0) }) ||
			math.IsNaN(t.outputs[0].M4) || math.IsInf(t.outputs[0].M4, 0)
	})
}

// momentColumns come first in a batch's table; any co-moments follow.
var momentColumns = []results.Field{{Name: "n"}, {Name: "mean"}, {Name: "m2"}, {Name: "m3"}, {Name: "m4"}}

// table has a row for each randomisation and output.
func (s sample) table() *results.Table {
	fields := slices.Clone(momentColumns)
	for i := range s[0].co {
		fields = append(fields, results.Field{Name: "co" + strconv.Itoa(i)})
	}
	table := results.NewTable(fields...)
	for _, t := range s {
		for i, m := range t.outputs {
			row := []float64{m.N, m.Mean, m.M2, m.M3, m.M4}
			if t.co != nil {
				row = append(row, t.co[i]...)
			}
			table.AppendNumbers(row...)
		}
	}
	return table
}

func readSample(table *results.Table, randomizations int) sample {
	s, outputs := make(sample, randomizations), table.Rows()/randomizations
	for r := range s {
		s[r] = newTally(outputs, len(table.Columns) > len(momentColumns))
		for i := range outputs {
			cell := func(column int) float64 { return table.Columns[column].Numbers[r*outputs+i] }
			s[r].outputs[i] = moments.Moments{N: cell(0), Mean: cell(1), M2: cell(2), M3: cell(3), M4: cell(4)}
			for j := range s[r].co {
				s[r].co[i][j] = cell(len(momentColumns) + j)
			}
		}
	}
	return s
}

// merged returns the sample of all the batches, merged in order.
func merged(batches []sample) sample {
	s := make(sample, len(batches[0]))
	for _, b := range batches {
		for r := range s {
			s[r].merge(b[r])
		}
	}
	return s
}
