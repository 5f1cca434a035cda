package contract

import (
	"cmp"
	"slices"

	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// State is what has become of a contract on a path, as trees.
type State struct {
	// Alive is 1 until the contract stops, and then 0. Where a crossing is
	// smoothed it is the chance that the contract goes on, and the memory is
	// what it would then be.
	Alive *expr.Node
	// Cash is the sum of the discounted payments.
	Cash *expr.Node
	// Life is the time at which the contract stopped, or else its maturity.
	Life   *expr.Node
	Memory []*expr.Node
	// Crossed has, for each event, 1 once its crossing has happened, or the
	// chance that it has not if the crossing is a deferred one.
	Crossed []*expr.Node
}

// Trees lists the parts of the state, in the order that Contract.State takes.
func (s State) Trees() []*expr.Node {
	return slices.Concat([]*expr.Node{s.Alive, s.Cash, s.Life}, s.Memory, s.Crossed)
}

// State undoes State.Trees.
func (c *Contract) State(trees []*expr.Node) State {
	n := 3 + len(c.Memory)
	return State{trees[0], trees[1], trees[2], slices.Clone(trees[3:n]), slices.Clone(trees[n:])}
}

// Reading evaluates a contract's trees at one moment.
type Reading func(*expr.Node) *expr.Node

// Moment is a time and a place at which events may happen.
type Moment struct {
	System *sde.System
	// Values has the time, the states and the statistics.
	Values expr.Bindings
}

// Reading returns the reading at the moment, with the memory of s.
func (c *Contract) Reading(m Moment, s State) Reading {
	remembered := expr.Bindings{}
	for i, memory := range c.Memory {
		remembered[memory.Var().Name()] = s.Memory[i]
	}
	return expr.Rewrite(func(n *expr.Node) *expr.Node { return cmp.Or(m.Values[n.Name()], remembered[n.Name()]) })
}

// Discount returns the factor that a payment is multiplied by.
func (c *Contract) Discount(sys *sde.System) *expr.Node {
	if c.Undiscounted {
		return expr.One
	}
	return sys.Discount
}

// Condition returns 1 where the event's condition holds, and 0 elsewhere.
func (e Event) Condition() *expr.Node {
	switch {
	case e.When == nil:
		return expr.One
	case e.When.Op() == expr.OpLess:
		return e.When
	}
	return expr.Select(e.When, expr.One, expr.Zero)
}

// After returns the state after an event. Happens is 1 or 0; for an event that
// stops the contract and sets nothing, it may be a chance.
func (c *Contract) After(e Event, m Moment, s State, happens *expr.Node) State {
	read, next := c.Reading(m, s), c.State(s.Trees())
	weight := expr.Keep(expr.Mul(happens, s.Alive))
	if e.Pay != nil {
		next.Cash = plus(s.Cash, expr.Mul(read(c.Discount(m.System)), read(e.Pay)), weight)
	}
	if e.Stop {
		next.Alive = expr.Keep(expr.Mul(s.Alive, expr.Not(happens)))
		next.Life = expr.Select(weight, read(sde.Time), s.Life)
	}
	for _, a := range e.Set {
		next.Memory[a.Memory] = expr.Keep(expr.Select(weight, expr.Keep(read(a.Value)), s.Memory[a.Memory]))
	}
	return next
}

// plus returns cash + amount·weight. The amount need not be finite where the
// weight is 0.
func plus(cash, amount, weight *expr.Node) *expr.Node {
	return expr.Add(cash, expr.Select(weight, expr.Mul(amount, weight), expr.Zero))
}
