// Package sde describes a system of Itô equations as expression trees, and has
// the operators that schemes are written in.
package sde

import (
	"maps"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/random"
)

// State is one equation, dX = Drift·dt + Σ Diffusion[j]·dB_j + Σ Jumps[i]·dL_i.
// Its trees read Time and the states, as expr.Var of their names.
type State struct {
	Name      string
	Initial   *expr.Node
	Drift     *expr.Node
	Diffusion []*expr.Node // one entry per noise, in every state
	Jumps     []*expr.Node // one entry per driver, or none
	// Bound, if set, maps the state back into its domain after each step.
	Bound *expr.Node
	// Auxiliary states, such as a variance, are left alone by a scheme's
	// transform attribute.
	Auxiliary bool
}

// Driver is a jump process with independent, stationary increments.
type Driver interface {
	// Increments fills dst with the increments over the index-th interval, of
	// length h, for paths first, first+1, and so on. The stream is its own.
	Increments(dst []float64, s random.Stream, first uint64, index int, h float64)
}

// SquareRoot marks a state with dV = Speed·(Mean − V)·dt + Volatility·√V·dB,
// and no other noise in the system but that of the asset, if there is one.
type SquareRoot struct {
	State                   int
	Speed, Mean, Volatility *expr.Node
	// Growth and Correlation are set if state 0 has dS/S = Growth·dt + √V·dW₀ between jumps.
	Growth, Correlation *expr.Node
}

// System is a model's equations, and what contracts may read of them.
type System struct {
	States []State
	// Factor correlates the noises: dB = Factor·dW. Nil is the identity.
	Factor  [][]float64
	Drivers []Driver
	// Folded, if set, is the correlation ρ of the model's first two noises, which a
	// Greek has moved into the diffusion: dB₂ = ρ·dW₁ + √(1 − ρ²)·dW₂.
	Folded *expr.Node
	// Events act in this order where they share a date.
	Events []Event

	// Rate is the short rate. It may read the states.
	Rate *expr.Node
	// Discount is the discount factor to Time. Nil stands for exp(−∫Rate·dt).
	Discount *expr.Node
	// Assets are the prices that built-in payoffs read.
	Assets []*expr.Node
	// Growth, if known, has each asset's constant g with E[S_t] = S_0·exp(g·t).
	Growth []*expr.Node
	// Names are what a formula may mention, beside the states and t.
	Names expr.Bindings
	// Parameters are a built-in model's, for a typed scheme to mention.
	Parameters expr.Bindings
	// Tenor, if positive, says that Assets[i] is the forward rate that resets at
	// i·Tenor, and that grids must hold those dates.
	Tenor float64

	// Curves says that the coefficients may be curves in time, which are smooth
	// between their GridDates, so that a step may integrate them.
	Curves bool
	// Changes are the changes of variable that gave this system.
	Changes []Change

	// Exact, if set, is the exact next state in terms of H, DW and DL. Without
	// it the exact scheme solves what it recognises.
	Exact      []*expr.Node
	SquareRoot *SquareRoot
}

// Noises returns the number of Brownian motions.
func (s *System) Noises() int { return len(s.States[0].Diffusion) }

// Each returns one tree per state.
func (s *System) Each(f func(State) *expr.Node) []*expr.Node {
	out := make([]*expr.Node, len(s.States))
	for i, x := range s.States {
		out[i] = f(x)
	}
	return out
}

// Vars returns the states as variables.
func (s *System) Vars() []*expr.Node {
	return s.Each(func(x State) *expr.Node { return expr.Var(x.Name) })
}

// Drift returns the drift of each state.
func (s *System) Drift() []*expr.Node {
	return s.Each(func(x State) *expr.Node { return x.Drift })
}

// Initial returns the initial value of each state.
func (s *System) Initial() []*expr.Node {
	return s.Each(func(x State) *expr.Node { return x.Initial })
}

// Bind pairs the states' names with the values.
func (s *System) Bind(values []*expr.Node) expr.Bindings {
	b := make(expr.Bindings, len(values)+1)
	for i, x := range s.States {
		b[x.Name] = values[i]
	}
	return b
}

// At returns a function that evaluates trees at time t and state x.
func (s *System) At(t *expr.Node, x []*expr.Node) func(*expr.Node) *expr.Node {
	b := s.Bind(x)
	b[Time.Name()] = t
	return expr.Substitute(b)
}

// Scope returns all that a formula may mention.
func (s *System) Scope() expr.Bindings {
	scope := s.Bind(s.Vars())
	scope["t"] = Time
	maps.Copy(scope, s.Names)
	return scope
}

// Resolve replaces the names in a user's formula, and refuses any that is not
// in the scope. Attr is the attribute to blame.
func Resolve(formula *expr.Node, scope expr.Bindings, attr string) (*expr.Node, error) {
	for _, name := range expr.Names(formula) {
		if scope[name] == nil {
			known := slices.DeleteFunc(slices.Sorted(maps.Keys(scope)), func(n string) bool { return n[0] == '#' })
			return nil, spec.Errorf(attr, "unknown name %q in a formula", name).Fix("%s", spec.Choose(name, known))
		}
	}
	return expr.Substitute(scope)(formula), nil
}

// ResolvePlain is Resolve for a formula that may hold no path functional.
func ResolvePlain(formula *expr.Node, scope expr.Bindings, attr string) (*expr.Node, error) {
	var err error
	expr.Walk(func(n *expr.Node) {
		if n.Op() == expr.OpCall {
			err = spec.Errorf(attr, "%s() reads the whole path, which is not known here", n.Name()).
				Fix("add a state that accumulates it, or use it at the top level of a formula payoff")
		}
	}, formula)
	if err != nil {
		return nil, err
	}
	return Resolve(formula, scope, attr)
}

// Reads reports whether any of the trees mentions the variable or scalar x.
func Reads(x *expr.Node, trees ...*expr.Node) bool {
	return slices.Contains(expr.Names(trees...), x.Name())
}

// Constant reports whether the trees read neither a state nor the time.
func Constant(trees ...*expr.Node) bool {
	return !slices.ContainsFunc(trees, func(n *expr.Node) bool { return !n.Uniform() }) && !Reads(Time, trees...)
}

// Discounted returns the system with Discount set. A rate that varies gains a
// state for its integral, so that the scheme's order applies to it too.
func (s *System) Discounted() *System {
	if s.Discount != nil {
		return s
	}
	out := *s
	if Constant(s.Rate) {
		out.Discount = expr.Exp(expr.Neg(expr.Mul(s.Rate, Time)))
		return &out
	}
	out.States = append(slices.Clone(s.States), State{
		Name: RateIntegral, Initial: expr.Zero, Drift: s.Rate, Diffusion: Zeros(s.Noises()), Auxiliary: true,
	})
	out.Discount = expr.Exp(expr.Neg(expr.Var(RateIntegral)))
	return &out
}

// RateIntegral names the state that Discounted adds.
const RateIntegral = "#integral of the rate"

// Zeros returns n zeros.
func Zeros(n int) []*expr.Node { return slices.Repeat([]*expr.Node{expr.Zero}, n) }
