package stepwise

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// Solution returns the step that follows a typed solution of the system. The
// step's system has a further state for each Brownian motion and each integral
// that the solution reads, and the model's states are functions of those.
func Solution(sys *sde.System, value []*expr.Node) (*sde.Step, error) {
	if len(sys.Drivers) > 0 || len(sys.Events) > 0 || sys.BoundedStates() != nil {
		return nil, spec.Errorf("value", "a solution in t and W leaves out the model's jumps, events and bounds").Fix("use a scheme on a finer grid")
	}
	all, n, m := *sys, len(sys.States), sys.Noises()
	all.States = slices.Clone(sys.States)
	s := newScope(&all)
	maps.Copy(s.names, modelNames(sys))
	var w vector
	for j := range m {
		diffusion := sde.Zeros(m)
		diffusion[j] = expr.One
		w = append(w, s.addState(fmt.Sprint("#W", j+1), expr.Zero, diffusion))
	}
	if sys.Folded != nil {
		w = noiseOf(sys, false).mix(w)
	}
	s.names["W"], s.names["x0"] = w, sys.Initial()
	x := s.evaluate("value", value...)
	if s.err != nil {
		return nil, s.err
	}
	if len(x) != n {
		return nil, spec.Errorf("value", "the solution has %d elements, and the model has %d states", len(x), n).Fix("give a list with a formula for each state")
	}
	if !solves(&all, x) {
		return nil, spec.Errorf("value", "by Itô's formula this does not solve the model's equations from their initial values").
			Fix("check it, and the Itô correction above all; for a Greek, write x0 and the parameters' names in place of their values")
	}
	step := &sde.Step{System: &all, Strong: math.Inf(1), Weak: math.Inf(1), Switches: s.step.Switches}
	next, end := sde.Plus(all.Vars(), expr.One, all.Shock(all.PerNoise(sde.DW))), expr.Add(sde.Time, sde.H)
	for i := n + m; i < len(next); i++ { // an integrand reads only the states before its own
		f := all.States[i].Drift
		next[i] = expr.Add(next[i], expr.Mul(expr.Const(0.5), sde.H, expr.Add(f, all.At(end, expr.Map(next, expr.Keep))(f))))
		step.Strong, step.Weak = 1, 2
	}
	step.Next = append(expr.Map(x, all.At(end, expr.Map(next, expr.Keep))), next[n:]...)
	return step, nil
}

// addState adds a state that starts at 0, and returns it.
func (s *Scope) addState(name string, drift *expr.Node, diffusion vector) *expr.Node {
	s.sys.States = append(s.sys.States, sde.State{Name: name, Initial: expr.Zero, Drift: drift, Diffusion: diffusion, Auxiliary: true})
	return expr.Var(name)
}

// integral returns the states that accumulate the elements of f.
func (s *Scope) integral(f *expr.Node) vector {
	return expr.Map(s.elements(f), func(e *expr.Node) *expr.Node {
		return s.addState(fmt.Sprint("#integral ", len(s.sys.States)), e, sde.Zeros(s.sys.Noises()))
	})
}

// solves reports whether x, a function of the added states, has the initial
// value, the drift and the diffusion of the first ones. So must its derivative by
// a Greek's parameter.
func solves(all *sde.System, x vector) bool {
	n, w := len(x), all.Shock(all.PerNoise(sde.DW))
	onSolution := all.At(sde.Time, slices.Concat(x, all.Vars()[n:]))
	got := slices.Concat(expr.Map(x, all.At(expr.Zero, all.Initial())), all.Generator(x), all.Along(w, x))
	want := slices.Concat(all.Initial()[:n], expr.Map(all.Drift()[:n], onSolution), expr.Map(w[:n], onSolution))
	derive := expr.Derivative(expr.Bindings{sde.Parameter.Name(): expr.One})
	return all.Agree(slices.Concat(got, expr.Map(got, derive)), slices.Concat(want, expr.Map(want, derive)), 0.5)
}
