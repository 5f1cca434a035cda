package query

import (
	"math"

	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"mcexp/pipeline/internal/language/eval"
	"mcexp/results"
)

// aggregator compiles a call of an aggregate on its one argument.
type aggregator func(c *compiler, e *hclsyntax.FunctionCallExpr, a *node) *node

// orAggregate compiles min, max, sum or product. With one column it is the
// aggregate, and with more arguments, or a list of them, it works within each row.
func orAggregate(aggregate aggregator) callCompiler {
	return func(c *compiler, e *hclsyntax.FunctionCallExpr) *node {
		var args []*node
		listed := false
		for _, arg := range e.Args {
			items, isList := c.elements(arg)
			if !isList {
				items = []hclsyntax.Expression{arg}
			}
			args, listed = append(args, each(items, c.number)...), listed || isList
		}
		switch {
		case len(args) == 0:
			return c.fail(e.Range(), "give it at least one number", "the list is empty")
		case len(args) > 1 || listed:
		case aggregate == nil:
			return c.fail(e.Range(), "write exp(sum(log(x))) for the product over rows", "%s needs two arguments or more", e.Name)
		default:
			return aggregate(c, e, args[0])
		}
		n := args[0]
		for _, next := range args[1:] {
			n = apply(eval.Rules[e.Name], e.Range(), n, next)
		}
		return n
	}
}

// extreme is the aggregate max for sign 1, and min for sign -1.
func extreme(sign float64) aggregator {
	return func(c *compiler, e *hclsyntax.FunctionCallExpr, a *node) *node {
		return c.picked(e, a, func(v vector, row, best int) bool { return sign*v.Numbers[row] > sign*v.Numbers[best] })
	}
}

func missing(a *node) *node {
	n := derived(results.Bool, a.at, a)
	n.eval = func(f *frame) vector {
		v, out := f.eval(a), make([]float64, f.size)
		for i := range out {
			out[i] = indicator(v.missing(i))
		}
		return numbers(results.Bool, out)
	}
	return n
}

func (c *compiler) coalesce(e *hclsyntax.FunctionCallExpr) *node {
	args := each(e.Args, c.scalar)
	n := args[len(args)-1]
	for k := len(args) - 2; k >= 0; k-- {
		n = c.choose(e.Range(), missing(args[k]), n, args[k])
	}
	return n
}

// member compiles contains(list, x).
func (c *compiler) member(e *hclsyntax.FunctionCallExpr) *node {
	x := c.scalar(e.Args[1])
	var choices []*node
	if list := c.fold(e.Args[0]); list != nil && !list.invalid && list.eval == nil {
		values, _ := eval.AsList(*list.constant)
		for _, v := range values {
			choices = append(choices, literal(v, list.at))
			if choices[len(choices)-1].eval == nil {
				return c.fail(list.at, "write a flat list", "the list holds %s", eval.Describe(v))
			}
		}
	} else {
		for _, item := range Items(e.Args[0]) {
			choices = append(choices, c.scalar(item))
		}
	}
	n := derived(results.Bool, e.Range(), append([]*node{x}, choices...)...)
	for _, choice := range choices {
		if !n.invalid && (choice.typ == results.Text) != (x.typ == results.Text) {
			return c.fail(e.Range(), "write text in quotes, and numbers without", "only one of the list and %s is text", c.text(x.at))
		}
		c.checkSpelling(x, choice)
	}
	n.eval = func(f *frame) vector {
		v, out := f.eval(x), make([]float64, f.size)
		for k, choice := range f.evalAll(choices) {
			for i := range out {
				if a, b := v.At(i), choice.At(i); a.Text == b.Text && tolerance(x, choices[k]).Equal(a.Number, b.Number) {
					out[i] = 1
				}
			}
		}
		return numbers(results.Bool, out)
	}
	return n
}

func (c *compiler) stdError(e *hclsyntax.FunctionCallExpr) *node {
	n := derived(results.Float, e.Range(), c.number(e.Args[0]))
	n.uncertain = false
	n.eval = func(f *frame) vector {
		v, out := f.eval(n.args[0]), make([]float64, f.size)
		copy(out, v.errors())
		for i := range out {
			if v.missing(i) {
				out[i] = math.NaN()
			}
		}
		return numbers(results.Float, out)
	}
	return n
}

// format calls the language's own function on each row that has all its values.
func (c *compiler) format(e *hclsyntax.FunctionCallExpr) *node {
	n := derived(results.Text, e.Range(), each(e.Args, c.scalar)...)
	call := func(cells func(k int) results.Cell) (string, error) {
		args := make([]cty.Value, len(n.args))
		for k, a := range n.args {
			switch cell := cells(k); {
			case a.typ == results.Text:
				args[k] = cty.StringVal(cell.Text)
			case math.IsNaN(cell.Number):
				return "", nil
			case a.typ == results.Bool:
				args[k] = cty.BoolVal(cell.Number != 0)
			default:
				args[k] = cty.NumberFloatVal(cell.Number)
			}
		}
		v, err := c.scope.Context.Functions["format"].Call(args)
		if err != nil {
			return "", err
		}
		return v.AsString(), nil
	}
	const remedy = "give a value for each %d, %e, %f, %g and %s in the pattern"
	if pattern := n.args[0].constant; pattern != nil && !n.invalid {
		trial := func(int) results.Cell { return results.Cell{Text: eval.Label(*pattern)} }
		if _, err := call(trial); err != nil {
			return c.fail(e.Range(), remedy, "format: %v", err)
		}
	}
	n.eval = func(f *frame) vector {
		args, out := f.evalAll(n.args), make([]string, f.size)
		for row := range out {
			var err error
			out[row], err = call(func(k int) results.Cell { return args[k].At(row) })
			if err != nil {
				f.fail(n.at, remedy, "format: %v", err)
			}
		}
		return texts(out)
	}
	return n
}
