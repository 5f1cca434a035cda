package sampling

import (
	"slices"
	"strconv"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/moments"
	"mcexp/numerics/sde"
)

// functionals are what a condition may ask of a formula's values on the grid.
var functionals = map[string]func([]float64) float64{
	"minimum": slices.Min[[]float64],
	"maximum": slices.Max[[]float64],
	"average": func(x []float64) float64 { return moments.Of(x).Mean },
}

// condition is a formula of one level of a path.
type condition struct {
	attr    string
	formula *expr.Node
	level   int
	values  map[string]func(trace) float64
}

// observe adds what the condition reads to the simulation's observables.
func (c *condition) observe(n *nested, scope expr.Bindings) (err error) {
	c.values = map[string]func(trace) float64{}
	read := func(name string, x *expr.Node, functional func([]float64) float64) {
		if err != nil {
			return
		}
		k := len(n.observables)
		x, err = sde.Resolve(x, scope, c.attr)
		n.observables = append(n.observables, x)
		c.values[name] = func(t trace) float64 { return functional(t[k]) }
	}
	c.formula = expr.Rewrite(func(call *expr.Node) *expr.Node {
		if call.Op() != expr.OpCall {
			return nil
		}
		inner := slices.ContainsFunc(expr.Names(call), func(name string) bool { return c.values[name] != nil })
		if functionals[call.Name()] == nil || len(call.Args()) != 1 || inner {
			err = spec.Errorf(c.attr, "a condition cannot use %s in this way", call.Name()).
				Fix("use minimum, maximum or average, each of one formula in the states")
			return nil
		}
		name := "#functional" + strconv.Itoa(len(c.values))
		read(name, call.Args()[0], functionals[call.Name()])
		return expr.Var(name)
	})(c.formula)
	for _, name := range expr.Names(c.formula) {
		if c.values[name] == nil {
			read(name, expr.Var(name), func(x []float64) float64 { return x[len(x)-1] })
		}
	}
	return err
}

func (c condition) met(t trace) bool {
	return holds(expr.Eval(c.formula, func(name string) float64 { return c.values[name](t) }))
}
