package stopping

import (
	"context"
	"slices"

	"mcexp/numerics/quantize"
	"mcexp/numerics/random"
	"mcexp/results"
	"mcexp/stages/stage"
)

var transitionsKind = &stage.Kind{Name: "quantization_weights", Version: 1, Uses: []*stage.Kind{gridKind}}

// transitions is the stage that gives the weights from each of its grids to the
// next. Its table has a row for each edge. The work of a transition stands in
// its first row, and is 0 in the others.
type transitions struct {
	Grids        []grid
	Correlations []float64
	Departure    quantize.Departure
	Pairs        int // per point; 0 on the line, where the weights are integrals
	Stream       random.Stream
}

func (transitions) Kind() *stage.Kind { return transitionsKind }

// shifts returns the coordinates of a shift that are kept. Only order 1 reads
// them, and it departs from cells.
func (s transitions) shifts() int {
	if s.Departure == quantize.Spray {
		return 0
	}
	return s.Grids[0].Dimensions
}

func (s transitions) Run(ctx context.Context, env stage.Env) (*results.Table, error) {
	grids, err := needGrids(ctx, env, s.Grids)
	if err != nil {
		return nil, err
	}
	t := results.NewTable(results.Field{Name: "from", Type: results.Int}, results.Field{Name: "to", Type: results.Int}, results.Field{Name: "probability"}, results.Field{Name: "work"})
	var shifts []float64
	for k, rho := range s.Correlations {
		var tr *quantize.Transition
		if s.Pairs == 0 {
			tr, err = quantize.Integrate(grids[k], grids[k+1], rho, s.Departure), ctx.Err()
		} else {
			tr, err = quantize.Sample(ctx, grids[k], grids[k+1], rho, s.Departure, s.Pairs, s.Stream)
		}
		if err != nil {
			return nil, err
		}
		for e, p := range tr.Probability {
			t.AppendNumbers(float64(tr.From[e]), float64(tr.To[e]), p, tr.Work)
			tr.Work = 0
		}
		shifts = append(shifts, tr.Shift...)
	}
	t.Columns = append(t.Columns, spread("shift", shifts, s.shifts())...)
	return t, nil
}

func (s transitions) read(t *results.Table) []*quantize.Transition {
	from, to, work, d := indices(t.Numbers("from")), indices(t.Numbers("to")), t.Numbers("work"), s.shifts()
	shifts := gather(t, "shift", d)
	var out []*quantize.Transition
	for lo, hi := 0, 1; hi <= len(work); hi++ {
		if hi == len(work) || work[hi] > 0 {
			out = append(out, &quantize.Transition{
				From: from[lo:hi], To: to[lo:hi], Probability: t.Numbers("probability")[lo:hi], Shift: shifts[lo*d : hi*d], Work: work[lo],
			})
			lo = hi
		}
	}
	return out
}

func indices(numbers []float64) []int {
	out := make([]int, len(numbers))
	for i, v := range numbers {
		out[i] = int(v)
	}
	return out
}

// needTree returns the tree whose dates after 0 have the grids and correlations
// of s, and the work that built it. On the line a stage holds a run of dates, and
// otherwise each date has its own stage and stream.
func (s transitions) needTree(ctx context.Context, env stage.Env, dimensions int) (*quantize.Tree, float64, error) {
	grids, err := needGrids(ctx, env, s.Grids)
	if err != nil {
		return nil, 0, err
	}
	var parts []transitions
	for lo, run := 1, 1; lo < len(grids); lo += run {
		part := s
		if s.Pairs == 0 {
			run = 32
		} else {
			part.Stream = s.Stream.Branch(lo)
		}
		hi := min(lo+run, len(grids))
		part.Grids, part.Correlations = s.Grids[lo-1:hi], s.Correlations[lo:hi]
		parts = append(parts, part)
	}
	tables, err := env.Need(ctx, stagesOf(parts)...)
	if err != nil {
		return nil, 0, err
	}
	tree, work := &quantize.Tree{Correlations: s.Correlations, Grids: append([]*quantize.Grid{quantize.Origin(dimensions)}, grids...)}, 0.0
	if len(grids) > 0 {
		tree.Transitions = append(tree.Transitions, quantize.Start(grids[0]))
	}
	for i, part := range parts {
		tree.Transitions = append(tree.Transitions, part.read(tables[i])...)
	}
	for _, t := range tree.Transitions {
		work += t.Work
	}
	for _, g := range slices.Compact(slices.Clone(s.Grids)) {
		work += g.work()
	}
	return tree, work, nil
}
