package exercise

import (
	"context"

	"mcexp/numerics/linear"
	"mcexp/numerics/quantize"
	"mcexp/numerics/vec"
)

// Supply values a swing on a tree of its Shape, by the recursion of order 0.
func (g *Gaussian) Supply(ctx context.Context, tree *quantize.Tree) (*Quantized, error) {
	gain, err := g.compile("the gain", g.Reward)
	if err != nil {
		return nil, err
	}
	out, gains, base, widest := &Quantized{}, make(columns, g.Dates), 0.0, 0
	for date, grid := range tree.Grids {
		values, err := gain.all(g.time(date), grid.Sites(0))
		if err != nil {
			return nil, err
		}
		gains[date], widest = values[0], max(widest, grid.Len())
		base += linear.Dot(grid.Weights, gains[date])
		out.Work += float64(grid.Len())
	}
	chosen := 0.0
	for _, q := range g.Swing.quotas() {
		// Both are by cell, then by rights used.
		values, later := newColumns(widest, q.most+1), newColumns(widest, q.most+1)
		for date := g.Dates - 1; date >= 0; date-- {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			values, later = later, values
			least, _ := q.used(date)
			lo, hi := q.used(date + 1)
			for _, v := range values {
				clear(v[lo : hi+1])
			}
			if date < len(tree.Transitions) {
				t := tree.Transitions[date]
				for e, p := range t.Probability {
					v := values[t.From[e]][lo : hi+1]
					vec.AXPY(v, p, later[t.To[e]][lo:hi+1], v)
				}
				out.Work += float64(len(t.To) * (hi - lo + 1))
			}
			for i, gain := range gains[date] {
				v := values[i]
				if least < lo { // one more right must be used now
					v[least] = gain + v[lo]
				}
				for used := lo; used < hi; used++ {
					v[used] = max(v[used], gain+v[used+1])
				}
			}
		}
		chosen += float64(q.weight * values[0][0])
	}
	out.Value = g.Swing.total(base, chosen)
	return out, nil
}
