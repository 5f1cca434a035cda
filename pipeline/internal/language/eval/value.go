package eval

import (
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"

	"github.com/hashicorp/hcl/v2/hclwrite"
	"github.com/zclconf/go-cty/cty"

	"mcexp/numerics/expr"
)

// Reference is a value that names a block, such as scheme.euler.
type Reference struct{ Family, Name string }

func (r Reference) String() string { return r.Family + "." + r.Name }

// IsTable reports whether the block is one that has columns.
func (r Reference) IsTable() bool {
	return r.Family == "study" || r.Family == "data" || r.Family == "table"
}

var (
	referenceType = cty.Capsule("block", reflect.TypeFor[Reference]())
	formulaType   = cty.Capsule("formula", reflect.TypeFor[expr.Node]())
)

// Value returns the reference as a value.
func (r Reference) Value() cty.Value { return cty.CapsuleVal(referenceType, &r) }

func is(v cty.Value, t cty.Type) bool { return !v.IsNull() && v.Type().Equals(t) }

// AsReference returns the block that v names, if it names one.
func AsReference(v cty.Value) (Reference, bool) {
	if !is(v, referenceType) {
		return Reference{}, false
	}
	r, ok := v.EncapsulatedValue().(*Reference)
	return *r, ok
}

// AsNumber returns v if it is a number.
func AsNumber(v cty.Value) (float64, bool) {
	if !is(v, cty.Number) {
		return 0, false
	}
	x, _ := v.AsBigFloat().Float64()
	return x, true
}

// AsWhole returns v if it is a whole number of at most 2⁵³, give or take the
// rounding in a product such as 1.1 * 1e6.
func AsWhole(v cty.Value) (int64, bool) {
	x, ok := AsNumber(v)
	n := math.Round(x)
	return int64(n), ok && math.Abs(n) <= 1<<53 && math.Abs(x-n) <= 1e-15*math.Abs(n)
}

// AsString returns v if it is a string.
func AsString(v cty.Value) (string, bool) {
	if !is(v, cty.String) {
		return "", false
	}
	return v.AsString(), true
}

// AsBool returns v if it is true or false.
func AsBool(v cty.Value) (truth, ok bool) {
	ok = is(v, cty.Bool)
	return ok && v.True(), ok
}

// AsList returns the elements of v if it is a list.
func AsList(v cty.Value) ([]cty.Value, bool) {
	if c, ok := asCopies(v); ok {
		return c.list(), true
	}
	if v.IsNull() || !v.Type().IsTupleType() && !v.Type().IsListType() {
		return nil, false
	}
	return v.AsValueSlice(), true
}

// AsObject returns the attributes of v if it is an object.
func AsObject(v cty.Value) (map[string]cty.Value, bool) {
	if v.IsNull() || !v.Type().IsObjectType() {
		return nil, false
	}
	return v.AsValueMap(), true
}

// AsFormula returns a formula, a number or a truth value (1 or 0) as a tree.
func AsFormula(v cty.Value) (*expr.Node, bool) {
	if x, ok := AsNumber(v); ok {
		return expr.Const(x), true
	}
	if truth, ok := AsBool(v); truth {
		return expr.One, true
	} else if ok {
		return expr.Zero, true
	}
	if !is(v, formulaType) {
		return nil, false
	}
	n, ok := v.EncapsulatedValue().(*expr.Node)
	return n, ok
}

// fromFormula returns a tree as a value, and a constant as a number.
func fromFormula(n *expr.Node) (cty.Value, error) {
	x, constant := n.Value()
	switch {
	case !constant:
		return cty.CapsuleVal(formulaType, n), nil
	case math.IsNaN(x):
		return cty.NilVal, fmt.Errorf("the result is not a number")
	case math.IsInf(x, 0):
		return cty.NilVal, fmt.Errorf("the result is infinite")
	}
	return cty.NumberFloatVal(x), nil
}

// Number writes x with the fewest digits that read back as x.
func Number(x float64) string {
	if size := math.Abs(x); size == 0 || size >= 1e-4 && size < 1e16 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// Text writes v as a file would.
func Text(v cty.Value) string {
	if x, ok := AsNumber(v); ok {
		return Number(x)
	}
	if r, ok := AsReference(v); ok {
		return r.String()
	}
	var parts []string
	if list, ok := AsList(v); ok {
		for _, e := range list {
			parts = append(parts, Text(e))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	}
	if object, ok := AsObject(v); ok {
		for _, name := range sortedKeys(object) {
			parts = append(parts, name+" = "+Text(object[name]))
		}
		return "{" + strings.Join(parts, ", ") + "}"
	}
	if is(v, formulaType) {
		return Describe(v)
	}
	return string(hclwrite.TokensForValue(v).Bytes())
}

// Describe says what v is, for a message.
func Describe(v cty.Value) string {
	if list, ok := AsList(v); ok {
		return fmt.Sprintf("a list of %d", len(list))
	}
	switch {
	case v.IsNull():
		return "null"
	case v.Type().IsObjectType():
		return "an object"
	case is(v, cty.String):
		return fmt.Sprintf("the string %.40q", v.AsString())
	case is(v, formulaType):
		n, _ := AsFormula(v)
		return "a formula in " + strings.Join(expr.Names(n), ", ")
	}
	return Text(v)
}
