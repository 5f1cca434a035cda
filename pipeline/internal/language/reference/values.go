package reference

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"mcexp/numerics/expr"
	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/language/lang"
	"mcexp/pipeline/internal/language/syntax"
)

// accepted says in words what an attribute can be.
func accepted(a decode.Attribute) string {
	words := a.Kind
	if words == "" {
		words = typeName(a.Type, a.Choices)
	}
	if a.Range != nil && a.Range.String() != "" {
		words += ", " + a.Range.String()
	}
	if a.Usual != nil {
		words += "; usually " + a.Usual.String()
	}
	return words
}

func typeName(t reflect.Type, choices []string) string {
	switch kind := t.Kind(); {
	case t == reflect.TypeFor[*expr.Node]():
		return "formula"
	case t == reflect.TypeFor[hcl.Expression]():
		return "expression"
	case kind == reflect.Pointer:
		return typeName(t.Elem(), choices)
	case kind == reflect.Slice && t.Elem().Kind() == reflect.Slice:
		return typeName(t.Elem().Elem(), choices) + " or list of lists"
	case kind == reflect.Slice:
		return typeName(t.Elem(), choices) + " or list"
	case kind == reflect.Interface:
		return blockName(t)
	case choices != nil:
		return `"` + strings.Join(choices, `", "`) + `"`
	case kind == reflect.String:
		return "string"
	case kind == reflect.Bool:
		return "true or false"
	case kind == reflect.Float64:
		return "number"
	}
	return "whole number"
}

func blockName(want reflect.Type) string {
	var kinds []string
	for _, f := range lang.Families() {
		if names := f.Accepting(want); len(names) == len(f.Types) && names != nil {
			kinds = append(kinds, f.Name)
		} else if names != nil {
			kinds = append(kinds, fmt.Sprintf("%s (%s)", f.Name, strings.Join(names, ", ")))
		}
	}
	return strings.Join(kinds, " or ")
}

// fallback returns the default as a file would write it, or says that there is none.
func fallback(a decode.Attribute) string {
	switch {
	case a.Required:
		return "required"
	case a.Default == "":
		return "optional"
	case a.Element().Kind() == reflect.String:
		return strconv.Quote(a.Default)
	}
	return a.Default
}

var limits = []struct {
	what string
	most int
}{
	{"Bytes in a file", syntax.MaxFileSize},
	{"Brackets, braces and strings within each other", syntax.MaxNesting},
	{"Operators in an expression", syntax.MaxOperators},
	{"Operations to evaluate an expression", eval.MaxWork},
	{"Elements in a value, with those of nested lists", eval.MaxElements},
	{"Bytes in a string", eval.MaxText},
	{"Operations in a formula", eval.MaxFormula},
	{"Locals or blocks that refer to each other in a chain", lang.MaxChain},
	{"Functions that call each other in a chain", eval.MaxCalls},
	{"Files that an experiment includes", lang.MaxIncluded},
	{"Copies that for_each makes in a file, or within one block", decode.MaxCopies},
	{"Bytes in a name", syntax.MaxName},
	{"Axes in a study", lang.MaxAxes},
	{"Points in all the studies of a file", lang.MaxPoints},
}
