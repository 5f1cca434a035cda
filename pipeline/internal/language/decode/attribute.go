package decode

import (
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"mcexp/internal/spec"
	"mcexp/internal/stepwise"
	"mcexp/pipeline/internal/language/eval"
)

// attribute sets a field from the block or from its default, and reports
// whether the block gave a value. To give null is to give none.
func (d Decoder) attribute(b *hclsyntax.Block, a *Attribute, field reflect.Value) (bool, hcl.Diagnostics) {
	if given := b.Body.Attributes[a.Name]; given != nil {
		if a.Type == expressionType {
			field.Set(reflect.ValueOf(given.Expr))
			return true, nil
		}
		evaluate := eval.Value
		if a.Element() == formulaType || a.Type == assignsType {
			evaluate = eval.Symbolic
		}
		if a.Kind == stepwise.Kind {
			evaluate = eval.OfStep
		}
		v, wrong := evaluate(given.Expr, d.Scope)
		if wrong != nil {
			if name, ok := wrong.Extra.(eval.BareName); ok {
				a.adviseOnWord(wrong, string(name))
			}
			return true, hcl.Diagnostics{wrong}
		}
		if !v.IsNull() {
			return true, d.set(a, field, v, given.Expr)
		}
	}
	if a.Default == "" || a.Type == expressionType {
		return false, nil
	}
	return false, d.set(a, field, a.fallback(), hcl.StaticExpr(cty.NilVal, b.DefRange()))
}

func (a *Attribute) adviseOnWord(d *hcl.Diagnostic, word string) {
	switch kind := a.Element().Kind(); {
	case kind == reflect.String:
		d.Detail = fmt.Sprintf("write %q, in quotes", word)
	case kind == reflect.Bool:
		d.Detail = "write true or false"
	case kind != reflect.Interface:
		d.Detail = fmt.Sprintf("write a finite number, or declare a variable and write var.%s", word)
	}
}

// fallback returns the value of the default tag.
func (a *Attribute) fallback() cty.Value {
	switch a.Element().Kind() {
	case reflect.String:
		return cty.StringVal(a.Default)
	case reflect.Bool:
		return cty.BoolVal(a.Default == "true")
	case reflect.Interface:
		family, name, _ := strings.Cut(a.Default, ".")
		return eval.Reference{Family: family, Name: name}.Value()
	default:
		x, err := strconv.ParseFloat(a.Default, 64)
		if err != nil {
			panic(fmt.Sprintf("decode: malformed default %q of %s", a.Default, a.Name))
		}
		return cty.NumberFloatVal(x)
	}
}

// set stores v, the value of e, in a field or in an element of one.
func (d Decoder) set(a *Attribute, field reflect.Value, v cty.Value, e hcl.Expression) hcl.Diagnostics {
	switch t := field.Type(); {
	case t == formulaType:
	case t == assignsType:
		return d.setAssigns(a, field, v, e)
	case t == objectType:
		return d.setObject(a, field, v, e.Range())
	case t.Kind() == reflect.Pointer:
		field.Set(reflect.New(t.Elem()))
		return d.set(a, field.Elem(), v, e)
	case t.Kind() == reflect.Slice:
		return d.setList(a, field, v, e)
	case t.Kind() == reflect.Interface:
		r, ok := eval.AsReference(v)
		if !ok || d.Resolve == nil {
			return hcl.Diagnostics{d.mismatch(a, "a block", v, e.Range())}
		}
		block, diags := d.Resolve(r, t, e.Range())
		if !diags.HasErrors() {
			field.Set(block)
		}
		return diags
	}
	if wrong := d.setScalar(a, field, v, e.Range()); wrong != nil {
		return hcl.Diagnostics{wrong}
	}
	return nil
}

func (d Decoder) setList(a *Attribute, field reflect.Value, v cty.Value, e hcl.Expression) (diags hcl.Diagnostics) {
	list, ok := eval.AsList(v)
	if !ok {
		list = []cty.Value{v}
	}
	field.Set(reflect.MakeSlice(field.Type(), len(list), len(list)))
	for i, element := range list {
		at := e
		if written, ok := e.(*hclsyntax.TupleConsExpr); ok {
			at = written.Exprs[i]
		}
		diags = append(diags, d.set(a, field.Index(i), element, at)...)
		if diags.HasErrors() {
			break
		}
	}
	return diags
}

// setAssigns stores an object of formulas.
func (d Decoder) setAssigns(a *Attribute, field reflect.Value, v cty.Value, e hcl.Expression) hcl.Diagnostics {
	if !v.Type().IsObjectType() && !v.Type().IsMapType() {
		return hcl.Diagnostics{eval.Errorf(e.Range(), fmt.Sprintf("write %s = { name = formula }", a.Name), "%s must be an object of formulas", a.Name)}
	}
	values, assigns := v.AsValueMap(), []spec.Assign{}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		entry := spec.Assign{Name: name}
		if wrong := d.setScalar(a, reflect.ValueOf(&entry.Value).Elem(), values[name], e.Range()); wrong != nil {
			return hcl.Diagnostics{wrong}
		}
		assigns = append(assigns, entry)
	}
	field.Set(reflect.ValueOf(assigns))
	return nil
}

func (d Decoder) setScalar(a *Attribute, field reflect.Value, v cty.Value, at hcl.Range) *hcl.Diagnostic {
	switch {
	case field.Type() == formulaType:
		n, ok := eval.AsFormula(v)
		if !ok {
			return d.mismatch(a, "a formula", v, at)
		}
		field.Set(reflect.ValueOf(n))
		if x, constant := n.Value(); constant {
			return a.checkNumber(x, at)
		}
		if wrong := eval.CheckOutsideStep(n, at); wrong != nil && a.Kind != stepwise.Kind {
			return wrong
		}
		return eval.CheckFormula(n, at)
	case field.Kind() == reflect.Bool:
		truth, ok := eval.AsBool(v)
		if !ok {
			return d.mismatch(a, "true or false", v, at)
		}
		field.SetBool(truth)
		return nil
	case field.Kind() == reflect.String:
		s, ok := eval.AsString(v)
		if !ok {
			return d.mismatch(a, "a string", v, at)
		}
		field.SetString(s)
		if a.Choices != nil && !slices.Contains(a.Choices, s) {
			return eval.Errorf(at, eval.Suggest(s, a.Choices), "%s cannot be %q", a.Name, s)
		}
		return nil
	}
	x, ok := eval.AsNumber(v)
	if !ok {
		return d.mismatch(a, "a number", v, at)
	}
	if field.CanFloat() {
		field.SetFloat(x)
		return a.checkNumber(x, at)
	}
	n, whole := eval.AsWhole(v)
	switch {
	case !a.Range.contains(x):
	case math.Abs(x) > 1<<53 || field.OverflowInt(n):
		return eval.Errorf(at, "use a smaller number", "%s is too large at %s", a.Name, short(x))
	case !whole:
		return eval.Errorf(at, fmt.Sprintf("write %d, or use round(…)", n), "%s must be a whole number, not %s", a.Name, short(x))
	}
	field.SetInt(n)
	return a.checkNumber(x, at)
}
