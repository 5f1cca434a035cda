package eval

import (
	"errors"
	"math"
	"math/big"
	"strconv"

	"github.com/zclconf/go-cty/cty"

	"mcexp/numerics/portable"
)

// Ranges are worked out in decimal, so that they hold 0.3 and not
// 0.30000000000000004, and a finer grid finds a coarser one in the cache.
var rangeFunctions = []Function{
	{"range", "start?, stop, step?", "The numbers from start (0) in steps of step (1), up to but without stop.", "range(0.1, 0.5, 0.1)", "[0.1, 0.2, 0.3, 0.4]", stepped},
	{"linspace", "first, last, count", "Numbers at equal distances, with both ends.", "linspace(90, 120, 4)", "[90, 100, 110, 120]", spaced(linear)},
	{"geomspace", "first, last, count", "Numbers in equal ratios, with both ends, which have one sign.", "geomspace(4, 64, 5)", "[4, 8, 16, 32, 64]", spaced(geometric)},
}

// decimal returns the shortest decimal that rounds to x, or x to that many
// digits after the first if digits is not negative.
func decimal(x float64, digits int) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', digits, 64))
	return r
}

func nearest(r *big.Rat) cty.Value {
	x, _ := r.Float64()
	return cty.NumberFloatVal(x)
}

func progression(start, step *big.Rat, count int) []cty.Value {
	// Over one denominator the sums need no reducing, and if the integers are
	// exact as floats then one division rounds correctly.
	denominator := new(big.Int).Mul(start.Denom(), step.Denom())
	numerator := new(big.Int).Mul(start.Num(), step.Denom())
	increment := new(big.Int).Mul(step.Num(), start.Denom())
	list := make([]cty.Value, count)
	for i := range list {
		if max(numerator.BitLen(), denominator.BitLen()) <= 53 {
			list[i] = cty.NumberFloatVal(float64(numerator.Int64()) / float64(denominator.Int64()))
		} else {
			list[i] = nearest(new(big.Rat).SetFrac(numerator, denominator))
		}
		numerator.Add(numerator, increment)
	}
	return list
}

func stepped(args []cty.Value) (cty.Value, error) {
	x, err := convert(args, AsNumber, "a number")
	if err != nil {
		return cty.NilVal, err
	}
	if len(x) == 1 {
		x = []float64{0, x[0]}
	}
	x = append(x, 1)
	if x[2] == 0 || x[1] != x[0] && x[1] > x[0] != (x[2] > 0) {
		return cty.NilVal, errors.New("the step does not lead from start to stop")
	}
	start, stop, step := decimal(x[0], -1), decimal(x[1], -1), decimal(x[2], -1)
	count, _ := stop.Quo(stop.Sub(stop, start), step).Float64()
	count = math.Ceil(count)
	if err := checkLength(count); err != nil {
		return cty.NilVal, err
	}
	return cty.TupleVal(progression(start, step, int(count))), nil
}

func spaced(fill func(first, last float64, count int) ([]cty.Value, error)) func([]cty.Value) (cty.Value, error) {
	return func(args []cty.Value) (cty.Value, error) {
		x, err := convert(args, AsNumber, "a number")
		if err != nil {
			return cty.NilVal, err
		}
		if err := checkLength(x[2]); err != nil {
			return cty.NilVal, err
		}
		count, whole := AsWhole(args[2])
		switch {
		case !whole || count < 1:
			return cty.NilVal, errors.New("the count must be a whole number, at least 1")
		case count == 1:
			return cty.TupleVal(args[:1]), nil
		}
		list, err := fill(x[0], x[1], int(count))
		return cty.TupleVal(list), err
	}
}

func linear(first, last float64, count int) ([]cty.Value, error) {
	start, step := decimal(first, -1), decimal(last, -1)
	step.Quo(step.Sub(step, start), big.NewRat(int64(count-1), 1))
	return progression(start, step, count), nil
}

func geometric(first, last float64, count int) ([]cty.Value, error) {
	span := last / first
	if !(span >= 1e-300 && span <= 1e300) {
		return nil, errors.New("the ends must have one sign, and a ratio within 1e±300")
	}
	list := make([]cty.Value, count)
	for i := range list {
		// A short decimal, or the inverse of one, is taken to be the exact ratio.
		ratio := portable.Pow(span, float64(i)/float64(count-1))
		exact := decimal(max(ratio, 1/ratio), 12)
		if ratio < 1 {
			exact.Inv(exact)
		}
		list[i] = nearest(exact.Mul(exact, decimal(first, -1)))
	}
	list[count-1] = cty.NumberFloatVal(last)
	return list, nil
}
