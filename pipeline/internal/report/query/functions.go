package query

import (
	"maps"
	"math"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/numerics/portable"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/results"
)

// function compiles calls that have from least to most arguments.
type function struct {
	usage       string
	least, most int
	compile     func(*compiler, *hclsyntax.FunctionCallExpr) *node
}

const many = math.MaxInt

// functions is filled by init, because its entries compile calls in turn.
var functions map[string]function

func init() {
	functions = map[string]function{
		"abs":   elementary{math.Abs, func(x float64) float64 { return math.Copysign(1, x) }}.function(),
		"sign":  elementary{value: func(x float64) float64 { return indicator(x > 0) - indicator(x < 0) }}.function(),
		"floor": elementary{value: math.Floor}.function(),
		"ceil":  elementary{value: math.Ceil}.function(),
		"round": elementary{value: math.Round}.function(),
		"sqrt":  elementary{math.Sqrt, func(x float64) float64 { return 0.5 / math.Sqrt(x) }}.function(),
		"exp":   elementary{portable.Exp, portable.Exp}.function(),
		"log":   logarithm(math.E).function(),
		"log2":  logarithm(2).function(),
		"log10": logarithm(10).function(),
		"sin":   elementary{portable.Sin, portable.Cos}.function(),
		"cos":   elementary{portable.Cos, func(x float64) float64 { return -portable.Sin(x) }}.function(),

		"norm_pdf": elementary{normPDF, func(x float64) float64 { return -x * normPDF(x) }}.function(),
		"norm_cdf": elementary{portable.NormCDF, normPDF}.function(),
		"norm_inv": elementary{portable.NormInv, func(p float64) float64 { return 1 / normPDF(portable.NormInv(p)) }}.function(),

		"pow":       {"x, y", 2, 2, (*compiler).pow},
		"min":       {"x, ...", 1, many, extreme(-1)},
		"max":       {"x, ...", 1, many, extreme(1)},
		"missing":   {"x", 1, 1, func(c *compiler, e *hclsyntax.FunctionCallExpr) *node { return missing(c.scalar(e.Args[0])) }},
		"coalesce":  {"x, y, ...", 2, many, (*compiler).coalesce},
		"contains":  {"list, x", 2, 2, (*compiler).member},
		"format":    {"pattern, value, ...", 1, many, (*compiler).format},
		"std_error": {"x", 1, 1, (*compiler).stdError},

		"count":    {"[condition]", 0, 1, (*compiler).count},
		"sum":      statistic(sum),
		"mean":     statistic(mean),
		"rms":      statistic(rms),
		"sd":       statistic(sd),
		"first":    {"x", 1, 1, pick(func(vector, int, int) bool { return false })},
		"last":     {"x", 1, 1, pick(func(vector, int, int) bool { return true })},
		"quantile": {"x, p", 2, 2, (*compiler).quantile},
		"order":    {"x, y", 2, 2, (*compiler).order},

		"previous":       {"x, [key, ...]", 1, many, (*compiler).previous},
		"cumulative_sum": {"x, [key, ...]", 1, many, (*compiler).cumulativeSum},
		"observed_order": {"x, y, [key, ...]", 2, many, (*compiler).observedOrder},
		"lookup":         {"table, value, [key or condition, ...]", 2, many, (*compiler).lookup},
	}
}

func (c *compiler) call(e *hclsyntax.FunctionCallExpr) *node {
	f, ok := functions[e.Name]
	if !ok {
		return c.unknownFunction(e)
	}
	if len(e.Args) < f.least || len(e.Args) > f.most || e.ExpandFinal {
		return c.fail(e.Range(), "write "+e.Name+"("+f.usage+")", "%s cannot take %d arguments", e.Name, len(e.Args))
	}
	return f.compile(c, e)
}

// otherNames maps the names that other languages use to ours.
var otherNames = map[string]string{"ln": "log", "average": "mean", "avg": "mean", "std": "sd", "stdev": "sd", "stddev": "sd", "lag": "previous",
	"cumsum": "cumulative_sum", "slope": "order", "isnan": "missing", "minimum": "min", "maximum": "max", "median": "quantile(x, 0.5)", "var": "pow(sd(x), 2)"}

func (c *compiler) unknownFunction(e *hclsyntax.FunctionCallExpr) *node {
	if c.subtraction(e.Name) {
		return c.unknownColumn(e.Name, e.NameRange)
	}
	if _, ok := c.scope.Context.Functions[e.Name]; ok {
		return c.notConstant(e, "give it numbers, variables or locals", "%s does not take columns", e.Name)
	}
	remedy := eval.Suggest(e.Name, slices.Sorted(maps.Keys(functions)))
	if ours, ok := otherNames[e.Name]; ok {
		remedy = "write " + ours
	}
	return c.fail(e.NameRange, remedy, "unknown function %s", e.Name)
}

// elementary is a function of one number. Without a derivative it is a step
// function, with whole values.
type elementary struct{ value, derivative func(float64) float64 }

func (g elementary) function() function {
	return function{"x", 1, 1, func(c *compiler, e *hclsyntax.FunctionCallExpr) *node {
		return apply(numberType(g.derivative == nil), e.Range(), g, c.number(e.Args[0]))
	}}
}

func apply(typ results.Type, at hcl.Range, g elementary, a *node) *node {
	n := derived(typ, at, a)
	n.uncertain = n.uncertain && g.derivative != nil
	n.eval = func(f *frame) vector {
		x, out := f.eval(a), numbers(typ, make([]float64, f.size))
		for i, v := range x.Numbers {
			if out.Numbers[i] = v; !math.IsNaN(v) {
				out.Numbers[i] = g.value(v)
			}
		}
		if g.derivative != nil {
			out.chain(x, func(i int) float64 { return g.derivative(x.Numbers[i]) })
		}
		return out
	}
	return n
}

// logarithm is exact at the powers of its base.
func logarithm(base float64) elementary {
	scale := portable.Log(base)
	return elementary{
		func(x float64) float64 {
			y := portable.Log(x) / scale
			if equal(y, math.Round(y)) {
				return math.Round(y)
			}
			return y
		},
		func(x float64) float64 { return 1 / x / scale },
	}
}

func normPDF(x float64) float64 { return portable.Exp(-x*x/2) / math.Sqrt(2*math.Pi) }
