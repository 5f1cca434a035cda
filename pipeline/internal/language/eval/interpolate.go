package eval

import (
	"errors"
	"fmt"
	"slices"

	"github.com/zclconf/go-cty/cty"

	"mcexp/internal/interpolate"
	"mcexp/numerics/expr"
)

var curveFunctions = []Function{{
	"interpolate", "x, knots, values…",
	`The curve through the values at the rising knots, flat beyond the ends. It is linear, unless a last argument says "steps" or "monotone_cubic". ` +
		"A surface is interpolate(x, y, x_knots, y_knots, values), with a list of values for each x, or with three columns that fill a grid. It works in formulas.",
	`interpolate(1.5, [1, 2], [10, 20])`, "15", callInterpolate,
}}

func callInterpolate(args []cty.Value) (cty.Value, error) {
	method := interpolate.Linear
	if name, ok := AsString(args[len(args)-1]); ok {
		method, args = interpolate.Method(name), args[:len(args)-1]
	}
	if !slices.Contains(interpolate.Methods, method) {
		return cty.NilVal, fmt.Errorf("there is no method %q", method)
	}
	if len(args) != 3 && len(args) != 5 {
		return cty.NilVal, errors.New("a curve takes three arguments and a surface five, before the method")
	}
	variables, err := formulas(args[:len(args)/2])
	if err != nil {
		return cty.NilVal, err
	}
	var lists [][]float64
	rest := args[len(variables):]
	if rows, _ := AsList(rest[len(rest)-1]); len(variables) == 2 && len(rows) > 0 {
		if _, nested := AsList(rows[0]); nested {
			rest = slices.Concat(rest[:2], rows)
		}
	}
	for _, v := range rest {
		list, ok := AsList(v)
		if !ok {
			return cty.NilVal, fmt.Errorf("a list is needed, not %s", Describe(v))
		}
		numbers, err := convert(list, AsNumber, "a number")
		if err != nil {
			return cty.NilVal, err
		}
		lists = append(lists, numbers)
	}
	tree, err := interpolated(variables, lists, method)
	if err != nil {
		return cty.NilVal, err
	}
	return fromFormula(tree)
}

// interpolated takes the knots of each variable, and then the values.
func interpolated(variables []*expr.Node, lists [][]float64, m interpolate.Method) (*expr.Node, error) {
	if len(variables) == 1 {
		return interpolate.Curve(variables[0], lists[0], lists[1], m)
	}
	xs, ys, values := lists[0], lists[1], lists[2:]
	if len(values) == 1 && len(xs) > 1 { // three columns
		var err error
		xs, ys, values, err = interpolate.Grid(xs, ys, values[0])
		if err != nil {
			return nil, err
		}
	}
	return interpolate.Surface(variables[0], variables[1], xs, ys, values, m)
}
