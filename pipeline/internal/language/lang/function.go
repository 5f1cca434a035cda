package lang

import (
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/eval"
)

// FunctionBlock declares the function block, as HCL's extension userfunc does.
type FunctionBlock struct {
	Name     string         `label:"name"`
	Params   hcl.Expression `attr:"params" kind:"list of names" help:"The names of the arguments, without quotes."`
	Variadic hcl.Expression `attr:"variadic_param,optional" kind:"name" help:"A name for the list of any further arguments."`
	Result   hcl.Expression `attr:"result" help:"The value. It may read the arguments, variables and locals, and call other functions."`
}

// define reads a function block.
func (l *loader) define(b *hclsyntax.Block) {
	var declared FunctionBlock
	if diags := decode.Block(b, nil, &declared); diags.HasErrors() {
		l.add(diags...)
		return
	}
	if eval.IsBuiltIn(declared.Name) || strings.Contains(declared.Name, "-") {
		l.add(eval.Errorf(b.LabelRanges[0], "choose a name of letters, digits and underscores that is not a built-in function's", "%s cannot name a function", declared.Name))
	}
	params, diags := hcl.ExprList(declared.Params)
	if diags.HasErrors() {
		l.add(eval.Errorf(declared.Params.Range(), "write params = [x, y]", "params is a list of names"))
	}
	if declared.Variadic != nil {
		params = append(params, declared.Variadic)
	}
	var names []string
	for _, e := range params {
		name := hcl.ExprAsKeyword(e)
		if _, isName := e.(*hclsyntax.ScopeTraversalExpr); !isName || name == "" || slices.Contains(names, name) {
			l.add(eval.Errorf(e.Range(), "give each a name of its own, without quotes, as in params = [x, y]", "this cannot name a parameter"))
		}
		names = append(names, name)
	}
	f := &eval.Defined{Name: declared.Name, Params: names, Result: b.Body.Attributes["result"].Expr}
	if last := len(names) - 1; declared.Variadic != nil {
		f.Params, f.Rest = names[:last], names[last]
	}
	l.functions[f.Name] = f
}

// Functions implements eval.Scope.
func (l *loader) Functions() map[string]*eval.Defined { return l.functions }
