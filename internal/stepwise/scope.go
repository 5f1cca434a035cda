// Package stepwise reads the formulas of a typed scheme. Such a formula is a
// tree over vectors, written for any model; a Scope turns it into one tree for
// each element, in the placeholders of an sde.Step.
package stepwise

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// Kind is the kind tag of the attributes that hold such formulas.
const Kind = "step formula"

// vector has a tree for each element. One of a single element is a number.
type vector = []*expr.Node

// Scope evaluates formulas on one system. It keeps its first error, and gives
// zeros from then on.
type Scope struct {
	sys   *sde.System
	noise noise
	// names has the vectors that formulas may mention, and the value of each call.
	names map[string]vector
	// pending has the definitions that have not been evaluated. One that is being
	// evaluated is nil.
	pending map[string]func() vector
	// late has the names whose value depends on a solve or on a next state.
	late     map[string]bool
	calls    func(*expr.Node) *expr.Node
	attr     string
	err      error
	step     sde.Step
	isOfStep bool
}

func newScope(sys *sde.System) *Scope {
	s := &Scope{sys: sys, names: map[string]vector{"t": {sde.Time}}, pending: map[string]func() vector{}, late: map[string]bool{}}
	s.calls = expr.Rewrite(s.replaceCall)
	return s
}

// modelNames returns the model's parameters.
func modelNames(sys *sde.System) map[string]vector {
	names := map[string]vector{}
	for _, bindings := range []expr.Bindings{sys.Parameters, sys.Names} {
		for name, n := range bindings {
			if sde.Constant(n) {
				names[name] = vector{n}
			}
		}
	}
	return names
}

func (s *Scope) fail(remedy, problem string, args ...any) vector {
	if s.err == nil {
		s.err = spec.Errorf(s.attr, problem, args...).Fix("%s", remedy)
	}
	return vector{expr.Zero}
}

// evaluate returns the elements of an attribute's formulas, end to end.
func (s *Scope) evaluate(attr string, formulas ...*expr.Node) (out vector) {
	outer := s.attr
	s.attr = attr
	for _, f := range formulas {
		out = append(out, s.elements(s.calls(expr.Rewrite(s.expandSum)(f)))...)
	}
	s.attr = outer
	return out
}

// expandSum writes out sum_over(j, f), for j from 1 to the number of noises.
func (s *Scope) expandSum(n *expr.Node) *expr.Node {
	if n.Op() != expr.OpCall || n.Name() != "sum_over" {
		return nil
	}
	args := n.Args()
	if len(args) != 2 || args[0].Op() != expr.OpVar {
		return s.fail("write sum_over(j, dW[j] * column(x, j)), with any name for j", "sum_over takes a name and a formula")[0]
	}
	sum := expr.Zero
	for j := range s.sys.Noises() {
		sum = expr.Add(sum, expr.Substitute(expr.Bindings{args[0].Name(): expr.Const(float64(j + 1))})(args[1]))
	}
	return sum
}

// replaceCall evaluates a call whose arguments hold no more calls, and returns a
// name for its value.
func (s *Scope) replaceCall(n *expr.Node) *expr.Node {
	if n.Op() != expr.OpCall {
		return nil
	}
	name := fmt.Sprint("#", n.Name(), n.ID())
	s.names[name] = s.call(n.Name(), n.Args())
	s.late[name] = n.Name() == "next" || s.isLate(n.Args()...)
	return expr.Var(name)
}

func (s *Scope) isLate(trees ...*expr.Node) bool {
	return slices.ContainsFunc(expr.Names(trees...), func(name string) bool {
		return s.late[name] || s.names[name] == nil && s.late[strings.TrimRight(name, "0123456789")]
	})
}

// elements evaluates a tree without calls, element by element.
func (s *Scope) elements(f *expr.Node) vector {
	values, size := map[string]vector{}, 1
	for _, name := range expr.Names(f) {
		v := s.lookup(name)
		if len(v) != 1 && size != 1 && len(v) != size || len(v) == 0 {
			return s.fail(s.sizes(), "a vector of %d elements meets one of %d", len(v), size)
		}
		values[name], size = v, max(size, len(v))
	}
	var compared vector
	expr.Walk(func(n *expr.Node) {
		if n.Jumps() {
			compared = append(compared, n.Args()...)
		}
	}, f)
	out := make(vector, size)
	for i := range out {
		b := expr.Bindings{}
		for name, v := range values {
			b[name] = v[min(i, len(v)-1)]
		}
		at := expr.Substitute(b)
		out[i], s.step.Switches = at(f), append(s.step.Switches, expr.Map(compared, at)...)
	}
	return out
}

func (s *Scope) sizes() string {
	return fmt.Sprintf("arithmetic is by element, and this model has %d states and %d Brownian motions; diffusion(x, dW) has an element for each state, and dW[1] is one number",
		len(s.sys.States), s.sys.Noises())
}

// lookup returns the value of a name. The language writes dW[2] as dW2.
func (s *Scope) lookup(name string) vector {
	if v := s.defined(name); v != nil {
		return v
	}
	for cut := len(name) - 1; cut > 0; cut-- {
		i, err := strconv.Atoi(name[cut:])
		if err != nil {
			break
		}
		if v := s.defined(name[:cut]); v != nil {
			return s.element(name[:cut], v, float64(i))
		}
	}
	known := slices.Concat(slices.Collect(maps.Keys(s.names)), slices.Collect(maps.Keys(s.pending)))
	known = slices.DeleteFunc(known, func(n string) bool { return n[0] == '#' })
	slices.Sort(known)
	remedy := spec.Choose(name, slices.Compact(known))
	if hint, ok := otherNames[strings.ToLower(name)]; ok && s.isOfStep {
		remedy = hint
	}
	return s.fail(remedy, "unknown name %q in a formula", name)
}

// otherNames has the remedy for what textbooks write.
var otherNames = map[string]string{
	"dt": "write h, the length of the step", "delta": "write h, the length of the step", "delta_t": "write h, the length of the step",
	"w": "write dW, the Brownian increments", "db": "write dW, the Brownian increments",
	"z":  "write dW / sqrt(h) for the normals of the increments, or normal(1) for one of your own",
	"dz": "write dI, the time integrals of the Brownian motions",
}

// defined returns the value of a name, or nil. A definition is evaluated once,
// when it is first needed.
func (s *Scope) defined(name string) vector {
	define, ok := s.pending[name]
	if !ok || define == nil && s.names[name] != nil {
		return s.names[name]
	}
	if define == nil {
		return s.fail("write an implicit equation in one solve block", "%s depends on itself", strings.TrimPrefix(name, "#"))
	}
	s.pending[name] = nil
	delete(s.names, name)
	s.names[name] = define()
	return s.names[name]
}

func (s *Scope) element(name string, v vector, i float64) vector {
	if i != float64(int(i)) || i < 1 || i > float64(len(v)) {
		return s.fail(fmt.Sprintf("count from 1 to %d", len(v)), "%s has no element %g", name, i)
	}
	return v[int(i)-1 : int(i)]
}
