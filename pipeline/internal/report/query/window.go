package query

import (
	"math"
	"slices"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/pipeline/internal/language/eval"
)

// earlier returns, for each row, the row before it in its series, or -1. A
// series is the rows that agree in the keys and in the block's series.
func (f *frame) earlier(keys []*node) []int {
	before := make([]int, f.size)
	for _, rows := range partition(f.size, f.evalAll(slices.Concat(keys, f.series))) {
		last := -1
		for _, row := range rows {
			before[row], last = last, row
		}
	}
	return before
}

func (c *compiler) shift(e *hclsyntax.FunctionCallExpr, a *node, keys []*node) *node {
	n := derived(a.typ, e.Range(), append([]*node{a}, keys...)...)
	n.window = true
	n.eval = func(f *frame) vector { return f.eval(a).borrow(f.earlier(keys), n) }
	return n
}

func (c *compiler) previous(e *hclsyntax.FunctionCallExpr) *node {
	return c.shift(e, c.scalar(e.Args[0]), each(e.Args[1:], c.scalar))
}

// observedOrder is log|y/y′| / log(x/x′), where ′ marks the previous row.
func (c *compiler) observedOrder(e *hclsyntax.FunctionCallExpr) *node {
	keys := each(e.Args[2:], c.scalar)
	at, divide := e.Range(), eval.Operator(hclsyntax.OpDivide)
	change := func(a *node) *node {
		ratio := apply(divide, at, a, c.shift(e, a, keys))
		return apply(eval.Rules["log"], at, apply(eval.Rules["abs"], at, ratio))
	}
	dx := change(c.number(e.Args[0]))
	n := apply(divide, at, change(c.number(e.Args[1])), dx)
	slopes := n.eval
	n.eval = func(f *frame) vector {
		v := slopes(f)
		for row, slope := range v.Numbers {
			if math.IsInf(slope, 0) {
				v.Numbers[row] = math.NaN()
			}
		}
		return v
	}
	return n
}

func (c *compiler) cumulativeSum(e *hclsyntax.FunctionCallExpr) *node {
	a, keys := c.number(e.Args[0]), each(e.Args[1:], c.scalar)
	n := derived(numberType(true, a), e.Range(), append([]*node{a}, keys...)...)
	n.window = true
	n.eval = func(f *frame) vector {
		v := f.eval(a)
		sums, errors := slices.Clone(v.Numbers), v.errors()
		for row, before := range f.earlier(keys) {
			if before < 0 {
				continue
			}
			sums[row] += sums[before]
			if errors != nil {
				errors[row] = math.Sqrt(float64(errors[row]*errors[row]) + float64(errors[before]*errors[before]))
			}
		}
		out := numbers(n.typ, sums)
		if errors != nil {
			out.terms = []term{{origin{node: n}, errors}}
		}
		return out
	}
	return n
}
