package eval

import (
	"errors"
	"fmt"
	"slices"

	"github.com/zclconf/go-cty/cty"
)

var listFunctions = []Function{
	{"length", "list", "The number of elements.", "length([5, 6])", "2",
		onList(func(list, _ []cty.Value) (cty.Value, error) { return cty.NumberIntVal(int64(len(list))), nil })},
	{"concat", "list…", "The lists, end to end.", "concat([1], [2, 3])", "[1, 2, 3]", concat},
	{"flatten", "list", "The elements of a list and of the lists within it.", "flatten([[1, 2], [3]])", "[1, 2, 3]",
		onList(func(list, _ []cty.Value) (cty.Value, error) { return cty.TupleVal(flatten(list)), nil })},
	{"reverse", "list", "The list, backwards.", "reverse([1, 2])", "[2, 1]", onList(reverse)},
	{"slice", "list, start, stop", "The elements from index start, up to but without stop.", "slice([5, 6, 7], 0, 2)", "[5, 6]", onList(slice)},
	{"repeat", "value, count", "A list that holds one value count times.", "repeat(0.2, 3)", "[0.2, 0.2, 0.2]", repeat},
	{"contains", "list, value", "Whether the list holds the value.", "contains([1, 2], 2)", "true", onList(contains)},
}

// onList adapts a function whose first argument is a list.
func onList(f func(list, rest []cty.Value) (cty.Value, error)) func([]cty.Value) (cty.Value, error) {
	return func(args []cty.Value) (cty.Value, error) {
		lists, err := convert(args[:1], AsList, "a list")
		if err != nil {
			return cty.NilVal, err
		}
		return f(lists[0], args[1:])
	}
}

func concat(args []cty.Value) (cty.Value, error) {
	lists, err := convert(args, AsList, "a list")
	return cty.TupleVal(slices.Concat(lists...)), err
}

func flatten(values []cty.Value) []cty.Value {
	var flat []cty.Value
	for _, v := range values {
		if list, ok := AsList(v); ok {
			flat = append(flat, flatten(list)...)
		} else {
			flat = append(flat, v)
		}
	}
	return flat
}

func reverse(list, _ []cty.Value) (cty.Value, error) {
	slices.Reverse(list)
	return cty.TupleVal(list), nil
}

func slice(list, rest []cty.Value) (cty.Value, error) {
	ends, err := convert(rest, AsWhole, "a whole number")
	if err != nil {
		return cty.NilVal, err
	}
	if ends[0] < 0 || ends[0] > ends[1] || ends[1] > int64(len(list)) {
		return cty.NilVal, fmt.Errorf("0 ≤ start ≤ stop ≤ %d is needed", len(list))
	}
	return cty.TupleVal(list[ends[0]:ends[1]]), nil
}

func repeat(args []cty.Value) (cty.Value, error) {
	count, whole := AsWhole(args[1])
	if !whole || count < 0 {
		return cty.NilVal, errors.New("the count must be a whole number, at least 0")
	}
	if err := checkLength(float64(count)); err != nil {
		return cty.NilVal, err
	}
	return cty.TupleVal(slices.Repeat(args[:1], int(count))), nil
}

func contains(list, rest []cty.Value) (cty.Value, error) {
	return cty.BoolVal(slices.ContainsFunc(list, func(v cty.Value) bool { return same(v, rest[0]) })), nil
}
