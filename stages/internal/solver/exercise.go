package solver

import (
	"math"
	"slices"

	"mcexp/internal/contract"
	"mcexp/numerics/expr"
)

// exerciseValue is what a party gets by a right that it has at all times. It is
// infinite, to that party's loss, where the right's condition does not hold.
type exerciseValue struct {
	*function
	switches
	// side is lower for the holder, whose right bounds the value from below.
	side side
	// changes are the times at which its formula changes branch.
	changes []float64
}

// exerciseValues returns the bounds on the value, with the memory put in by
// read. If both parties want to exercise, the right that is listed first wins.
func (e *equation) exerciseValues(read func(*expr.Node) *expr.Node) (bounds [2]*exerciseValue, err error) {
	trees := [2]*expr.Node{expr.Const(math.Inf(-1)), expr.Const(math.Inf(1))}
	none := trees
	for _, right := range slices.Backward(e.rights) {
		own, better := lower, expr.Max
		if right.chooser == contract.Issuer {
			own, better = upper, expr.Min
		}
		amount := expr.Select(read(right.when), read(right.pay), none[own])
		for _, s := range sides {
			switch {
			case amount.ID() == none[own].ID():
			case trees[s].ID() != none[s].ID():
				trees[s] = better(amount, trees[s])
			case s == own:
				trees[s] = amount
			}
		}
	}
	for _, s := range sides {
		if trees[s].ID() == none[s].ID() {
			continue
		}
		v := &exerciseValue{side: s}
		v.function, err = newFunction(trees[s], e.x.Name())
		if err != nil {
			return bounds, err
		}
		v.switches, err = e.switches(true, trees[s])
		if err != nil {
			return bounds, err
		}
		v.changes, bounds[s] = v.times(e.maturity), v
	}
	return bounds, nil
}

// corners returns the states, among the breakpoints of f between two times, at
// which the exercise value jumps, and those where it has a kink in the party's
// favour, as at the cap of a call. Exercise is then best at exactly that state,
// so the error is of first order unless it is a node. Of a jump it returns the
// better side.
func (v *exerciseValue) corners(f *function, start, end float64, nodes []float64) (jumps, kinks []float64) {
	if f == nil {
		return nil, nil
	}
	times := []float64{start, (start + end) / 2, end}
	for _, t := range v.changes {
		if start < t && t < end {
			times = append(times, t-sameTime*end, t+sameTime*end)
		}
	}
	for _, t := range times {
		for _, b := range breakpoints(t, nodes, f) {
			jump, bend := b.shape(v.when(t), nodes)
			switch gain := -v.side.outwards(); {
			case gain*jump > 0:
				jumps = append(jumps, b[upper])
			case jump != 0:
				jumps = append(jumps, b[lower])
			case gain*bend < 0:
				kinks = append(kinks, b[lower])
			}
		}
	}
	return jumps, kinks
}

// onNodes returns the exercise values by time to maturity. If generous, each
// node has the best of its own and its neighbours'. A corner between two nodes
// is then reached too early, where otherwise it is reached too late.
func (v *exerciseValue) onNodes(nodes []float64, maturity float64, generous bool) func(tau float64) []float64 {
	values, best := make([]float64, len(nodes)), make([]float64, len(nodes))
	pick := slices.Max[[]float64]
	if v.side == upper {
		pick = slices.Min[[]float64]
	}
	return func(tau float64) []float64 {
		v.fill(values, maturity-tau, nodes)
		if !generous {
			return values
		}
		for i := range best {
			best[i] = pick(values[max(i-1, 0):min(i+2, len(values))])
		}
		return best
	}
}
