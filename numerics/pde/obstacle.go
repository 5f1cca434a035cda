package pde

import (
	"math"

	"gonum.org/v1/gonum/lapack/gonum"
)

// maxSwitches is how often a node may change sides within a step. In exact
// arithmetic it does so twice at most under one obstacle. More often means that
// stopping and waiting are worth the same up to rounding, as they are for a
// call deep in the money at a rate of 0, and then either side will do.
const maxSwitches = 8

// solveBetween solves the linear complementarity problem
//
//	max(min(system·u − known, u − obstacle), u − ceiling) = 0
//
// by policy iteration (Howard's algorithm): hold some nodes on the obstacle or
// the ceiling, solve for the others, and move each node that is on the wrong
// side. This needs no guess about the shape of the stopping region, and starts
// from that of the last step. The obstacle and the ceiling may be nil.
func (s *solver) solveBetween(obstacle, ceiling []float64) error {
	clear(s.switches)
	release(s.state.Stopped, obstacle)
	release(s.capped, ceiling)
	for {
		if err := s.solve(obstacle, ceiling); err != nil {
			return err
		}
		below := s.improve(1, obstacle, s.state.Stopped, s.capped)
		above := s.improve(-1, ceiling, s.capped, s.state.Stopped)
		if !below && !above {
			return nil
		}
	}
}

// release frees the nodes where a bound has ceased to hold.
func release(held []bool, bound []float64) {
	for i, g := range bound {
		held[i] = held[i] && !math.IsInf(g, 0)
	}
}

// improve holds each free node that is past a bound, frees each held node that
// the equation would take off it, and reports whether there was any. The side
// is +1 for a lower bound and −1 for an upper one.
func (s *solver) improve(side float64, bound []float64, held, heldByOther []bool) (changed bool) {
	u := s.state.Values
	for i, g := range bound {
		slack := 1e-13*math.Abs(g) + 1e-100
		var wrong bool
		if held[i] {
			wrong = side*(s.system.row(i, u)-s.known[i]) < -slack*math.Abs(s.system.diagonal[i]) && s.switches[i] < maxSwitches
		} else {
			wrong = side*u[i] < side*g-slack && !heldByOther[i]
		}
		if wrong {
			held[i], changed = !held[i], true
			s.switches[i]++
		}
	}
	return changed
}

// solve solves the system, with the held nodes on the obstacle or the ceiling.
func (s *solver) solve(obstacle, ceiling []float64) error {
	u, w := s.state.Values, s.work
	copy(u, s.known)
	copy(w.below, s.system.below)
	copy(w.diagonal, s.system.diagonal)
	copy(w.above, s.system.above)
	if s.ScaleRows {
		for i, d := range w.diagonal {
			w.below[i], w.diagonal[i], w.above[i], u[i] = w.below[i]/d, 1, w.above[i]/d, u[i]/d
		}
	}
	hold := func(held []bool, bound []float64) {
		for i, g := range bound {
			if held[i] {
				w.below[i], w.diagonal[i], w.above[i], u[i] = 0, 1, 0, g
			}
		}
	}
	hold(s.state.Stopped, obstacle)
	hold(s.capped, ceiling)
	if !(gonum.Implementation{}).Dgtsv(len(u), 1, w.below[1:], w.diagonal, w.above, u, 1) {
		return ErrSingular
	}
	return nil
}
