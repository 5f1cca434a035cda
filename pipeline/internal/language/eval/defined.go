package eval

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"mcexp/numerics/payoff"
)

// MaxCalls is how deep the functions of a file may call each other.
const MaxCalls = 100

// Defined is a function that a file defines.
type Defined struct {
	Name   string
	Params []string
	Rest   string // the parameter that lists any further arguments, or ""
	Result hclsyntax.Expression
}

// IsBuiltIn reports whether the language has a function of that name.
func IsBuiltIn(name string) bool {
	return lookupFunction(name) != nil || slices.Contains(payoff.Functionals, name)
}

// CheckCount refuses a call with the wrong number of arguments.
func (f *Defined) CheckCount(args int, call hcl.Range) *hcl.Diagnostic {
	if args == len(f.Params) || args > len(f.Params) && f.Rest != "" {
		return nil
	}
	params := f.Params
	if f.Rest != "" {
		params = append(slices.Clone(params), f.Rest+"…")
	}
	return Errorf(call, fmt.Sprintf("write %s(%s)", f.Name, strings.Join(params, ", ")), "%s: the number of arguments cannot be %d", f.Name, args)
}

// TooDeep is the error about a call beyond MaxCalls.
func (f *Defined) TooDeep(call hcl.Range) *hcl.Diagnostic {
	return Errorf(call, "end the recursion with a condition on constants", "%s is called within %d other calls", f.Name, MaxCalls)
}

// Called returns an error within the function, with the place of the call added.
func (f *Defined) Called(d *hcl.Diagnostic, call hcl.Range) *hcl.Diagnostic {
	placed := *d
	placed.Detail += fmt.Sprintf("\nfound in the call of %s at %s:%d", f.Name, call.Filename, call.Start.Line)
	return &placed
}

// callDefined evaluates a function's result, which sees its parameters and not
// the variables of the caller's for expressions.
func (ev *evaluator) callDefined(f *Defined, args []cty.Value, call hcl.Range) (cty.Value, *hcl.Diagnostic) {
	if d := f.CheckCount(len(args), call); d != nil {
		return cty.NilVal, d
	}
	if ev.calls == MaxCalls {
		return cty.NilVal, f.TooDeep(call)
	}
	outer := ev.bound
	ev.bound = []binding{{f.Rest, cty.TupleVal(args[len(f.Params):])}}
	for i, name := range f.Params {
		ev.bound = append(ev.bound, binding{name, args[i]})
	}
	ev.calls++
	v, d := ev.value(f.Result)
	ev.calls--
	ev.bound = outer
	if d != nil && ev.calls == 0 {
		d = f.Called(d, call)
	}
	return v, d
}
