package eval

import (
	"fmt"
	"strconv"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"mcexp/numerics/expr"
)

func (ev *evaluator) traverse(v cty.Value, steps hcl.Traversal) (cty.Value, *hcl.Diagnostic) {
	for _, step := range steps {
		var d *hcl.Diagnostic
		switch step := step.(type) {
		case hcl.TraverseAttr:
			v, d = ev.member(v, step.Name, step.SrcRange)
		case hcl.TraverseIndex:
			v, d = ev.index(v, step.Key, step.SrcRange)
		}
		if d != nil {
			return v, d
		}
	}
	return v, nil
}

// member is attribute, and also reads a copy of a block or a column of a table.
func (ev *evaluator) member(v cty.Value, name string, at hcl.Range) (cty.Value, *hcl.Diagnostic) {
	if c, ok := asCopies(v); ok {
		return c.Find(cty.StringVal(name), at)
	}
	if r, ok := AsReference(v); ok && r.IsTable() {
		return ev.scope.Column(r, name, at)
	}
	return attribute(v, name, at)
}

func attribute(v cty.Value, name string, at hcl.Range) (cty.Value, *hcl.Diagnostic) {
	if r, ok := AsReference(v); ok {
		return v, Errorf(at, fmt.Sprintf("put the value in a locals block, and write local.%s in both places", name), "the attributes of %s cannot be read", r)
	}
	if v.IsNull() || !v.Type().IsObjectType() {
		return v, Errorf(at, "remove ."+name, "%s has no attributes", Describe(v))
	}
	if !v.Type().HasAttribute(name) {
		return v, Errorf(at, Suggest(name, sortedKeys(objectNames(v))), "unknown name %s", name)
	}
	return v.GetAttr(name), nil
}

func (ev *evaluator) index(v, key cty.Value, at hcl.Range) (cty.Value, *hcl.Diagnostic) {
	if c, ok := asCopies(v); ok {
		return c.Find(key, at)
	}
	if r, ok := AsReference(v); ok && r.IsTable() && is(key, cty.String) {
		return ev.scope.Column(r, key.AsString(), at)
	}
	if name, ok := keyOf(objectNames(v), key); ok {
		return attribute(v, name, at)
	}
	i, whole := AsWhole(key)
	if n, ok := AsFormula(v); ok && isKey(key) && n.Op() == expr.OpVar {
		return cty.CapsuleVal(formulaType, expr.Var(CopyName(n.Name(), key))), nil // S[2] is S2
	}
	if element, ok := ev.stepElement(v, key); ok {
		return element, nil
	}
	if v.IsNull() || !v.Type().IsTupleType() && !v.Type().IsListType() {
		return v, Errorf(at, "index a list by a number, or an object by one of its keys", "%s has no element %s", Describe(v), Describe(key))
	}
	if !whole || i < 0 || i >= int64(v.LengthInt()) {
		return v, Errorf(at, "use a whole number below the length; the first element is 0", "%s has no element %s", Describe(v), Describe(key))
	}
	return v.Index(cty.NumberIntVal(i)), nil
}

// keyOf returns the name that a value stands for among those of an object. A
// number finds the name that equals it, however that is written.
func keyOf(names map[string]cty.Type, key cty.Value) (string, bool) {
	name, ok := AsText(key)
	if _, found := names[name]; found || !ok || len(names) == 0 {
		return name, found
	}
	if x, isNumber := AsNumber(key); isNumber {
		for _, other := range sortedKeys(names) {
			if y, err := strconv.ParseFloat(other, 64); err == nil && Rounding.Equal(x, y) {
				return other, true
			}
		}
	}
	return name, true
}

func (ev *evaluator) object(e *hclsyntax.ObjectConsExpr) (cty.Value, *hcl.Diagnostic) {
	object := fields{}
	for _, item := range e.Items {
		key := item.KeyExpr
		if k, ok := key.(*hclsyntax.ObjectConsKeyExpr); ok {
			key = k.Wrapped
			if word := hcl.ExprAsKeyword(k); word != "" && !k.ForceNonLiteral {
				key = &hclsyntax.LiteralValueExpr{Val: cty.StringVal(word), SrcRange: k.Range()}
			}
		}
		if d := ev.put(object, key, item.ValueExpr, false); d != nil {
			return cty.NilVal, d
		}
	}
	return object.value(false), nil
}

// fields holds the values that have been given to each key of an object.
type fields map[string][]cty.Value

// value returns the object. If it is grouped, each key has a list of its values.
func (f fields) value(grouped bool) cty.Value {
	object := make(map[string]cty.Value, len(f))
	for name, values := range f {
		object[name] = values[0]
		if grouped {
			object[name] = cty.TupleVal(values)
		}
	}
	return cty.ObjectVal(object)
}

func (ev *evaluator) put(object fields, key, value hclsyntax.Expression, grouped bool) *hcl.Diagnostic {
	pair, d := ev.values(key, value)
	if d != nil {
		return d
	}
	name, d := template(pair[:1], key.Range())
	if d != nil {
		return d
	}
	if _, twice := object[name.AsString()]; twice && !grouped {
		return Errorf(key.Range(), "give each key once; in a for expression, ... after the value groups those of one key", "the key %s is repeated", Text(name))
	}
	object[name.AsString()] = append(object[name.AsString()], pair[1])
	return ev.spend(size(name, 0), key)
}

func (ev *evaluator) loop(e *hclsyntax.ForExpr) (cty.Value, *hcl.Diagnostic) {
	over, d := ev.value(e.CollExpr)
	if d != nil {
		return over, d
	}
	items, ok := Entries(over)
	if !ok {
		return over, Errorf(e.CollExpr.Range(), "give a list, such as range(5)", "for cannot loop over %s", Describe(over))
	}
	outer := len(ev.bound)
	defer func() { ev.bound = ev.bound[:outer] }()
	var list []cty.Value
	object := fields{}
	for _, item := range items {
		ev.bound = append(ev.bound[:outer], binding{e.KeyVar, item.Key}, binding{e.ValVar, item.Value})
		keep, d := ev.keeps(e.CondExpr)
		switch {
		case !keep:
		case e.KeyExpr != nil:
			d = ev.put(object, e.KeyExpr, e.ValExpr, e.Group)
		default:
			var value cty.Value
			value, d = ev.value(e.ValExpr)
			list = append(list, value)
		}
		if d != nil {
			return cty.NilVal, d
		}
	}
	if e.KeyExpr != nil {
		return object.value(e.Group), nil
	}
	return cty.TupleVal(list), nil
}

// keeps evaluates the if clause of a for expression, which may be nil.
func (ev *evaluator) keeps(condition hclsyntax.Expression) (bool, *hcl.Diagnostic) {
	if condition == nil {
		return true, nil
	}
	v, d := ev.value(condition)
	if d != nil {
		return false, d
	}
	keep, ok := AsBool(v)
	if !ok {
		return false, Errorf(condition.Range(), "write a comparison of numbers or strings", "true or false is needed here, not %s", Describe(v))
	}
	return keep, nil
}
