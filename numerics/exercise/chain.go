package exercise

import (
	"cmp"
	"context"
	"math/bits"

	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/random"
	"mcexp/numerics/sde"
	"mcexp/numerics/vec"
)

// chain moves any number of paths from date to date.
type chain struct {
	*Problem
	walker *path.Walker
	reward *formulas
	// negated turns every Brownian increment round.
	negated bool
}

func (p *Problem) newChain() (*chain, error) {
	walker, err := path.NewWalker(p.Step, p.grid())
	if err != nil {
		return nil, err
	}
	reward, err := compile("the exercise value", p.Step.System.Vars(), []*expr.Node{p.Reward})
	return &chain{Problem: p, walker: walker, reward: reward}, err
}

// start returns paths in the initial state.
func (c *chain) start(paths int) columns {
	x := newColumns(len(c.Step.System.States), paths)
	for i, state := range c.Step.System.States {
		initial := sde.Value(state.Initial)
		for q := range x[i] {
			x[i][q] = initial
		}
	}
	return x
}

// move takes the first n paths of x from a date to the next, with the noise of
// paths first, first+1, and so on.
func (c *chain) move(x columns, n int, s random.Stream, first uint64, date int) error {
	for lo, hi := range blocks(n) {
		load(c.walker.States(), x, lo, hi)
		for i := date * c.Substeps; i < (date+1)*c.Substeps; i++ {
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
				if err := cmp.Or(ctx.Err(), c.move(x, paths, s, 0, date)); err != nil {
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
