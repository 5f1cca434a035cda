package lang

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/language/syntax"
)

// Options is what the command line changes. Load ignores a variable or profile
// that its file does not declare, so that one Options serves a whole folder.
type Options struct {
	Vars    map[string]string
	Profile string
	Seed    *uint64
	// AllowCommands is the user's consent to programs, for Inputs.BindProgram.
	AllowCommands bool
	Inputs
}

// Unused returns an error if none of the experiments declares the profile, or
// one of the variables.
func (o Options) Unused(experiments ...*Experiment) error {
	var variables, profiles []string
	for _, e := range experiments {
		profiles = append(profiles, e.profiles...)
		for _, v := range e.Variables {
			variables = append(variables, v.Name)
		}
	}
	missing := func(flag, kind, name string, known []string) error {
		slices.Sort(known)
		return fmt.Errorf("--%s %s: no file declares %s %q; %s", flag, name, kind, name, eval.Suggest(name, slices.Compact(known)))
	}
	if o.Profile != "" && !slices.Contains(profiles, o.Profile) {
		return missing("profile", "profile", o.Profile, profiles)
	}
	for _, name := range slices.Sorted(maps.Keys(o.Vars)) {
		if !slices.Contains(variables, name) {
			return missing("var", "variable", name, variables)
		}
	}
	return nil
}

// Variable is the value that a variable took.
type Variable struct {
	Name string
	// Value is written as in a file, and --var reads it back.
	Value       string
	Description string
}

// VariableBlock declares the variable block.
type VariableBlock struct {
	Name        string         `label:"name"`
	Default     hcl.Expression `attr:"default,optional" kind:"any value" help:"The value, unless --var or the profile gives another. Without it, one of them must."`
	Description string         `attr:"description,optional" help:"What the variable means."`
}

// bindVariables gives each variable its expression: that of --var, or else the
// profile's, or else the default.
func (l *loader) bindVariables(o Options) {
	profile := l.profile(o.Profile)
	for _, name := range l.names("var") {
		r := eval.Reference{Family: "var", Name: name}
		var v VariableBlock
		diags := decode.Block(l.blocks[r], nil, &v)
		l.add(diags...)
		l.Variables = append(l.Variables, Variable{Name: name, Description: v.Description})
		given, ok := o.Vars[name]
		switch {
		case ok:
			l.values[r] = l.parseVar(name, given, v.Default)
		case profile[name] != nil:
			l.values[r] = profile[name].Expr
		case v.Default != nil:
			l.values[r] = v.Default
		case !diags.HasErrors():
			l.add(eval.Errorf(l.blocks[r].DefRange(), fmt.Sprintf("pass --var %s=…, or give it a default", name), "variable %q has no value", name))
		}
	}
}

// mergeProfile adds a profile block to those of its name in the other files.
func (l *loader) mergeProfile(b *hclsyntax.Block) {
	name := b.Labels[0]
	if l.profileValues[name] == nil {
		l.profileValues[name] = hclsyntax.Attributes{}
	}
	for _, a := range l.attributesOnly(b) {
		if earlier := l.profileValues[name][a.Name]; earlier != nil {
			l.add(eval.Errorf(a.NameRange, "remove one of them", "profile %q already sets %s %s", name, a.Name, whereFrom(earlier.NameRange, a.NameRange)))
		}
		l.profileValues[name][a.Name] = a
	}
}

// profile checks every profile, and returns the attributes of the chosen one.
func (l *loader) profile(chosen string) (attributes hclsyntax.Attributes) {
	l.profiles = l.names("profile")
	for _, name := range l.profiles {
		for _, a := range decode.Attributes(&hclsyntax.Body{Attributes: l.profileValues[name]}) {
			if r := (eval.Reference{Family: "var", Name: a.Name}); l.blocks[r] == nil && !l.full() {
				l.add(l.unknown(r, a.NameRange))
			}
		}
		if name == chosen {
			l.Profile, attributes = name, l.profileValues[name]
		}
	}
	return attributes
}

// parseVar reads the text of --var. A string needs no quotes, since a shell
// would remove them.
func (l *loader) parseVar(name, given string, fallback hcl.Expression) hcl.Expression {
	flag := "--var " + name
	_, isString := fallback.(*hclsyntax.TemplateExpr)
	isWord := fallback == nil && hclsyntax.ValidIdentifier(given) && !slices.Contains([]string{"true", "false", "null"}, given)
	if isString && !strings.HasPrefix(given, `"`) || isWord {
		return &hclsyntax.LiteralValueExpr{Val: cty.StringVal(strings.ToValidUTF8(given, "\uFFFD")), SrcRange: hcl.Range{Filename: flag}}
	}
	e, file, diags := syntax.Expression(flag, given)
	l.Files[flag] = file
	l.add(diags...)
	return e
}
