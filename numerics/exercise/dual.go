package exercise

import (
	"cmp"
	"context"
	"slices"

	"mcexp/numerics/moments"
	"mcexp/numerics/random"
)

// Gap returns the moments of Andersen and Broadie's duality gap on a range of
// outer paths. Its mean, added to that of Lower, is an upper bound.
//
// With Z the reward, Q what holding is worth under the policy, and L equal to Z
// where the policy exercises and Q where it holds, the gap of a path is
//
//	max over k of  Z_k − L_k − Σ (Z_j − Q_j),
//
// where the sum is over the dates j < k on which the policy exercises. Inner
// paths estimate Q, and their noise can only raise the mean. A date before
// maturity with no reward is never the best one, so it is skipped.
func (p *Policy) Gap(ctx context.Context, s random.Stream, first uint64, count, inner int) (moments.Moments, error) {
	d := p.design
	var total moments.Moments
	bundle := &innerPaths{Policy: p, inner: inner, x: make(columns, len(d.Step.System.States))}
	for lo, hi := range blocks(count) {
		n := hi - lo
		states, rewards, taken := make([]columns, d.Dates+1), make(columns, d.Dates+1), make(columns, d.Dates+1)
		x := d.start(n)
		for date := 1; date <= d.Dates; date++ {
			if err := d.move(x, n, s, first+uint64(lo), date-1); err != nil {
				return total, err
			}
			reward, take, err := p.decide(date, x, 0, n)
			if err != nil {
				return total, err
			}
			rewards[date], taken[date] = slices.Clone(reward), slices.Clone(take)
			for _, v := range x {
				states[date] = append(states[date], slices.Clone(v))
			}
		}
		gaps := make([]float64, n)
		for q := range gaps {
			held, err := bundle.hold(ctx, s.Branch(int(first)+lo+q), q, states, rewards)
			if err != nil {
				return total, err
			}
			drift := 0.0
			for date := 1; date <= d.Dates; date++ {
				switch z := rewards[date][q]; {
				case taken[date][q] > 0 || date == d.Dates:
					gaps[q] = max(gaps[q], -drift)
					drift += z - held[date]
				case z > 0:
					gaps[q] = max(gaps[q], z-held[date]-drift)
				}
			}
		}
		total = total.Merge(moments.Of(gaps))
	}
	return total, nil
}

// innerPaths are the inner paths of one outer path that have not yet stopped. Those
// of all its dates move together, so that blocks stay full.
type innerPaths struct {
	*Policy
	inner int
	x     columns
	born  []int // the date on which each left the outer path
}

// hold estimates Q along outer path q, on each date that has a reward.
func (w *innerPaths) hold(ctx context.Context, s random.Stream, q int, states []columns, rewards columns) ([]float64, error) {
	held := make([]float64, len(states))
	w.keep(0)
	for date := 1; date < w.design.Dates; date++ {
		for n := 0; n < w.inner && rewards[date][q] > 0; n++ {
			w.born = append(w.born, date)
			for i, v := range states[date] {
				w.x[i] = append(w.x[i], v[q])
			}
		}
		if err := cmp.Or(ctx.Err(), w.design.move(w.x, len(w.born), s, 0, date)); err != nil {
			return nil, err
		}
		open := 0
		for lo, hi := range blocks(len(w.born)) {
			_, taken, err := w.decide(date+1, w.x, lo, hi)
			if err != nil {
				return nil, err
			}
			for j, cash := range taken {
				if cash > 0 {
					held[w.born[lo+j]] += cash / float64(w.inner)
					continue
				}
				w.born[open] = w.born[lo+j]
				for _, v := range w.x {
					v[open] = v[lo+j]
				}
				open++
			}
		}
		w.keep(open)
	}
	return held, nil
}

func (w *innerPaths) keep(n int) {
	w.born = w.born[:n]
	for i := range w.x {
		w.x[i] = w.x[i][:n]
	}
}
