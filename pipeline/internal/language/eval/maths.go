package eval

import (
	"errors"
	"math"

	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"mcexp/internal/black"
	"mcexp/numerics/expr"
)

// operators has the rules of the operators other than the comparisons.
var operators = map[*hclsyntax.Operation]*Rule{
	hclsyntax.OpAdd:        twoOperands(KeepWhole, func(a, b *expr.Node) *expr.Node { return expr.Add(a, b) }),
	hclsyntax.OpSubtract:   twoOperands(KeepWhole, expr.Sub),
	hclsyntax.OpMultiply:   twoOperands(KeepWhole, func(a, b *expr.Node) *expr.Node { return expr.Mul(a, b) }),
	hclsyntax.OpDivide:     twoOperands(Real, expr.Div),
	hclsyntax.OpModulo:     byRow(twoOperands(KeepWhole, remainder)),
	hclsyntax.OpNegate:     oneOperand(KeepWhole, expr.Neg),
	hclsyntax.OpLogicalNot: oneOperand(Truth, func(a *expr.Node) *expr.Node { return expr.Not(truth(a)) }),
	hclsyntax.OpLogicalAnd: twoOperands(Truth, func(a, b *expr.Node) *expr.Node { return expr.Select(a, truth(b), expr.Zero) }),
	hclsyntax.OpLogicalOr:  twoOperands(Truth, func(a, b *expr.Node) *expr.Node { return expr.Select(a, expr.One, truth(b)) }),
}

// Operator returns the rule of an operator.
func Operator(op *hclsyntax.Operation) *Rule {
	if r := Rounding.Comparison(op); r != nil {
		return r
	}
	return operators[op]
}

// mathFunctions work on constants and columns, and those with a Rule on formulas too.
var mathFunctions = []Function{
	folded("min", "The smallest of the arguments, which may be lists.", "min(3, [1, 2])", "1", twoOperands(KeepWhole, expr.Min)),
	folded("max", "The largest of the arguments, which may be lists.", "max(3, [1, 2])", "3", twoOperands(KeepWhole, expr.Max)),
	folded("sum", "The sum of the arguments, which may be lists.", "sum([1, 2, 3])", "6", operators[hclsyntax.OpAdd]),
	folded("product", "The product of the arguments, which may be lists.", "product([2, 3, 4])", "24", operators[hclsyntax.OpMultiply]),
	smooth("abs", "The absolute value.", "abs(-2)", "2", expr.Abs),
	byRule("sign", "x", "−1, 0 or 1, as x is negative, zero or positive.", "sign(-2)", "-1", oneOperand(Whole, sign)),
	smooth("sqrt", "The square root, for x ≥ 0.", "sqrt(0.04)", "0.2", expr.Sqrt),
	byRule("pow", "x, y", "x to the power y. x may be negative if y is a whole number that no state or time changes.", "pow(2, -3)", "0.125", byRow(twoOperands(Real, power))),
	smooth("exp", "The exponential.", "exp(0)", "1", expr.Exp),
	smooth("expm1", "exp(x) − 1, with all its digits near 0.", "expm1(1e-20)", "1e-20", expr.Expm1),
	smooth("log", "The natural logarithm, for x > 0.", "log(1)", "0", expr.Log),
	smooth("log1p", "log(1 + x), with all its digits near 0.", "log1p(1e-20)", "1e-20", expr.Log1p),
	byRule("log2", "x", "The logarithm to base 2, for x > 0.", "log2(1024)", "10", logarithm(2)),
	byRule("log10", "x", "The logarithm to base 10, for x > 0.", "log10(0.001)", "-3", logarithm(10)),
	smooth("sin", "The sine of x radians.", "sin(0)", "0", expr.Sin),
	smooth("cos", "The cosine of x radians.", "cos(0)", "1", expr.Cos),
	smooth("tan", "The tangent of x radians.", "tan(0)", "0", expr.Tan),
	smooth("atan", "The angle between −π/2 and π/2 whose tangent is x.", "4 * atan(1)", "3.141592653589793", expr.Atan),
	smooth("sinh", "The hyperbolic sine.", "sinh(0)", "0", expr.Sinh),
	smooth("cosh", "The hyperbolic cosine.", "cosh(0)", "1", expr.Cosh),
	smooth("tanh", "The hyperbolic tangent.", "tanh(50)", "1", expr.Tanh),
	{"pi", "", "The number π.", "pi()", "3.141592653589793", func([]cty.Value) (cty.Value, error) { return cty.NumberFloatVal(math.Pi), nil }},
	byRule("floor", "x", "The largest whole number that is at most x.", "floor(2.7)", "2", oneOperand(Whole, floor)),
	byRule("ceil", "x", "The smallest whole number that is at least x.", "ceil(2.1)", "3", oneOperand(Whole, ceil)),
	byRule("round", "x", "The nearest whole number; a half goes up, so round(-2.5) is −2.", "round(2.5)", "3", byRow(oneOperand(Whole, round))),
	smooth("erf", "The error function.", "round(1000 * erf(1))", "843", expr.Erf),
	smooth("gamma", "The gamma function, which is (x − 1)! at a whole number.", "gamma(5)", "24", expr.Gamma),
	smooth("norm_cdf", "The standard normal distribution function.", "round(1000 * norm_cdf(1.96))", "975", expr.NormCDF),
	smooth("norm_pdf", "The standard normal density.", "round(1000 * norm_pdf(0))", "399", expr.NormPDF),
	byRule("norm_inv", "p", "The standard normal quantile, for 0 < p < 1.", "round(100 * norm_inv(0.975))", "196", oneOperand(Real, expr.NormInv)),
	ofOption("black", "volatility", `Black's price of a "call" (the default) or a "put". discount is the discount factor. It takes numbers and columns, but no states.`,
		"round(100 * black(0.2, 100, 100, 1, 1))", "797", black.Option.Price),
	ofOption("implied_volatility", "price", "The volatility at which black gives the price, which must lie strictly between the no-arbitrage bounds.",
		`round(100 * implied_volatility(7.97, 100, 100, 1, 1, "put"))`, "20", black.Option.ImpliedVolatility),
}

// Rules has the rule of each function that is defined by one. That of min, max,
// sum or product combines two of its arguments.
var Rules = map[string]*Rule{}

// byRule declares a function with an argument for each operand of its rule.
func byRule(name, params, help, example, result string, r *Rule) Function {
	Rules[name] = r
	return Function{name, params, help, example, result, func(args []cty.Value) (cty.Value, error) {
		nodes, err := formulas(args)
		if err != nil {
			return cty.NilVal, err
		}
		nodes = append(nodes, nil)
		return fromFormula(r.tree(nodes[0], nodes[1]))
	}}
}

func smooth(name, help, example, result string, f func(*expr.Node) *expr.Node) Function {
	return byRule(name, "x", help, example, result, oneOperand(Real, f))
}

// folded declares a function that combines its arguments from left to right.
func folded(name, help, example, result string, r *Rule) Function {
	Rules[name] = r
	return Function{name, "x…", help, example, result, func(args []cty.Value) (cty.Value, error) {
		nodes, err := formulas(flatten(args))
		if err != nil {
			return cty.NilVal, err
		}
		if len(nodes) == 0 {
			return cty.NilVal, errors.New("the list is empty")
		}
		total := nodes[0]
		for _, n := range nodes[1:] {
			total = r.tree(total, n)
		}
		return fromFormula(total)
	}}
}

// truth returns 1 where a is not 0, and 0 elsewhere.
func truth(a *expr.Node) *expr.Node {
	if a.Op() == expr.OpLess {
		return a
	}
	return expr.Select(a, expr.One, expr.Zero)
}

func sign(x *expr.Node) *expr.Node {
	return expr.Sub(Rounding.above(x, expr.Zero), Rounding.below(x, expr.Zero))
}

// floor steps at the grid point where x reaches a whole number, even if the
// time of that point was rounded down.
func floor(x *expr.Node) *expr.Node { return expr.Floor(expr.Add(x, timeMargin(x))) }

func ceil(x *expr.Node) *expr.Node { return expr.Neg(floor(expr.Neg(x))) }

func round(x *expr.Node) *expr.Node {
	if isExact(x) {
		return x // above 2⁵², x + ½ would itself be rounded
	}
	return floor(expr.Add(x, expr.Const(0.5)))
}

// remainder is a − b·trunc(a/b), which has the sign of a, as in HCL and C.
func remainder(a, b *expr.Node) *expr.Node {
	x, aConstant := a.Value()
	y, bConstant := b.Value()
	if aConstant && bConstant && (y == 0 || x == math.Floor(x) && y == math.Floor(y)) {
		return expr.Const(math.Mod(x, y))
	}
	q := expr.Div(a, b)
	r := expr.Sub(a, expr.Mul(b, expr.Select(expr.Less(q, expr.Zero), ceil(q), floor(q))))
	// A formula may divide by multiplying, and 49·(1/49) is just below 1.
	return expr.Select(expr.Less(expr.Abs(r), expr.Abs(b)), r, expr.Zero)
}

// power extends expr.Pow to a negative base under any whole exponent.
func power(x, y *expr.Node) *expr.Node {
	p, _ := y.Value()
	if !isExact(y) || math.Abs(p) <= 64 {
		return expr.Pow(x, y)
	}
	size := expr.Pow(expr.Abs(x), y)
	if math.Mod(p, 2) == 0 {
		return size
	}
	return expr.Select(expr.Less(x, expr.Zero), expr.Neg(size), size)
}

// logarithm is a whole number at a constant that equals a power of its base.
func logarithm(base float64) *Rule {
	b := expr.Const(base)
	return byRow(oneOperand(Real, func(x *expr.Node) *expr.Node {
		y := expr.Div(expr.Log(x), expr.Log(b))
		if v, constant := y.Value(); constant && Rounding.Equal(v, math.Round(v)) {
			return expr.Const(math.Round(v))
		}
		return y
	}))
}
