package contract

import (
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/sde"
)

// opening returns the state at time 0, after the crossings that the initial
// values have already made.
func (s *Simulation) opening() State {
	state := State{Alive: expr.One, Cash: expr.Zero, Life: expr.Const(s.Maturity), Crossed: sde.Zeros(len(s.Events))}
	for _, m := range s.Memory {
		s.r.NoteJumps(m.Initial, s.r.Initial)
		state.Memory = append(state.Memory, s.r.Initial(m.Initial))
	}
	if s.deferred >= 0 {
		state.Crossed[s.deferred] = expr.One
	}
	for i, e := range s.Events {
		if x := e.Crossing; x != nil && (x.Window == nil || x.Window[0] == 0) {
			read := s.Reading(s.Start, state)
			state = s.cross(i, s.Start, state, x.levels(read).Inside(read(x.Of)), expr.One)
		}
	}
	return state
}

// levels returns the corridor with its levels evaluated.
func (x *Crossing) levels(read Reading) path.Corridor {
	c := x.Corridor
	for _, level := range []**expr.Node{&c.Lower, &c.Upper} {
		if *level != nil {
			*level = read(*level)
		}
	}
	return c
}

// crossings returns the state after the crossings in one step of the grid. The
// levels are those at the start of that step.
func (s *Simulation) crossings(state State) State {
	passages, moves := s.watch(state), 0
	for _, p := range passages {
		moves = max(moves, len(p))
	}
	for move := range moves {
		for i, e := range s.Events {
			if e.Crossing == nil {
				continue
			}
			p, open := passages[i][move], expr.One
			middle := expr.Scale(0.5, expr.Add(p.AtStart(sde.Time), p.AtEnd(sde.Time)))
			if w := e.Crossing.Window; w != nil {
				open = expr.Mul(expr.Less(expr.Const(w[0]), middle), expr.Less(middle, expr.Const(w[1])))
			}
			// The states are those at the end of the move, which by optional stopping
			// costs O(h). The middle of the move stands for the time of the crossing.
			m := s.moment(p.AtEnd)
			m.Values[sde.Time.Name()] = middle
			state = s.cross(i, m, state, p.Stays, open)
		}
	}
	return state
}

// watch returns the passages of each event that waits for a crossing.
func (s *Simulation) watch(state State) [][]path.Passage {
	passages, read := make([][]path.Passage, len(s.Events)), s.Reading(s.End, state)
	for i, e := range s.Events {
		if e.Crossing == nil {
			continue
		}
		c := e.Crossing.levels(read)
		if c.Treatment == path.Survival && (s.Sampled || !e.Stop && i != s.deferred) {
			c.Treatment = path.Bridge
		}
		s.r.NoteJumps(e.Crossing.Of, s.r.Current)
		passages[i] = s.r.Passages(e.Crossing.Of, c)
	}
	return passages
}

// cross applies event i, given the chance that the path stays inside.
func (s *Simulation) cross(i int, m Moment, state State, stays, open *expr.Node) State {
	e, read := s.Events[i], s.Reading(m, state)
	for _, tree := range e.Trees() {
		s.r.NoteJumps(tree, read)
	}
	stays = expr.Select(expr.Mul(open, read(e.Condition())), stays, expr.One)
	switch {
	case i == s.deferred:
		next := s.State(state.Trees())
		next.Crossed[i] = expr.Keep(expr.Mul(state.Crossed[i], stays))
		return next
	case e.Stop:
		if !s.Sampled { // the memory is that of going on
			e.Set = nil
		}
		next := s.After(e, m, state, expr.Keep(expr.Not(stays)))
		next.Alive = expr.Keep(expr.Mul(state.Alive, stays)) // without the rounding of 1 − (1 − stays)
		return next
	}
	happens := expr.Keep(expr.Mul(expr.Not(stays), expr.Not(state.Crossed[i])))
	next := s.After(e, m, state, happens)
	next.Crossed[i] = expr.Keep(expr.Max(state.Crossed[i], happens))
	return next
}

// deferrable returns the first crossing that need not be drawn, or −1. It only
// sets memory to constants, which no other event sets and only dated payments
// read, as in a knock-in. Each payment can then be averaged over the two cases.
func (c *Contract) deferrable() int {
	if c.Exercised() { // a party knows whether the crossing has happened
		return -1
	}
	for i, x := range c.Events {
		if x.Crossing == nil || x.Stop || x.Pay != nil || slices.ContainsFunc(x.Set, func(a Assignment) bool { return !sde.Constant(a.Value) }) {
			continue
		}
		entangled := false
		for k, e := range c.Events {
			if e.Crossing == nil {
				e.Pay = nil
			}
			sets := k != i && slices.ContainsFunc(e.Set, func(a Assignment) bool {
				return slices.ContainsFunc(x.Set, func(b Assignment) bool { return a.Memory == b.Memory })
			})
			entangled = entangled || sets || c.readsSet(x, e.Trees()...)
		}
		if !entangled {
			return i
		}
	}
	return -1
}

// readsSet reports whether the trees read a memory that the event sets.
func (c *Contract) readsSet(e Event, trees ...*expr.Node) bool {
	return slices.ContainsFunc(e.Set, func(a Assignment) bool { return sde.Reads(c.Memory[a.Memory].Var(), trees...) })
}

// couplesBridges reports whether the value depends on the joint law of two
// functionals of one Brownian bridge, which are drawn as if independent.
func (c *Contract) couplesBridges() bool {
	crossings, sampled := 0, map[string]bool{}
	for _, e := range c.Events {
		if x := e.Crossing; x != nil && (x.Treatment == path.Survival || x.Treatment == path.Bridge) {
			crossings++
		}
	}
	for _, s := range c.Statistics {
		if s.sampled() {
			sampled[s.Var().Name()] = true
		}
	}
	if crossings+len(sampled) < 2 {
		return false
	}
	return crossings > 0 || len(c.Events) > 1 || c.Events[0].When != nil || c.Events[0].Pay == nil || !separable(c.Events[0].Pay, sampled)
}

// separable reports whether a tree is a sum of terms that each read at most one
// of the variables.
func separable(n *expr.Node, variables map[string]bool) bool {
	count := func(n *expr.Node) int {
		return len(slices.DeleteFunc(expr.Names(n), func(name string) bool { return !variables[name] }))
	}
	args := n.Args()
	switch op := n.Op(); {
	case count(n) < 2:
		return true
	case op == expr.OpMul || op == expr.OpFMA:
		if count(args[0]) > 0 && count(args[1]) > 0 && count(expr.Add(args[0], args[1])) > 1 {
			return false
		}
	case op == expr.OpDiv && count(args[1]) == 0, op == expr.OpAdd, op == expr.OpKeep:
	default:
		return false
	}
	return !slices.ContainsFunc(args, func(a *expr.Node) bool { return !separable(a, variables) })
}

// Settle rewrites a crossing whose levels move with the time or the states, so
// that they stand still: it watches the distance to one level, or the position
// between two.
func (x *Crossing) Settle(c *Contract, sys *sde.System) error {
	levels := slices.DeleteFunc([]*expr.Node{x.Lower, x.Upper}, func(n *expr.Node) bool { return n == nil })
	if len(levels) == 2 && sde.Constant(levels...) && sde.Value(x.Lower) >= sde.Value(x.Upper) {
		return spec.Errorf("below", "the lower level is not below the upper").Fix("swap them")
	}
	if !slices.ContainsFunc(append(sys.Vars(), sde.Time), func(v *expr.Node) bool { return sde.Reads(v, levels...) }) {
		return nil
	}
	if slices.ContainsFunc(c.Memory, func(m Memory) bool { return sde.Reads(m.Var(), levels...) }) {
		return spec.Errorf("", "the levels read both the memory, and the time or a state").Fix("move the time and the states into watch")
	}
	switch {
	case x.Upper == nil:
		x.Of, x.Lower = expr.Sub(x.Of, x.Lower), expr.Zero
	case x.Lower == nil:
		x.Of, x.Upper = expr.Sub(x.Of, x.Upper), expr.Zero
	default:
		x.Of, x.Lower, x.Upper = expr.Div(expr.Sub(x.Of, x.Lower), expr.Sub(x.Upper, x.Lower)), expr.Zero, expr.One
	}
	return nil
}
