package spec

import (
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// Number is a real number in a block, under its attribute's name. The entries
// of a longer list are counted from 1, as in spot2.
type Number struct {
	Name  string
	Value float64
}

// Numbers lists the real numbers of a block, and of the blocks that it holds.
func Numbers[Block any](b Block) []Number {
	var numbers []Number
	visit(reflect.ValueOf(&b).Elem(), reflect.StructField{}, "", func(name string, _ reflect.StructField, x float64) float64 {
		numbers = append(numbers, Number{name, x})
		return x
	})
	return numbers
}

// Moved returns a copy of a block with one of its Numbers moved. A block without
// that number comes back as it is.
func Moved[Block any](b Block, name string, by float64) (Block, error) {
	var err error
	found := 0
	visit(reflect.ValueOf(&b).Elem(), reflect.StructField{}, "", func(at string, f reflect.StructField, x float64) float64 {
		if at != name {
			return x
		}
		found++
		if interval := f.Tag.Get("range"); !within(x+by, interval) {
			err = Errorf("", "a bump takes %s to %g, outside %s", name, x+by, interval).Fix("set a smaller bump, or move %s away from the end of its range", name)
		}
		return x + by
	})
	if found > 1 {
		err = Errorf("", "%d numbers are named %s", found, name).Fix("sweep the one that is meant: all points use the same random numbers")
	}
	return b, err
}

// within reports whether x lies in the interval of a range tag.
func within(x float64, interval string) bool {
	if interval == "" {
		return true
	}
	first, second, _ := strings.Cut(interval[1:len(interval)-1], ",")
	low, _ := strconv.ParseFloat(first, 64) // the decoder has checked the tag
	high, _ := strconv.ParseFloat(second, 64)
	return (x > low || x == low && interval[0] == '[') && (x < high || x == high && strings.HasSuffix(interval, "]"))
}

// visit replaces each number under v by f of it. What v points to is copied
// first, since blocks are shared.
func visit(v reflect.Value, field reflect.StructField, name string, f func(string, reflect.StructField, float64) float64) {
	switch kind := v.Kind(); {
	case kind == reflect.Float64 && name != "":
		v.SetFloat(f(name, field, v.Float()))
	case kind == reflect.Struct:
		for i := range v.NumField() {
			if inner := v.Type().Field(i); inner.IsExported() {
				attr, _, _ := strings.Cut(inner.Tag.Get("attr"), ",")
				visit(v.Field(i), inner, attr, f)
			}
		}
	case kind == reflect.Slice && v.Len() > 0:
		v.Set(reflect.AppendSlice(reflect.MakeSlice(v.Type(), 0, v.Len()), v))
		for i := range v.Len() {
			entry := name
			if v.Len() > 1 && name != "" {
				entry += strconv.Itoa(i + 1)
			}
			visit(v.Index(i), field, entry, f)
		}
	case slices.Contains([]reflect.Kind{reflect.Pointer, reflect.Interface}, kind) && !v.IsNil():
		held := reflect.New(v.Elem().Type())
		held.Elem().Set(v.Elem())
		visit(held.Elem(), field, name, f)
		if kind == reflect.Interface {
			held = held.Elem()
		}
		v.Set(held)
	}
}
