package eval

import (
	"fmt"

	"github.com/zclconf/go-cty/cty"

	"mcexp/internal/black"
	"mcexp/numerics/expr"
)

// OptionRule is a function of a European option and one more number. It works
// on constants and columns, but has no tree for a formula to keep.
type OptionRule func(black.Option, float64) (float64, black.Slopes, error)

// OptionNumbers is how many numbers an OptionRule takes before the right.
const OptionNumbers = len(black.Slopes{})

// OptionRules has the rule of each function that is defined by one.
var OptionRules = map[string]OptionRule{}

// Apply returns the value, and its derivative with respect to each number.
func (r OptionRule) Apply(x []float64, right string) (float64, black.Slopes, error) {
	if right != "call" && right != "put" {
		return 0, black.Slopes{}, fmt.Errorf(`the right must be "call" or "put", not %q`, right)
	}
	return r(black.Option{Forward: x[1], Strike: x[2], Maturity: x[3], Discount: x[4], Put: right == "put"}, x[0])
}

// ofOption declares a function whose first argument has the given name.
func ofOption(name, first, help, example, result string, r OptionRule) Function {
	OptionRules[name] = r
	return Function{name, first + ", forward, strike, maturity, discount, right?", help, example, result, func(args []cty.Value) (cty.Value, error) {
		x, err := convert(args[:OptionNumbers], AsNumber, "a number")
		if err != nil {
			return cty.NilVal, err
		}
		rights, err := convert(args[OptionNumbers:], AsString, `"call" or "put"`)
		if err != nil {
			return cty.NilVal, err
		}
		value, _, err := r.Apply(x, append(rights, "call")[0])
		if err != nil {
			return cty.NilVal, err
		}
		return fromFormula(expr.Const(value))
	}}
}
