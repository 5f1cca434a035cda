package eval

import (
	"errors"
	"math"

	"github.com/zclconf/go-cty/cty"

	"mcexp/numerics/expr"
)

var mathFunctions = []Function{
	{"min", "x…", "The smallest of the arguments, which may be lists.", "min(3, [1, 2])", "1", fold(expr.Min)},
	{"max", "x…", "The largest of the arguments, which may be lists.", "max(3, [1, 2])", "3", fold(expr.Max)},
	{"sum", "x…", "The sum of the arguments, which may be lists.", "sum([1, 2, 3])", "6", fold(add)},
	{"product", "x…", "The product of the arguments, which may be lists.", "product([2, 3, 4])", "24", fold(multiply)},
	{"abs", "x", "The absolute value.", "abs(-2)", "2", unary(expr.Abs)},
	{"sqrt", "x", "The square root, for x ≥ 0.", "sqrt(0.04)", "0.2", unary(expr.Sqrt)},
	{"pow", "x, y", "x to the power y. x may be negative if y is a whole number of at most 64.", "pow(2, -3)", "0.125",
		onFormulas(func(a []*expr.Node) *expr.Node { return expr.Pow(a[0], a[1]) })},
	{"exp", "x", "The exponential.", "exp(0)", "1", unary(expr.Exp)},
	{"log", "x", "The natural logarithm, for x > 0.", "log(1)", "0", unary(expr.Log)},
	{"log2", "x", "The logarithm to base 2, for x > 0.", "log2(1024)", "10", unary(logarithm(2))},
	{"log10", "x", "The logarithm to base 10, for x > 0.", "log10(0.001)", "-3", unary(logarithm(10))},
	{"sin", "x", "The sine of x radians.", "sin(0)", "0", unary(expr.Sin)},
	{"cos", "x", "The cosine of x radians.", "cos(0)", "1", unary(expr.Cos)},
	{"pi", "", "The number π.", "pi()", "3.141592653589793", onFormulas(func([]*expr.Node) *expr.Node { return expr.Const(math.Pi) })},
	{"floor", "x", "The largest whole number that is at most x.", "floor(2.7)", "2", unary(expr.Floor)},
	{"ceil", "x", "The smallest whole number that is at least x.", "ceil(2.1)", "3",
		unary(func(x *expr.Node) *expr.Node { return expr.Neg(expr.Floor(expr.Neg(x))) })},
	{"round", "x", "The nearest whole number; a half goes up.", "round(2.5)", "3",
		unary(func(x *expr.Node) *expr.Node { return expr.Floor(expr.Add(x, expr.Const(0.5))) })},
	{"norm_cdf", "x", "The standard normal distribution function.", "round(1000 * norm_cdf(1.96))", "975", unary(expr.NormCDF)},
	{"norm_pdf", "x", "The standard normal density.", "round(1000 * norm_pdf(0))", "399", unary(expr.NormPDF)},
	{"norm_inv", "p", "The standard normal quantile, for 0 < p < 1.", "round(100 * norm_inv(0.975))", "196", unary(expr.NormInv)},
}

func onFormulas(f func([]*expr.Node) *expr.Node) func([]cty.Value) (cty.Value, error) {
	return func(args []cty.Value) (cty.Value, error) {
		nodes, err := formulas(args)
		if err != nil {
			return cty.NilVal, err
		}
		return fromFormula(f(nodes))
	}
}

func unary(f func(*expr.Node) *expr.Node) func([]cty.Value) (cty.Value, error) {
	return onFormulas(func(a []*expr.Node) *expr.Node { return f(a[0]) })
}

func fold(f func(a, b *expr.Node) *expr.Node) func([]cty.Value) (cty.Value, error) {
	reduce := onFormulas(func(nodes []*expr.Node) *expr.Node {
		total := nodes[0]
		for _, n := range nodes[1:] {
			total = f(total, n)
		}
		return total
	})
	return func(args []cty.Value) (cty.Value, error) {
		if args = flatten(args); len(args) == 0 {
			return cty.NilVal, errors.New("the list is empty")
		}
		return reduce(args)
	}
}

// logarithm is exact at the whole powers of its base.
func logarithm(base float64) func(*expr.Node) *expr.Node {
	b := expr.Const(base)
	return func(x *expr.Node) *expr.Node {
		y := expr.Div(expr.Log(x), expr.Log(b))
		if v, constant := y.Value(); constant {
			if whole := expr.Const(math.Round(v)); expr.Pow(b, whole).ID() == x.ID() {
				return whole
			}
		}
		return y
	}
}
