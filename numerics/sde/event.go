package sde

import (
	"slices"

	"mcexp/numerics/expr"
)

// Event replaces the states on fixed dates, as a cash dividend does.
type Event struct {
	Dates []float64
	// Next has each state's value after the event, in terms of those before it.
	Next []*expr.Node
}

// EventDates returns the dates of the events up to a maturity. A grid must
// hold them all.
func (s *System) EventDates(maturity float64) []float64 {
	var dates []float64
	for _, e := range s.Events {
		dates = append(dates, e.Until(maturity)...)
	}
	return dates
}

// Until returns the dates that are not past the maturity, up to rounding.
func (e Event) Until(maturity float64) []float64 {
	return slices.DeleteFunc(slices.Clone(e.Dates), func(t float64) bool { return t > maturity*(1+1e-9) })
}

// Resets reports whether an event, or a bound that can act, replaces state i.
func (s *System) Resets(i int) bool {
	x := expr.Var(s.States[i].Name)
	return s.Bounded(i) || slices.ContainsFunc(s.Events, func(e Event) bool { return e.Next[i].ID() != x.ID() })
}

// Bounded reports whether state i has a bound that is part of the problem. The
// bounds max(X, 0) and |X| are not, if the equation itself keeps X from going
// below 0: they then only mend a scheme's steps, and leave the limit alone.
func (s *System) Bounded(i int) bool {
	state := s.States[i]
	if state.Bound == nil {
		return false
	}
	x := expr.Var(state.Name)
	keepsSign := slices.ContainsFunc([]*expr.Node{expr.Positive(x), expr.Max(expr.Zero, x), expr.Abs(x)},
		func(b *expr.Node) bool { return b.ID() == state.Bound.ID() })
	atZero := expr.Substitute(expr.Bindings{state.Name: expr.Zero, Parameter.Name(): expr.Zero})
	drift, constant := atZero(state.Drift).Value()
	noisy := slices.ContainsFunc(state.Diffusion, func(b *expr.Node) bool { return !atZero(b).Is(0) })
	jumps := slices.ContainsFunc(state.Jumps, func(c *expr.Node) bool { return !c.Is(0) })
	return !keepsSign || !constant || drift < 0 || noisy || jumps || Value(state.Initial) < 0
}

// BoundedStates lists the states that are Bounded.
func (s *System) BoundedStates() []int {
	var states []int
	for i := range s.States {
		if s.Bounded(i) {
			states = append(states, i)
		}
	}
	return states
}

// Formulas returns every tree that moves a state: the coefficients, the bounds
// and the events.
func (s *System) Formulas() []*expr.Node {
	var trees []*expr.Node
	for _, x := range s.States {
		trees = slices.Concat(trees, []*expr.Node{x.Drift}, x.Diffusion, x.Jumps)
		if x.Bound != nil {
			trees = append(trees, x.Bound)
		}
	}
	for _, e := range s.Events {
		trees = append(trees, e.Next...)
	}
	return trees
}

// LogOrFloor returns ln x. At x = 0 it gives a finite number whose exponential
// is exactly 0, so that a price can be set to 0 while its logarithm is stepped.
func LogOrFloor(x *expr.Node) *expr.Node {
	return expr.Select(x, expr.Log(x), expr.Const(-1e4))
}
