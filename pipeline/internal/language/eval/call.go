package eval

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"
	"github.com/zclconf/go-cty/cty/function"

	"mcexp/numerics/expr"
	"mcexp/numerics/payoff"
)

// Function declares a function of the language.
type Function struct {
	Name string
	// Params names the arguments. Those that end in ? may be left out, and one
	// that ends in … stands for one or more.
	Params string
	Help   string
	// Example is a call, and Result is its value as Text writes it.
	Example, Result string

	call func(args []cty.Value) (cty.Value, error)
}

// Usage returns the name with its parameters.
func (f *Function) Usage() string { return f.Name + "(" + f.Params + ")" }

// Functions lists the functions that work in every expression.
var Functions = slices.Concat(mathFunctions, rangeFunctions, listFunctions, curveFunctions, textFunctions)

// otherNames maps the names that other languages use to ours.
var otherNames = map[string]string{
	"ln": "log", "power": "pow", "fabs": "abs", "len": "length", "prod": "product", "ceiling": "ceil",
	"arange": "range", "seq": "range", "logspace": "geomspace", "rep": "repeat", "sprintf": "format",
	"pnorm": "norm_cdf", "dnorm": "norm_pdf", "qnorm": "norm_inv", "mean": "average", "avg": "average",
	"arctan": "atan", "sgn": "sign", "tgamma": "gamma",
}

func lookupFunction(name string) *Function {
	for i := range Functions {
		if Functions[i].Name == name {
			return &Functions[i]
		}
	}
	return nil
}

func (f *Function) apply(args []cty.Value) (cty.Value, error) {
	most := len(strings.Fields(f.Params))
	if len(args) < most-strings.Count(f.Params, "?") || len(args) > most && !strings.HasSuffix(f.Params, "…") {
		return cty.NilVal, fmt.Errorf("the number of arguments cannot be %d", len(args))
	}
	return f.call(args)
}

func (ev *evaluator) call(e *hclsyntax.FunctionCallExpr) (cty.Value, *hcl.Diagnostic) {
	f, defined := lookupFunction(e.Name), ev.scope.Functions()[e.Name]
	if f == nil && defined == nil && (!ev.symbolic || !slices.Contains(payoff.Functionals, e.Name) && !slices.Contains(stepFunctions, e.Name)) {
		return cty.NilVal, ev.unknownFunction(e)
	}
	args, d := ev.values(e.Args...)
	if d != nil {
		return cty.NilVal, d
	}
	if last := len(args) - 1; e.ExpandFinal {
		if list, ok := AsList(args[last]); ok {
			args = append(args[:last], list...)
		}
	}
	if d := ev.admit(cty.TupleVal(args), e); d != nil {
		return cty.NilVal, d
	}
	if defined != nil {
		return ev.callDefined(defined, args, e.Range())
	}
	if v, ok := ev.stepCall(e.Name, args); ok {
		return v, nil
	}
	if f == nil {
		nodes, err := formulas(args)
		if err != nil {
			return cty.NilVal, Errorf(e.Range(), "give it a formula, as in average(S)", "%s: %v", e.Name, err)
		}
		return cty.CapsuleVal(formulaType, expr.Call(e.Name, nodes...)), nil
	}
	v, err := f.apply(args)
	if err != nil {
		return v, Errorf(e.Range(), f.Usage()+": "+f.Help, "%s: %v", e.Name, err)
	}
	return v, nil
}

func (ev *evaluator) unknownFunction(e *hclsyntax.FunctionCallExpr) *hcl.Diagnostic {
	known := slices.Clone(payoff.Functionals)
	if slices.Contains(known, e.Name) {
		return Errorf(e.NameRange, "use it in the formula of a payoff; on numbers, use min, max or sum", "%s is a function of a path", e.Name)
	}
	if ev.ofStep {
		known = stepFunctions
	}
	known = append(sortedKeys(ev.scope.Functions()), known...)
	for _, f := range Functions {
		known = append(known, f.Name)
	}
	remedy := Suggest(e.Name, known)
	if ours, ok := otherNames[e.Name]; ok {
		remedy = "write " + ours
	}
	return Errorf(e.NameRange, remedy, "unknown function %s", e.Name)
}

// NewContext returns an HCL context with the given objects and the Functions.
func NewContext(objects map[string]cty.Value) *hcl.EvalContext {
	ctx := &hcl.EvalContext{Variables: objects, Functions: map[string]function.Function{}}
	for _, f := range Functions {
		ctx.Functions[f.Name] = function.New(&function.Spec{
			VarParam: &function.Parameter{Name: "argument", Type: cty.DynamicPseudoType},
			Type:     function.StaticReturnType(cty.DynamicPseudoType),
			Impl:     func(args []cty.Value, _ cty.Type) (cty.Value, error) { return f.apply(args) },
		})
	}
	return ctx
}

// convert applies one of the As functions to each value.
func convert[T any](values []cty.Value, as func(cty.Value) (T, bool), want string) ([]T, error) {
	out := make([]T, len(values))
	for i, v := range values {
		var ok bool
		out[i], ok = as(v)
		if !ok {
			return nil, fmt.Errorf("%s is needed, not %s", want, Describe(v))
		}
	}
	return out, nil
}

func formulas(values []cty.Value) ([]*expr.Node, error) {
	return convert(values, AsFormula, "a number")
}
