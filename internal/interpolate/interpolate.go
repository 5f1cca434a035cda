// Package interpolate writes a curve or a surface through given values as an
// expression tree. The tree looks up one cell, so its size and its cost do not
// depend on the number of knots, and it has derivatives like any other.
package interpolate

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"mcexp/numerics/expr"
)

// Method is what a curve does between knots. Beyond the ends it is flat.
type Method string

// The methods.
const (
	Steps         Method = "steps" // each value holds from its knot up to the next
	Linear        Method = "linear"
	MonotoneCubic Method = "monotone_cubic"
)

// Methods lists them.
var Methods = []Method{Steps, Linear, MonotoneCubic}

// axis is the place of a variable among knots: its interval, the share u of that
// which lies below it, and the interval's width.
type axis struct {
	method          Method
	index, u, width *expr.Node
}

func newAxis(x *expr.Node, knots []float64, m Method) (axis, error) {
	if len(knots) == 0 {
		return axis{}, errors.New("there are no knots")
	}
	for i := 1; i < len(knots); i++ {
		if !(knots[i] > knots[i-1]) {
			return axis{}, fmt.Errorf("the knots must rise, but %g follows %g", knots[i], knots[i-1])
		}
	}
	if m == Steps || len(knots) == 1 {
		// A grid point that is a knot up to rounding belongs to the step that starts there.
		early := make([]float64, len(knots))
		for i, k := range knots {
			early[i] = math.FMA(-1e-12, math.Abs(k), k)
		}
		return axis{method: Steps, index: expr.Interval(early, true, x)}, nil
	}
	widths := make([]float64, len(knots)-1)
	for i := range widths {
		widths[i] = knots[i+1] - knots[i]
	}
	// All knots are in the table, so that a time grid finds them there.
	a := axis{method: m, index: expr.Min(expr.Interval(knots, false, x), expr.Const(float64(len(widths)-1)))}
	a.width = expr.Entry(widths, a.index)
	// In this order of operands, the derivative on a knot is that to its right.
	a.u = expr.Keep(expr.Min(expr.One, expr.Max(expr.Zero, expr.Div(expr.Keep(expr.Sub(x, expr.Entry(knots, a.index))), a.width))))
	return a, nil
}

// between interpolates along the axis. Value and slope give those at the
// interval's start, 0, and at its end, 1. The cubic is Hermite's.
func (a axis) between(value, slope func(end float64) *expr.Node) *expr.Node {
	if a.method == Steps {
		return value(0)
	}
	rise := expr.Keep(expr.Sub(value(1), value(0)))
	if a.method == MonotoneCubic {
		start, end := expr.Sub(expr.Mul(a.width, slope(0)), rise), expr.Sub(expr.Mul(a.width, slope(1)), rise)
		rest := expr.Keep(expr.Not(a.u))
		rise = expr.Keep(expr.Add(rise, expr.Mul(rest, expr.Keep(expr.Sub(expr.Mul(rest, expr.Keep(start)), expr.Mul(a.u, expr.Keep(end)))))))
	}
	return expr.Keep(expr.Add(value(0), expr.Mul(a.u, rise)))
}

// slopes returns those of Fritsch and Butland (1984): a weighted harmonic mean of
// the chords on both sides, or 0 at a turn, so that no piece overshoots. An end
// takes its one chord.
func slopes(knots, values []float64) []float64 {
	out := make([]float64, len(knots))
	chord := func(i int) float64 { return (values[i+1] - values[i]) / (knots[i+1] - knots[i]) }
	for i := range out {
		switch {
		case len(knots) == 1:
		case i == 0 || i == len(knots)-1:
			out[i] = chord(min(i, len(knots)-2))
		case chord(i-1)*chord(i) > 0:
			left, right := knots[i]-knots[i-1], knots[i+1]-knots[i]
			a, b := math.FMA(2, right, left), math.FMA(2, left, right)
			out[i] = (a + b) / (a/chord(i-1) + b/chord(i))
		}
	}
	return out
}

// at returns the reader of a table at an interval's start, 0, or its end, 1.
func at(table []float64, index *expr.Node) func(end float64) *expr.Node {
	return func(end float64) *expr.Node { return expr.Entry(table, expr.Add(index, expr.Const(end))) }
}

// Curve returns the curve through the values at the knots.
func Curve(x *expr.Node, knots, values []float64, m Method) (*expr.Node, error) {
	if len(values) != len(knots) {
		return nil, fmt.Errorf("there are %d knots and %d values", len(knots), len(values))
	}
	a, err := newAxis(x, knots, m)
	if err != nil {
		return nil, err
	}
	return a.between(at(values, a.index), at(slopes(knots, values), a.index)), nil
}

// Surface returns the tensor product of two curves through values[i][j] at
// (xs[i], ys[j]). The cubic one has no twist at the knots, and is monotone along
// the lines of the grid.
func Surface(x, y *expr.Node, xs, ys []float64, values [][]float64, m Method) (*expr.Node, error) {
	if len(values) != len(xs) || slices.ContainsFunc(values, func(row []float64) bool { return len(row) != len(ys) }) {
		return nil, fmt.Errorf("the values are not %d lists of %d", len(xs), len(ys))
	}
	across, err := newAxis(x, xs, m)
	if err != nil {
		return nil, err
	}
	along, err := newAxis(y, ys, m)
	if err != nil {
		return nil, err
	}
	flat := slices.Concat(values...)
	var inY []float64
	inX := make([]float64, len(flat))
	for _, row := range values {
		inY = append(inY, slopes(ys, row)...)
	}
	for j := range ys {
		column := make([]float64, len(xs))
		for i := range xs {
			column[i] = values[i][j]
		}
		for i, s := range slopes(xs, column) {
			inX[i*len(ys)+j] = s
		}
	}
	corner := func(end float64) *expr.Node {
		return expr.Keep(expr.Add(along.index, expr.Scale(float64(len(ys)), expr.Add(across.index, expr.Const(end)))))
	}
	level := func(float64) *expr.Node { return expr.Zero }
	return across.between(
		func(end float64) *expr.Node { return along.between(at(flat, corner(end)), at(inY, corner(end))) },
		func(end float64) *expr.Node { return along.between(at(inX, corner(end)), level) },
	), nil
}

// Grid arranges rows of (x, y, value), in any order, as Surface takes them.
func Grid(x, y, value []float64) (xs, ys []float64, values [][]float64, err error) {
	if len(x) != len(value) || len(y) != len(value) {
		return nil, nil, nil, fmt.Errorf("the three columns have %d, %d and %d rows", len(x), len(y), len(value))
	}
	xs, ys = slices.Compact(slices.Sorted(slices.Values(x))), slices.Compact(slices.Sorted(slices.Values(y)))
	if len(xs)*len(ys) > 2*len(value)+16 {
		return nil, nil, nil, fmt.Errorf("%d rows cannot fill a grid of %d by %d knots", len(value), len(xs), len(ys))
	}
	for range xs {
		values = append(values, slices.Repeat([]float64{math.NaN()}, len(ys)))
	}
	for row, v := range value {
		i, _ := slices.BinarySearch(xs, x[row])
		j, _ := slices.BinarySearch(ys, y[row])
		if !math.IsNaN(values[i][j]) {
			return nil, nil, nil, fmt.Errorf("two rows are at (%g, %g)", x[row], y[row])
		}
		values[i][j] = v
	}
	for i, row := range values {
		if j := slices.IndexFunc(row, math.IsNaN); j >= 0 {
			return nil, nil, nil, fmt.Errorf("no row is at (%g, %g)", xs[i], ys[j])
		}
	}
	return xs, ys, values, nil
}
