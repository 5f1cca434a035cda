package exercise

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/random"
	"mcexp/numerics/vec"
)

// chain moves any number of paths from date to date.
type chain struct {
	*Problem
	walker  *path.Walker
	initial []float64
	reward  *formulas
	events  []*formulas // nil where a path has only the model's states
	// negated turns every Brownian increment round.
	negated bool
}

func (p *Problem) newChain() (*chain, error) {
	c := &chain{Problem: p}
	var errs [3]error
	c.walker, errs[0] = p.walker()
	c.reward, errs[1] = compile("the exercise value", p.variables(), []*expr.Node{p.Reward})
	c.events, errs[2] = p.compileEvents()
	if err := cmp.Or(errs[:]...); err != nil {
		return nil, err
	}
	for _, lanes := range c.walker.States() {
		c.initial = append(c.initial, lanes[0])
	}
	return c, nil
}

// start returns paths in the initial state.
func (c *chain) start(paths int) columns {
	x := make(columns, len(c.initial))
	for i, initial := range c.initial {
		x[i] = slices.Repeat([]float64{initial}, paths)
	}
	return x
}

// move takes the first n paths of x from a date to the next, with the noise of
// paths first, first+1, and so on.
func (c *chain) move(x columns, n int, s random.Stream, first uint64, date int) error {
	for lo, hi := range blocks(n) {
		load(c.walker.States(), x, lo, hi)
		for i := c.dates[date].step; i < c.dates[date+1].step; i++ {
			c.walker.Draw(s, first+uint64(lo), i)
			for k := 0; c.negated && k < c.Step.System.Noises(); k++ {
				vec.Scale(c.walker.Normals(k), -1, c.walker.Normals(k))
			}
			if err := c.walker.Advance(i); err != nil {
				return err
			}
		}
		for i, lanes := range c.walker.States() {
			copy(x[i][lo:hi], lanes)
		}
	}
	return nil
}

// Snapshots returns how many copies of the paths' states a regression holds.
func (p *Problem) Snapshots() int { return bits.Len(uint(p.Dates)) + 1 }

// backwards shows the same paths at dates last, last − 1, …, 0. It keeps one
// snapshot for each halving of the dates and simulates again from it, so memory
// grows as the logarithm of their number.
func (c *chain) backwards(ctx context.Context, paths, last int, s random.Stream, visit func(date int, x columns) error) error {
	snapshots := []columns{c.start(paths)}
	// descend visits dates hi − 1 down to lo, whose states are at that depth.
	var descend func(depth, lo, hi int) error
	descend = func(depth, lo, hi int) error {
		for hi-lo > 1 {
			if depth+1 == len(snapshots) {
				snapshots = append(snapshots, c.start(paths))
			}
			mid, x := (lo+hi)/2, snapshots[depth+1]
			for i := range x {
				copy(x[i], snapshots[depth][i])
			}
			for date := lo; date < mid; date++ {
				if err := cmp.Or(ctx.Err(), c.explore(date, x, s), c.move(x, paths, s, 0, date)); err != nil {
					return err
				}
			}
			if err := descend(depth+1, mid, hi); err != nil {
				return err
			}
			hi = mid
		}
		return visit(lo, snapshots[depth])
	}
	return descend(0, 0, last+1)
}
