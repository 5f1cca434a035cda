package sde

import (
	"slices"

	"mcexp/numerics/expr"
)

// Change replaces a state X by Y = Forward(X). Y keeps the name, so that
// Inverse is written in that name too.
type Change struct {
	State            int
	Forward, Inverse *expr.Node
}

// Logarithm is the change of a state to its logarithm.
func (s *System) Logarithm(state int) Change {
	x := expr.Var(s.States[state].Name)
	return Change{State: state, Forward: expr.Log(x), Inverse: expr.Exp(x)}
}

// Transform returns the system for the new variables, by Itô's formula:
// dY = L⁰f·dt + Σ L^k f·dW_k. It has no jumps. Assets, names, bounds and
// events keep their meaning.
func (s *System) Transform(changes []Change) *System {
	if len(changes) == 0 {
		return s
	}
	forward, inverse := s.Vars(), s.Vars()
	for _, c := range changes {
		forward[c.State], inverse[c.State] = c.Forward, c.Inverse
	}
	back := s.At(Time, inverse)
	out := s.rewrite(back)
	out.Changes = changes
	drift := expr.Map(s.Generator(forward), back)
	initial := expr.Map(forward, s.At(expr.Zero, s.Initial()))
	for j := range s.Noises() {
		b := s.Along(s.Each(func(x State) *expr.Node { return x.Diffusion[j] }), forward)
		for _, c := range changes {
			out.States[c.State].Diffusion[j] = back(b[c.State])
		}
	}
	for _, c := range changes {
		y := &out.States[c.State]
		y.Initial, y.Drift = initial[c.State], drift[c.State]
		if y.Bound != nil {
			y.Bound = c.bound(y.Bound, s)
		}
		for i, e := range s.Events {
			out.Events[i].Next[c.State] = expr.Var(y.Name)
			if next := e.Next[c.State]; next.ID() != expr.Var(y.Name).ID() {
				out.Events[i].Next[c.State] = c.enter(back(next), y.Name)
			}
		}
	}
	return out
}

// logarithmic reports whether the change of the named state is its logarithm.
func (c Change) logarithmic(name string) bool { return c.Forward.ID() == expr.Log(expr.Var(name)).ID() }

// enter returns the new variable at a value of the old one.
func (c Change) enter(x *expr.Node, name string) *expr.Node {
	if c.logarithmic(name) {
		return LogOrFloor(expr.Keep(x))
	}
	return expr.Substitute(expr.Bindings{name: expr.Keep(x)})(c.Forward)
}

// bound returns the new variable's bound from the old one's, which is already
// written in the new variables. Where it does not act it adds no rounding.
func (c Change) bound(old *expr.Node, s *System) *expr.Node {
	name := s.States[c.State].Name
	switch {
	case c.logarithmic(name) && !s.Bounded(c.State):
		return nil
	case Reads(Parameter, old): // a bound that does not act may still have a derivative
		return c.enter(old, name)
	}
	return expr.Select(expr.Sub(expr.Keep(old), expr.Keep(c.Inverse)), c.enter(old, name), expr.Var(name))
}

// Stretch returns the system whose time t is this one's time factor·t. It has
// no jumps or events.
func (s *System) Stretch(factor *expr.Node) *System {
	out := s.rewrite(s.At(expr.Mul(factor, Time), s.Vars()))
	out.Rate, out.Growth = expr.Mul(factor, out.Rate), nil
	for i := range out.States {
		x := &out.States[i]
		x.Drift = expr.Mul(factor, x.Drift)
		x.Diffusion = expr.Map(x.Diffusion, func(b *expr.Node) *expr.Node { return expr.Mul(expr.Sqrt(factor), b) })
	}
	return out
}

// rewrite applies f to every tree that may read a state, and drops the special
// solutions, which no longer hold.
func (s *System) rewrite(f func(*expr.Node) *expr.Node) *System {
	optional := func(n *expr.Node) *expr.Node {
		if n == nil {
			return nil
		}
		return f(n)
	}
	out := *s
	out.Exact, out.SquareRoot = nil, nil
	out.Rate, out.Discount, out.Assets = optional(s.Rate), optional(s.Discount), expr.Map(s.Assets, f)
	out.Names = s.Scope()
	for name, n := range out.Names {
		out.Names[name] = f(n)
	}
	out.States, out.Events = slices.Clone(s.States), slices.Clone(s.Events)
	for i, e := range out.Events {
		out.Events[i].Next = expr.Map(e.Next, f)
	}
	for i := range out.States {
		x := &out.States[i]
		x.Drift, x.Diffusion, x.Bound = f(x.Drift), expr.Map(x.Diffusion, f), optional(x.Bound)
	}
	return &out
}
