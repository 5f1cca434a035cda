package stepwise

import (
	"fmt"
	"slices"
	"strings"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// The calls that the language makes of a list and of an index.
const (
	List    = "[…]"
	Element = "[]"
)

// maxDraws bounds the extra uniforms, and the extra normals, of a step.
const maxDraws = 256

// usages has the parameters of each function. One that ends in ? may be left out.
var usages = map[string]string{
	"drift": "y, time?", "diffusion": "y, w, time?", "column": "y, j, time?", "jumps": "y, time?",
	"L0": "f", "L": "j, f", "along": "v, f", "at": "f, y, time?", "flow": "f, y, from?, to?",
	"iterated": "j, k", "area": "j, k", "correlation": "j, k", "uniform": "i", "normal": "i",
	"norm": "v", "dot": "u, v", "sum_over": "j, f", "next": "state",
}

// Functions lists the functions that only a scheme's formulas have.
func Functions() (names []string) {
	for name := range usages {
		if name != "at" { // which a payoff has too
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// Reductions has the functions that combine the elements of a lone vector.
var Reductions = map[string]func(a, b *expr.Node) *expr.Node{
	"min": expr.Min, "max": expr.Max,
	"sum":     func(a, b *expr.Node) *expr.Node { return expr.Add(a, b) },
	"product": func(a, b *expr.Node) *expr.Node { return expr.Mul(a, b) },
}

// call returns the value of a function whose arguments hold no calls.
func (s *Scope) call(name string, args []*expr.Node) vector {
	usage, known := usages[name]
	most := len(strings.Fields(usage))
	switch {
	case s.err != nil:
		return vector{expr.Zero}
	case name == List:
		return s.evaluate(s.attr, args...)
	case name == Element:
		return s.element("the vector", s.elements(args[0]), s.constant(args[1]))
	case Reductions[name] != nil:
		v := s.elements(args[0])
		total := v[0]
		for _, e := range v[1:] {
			total = Reductions[name](total, e)
		}
		return vector{total}
	case !s.isOfStep && name == "integral" && len(args) == 1:
		return s.integral(args[0])
	case !s.isOfStep:
		return s.fail("write the solution in t, W, x0, the model's parameters and integral()", "%s() has no meaning in a solution", name)
	case !known:
		return s.fail("a scheme has "+strings.Join(Functions(), ", ")+" and at", "%s() reads the whole path, which a step does not know", name)
	case len(args) > most || len(args) < most-strings.Count(usage, "?"):
		return s.fail(fmt.Sprintf("write %s(%s)", name, usage), "%s: the number of arguments cannot be %d", name, len(args))
	}
	for _, family := range []func(string, []*expr.Node) vector{s.coefficient, s.operator, s.random} {
		if v := family(name, args); v != nil {
			return v
		}
	}
	return s.other(name, args)
}

// coefficient returns one of the model's coefficients, or nil for another name.
func (s *Scope) coefficient(name string, args []*expr.Node) vector {
	switch name {
	case "drift":
		return s.at(s.sys.Drift(), args[0], s.time(args, 1))
	case "column":
		if j := s.motion(args[1]); s.err == nil {
			return s.at(s.noise.columns[j], args[0], s.time(args, 2))
		}
	case "diffusion":
		sum := sde.Zeros(len(s.sys.States))
		if s.sys.Noises() == 0 {
			return sum
		}
		for j, w := range s.sized(args[1], s.sys.Noises(), "Brownian motion") {
			sum = sde.Plus(sum, w, s.at(s.noise.columns[j], args[0], s.time(args, 2)))
		}
		return sum
	case "jumps":
		sum := sde.Zeros(len(s.sys.States))
		for j := range s.sys.Drivers {
			c := s.sys.Each(func(x sde.State) *expr.Node { return x.Jumps[j] })
			sum = sde.Plus(sum, sde.DL(j), s.at(c, args[0], s.time(args, 1)))
		}
		return sum
	}
	return nil
}

// operator applies an operator to a function of t and x, or returns nil.
func (s *Scope) operator(name string, args []*expr.Node) vector {
	switch name {
	case "L0":
		return s.sys.Generator(s.function(name, args[0]))
	case "L":
		if j := s.motion(args[0]); s.err == nil {
			return s.sys.Along(s.noise.columns[j], s.function(name, args[1]))
		}
	case "along":
		return s.sys.Along(s.state(args[0]), s.function(name, args[1]))
	case "at":
		return s.at(s.function(name, args[0]), args[1], s.time(args, 2))
	case "flow":
		s.function(name, args[0])
		from := s.time(args, 2)
		to := from
		if len(args) > 3 {
			to = s.time(args, 3)
		}
		return flow(s.sys, s.state(args[0]), s.state(args[1]), from, to)
	}
	return nil
}

// flow returns z(1) for z′ = f(z) and z(0) = y, by one step of the classical
// Runge-Kutta method. Meanwhile the time that f reads runs from one value to another.
func flow(sys *sde.System, f, y vector, from, to *expr.Node) vector {
	y = expr.Map(y, expr.Keep)
	end, slope := y, sde.Zeros(len(y))
	for stage, c := range []float64{0, 0.5, 0.5, 1} {
		z := expr.Map(sde.Plus(y, expr.Const(c), slope), expr.Keep)
		slope = expr.Map(expr.Map(f, sys.At(expr.Add(from, expr.Scale(c, expr.Sub(to, from))), z)), expr.Keep)
		end = sde.Plus(end, expr.Const([]float64{1, 2, 2, 1}[stage]/6), slope)
	}
	return expr.Map(end, expr.Keep)
}

// random returns a function of the step's noise, or nil for another name.
func (s *Scope) random(name string, args []*expr.Node) vector {
	switch name {
	case "uniform", "normal":
		i := s.constant(args[0])
		if i != float64(int(i)) || i < 1 || i > maxDraws {
			return s.fail(fmt.Sprintf("number them from 1 to at most %d", maxDraws), "there is no %s(%g)", name, i)
		}
		if name == "normal" {
			s.step.Normals = max(s.step.Normals, int(i))
			return vector{sde.Normal(int(i) - 1)}
		}
		s.step.Coins = max(s.step.Coins, int(i))
		return vector{sde.Coin(int(i) - 1)}
	case "iterated", "area", "correlation":
		j, k := s.motion(args[0]), s.motion(args[1])
		switch {
		case s.err != nil:
			return nil
		case name == "area":
			return vector{s.noise.area(j, k)}
		case name == "correlation":
			return vector{s.noise.correlation(j, k)}
		}
		w := s.noise.mix(s.sys.PerNoise(sde.DW))
		symmetric := expr.Scale(0.5, expr.Sub(expr.Mul(w[j], w[k]), expr.Mul(s.noise.correlation(j, k), sde.H)))
		return vector{expr.Add(symmetric, s.noise.area(j, k))}
	}
	return nil
}

func (s *Scope) other(name string, args []*expr.Node) vector {
	switch name {
	case "norm":
		v := expr.Map(s.elements(args[0]), expr.Keep)
		if len(v) == 1 {
			return vector{expr.Abs(v[0])}
		}
		return vector{expr.Sqrt(expr.Dot(v, v))}
	case "dot":
		u := s.elements(args[0])
		return vector{expr.Dot(u, s.sized(args[1], len(u), "element of the first vector"))}
	case "next":
		if v := s.defined(nextName(args[0].Name())); v != nil {
			return v
		}
		return s.fail(spec.Choose(args[0].Name(), expr.Names(s.sys.Vars()...)), "next takes the name of a state, not %s", args[0])
	}
	return vector{expr.Zero} // an argument was refused
}

// at evaluates functions of t and x at another state and time.
func (s *Scope) at(f vector, y, time *expr.Node) vector {
	return expr.Map(f, s.sys.At(time, expr.Map(s.state(y), expr.Keep)))
}

// function returns an argument that is a function of t and x.
func (s *Scope) function(operator string, f *expr.Node) vector {
	if s.isLate(f) {
		s.fail("apply it to a formula in x, and move the result to the new state, as in at(L0(drift(x)), y)", "%s acts on a function of t and x, not on the result of solve or next", operator)
	}
	return s.elements(f)
}

// sized returns an argument with n elements. A constant stands for n equal ones.
func (s *Scope) sized(arg *expr.Node, n int, each string) vector {
	v := s.elements(arg)
	if len(v) == n {
		return v
	}
	if len(v) != 1 || !v[0].Uniform() {
		s.fail(s.sizes(), "a vector of %d elements is given where one for each %s is needed, which makes %d", len(v), each, n)
	}
	return slices.Repeat(v[:1], n)
}

func (s *Scope) state(arg *expr.Node) vector { return s.sized(arg, len(s.sys.States), "state") }

// time returns the i-th argument, or the start of the step if there is none.
func (s *Scope) time(args []*expr.Node, i int) *expr.Node {
	if i >= len(args) {
		return sde.Time
	}
	v := s.elements(args[i])
	if len(v) != 1 {
		s.fail("give one number, such as t + h", "a time cannot be a vector")
	}
	return v[0]
}

func (s *Scope) constant(arg *expr.Node) float64 {
	v, ok := arg.Value()
	if !ok {
		s.fail("write a whole number, or the name of an enclosing sum_over", "an index must be a constant, not %s", arg)
	}
	return v
}

// motion returns the place, from 0, of the Brownian motion that an argument numbers.
func (s *Scope) motion(arg *expr.Node) int {
	j := s.constant(arg)
	if j != float64(int(j)) || j < 1 || j > float64(s.sys.Noises()) {
		s.fail(fmt.Sprintf("count from 1 to %d", s.sys.Noises()), "the model has no Brownian motion %g", j)
	}
	return int(j) - 1
}
