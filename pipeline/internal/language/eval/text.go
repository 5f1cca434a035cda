package eval

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/zclconf/go-cty/cty"
)

var textFunctions = []Function{
	{"format", "pattern, value…", "The pattern, with the values in place of %d, %e, %f, %g and %s, as in C.", `format("%.1f%%", 12.34)`, `"12.3%"`, format},
	{"join", "separator, list", "The elements as one string.", `join(", ", [1, 2])`, `"1, 2"`, join},
}

var verb = regexp.MustCompile(`%(?:[-+ 0]?\d{0,2}(?:\.\d{1,2})?[defgs]|%)?`)

func format(args []cty.Value) (cty.Value, error) {
	patterns, err := convert(args[:1], AsString, "a string")
	if err != nil {
		return cty.NilVal, err
	}
	values := args[1:]
	out := verb.ReplaceAllStringFunc(patterns[0], func(v string) (s string) {
		switch {
		case v == "%%" || err != nil:
			return "%"
		case v == "%":
			err = errors.New("the pattern has an unknown % sequence; write %% for a per cent sign")
		case len(values) == 0:
			err = errors.New("the pattern needs more values")
		default:
			s, err = formatOne(v, values[0])
			values = values[1:]
		}
		return s
	})
	if err == nil && len(values) > 0 {
		err = errors.New("the pattern needs fewer values")
	}
	return cty.StringVal(out), err
}

func formatOne(verb string, v cty.Value) (string, error) {
	letter := verb[len(verb)-1]
	if text, ok := AsText(v); ok && letter == 's' {
		return fmt.Sprintf(verb, text), nil
	}
	if letter == 'g' && !strings.Contains(verb, ".") {
		verb = strings.TrimSuffix(verb, "g") + ".6g" // Go would write every digit
	}
	number := v
	if truth, ok := AsBool(v); ok {
		number = map[bool]cty.Value{false: cty.Zero, true: cty.NumberIntVal(1)}[truth]
	}
	if n, whole := AsWhole(number); whole && letter == 'd' {
		return fmt.Sprintf(verb, n), nil
	}
	if x, ok := AsNumber(number); ok && letter != 'd' {
		return fmt.Sprintf(verb, x), nil
	}
	return "", fmt.Errorf("%s cannot write %s", verb, Describe(v))
}

func join(args []cty.Value) (cty.Value, error) {
	separator, ok := AsString(args[0])
	list, isList := AsList(args[1])
	if !ok || !isList {
		return cty.NilVal, errors.New("a string and a list are needed")
	}
	if len(separator)*len(list) > MaxText {
		return cty.NilVal, fmt.Errorf("the string would be longer than %d bytes", MaxText)
	}
	parts, err := convert(list, AsText, "a string or a number")
	return cty.StringVal(strings.Join(parts, separator)), err
}
