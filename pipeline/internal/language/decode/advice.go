package decode

import (
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/zclconf/go-cty/cty"

	"mcexp/numerics/expr"
	"mcexp/pipeline/internal/language/eval"
)

// checkNumber gives an error outside the range, and a warning outside the
// usual values.
func (a *Attribute) checkNumber(x float64, at hcl.Range) *hcl.Diagnostic {
	if a.Range.contains(x) && a.Usual.contains(x) {
		return nil
	}
	remedy := a.Help
	if fraction := x / 100; a.Element().Kind() == reflect.Float64 && !a.isTime() && math.Abs(x) > 1 && math.Abs(x) <= 300 && a.Range.contains(fraction) && a.Usual.contains(fraction) {
		remedy = fmt.Sprintf("if you mean %s%%, write %.12g", short(x), fraction)
	}
	if a.isTime() && x > 1 && a.Range.contains(x/365) && a.Usual.contains(x/365) {
		remedy = fmt.Sprintf("times are in years; if you mean %[1]s days, write %[1]s / 365", short(x))
	}
	if !a.Range.contains(x) {
		return eval.Errorf(at, remedy, "%s must be %s, not %s", a.Name, a.Range, short(x))
	}
	d := eval.Errorf(at, remedy, "%s is %s, but is usually %s", a.Name, short(x), a.Usual)
	d.Severity = hcl.DiagWarning
	return d
}

// isTime reports whether the attribute is a time, which nobody gives in percent.
func (a *Attribute) isTime() bool { return a.Name == "maturity" || a.Name == "tenor" }

// mismatch reports a value of the wrong type.
func (d Decoder) mismatch(a *Attribute, want string, v cty.Value, at hcl.Range) *hcl.Diagnostic {
	remedy := a.Help
	s, isString := eval.AsString(v)
	_, notNumber := strconv.ParseFloat(strings.TrimSpace(s), 64)
	_, isList := eval.AsList(v)
	n, isFormula := eval.AsFormula(v)
	switch {
	case isString && want == "a block" && d.Scope.Qualify(s) != "":
		remedy = "write " + d.Scope.Qualify(s) + ", without quotes"
	case isString && (notNumber == nil || want == "a formula" || s == "true" || s == "false"):
		remedy = "write " + s + ", without quotes"
	case isList && d.Resolve != nil:
		remedy = fmt.Sprintf("to try each value, write %[1]s = sweep.%[1]s here, and sweep { %[1]s = […] } in the study", a.Name)
	case isFormula && len(expr.Names(n)) > 0 && d.Scope.Qualify(expr.Names(n)[0]) != "":
		remedy = fmt.Sprintf("in the local that it uses, write %s for %s", d.Scope.Qualify(expr.Names(n)[0]), expr.Names(n)[0])
	case want == "a string" && isFormula:
		remedy = "put it in quotes"
	}
	return eval.Errorf(at, remedy, "%s must be %s, not %s", a.Name, want, eval.Describe(v))
}
