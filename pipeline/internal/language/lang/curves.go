package lang

import (
	"reflect"
	"slices"
	"strconv"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/eval"
)

// takeCurves returns the formulas in t among a model's attributes that may be
// curves, and puts 0 in their place. Any other mistake is left to the decoder.
func (s *scope) takeCurves(t reflect.Type, attributes hclsyntax.Attributes) (curves []spec.Assign, diags hcl.Diagnostics) {
	zero, _ := reflect.TypeAssert[model.Model](reflect.Zero(t))
	for _, name := range model.CurveAttributes(zero) {
		a := attributes[name]
		if a == nil {
			continue
		}
		v, wrong := eval.Symbolic(a.Expr, s)
		if wrong != nil {
			if slices.ContainsFunc(a.Expr.Variables(), func(name hcl.Traversal) bool { return name.RootName() == "t" }) {
				diags = append(diags, wrong) // the decoder would only say that t is unknown
			}
			continue
		}
		values, listed := eval.AsList(v)
		if !listed {
			values = []cty.Value{v}
		}
		before, numbers := len(curves), make([]cty.Value, len(values))
		for i, value := range values {
			numbers[i] = value
			curve, ok := eval.AsFormula(value)
			if !ok || !readsOnlyTime(curve) {
				continue
			}
			entry := spec.Assign{Name: name, Value: curve}
			if len(values) > 1 {
				entry.Name += strconv.Itoa(i + 1)
			}
			curves, numbers[i] = append(curves, entry), cty.Zero
		}
		if len(curves) == before {
			continue
		}
		replaced, constant := *a, numbers[0]
		if listed {
			constant = cty.TupleVal(numbers)
		}
		replaced.Expr = &hclsyntax.LiteralValueExpr{Val: constant, SrcRange: a.Expr.Range()}
		attributes[name] = &replaced
	}
	return curves, diags
}

func readsOnlyTime(formula *expr.Node) bool {
	names := expr.Names(formula)
	return len(names) == 1 && names[0] == "t"
}

// addCurves wraps a model with its curves.
func addCurves(b *hclsyntax.Block, m reflect.Value, curves []spec.Assign) hcl.Diagnostics {
	curved := model.Curved{Curves: curves}
	curved.Model, _ = reflect.TypeAssert[model.Parametric](m.Elem())
	m.Set(reflect.ValueOf(curved))
	return decode.Source{Block: b}.Diagnose(curved.Validate())
}
