package eval

import (
	"math"
	"strconv"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/zclconf/go-cty/cty"
)

// Label writes v for a reader: a string without quotes, a block by its name.
func Label(v cty.Value) string {
	if s, ok := AsString(v); ok {
		return s
	}
	if r, ok := AsReference(v); ok {
		return r.Name
	}
	return Text(v)
}

// AsText returns v as it appears within a string. Null and a formula cannot.
func AsText(v cty.Value) (string, bool) {
	if x, ok := AsNumber(v); ok {
		return Decimal(x), true
	}
	return Label(v), !v.IsNull() && !is(v, formulaType)
}

// Decimal writes x as it appears within a string: without an exponent, as in
// HCL, and less the rounding that makes 0.1 + 0.2 differ from 0.3.
func Decimal(x float64) string {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64)
	if x != math.Floor(x) && math.Abs(short-x) <= 1e-15*math.Abs(x) {
		x = short
	}
	return strconv.FormatFloat(x+0, 'f', -1, 64)
}

// AsTyped returns a number of a column with less than double precision as the
// short decimal that rounds to it, if there is one: 0.3 for 0.30000001192.
func AsTyped(x, epsilon float64) float64 {
	if epsilon == 0 {
		return x
	}
	digits := int(-math.Log10(epsilon)) // every decimal this short survives the rounding
	short, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	if _, exponent := math.Frexp(x); math.Abs(short-x) <= math.Ldexp(epsilon, exponent-2) {
		return short // within half a unit in the last place
	}
	return x
}

func template(parts []cty.Value, at hcl.Range) (cty.Value, *hcl.Diagnostic) {
	var b strings.Builder
	for _, part := range parts {
		text, ok := AsText(part)
		switch {
		case part.IsNull():
			return part, NullInText(at)
		case !ok:
			return part, Errorf(at, "use var. or local. before a name, or write $${ for a literal ${", "a string cannot hold %s", Describe(part))
		}
		b.WriteString(text)
		if b.Len() > MaxText {
			return part, Errorf(at, "shorten it", "the string is longer than %d bytes", MaxText)
		}
	}
	return cty.StringVal(b.String()), nil
}

// NullInText is the error about null within a string or as a key.
func NullInText(at hcl.Range) *hcl.Diagnostic {
	return Errorf(at, `say what stands for it, as in x == null ? "none" : x`, "a string or a key cannot hold null")
}
