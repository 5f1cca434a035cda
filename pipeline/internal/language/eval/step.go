package eval

import (
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/zclconf/go-cty/cty"

	"mcexp/internal/stepwise"
	"mcexp/numerics/expr"
)

// The formulas of a scheme are over vectors whose sizes only a model gives. So
// their functions, indices and lists stay in the tree as calls.

var stepFunctions = stepwise.Functions()

// OfStep is Symbolic for the formula of a scheme.
func OfStep(e hcl.Expression, s Scope) (cty.Value, *hcl.Diagnostic) {
	return (&evaluator{scope: s, symbolic: true, ofStep: true}).value(e)
}

// CheckOutsideStep refuses a function of a step in any other formula.
func CheckOutsideStep(n *expr.Node, at hcl.Range) *hcl.Diagnostic {
	const remedy = "use it in a scheme of type formula, or define a function of that name"
	switch name := stepFunctionIn(n); name {
	case "":
		return nil
	case stepwise.Element:
		return Errorf(at, "index by a number", "an index can be a formula only in a scheme")
	default:
		return Errorf(at, remedy, "%s is a function of a scheme's step", name)
	}
}

// stepFunctionIn returns the name of a call that only a step has, or "".
func stepFunctionIn(n *expr.Node) (name string) {
	expr.Walk(func(m *expr.Node) {
		if m.Op() == expr.OpCall && name == "" && (slices.Contains(stepFunctions, m.Name()) || m.Name() == stepwise.Element) {
			name = m.Name()
		}
	}, n)
	return name
}

// isVector reports whether v is a formula that may stand for a vector.
func (ev *evaluator) isVector(v cty.Value) bool {
	n, _ := AsFormula(v)
	return is(v, formulaType) && (ev.ofStep || stepFunctionIn(n) != "")
}

// stepCall returns the call of a step's function, or of sum, max and the like on
// one vector.
func (ev *evaluator) stepCall(name string, args []cty.Value) (cty.Value, bool) {
	reduces := stepwise.Reductions[name] != nil && len(args) == 1 && ev.isVector(args[0])
	if !reduces && !slices.Contains(stepFunctions, name) && (name != "at" || !ev.ofStep) {
		return cty.NilVal, false
	}
	nodes := make([]*expr.Node, len(args))
	for i, arg := range args {
		elements, err := formulas(flatten([]cty.Value{arg}))
		if err != nil || len(elements) == 0 {
			return cty.NilVal, false
		}
		nodes[i] = elements[0]
		if len(elements) > 1 {
			nodes[i] = expr.Call(stepwise.List, elements...)
		}
	}
	return cty.CapsuleVal(formulaType, expr.Call(name, nodes...)), true
}

// stepElement returns drift(x)[1] or dW[j].
func (ev *evaluator) stepElement(v, key cty.Value) (cty.Value, bool) {
	n, _ := AsFormula(v)
	i, ok := AsFormula(key)
	if !ok || !is(v, formulaType) || !ev.isVector(v) && !is(key, formulaType) {
		return cty.NilVal, false
	}
	return cty.CapsuleVal(formulaType, expr.Call(stepwise.Element, n, i)), true
}
