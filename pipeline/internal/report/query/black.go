package query

import (
	"math"
	"slices"

	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"mcexp/internal/black"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/results"
)

// ofOption compiles Black's formula or its inverse. Errors go through the rule's
// derivatives, and the result is missing where an argument is.
func ofOption(rule eval.OptionRule) callCompiler {
	return func(c *compiler, e *hclsyntax.FunctionCallExpr) *node {
		args, right := each(e.Args[:eval.OptionNumbers], c.number), literal(cty.StringVal("call"), e.Range())
		if len(e.Args) > eval.OptionNumbers {
			right = c.scalar(e.Args[eval.OptionNumbers])
		}
		if !right.invalid && right.typ != results.Text {
			return c.fail(right.at, `write "call" or "put"`, "%s is no text, so it names no right", c.text(right.at))
		}
		n := derived(results.Float, e.Range(), append(slices.Clone(args), right)...)
		n.eval = func(f *frame) vector {
			operands, rights := f.evalAll(args), f.eval(right)
			out, slopes := numbers(results.Float, slices.Repeat([]float64{math.NaN()}, f.size)), make([]black.Slopes, f.size)
			x := make([]float64, len(args))
			for row := range f.size {
				for k, v := range operands {
					x[k] = v.Numbers[row]
				}
				if slices.ContainsFunc(x, math.IsNaN) || rights.missing(row) {
					continue
				}
				var err error
				if out.Numbers[row], slopes[row], err = rule.Apply(x, rights.Texts[row]); err != nil {
					f.fail(e.Range(), "check the arguments, "+e.Name+"("+functions[e.Name].usage+
						"); to skip a row, leave it out with where, or pass null, as in estimate > 0 ? estimate : null", "%s: %v", e.Name, err)
				}
			}
			for k, v := range operands {
				out.chain(v, func(row int) float64 { return slopes[row][k] })
			}
			return out
		}
		return n
	}
}
