package query

import (
	"math"
	"slices"
	"strconv"

	"mcexp/pipeline/internal/language/eval"
	"mcexp/results"
)

// vector is the value of an expression in every row.
type vector struct {
	results.Column
	terms []term
}

// term is how far each number moves, to first order, when one uncertain
// quantity moves by its standard error or its bias. Keeping the terms apart
// lets estimate - error have no error at all.
type term struct {
	origin origin
	shift  []float64
}

// origin identifies an uncertain quantity; distinct ones are independent.
type origin struct {
	column string
	node   *node // the aggregate or lookup that made it, if any
	bias   bool
}

// newTerm takes a missing size for 0.
func newTerm(o origin, sizes []float64) term {
	t := term{o, make([]float64, len(sizes))}
	for i, s := range sizes {
		if !math.IsNaN(s) {
			t.shift[i] = s
		}
	}
	return t
}

func numbers(typ results.Type, values []float64) vector {
	return vector{Column: results.Column{Field: results.Field{Type: typ}, Numbers: values}}
}

func texts(values []string) vector {
	return vector{Column: results.Column{Field: results.Field{Type: results.Text}, Texts: values}}
}

// chain adds the terms of an operand, given the derivative with respect to it.
func (v *vector) chain(operand vector, derivative func(row int) float64) {
	for _, t := range operand.terms {
		k := slices.IndexFunc(v.terms, func(u term) bool { return u.origin == t.origin })
		if k < 0 {
			k = len(v.terms)
			v.terms = append(v.terms, term{t.origin, make([]float64, len(t.shift))})
		}
		for i, s := range t.shift {
			if s == 0 {
				continue
			}
			if d := derivative(i); d != 0 {
				v.terms[k].shift[i] += float64(d * s)
			}
		}
	}
}

// errors returns the standard errors, or nil if there are none.
func (v vector) errors() []float64 {
	return v.total(false, func(sum, s float64) float64 { return math.Sqrt(float64(sum*sum) + float64(s*s)) })
}

// biases returns the sizes of the biases, or nil if there are none.
func (v vector) biases() []float64 {
	return v.total(true, func(sum, s float64) float64 { return sum + math.Abs(s) })
}

func (v vector) total(bias bool, add func(sum, s float64) float64) []float64 {
	var sums []float64
	for _, t := range v.terms {
		if t.origin.bias != bias {
			continue
		}
		if sums == nil {
			sums = make([]float64, len(t.shift))
		}
		for i, s := range t.shift {
			sums[i] = add(sums[i], s)
		}
	}
	return sums
}

// take returns the given rows; a negative row gives a missing value.
func (v vector) take(rows []int) vector {
	out := vector{Column: results.Column{Field: v.Field}}
	if v.Type == results.Text {
		out.Texts = gather(v.Texts, rows, "")
		return out
	}
	out.Numbers = gather(v.Numbers, rows, math.NaN())
	for _, t := range v.terms {
		out.terms = append(out.terms, term{t.origin, gather(t.shift, rows, 0)})
	}
	return out
}

// borrow is take for rows other than the ones at hand, whose errors are
// therefore independent of theirs.
func (v vector) borrow(rows []int, by *node) vector {
	out := v.take(rows)
	noise, bias := out.errors(), out.biases()
	out.terms = nil
	if noise != nil {
		out.terms = append(out.terms, term{origin{node: by}, noise})
	}
	if bias != nil {
		out.terms = append(out.terms, term{origin{node: by, bias: true}, bias})
	}
	return out
}

func gather[T any](values []T, rows []int, missing T) []T {
	out := make([]T, len(rows))
	for i, row := range rows {
		if row < 0 {
			out[i] = missing
		} else {
			out[i] = values[row]
		}
	}
	return out
}

func (v vector) missing(row int) bool {
	if v.Type == results.Text {
		return v.Texts[row] == ""
	}
	return math.IsNaN(v.Numbers[row])
}

// cellText writes a cell as it would be typed, less the rounding noise of arithmetic.
func cellText(c *results.Column, row int) string {
	if c.Type == results.Text {
		return c.Texts[row]
	}
	switch x := c.Numbers[row]; {
	case math.IsNaN(x):
		return ""
	case c.Type == results.Bool:
		return strconv.FormatBool(x != 0)
	default:
		return strconv.FormatFloat(eval.AsTyped(x, c.Epsilon)+0, 'g', significant, 64)
	}
}

// significant is the number of digits in which two keys must agree to be the
// same, so that 0.1 + 0.2 matches 0.3.
const significant = 12

func indicator(b bool) float64 {
	if b {
		return 1
	}
	return 0
}
