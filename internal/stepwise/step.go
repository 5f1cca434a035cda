package stepwise

import (
	"fmt"
	"maps"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// maxUnknowns bounds an implicit equation, whose solution grows as its cube.
const maxUnknowns = 48

// Definition is a scheme as it is typed.
type Definition struct {
	// Next is the new vector of states, if States does not give them all.
	Next   []*expr.Node
	States []spec.Assign
	Solves []Equation
	// Independent says that the formulas name the independent Brownian motions.
	Independent bool
}

// Equation defines a name as the solution of name = Equals.
type Equation struct {
	Name          string
	Equals, Start []*expr.Node
}

func nextName(state string) string { return "#next(" + state + ")" }

// Step returns the step on a system, without its orders.
func (d Definition) Step(sys *sde.System) (*sde.Step, error) {
	if rho := sys.Folded; rho != nil && !d.Independent && sde.Value(expr.Square(rho)) == 1 {
		return nil, spec.Errorf("", "a Greek cannot tell apart two Brownian motions whose correlation is ±1").Fix("set independent_noise = true")
	}
	s := d.scope(sys)
	for _, e := range d.Solves {
		s.defined(e.Name)
	}
	for _, x := range sys.States {
		s.step.Next = append(s.step.Next, s.defined(nextName(x.Name))[0])
	}
	if s.err != nil {
		return nil, s.err
	}
	step := &s.step
	if err := solveLinear(step); err != nil {
		return nil, err
	}
	read := expr.Names(step.Trees()...)
	for k := range sys.Noises() {
		for j := range k {
			step.Areas = step.Areas || slices.Contains(read, sde.Area(j, k).Name())
		}
	}
	return step, checkWhole(sys, step)
}

// scope gives every name its meaning. A scheme for every model keeps its own
// names whatever the model's are, and one that names states takes the model's.
func (d Definition) scope(sys *sde.System) *Scope {
	s := newScope(sys)
	s.isOfStep, s.noise = true, noiseOf(sys, d.Independent)
	s.names["h"], s.names["x"] = vector{sde.H}, sys.Vars()
	s.names["dW"], s.names["dI"] = vector{expr.Zero}, vector{expr.Zero}
	if sys.Noises() > 0 {
		s.names["dW"], s.names["dI"] = s.noise.mix(sys.PerNoise(sde.DW)), s.noise.mix(sys.PerNoise(sde.DI))
	}
	for j := range sys.Drivers {
		s.names["dL"] = append(s.names["dL"], sde.DL(j))
	}
	own, model := maps.Clone(s.names), modelNames(sys)
	for _, x := range sys.States {
		model[x.Name] = vector{expr.Var(x.Name)}
	}
	for _, name := range slices.Sorted(maps.Keys(model)) {
		switch {
		case own[name] == nil || name == "x" && len(d.States) > 0:
			s.names[name] = model[name]
		case len(d.States) > 0:
			s.pending[name] = func() vector {
				return s.fail("rename it in the model", "%s is a name of both the model and the step", name)
			}
		}
	}
	for _, e := range d.Solves {
		if own[e.Name] != nil || s.late[e.Name] || model[e.Name] != nil && len(d.States) > 0 {
			s.fail("give the unknown another name", "the name %q of a solve block is taken", e.Name)
		}
		s.late[e.Name], s.pending[e.Name] = true, func() vector { return s.solve(e) }
	}
	d.defineNext(s)
	return s
}

// defineNext defines each state's new value.
func (d Definition) defineNext(s *Scope) {
	const whole = "#next"
	states := expr.Names(s.sys.Vars()...)
	s.pending[whole] = func() vector {
		v := s.evaluate("next", d.Next...)
		if len(v) != len(states) {
			s.attr = "next"
			s.fail("give one for each state, as x + h * drift(x) + diffusion(x, dW) does", "next has %d elements, and the model has %d states", len(v), len(states))
			return sde.Zeros(len(states))
		}
		return v
	}
	for i, name := range states {
		s.pending[nextName(name)] = func() vector {
			if d.Next == nil {
				return s.fail(fmt.Sprintf("add state %q { next = … }, or give next for all states", name), "the scheme leaves out the model's state %s", name)
			}
			if v := s.defined(whole); s.err == nil {
				return vector{expr.Keep(v[i])}
			}
			return vector{expr.Zero}
		}
	}
	for _, x := range d.States {
		if !slices.Contains(states, x.Name) {
			s.fail(spec.Choose(x.Name, states), "the model has no state %q to step", x.Name)
		}
		s.pending[nextName(x.Name)] = func() vector {
			v := s.evaluate("next", x.Value)
			if len(v) != 1 {
				s.attr = "next"
				s.fail("take one element, as in dW[1] or drift(x)[1]; an unknown of solve has as many as its start", "the new value of state %q is a vector of %d elements", x.Name, len(v))
			}
			return vector{expr.Keep(v[0])}
		}
	}
}

// solve adds an implicit equation to the step, and returns its unknowns.
func (s *Scope) solve(e Equation) vector {
	solve := sde.Solve{Name: e.Name, Start: s.sys.Vars()}
	if len(e.Start) > 0 {
		solve.Start = s.evaluate("start", e.Start...)
	}
	for i := range solve.Start {
		solve.Unknowns = append(solve.Unknowns, expr.Var(fmt.Sprint("#", e.Name, " ", i+1)))
	}
	s.names[e.Name] = solve.Unknowns
	solve.Equals = s.evaluate("equals", e.Equals...)
	s.attr = "equals"
	switch n := len(solve.Unknowns); {
	case len(solve.Equals) != n:
		s.fail("give start as many elements as equals; by default it is x", "%q has %d unknowns and %d equations", e.Name, n, len(solve.Equals))
	case n > maxUnknowns:
		s.fail("use an explicit scheme, such as tamed_euler", "an implicit equation is limited to %d unknowns, and this one has %d", maxUnknowns, n)
	}
	s.attr, s.step.Solves = "", append(s.step.Solves, solve)
	return solve.Unknowns
}

// solveLinear writes out the solution of each linear equation, so that only the
// others are left to iterate.
func solveLinear(step *sde.Step) error {
	for i, solve := range step.Solves {
		for _, later := range step.Solves[i+1:] {
			if readsAny(later.Unknowns, slices.Concat(solve.Start, solve.Equals)...) {
				return spec.Errorf("equals", "%q and %q depend on each other", solve.Name, later.Name).Fix("solve for both in one block, with lists for equals and start")
			}
		}
	}
	for i := 0; i < len(step.Solves); {
		solve := step.Solves[i]
		if !solve.Linear() {
			i++
			continue
		}
		step.Solves = slices.Delete(step.Solves, i, i+1)
		step.Rewrite(solve.At(solve.Newton(sde.Zeros(len(solve.Unknowns)))))
	}
	return nil
}

func readsAny(variables vector, trees ...*expr.Node) bool {
	read := expr.Names(trees...)
	return slices.ContainsFunc(variables, func(v *expr.Node) bool { return slices.Contains(read, v.Name()) })
}
