package query

import (
	"math"
	"slices"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/reports/check"
	"mcexp/results"
)

// aggregate returns a node with one value a group; the caller sets its reduce.
func (c *compiler) aggregate(typ results.Type, e *hclsyntax.FunctionCallExpr, args ...*node) *node {
	for i, a := range args {
		args[i] = c.perRow(a, "another aggregate")
	}
	n := derived(typ, e.Range(), args...)
	n.grouped, n.window = true, false
	return n
}

// sample holds the numbers of one group that are not missing.
type sample struct {
	x    []float64
	own  float64 // Σ of the rows' squared standard errors
	bias float64 // Σ of the rows' biases
}

// estimate is the value of an aggregate in one group.
type estimate struct{ value, stdError, bias float64 }

func statistic(of func(sample) estimate) function {
	return function{"x", 1, 1, func(c *compiler, e *hclsyntax.FunctionCallExpr) *node {
		return c.summarise(e, c.number(e.Args[0]), of)
	}}
}

// total is the aggregate sum, which is exact if its rows are.
func (c *compiler) total(e *hclsyntax.FunctionCallExpr, a *node) *node {
	n := c.summarise(e, a, sum)
	n.typ, n.uncertain = numberType(true, a), a.uncertain
	return n
}

func (c *compiler) summarise(e *hclsyntax.FunctionCallExpr, a *node, of func(sample) estimate) *node {
	n := c.aggregate(results.Float, e, a)
	n.uncertain = true
	n.reduce = func(f *frame, groups [][]int) vector {
		v := f.eval(a)
		errors, biases := v.errors(), v.biases()
		var s sample
		return n.estimates(groups, func(rows []int) estimate {
			s = sample{x: s.x[:0]}
			for _, row := range rows {
				if v.missing(row) {
					continue
				}
				s.x = append(s.x, v.Numbers[row])
				if errors != nil {
					s.own += float64(errors[row] * errors[row])
				}
				if biases != nil {
					s.bias += biases[row]
				}
			}
			if len(s.x) == 0 {
				return estimate{value: math.NaN()}
			}
			return of(s)
		})
	}
	return n
}

// estimates gathers the estimate of each group into the value of n.
func (n *node) estimates(groups [][]int, of func(rows []int) estimate) vector {
	out := numbers(n.typ, make([]float64, len(groups)))
	errors, biases := make([]float64, len(groups)), make([]float64, len(groups))
	for g, rows := range groups {
		e := of(rows)
		out.Numbers[g], errors[g], biases[g] = e.value, e.stdError, e.bias
	}
	if n.uncertain {
		out.terms = []term{newTerm(origin{node: n}, errors), newTerm(origin{node: n, bias: true}, biases)}
	}
	return out
}

// moments returns the mean of g(x), and the second and fourth central moments.
func moments(x []float64, g func(float64) float64) (mean, m2, m4 float64) {
	n := float64(len(x))
	for _, v := range x {
		mean += g(v)
	}
	mean /= n
	for _, v := range x {
		d := g(v) - mean
		d = float64(d * d)
		m2, m4 = m2+d, m4+float64(d*d)
	}
	return mean, m2 / n, m4 / n
}

func identity(x float64) float64 { return x }

// sum takes the rows for independent estimates of different things.
func sum(s sample) estimate {
	total := 0.0
	for _, x := range s.x {
		total += x
	}
	return estimate{total, math.Sqrt(s.own), s.bias}
}

// mean takes the rows for replicates. Its error comes from their scatter, but
// is never less than their own errors imply, since a few rows can agree by chance.
func mean(s sample) estimate {
	n := float64(len(s.x))
	m, m2, _ := moments(s.x, identity)
	return estimate{m, math.Max(math.Sqrt(m2/math.Max(n-1, 1)), math.Sqrt(s.own)/n), s.bias / n}
}

// rms has the error of the mean square, divided by 2·rms.
func rms(s sample) estimate {
	n := float64(len(s.x))
	m, m2, _ := moments(s.x, func(x float64) float64 { return float64(x * x) })
	if n == 1 {
		return estimate{math.Sqrt(m), math.Sqrt(s.own), 0}
	}
	return estimate{math.Sqrt(m), math.Sqrt(m2/(n-1)/m) / 2, 0}
}

// sd uses Var s² = (μ₄ − σ⁴(n−3)/(n−1))/n.
func sd(s sample) estimate {
	n := float64(len(s.x))
	_, m2, m4 := moments(s.x, identity)
	v := m2 * n / (n - 1)
	return estimate{math.Sqrt(v), math.Sqrt((m4-float64(v*v*(n-3)/(n-1)))/n/v) / 2, 0}
}

// quantile interpolates between order statistics. Its error is half the
// distance between the quantiles at p ± √(p(1−p)/n).
func (c *compiler) quantile(e *hclsyntax.FunctionCallExpr) *node {
	p := math.NaN()
	if arg := c.number(e.Args[1]); arg.constant != nil {
		cell, _, _ := toCell(*arg.constant)
		p = cell.Number
	}
	if !(p >= 0 && p <= 1) {
		return c.fail(e.Args[1].Range(), "write 0.5 for the median", "the probability must be a constant from 0 to 1")
	}
	return c.summarise(e, c.number(e.Args[0]), func(s sample) estimate {
		slices.Sort(s.x)
		last := len(s.x) - 1
		at := func(p float64) float64 {
			k, part := math.Modf(max(0, min(1, p)) * float64(last))
			return s.x[int(k)] + float64(part*(s.x[min(int(k)+1, last)]-s.x[int(k)]))
		}
		d := math.Sqrt(p * (1 - p) / float64(len(s.x)))
		return estimate{value: at(p), stdError: (at(p+d) - at(p-d)) / 2}
	})
}

// count gives the number of rows, or of those where its argument is true or,
// if that is not a condition, not missing.
func (c *compiler) count(e *hclsyntax.FunctionCallExpr) *node {
	n := c.aggregate(results.Int, e, each(e.Args, c.scalar)...)
	n.uncertain = false
	n.reduce = func(f *frame, groups [][]int) vector {
		args := f.evalAll(n.args)
		return n.estimates(groups, func(rows []int) (e estimate) {
			for _, row := range rows {
				e.value += indicator(len(args) == 0 || !args[0].missing(row) && (args[0].Type != results.Bool || args[0].Numbers[row] == 1))
			}
			return e
		})
	}
	return n
}

// pick is an aggregate that takes the value of one row, with its error.
func pick(better func(v vector, row, best int) bool) func(*compiler, *hclsyntax.FunctionCallExpr) *node {
	return func(c *compiler, e *hclsyntax.FunctionCallExpr) *node {
		return c.picked(e, c.scalar(e.Args[0]), better)
	}
}

func (c *compiler) picked(e *hclsyntax.FunctionCallExpr, a *node, better func(v vector, row, best int) bool) *node {
	n := c.aggregate(a.typ, e, a)
	n.reduce = func(f *frame, groups [][]int) vector {
		v, best := f.eval(a), slices.Repeat([]int{-1}, len(groups))
		for g, rows := range groups {
			for _, row := range rows {
				if !v.missing(row) && (best[g] < 0 || better(v, row, best[g])) {
					best[g] = row
				}
			}
		}
		return v.borrow(best, n)
	}
	return n
}

// order fits the slope of log|y| against log x, as a check does. Its standard
// error is scaled so that 1.96 of them make the 95% interval.
func (c *compiler) order(e *hclsyntax.FunctionCallExpr) *node {
	n := c.aggregate(results.Float, e, each(e.Args, c.number)...)
	n.uncertain = true
	n.reduce = func(f *frame, groups [][]int) vector {
		x, y := f.eval(n.args[0]), f.eval(n.args[1])
		errors := make([]float64, f.size)
		copy(errors, y.errors())
		return n.estimates(groups, func(rows []int) estimate {
			points := make([]check.Point, len(rows))
			for i, row := range rows {
				points[i] = check.Point{X: x.Numbers[row], Y: y.Numbers[row], StdError: errors[row]}
			}
			fit := check.FitOrder(points)
			return estimate{value: fit.Order, stdError: fit.Margin / check.Z95}
		})
	}
	return n
}
