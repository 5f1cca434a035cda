package query

import (
	"math"

	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"mcexp/numerics/portable"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/results"
)

// power is exact for whole exponents, which also allow a negative base.
func power(x, y float64) float64 {
	if y == math.Floor(y) {
		return math.Pow(x, y) // by squaring, so the same on every machine
	}
	if x == 0 && y > 0 {
		return 0
	}
	return portable.Pow(x, y)
}

func (c *compiler) pow(e *hclsyntax.FunctionCallExpr) *node {
	op := operator{
		value: power,
		da:    func(x, y float64) float64 { return y * power(x, y-1) },
		db:    func(x, y float64) float64 { return power(x, y) * portable.Log(x) },
	}
	return combine(results.Float, e.Range(), op, c.number(e.Args[0]), c.number(e.Args[1]))
}

// extreme is max for sign 1 and min for sign -1: over a group if it has one
// argument, and within each row if it has more.
func extreme(sign float64) func(*compiler, *hclsyntax.FunctionCallExpr) *node {
	op := operator{
		value: func(a, b float64) float64 { return sign * math.Max(sign*a, sign*b) },
		da:    func(a, b float64) float64 { return indicator(sign*a >= sign*b) },
		db:    func(a, b float64) float64 { return indicator(sign*a < sign*b) },
	}
	return func(c *compiler, e *hclsyntax.FunctionCallExpr) *node {
		n := c.number(e.Args[0])
		if len(e.Args) == 1 {
			return c.picked(e, n, func(v vector, row, best int) bool { return sign*v.Numbers[row] > sign*v.Numbers[best] })
		}
		for _, next := range each(e.Args[1:], c.number) {
			n = combine(numberType(true, n, next), e.Range(), op, n, next)
		}
		return n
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
			if choices = append(choices, literal(v, list.at)); choices[len(choices)-1].eval == nil {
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
		for _, choice := range f.evalAll(choices) {
			for i := range out {
				if a, b := v.At(i), choice.At(i); a.Text == b.Text && equal(a.Number, b.Number) {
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
			if out[row], err = call(func(k int) results.Cell { return args[k].At(row) }); err != nil {
				f.fail(n.at, remedy, "format: %v", err)
			}
		}
		return texts(out)
	}
	return n
}
