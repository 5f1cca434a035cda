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
// next. Every contract reads its table, so that is compact: a row for each edge,
// with both ends in one number. Each transition ends with a row whose edge is −1,
// and whose weight is its work.
type transitions struct {
	Grids        []grid
	Correlations []float64
	Departure    quantize.Departure
	Shifts       int // the coordinates of a shift: none for order 0
	Pairs        int // per point; 0 on the line, where the weights are integrals
	Stream       random.Stream
}

// cellBits holds the index of any point of a grid.
const cellBits = 16

func (transitions) Kind() *stage.Kind { return transitionsKind }

func (s transitions) Run(ctx context.Context, env stage.Env) (*results.Table, error) {
	grids, err := needGrids(ctx, env, s.Grids)
	if err != nil {
		return nil, err
	}
	var edges, weights, shifts []float64
	for k, rho := range s.Correlations {
		var t *quantize.Transition
		if s.Pairs == 0 {
			t, err = quantize.Integrate(grids[k], grids[k+1], rho, s.Departure), ctx.Err()
		} else {
			t, err = quantize.Sample(ctx, grids[k], grids[k+1], rho, s.Departure, s.Pairs, s.Stream)
		}
		if err != nil {
			return nil, err
		}
		for e, from := range t.From {
			edges = append(edges, float64(from<<cellBits|t.To[e]))
		}
		edges, weights = append(edges, -1), append(append(weights, t.Probability...), t.Work)
		shifts = slices.Concat(shifts, t.Shift[:len(t.To)*s.Shifts], make([]float64, s.Shifts))
	}
	return &results.Table{Columns: append(spread("shift", shifts, s.Shifts), column("edge", edges), column("weight", weights))}, nil
}

func (s transitions) read(table *results.Table) []*quantize.Transition {
	edges, weights := table.Numbers("edge"), table.Numbers("weight")
	var out []*quantize.Transition
	for len(edges) > 0 {
		n := slices.Index(edges, -1)
		t := &quantize.Transition{From: make([]int, n), To: make([]int, n), Probability: weights[:n], Work: weights[n]}
		for _, shifts := range table.Columns[:s.Shifts] {
			t.ShiftColumns = append(t.ShiftColumns, shifts.Numbers[table.Rows()-len(edges):][:n])
		}
		for e, edge := range edges[:n] {
			t.From[e], t.To[e] = int(edge)>>cellBits, int(edge)&(1<<cellBits-1)
		}
		out, edges, weights = append(out, t), edges[n+1:], weights[n+1:]
	}
	return out
}

// needTree returns the tree with the grids and correlations of s, and the work
// that built it. On the line a stage holds a run of dates, and otherwise each
// date has its own stage and stream.
func (s transitions) needTree(ctx context.Context, env stage.Env) (*quantize.Tree, float64, error) {
	grids, err := needGrids(ctx, env, s.Grids)
	if err != nil {
		return nil, 0, err
	}
	var parts []transitions
	for lo, run := 0, 1; lo < len(s.Correlations); lo += run {
		part := s
		if s.Pairs == 0 {
			run = 32
		} else {
			part.Stream = s.Stream.Branch(lo)
		}
		if s.Pairs != 0 && lo == 0 {
			// All of the value passes through the one point of date 0.
			part.Pairs *= 8 * s.Grids[1].Points
		}
		hi := min(lo+run, len(s.Correlations))
		part.Grids, part.Correlations = s.Grids[lo:hi+1], s.Correlations[lo:hi]
		parts = append(parts, part)
	}
	tables, err := env.Need(ctx, stagesOf(parts)...)
	if err != nil {
		return nil, 0, err
	}
	tree, work := &quantize.Tree{Grids: grids, Correlations: s.Correlations}, 0.0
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
