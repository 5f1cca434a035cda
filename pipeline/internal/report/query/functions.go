package query

import (
	"maps"
	"math"
	"slices"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/pipeline/internal/language/eval"
)

// function compiles calls that have from least to most arguments.
type function struct {
	usage       string
	least, most int
	compile     callCompiler
}

type callCompiler func(*compiler, *hclsyntax.FunctionCallExpr) *node

const many = math.MaxInt

// functions is filled by init, because its entries compile calls in turn.
var functions map[string]function

func init() {
	functions = map[string]function{
		"min":       {"x, ...", 1, many, orAggregate(extreme(-1))},
		"max":       {"x, ...", 1, many, orAggregate(extreme(1))},
		"sum":       {"x, ...", 1, many, orAggregate((*compiler).total)},
		"product":   {"x, y, ...", 1, many, orAggregate(nil)},
		"missing":   {"x", 1, 1, func(c *compiler, e *hclsyntax.FunctionCallExpr) *node { return missing(c.scalar(e.Args[0])) }},
		"coalesce":  {"x, y, ...", 2, many, (*compiler).coalesce},
		"contains":  {"list, x", 2, 2, (*compiler).member},
		"format":    {"pattern, value, ...", 1, many, (*compiler).format},
		"std_error": {"x", 1, 1, (*compiler).stdError},

		"count":    {"[condition]", 0, 1, (*compiler).count},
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
	for _, f := range eval.Functions {
		if r := eval.Rules[f.Name]; r != nil && functions[f.Name].compile == nil {
			functions[f.Name] = function{f.Params, r.Operands, r.Operands, func(c *compiler, e *hclsyntax.FunctionCallExpr) *node {
				return apply(r, e.Range(), each(e.Args, c.number)...)
			}}
		}
		if r := eval.OptionRules[f.Name]; r != nil {
			functions[f.Name] = function{f.Params, eval.OptionNumbers, eval.OptionNumbers + 1, ofOption(r)}
		}
	}
}

func (c *compiler) call(e *hclsyntax.FunctionCallExpr) *node {
	if defined := c.ownFunctions()[e.Name]; defined != nil {
		return c.callDefined(defined, e)
	}
	if e.ExpandFinal {
		expanded := *e
		expanded.Args, expanded.ExpandFinal = c.arguments(e), false
		e = &expanded
	}
	f, ok := functions[e.Name]
	if !ok {
		return c.unknownFunction(e)
	}
	if len(e.Args) < f.least || len(e.Args) > f.most {
		return c.fail(e.Range(), "write "+e.Name+"("+f.usage+")", "%s cannot take %d arguments", e.Name, len(e.Args))
	}
	return f.compile(c, e)
}

// otherNames maps the names that other languages use to ours.
var otherNames = map[string]string{"ln": "log", "average": "mean", "avg": "mean", "std": "sd", "stdev": "sd", "stddev": "sd", "lag": "previous",
	"cumsum": "cumulative_sum", "slope": "order", "isnan": "missing", "minimum": "min", "maximum": "max", "median": "quantile(x, 0.5)", "var": "pow(sd(x), 2)",
	"arctan": "atan"}

func (c *compiler) unknownFunction(e *hclsyntax.FunctionCallExpr) *node {
	if c.subtraction(e.Name) {
		return c.unknownColumn(e.Name, e.NameRange)
	}
	if _, ok := c.scope.Context.Functions[e.Name]; ok {
		return c.notConstant(e, "give it numbers, variables or locals", "%s does not take columns", e.Name)
	}
	remedy := eval.Suggest(e.Name, slices.Concat(slices.Sorted(maps.Keys(c.ownFunctions())), slices.Sorted(maps.Keys(functions))))
	if ours, ok := otherNames[e.Name]; ok {
		remedy = "write " + ours
	}
	return c.fail(e.NameRange, remedy, "unknown function %s", e.Name)
}

func (c *compiler) ownFunctions() map[string]*eval.Defined {
	return eval.Context{EvalContext: c.scope.Context}.Functions()
}
