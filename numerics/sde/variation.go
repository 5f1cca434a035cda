package sde

import (
	"cmp"
	"slices"
	"strings"

	"mcexp/numerics/expr"
)

// Parameter is a scalar that is always 0. A varied parameter is written as its
// value plus Parameter, so that trees can be differentiated with respect to it.
var Parameter = expr.Scalar("#parameter")

// Variation singles out one parameter while a model or payoff is built. A nil
// Variation leaves every parameter constant.
type Variation struct {
	Name string
	Bump float64
	// Value is the parameter's value before the bump, once it has been seen.
	Value float64
	// Seen lists the parameters that were met.
	Seen []string
	// Curves has a tree in Time for some parameters, which is added to their values.
	Curves expr.Bindings
	// Symbols writes every parameter but a zero as its value plus a scalar that is
	// always 0, named SymbolPrefix and then its name, so that it can be printed.
	Symbols bool
}

// SymbolPrefix starts the name of a parameter's scalar; see Variation.Symbols.
const SymbolPrefix = "#symbol "

// Of returns the tree for a parameter.
func (v *Variation) Of(name string, value float64) *expr.Node {
	if v == nil {
		return expr.Const(value)
	}
	return expr.Add(cmp.Or(v.Curves[name], v.Curves[strings.TrimRight(name, "0123456789")], expr.Zero), v.constant(name, value))
}

func (v *Variation) constant(name string, value float64) *expr.Node {
	if !slices.Contains(v.Seen, name) {
		v.Seen = append(v.Seen, name)
	}
	if v.Symbols && value != 0 {
		return expr.Keep(expr.Add(expr.Const(value), expr.Scalar(SymbolPrefix+name)))
	}
	if name != v.Name {
		return expr.Const(value)
	}
	v.Value = value
	return expr.Add(expr.Const(value+v.Bump), Parameter)
}
