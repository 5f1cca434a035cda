package statistics

import (
	"slices"
	"strconv"

	"mcexp/numerics/moments"
	"mcexp/results"
)

// A batch's table has a row of moments for each randomisation and output. Any
// co-moments follow in further columns. A sample with sketches has one
// randomisation and the binColumns instead, and a further row for each bin.
var (
	momentColumns = []results.Field{{Name: "n"}, {Name: "mean"}, {Name: "m2"}, {Name: "m3"}, {Name: "m4"}}
	// In an output's own row, output is −1, and low and high are the sketch's
	// capacity and its dropped bits.
	binColumns = []results.Field{{Name: "output"}, {Name: "low"}, {Name: "high"}, {Name: "at_low"}, {Name: "at_high"}}
)

// Table returns the sample as a batch's table.
func (s Sample) Table() *results.Table {
	fields := slices.Clone(momentColumns)
	for i := range s[0].Comoments {
		fields = append(fields, results.Field{Name: "co" + strconv.Itoa(i)})
	}
	if s[0].Sketches != nil {
		fields = append(fields, binColumns...)
	}
	table := results.NewTable(fields...)
	for _, t := range s {
		for i, m := range t.Outputs {
			row := []float64{m.N, m.Mean, m.M2, m.M3, m.M4}
			switch {
			case t.Comoments != nil:
				row = append(row, t.Comoments[i]...)
			case t.Sketches != nil:
				row = append(row, -1, float64(t.Sketches[i].capacity), float64(t.Sketches[i].dropped), 0, 0)
			}
			table.AppendNumbers(row...)
		}
	}
	for i, sketch := range s[0].Sketches {
		for _, b := range sketch.bins {
			table.AppendNumbers(b.N, b.Mean, b.M2, 0, 0, float64(i), b.low, b.high, b.atLow, b.atHigh)
		}
	}
	return table
}

// Read undoes Sample.Table.
func Read(table *results.Table, randomizations int) Sample {
	cell := func(row, column int) float64 { return table.Columns[column].Numbers[row] }
	momentsAt := func(row int) moments.Moments {
		return moments.Moments{N: cell(row, 0), Mean: cell(row, 1), M2: cell(row, 2), M3: cell(row, 3), M4: cell(row, 4)}
	}
	next := len(momentColumns)
	if owners := table.Numbers(binColumns[0].Name); owners != nil {
		var t Tally
		for row, owner := range owners {
			if owner < 0 {
				t.Outputs = append(t.Outputs, momentsAt(row))
				t.Sketches = append(t.Sketches, Sketch{capacity: int(cell(row, next+1)), dropped: uint(cell(row, next+2))})
				continue
			}
			t.Sketches[int(owner)].insert(bin{momentsAt(row), cell(row, next+1), cell(row, next+2), cell(row, next+3), cell(row, next+4)})
		}
		return Sample{t}
	}
	s, outputs := make(Sample, randomizations), table.Rows()/randomizations
	for r := range s {
		s[r] = NewTally(outputs, Extras{Comoments: len(table.Columns) > next})
		for i := range outputs {
			s[r].Outputs[i] = momentsAt(r*outputs + i)
			for j := range s[r].Comoments {
				s[r].Comoments[i][j] = cell(r*outputs+i, next+j)
			}
		}
	}
	return s
}
