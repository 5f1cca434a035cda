package exercise

import (
	"cmp"
	"context"

	"mcexp/numerics/program"
	"mcexp/numerics/random"
)

// RandomTree is Broadie and Glasserman's method. It works depth first, on a few
// blocks of nodes per date, and is for one goroutine.
type RandomTree struct {
	chain    *chain
	branches int
	levels   []generation // by date
}

// generation is the nodes of one date that are in memory.
type generation struct {
	x                 columns
	reward, high, low []float64
}

// NewRandomTree prepares trees of an option, with at least two branches.
func NewRandomTree(p *Problem, branches int) (*RandomTree, error) {
	c, err := p.newChain()
	if err != nil {
		return nil, err
	}
	t := &RandomTree{chain: c, branches: branches}
	width := max(1, 4*program.Lanes/branches) * branches
	for range p.Dates + 1 {
		values := newColumns(3, width)
		t.levels = append(t.levels, generation{c.start(width), values[0], values[1], values[2]})
	}
	t.levels[0].reward[0] = p.Immediate()
	return t, nil
}

// Sample grows one tree from a stream of its own, and returns the estimators
// that are biased low and high.
func (t *RandomTree) Sample(ctx context.Context, s random.Stream) (low, high float64, err error) {
	err = t.value(ctx, s, 0, 0, 1)
	return t.levels[0].low[0], t.levels[0].high[0], err
}

// value values the n nodes in memory at a date. They are numbered from first,
// and node i has the children i·b to i·b + b − 1.
func (t *RandomTree) value(ctx context.Context, s random.Stream, date int, first uint64, n int) error {
	b, parents := t.branches, t.levels[date]
	if date == t.chain.Dates {
		copy(parents.high, parents.reward[:n])
		copy(parents.low, parents.reward[:n])
		return nil
	}
	children := t.levels[date+1]
	for lo, group := 0, len(children.reward)/b; lo < n; lo += group {
		count, firstChild := min(group, n-lo), (first+uint64(lo))*uint64(b)
		for i, x := range children.x {
			for j, v := range parents.x[i][lo : lo+count] {
				for k := j * b; k < (j+1)*b; k++ {
					x[k] = v
				}
			}
		}
		if err := cmp.Or(ctx.Err(), t.chain.move(children.x, count*b, s, firstChild, date)); err != nil {
			return err
		}
		for from, to := range blocks(count * b) {
			reward, err := t.chain.reward.at(t.chain.time(date+1), children.x, from, to)
			if err != nil {
				return err
			}
			copy(children.reward[from:], reward[0])
			if t.chain.dates[date+1].event == noEvent { // a maturity after the last exercise date
				clear(children.reward[from:to])
			}
		}
		if err := t.value(ctx, s, date+1, firstChild, count*b); err != nil {
			return err
		}
		for j := range count {
			reward := parents.reward[lo+j]
			parents.high[lo+j] = max(reward, sum(children.high[j*b:(j+1)*b])/float64(b))
			parents.low[lo+j] = leaveOneOut(reward, children.low[j*b:(j+1)*b])
		}
	}
	return nil
}

// leaveOneOut decides on all children but one, values the decision on that
// one, and averages over them. A tie holds, so a reward of 0 is never taken.
func leaveOneOut(reward float64, children []float64) float64 {
	total, threshold, value := sum(children), reward*float64(len(children)-1), 0.0
	for _, v := range children {
		if total-v < threshold {
			v = reward
		}
		value += v
	}
	return value / float64(len(children))
}

func sum(x []float64) float64 {
	total := 0.0
	for _, v := range x {
		total += v
	}
	return total
}
