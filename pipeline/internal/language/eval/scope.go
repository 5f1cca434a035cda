package eval

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/zclconf/go-cty/cty"

	"mcexp/internal/spec"
)

// Scope gives the values of dotted names, such as var.paths.
type Scope interface {
	// Lookup returns root.name, which is written at the given range.
	Lookup(root, name string, at hcl.Range) (cty.Value, *hcl.Diagnostic)
	// Qualify returns the dotted name that a bare name may have been meant
	// for, or "".
	Qualify(name string) string
	// Spend counts operations, and reports whether more are allowed.
	Spend(work int) bool
	// Functions returns the functions that the file defines, by name.
	Functions() map[string]*Defined
	// Column returns a column of a study or a data block as a list.
	Column(r Reference, name string, at hcl.Range) (cty.Value, *hcl.Diagnostic)
}

// Context is the scope of the objects in an HCL context, and beyond those of
// the scope that ContextOf was given.
type Context struct{ *hcl.EvalContext }

// fileVariable holds that scope, under a name that no expression can have.
const fileVariable = "#file"

var scopeType = cty.Capsule("scope", reflect.TypeFor[Scope]())

// ContextOf returns a context that takes from a file's scope its functions, and
// those variables, locals and tables that the context does not hold itself.
func ContextOf(file Scope) *hcl.EvalContext {
	return NewContext(map[string]cty.Value{fileVariable: cty.CapsuleVal(scopeType, &file)})
}

// file returns the scope that ContextOf was given, or nil.
func (c Context) file() Scope {
	if c.EvalContext == nil || !is(c.Variables[fileVariable], scopeType) {
		return nil
	}
	file, _ := c.Variables[fileVariable].EncapsulatedValue().(*Scope)
	return *file
}

// Functions implements Scope.
func (c Context) Functions() map[string]*Defined {
	if file := c.file(); file != nil {
		return file.Functions()
	}
	return nil
}

// Column implements Scope.
func (c Context) Column(r Reference, name string, at hcl.Range) (cty.Value, *hcl.Diagnostic) {
	if file := c.file(); file != nil {
		return file.Column(r, name, at)
	}
	return cty.NilVal, Errorf(at, "", "%s.%s is not available here", r, name)
}

func (c Context) roots() map[string]cty.Value {
	roots := map[string]cty.Value{}
	for ctx := c.EvalContext; ctx != nil; ctx = ctx.Parent() {
		for name, v := range ctx.Variables {
			if _, hidden := roots[name]; !hidden && name != fileVariable {
				roots[name] = v
			}
		}
	}
	return roots
}

// Lookup implements Scope.
func (c Context) Lookup(root, name string, at hcl.Range) (cty.Value, *hcl.Diagnostic) {
	roots := c.roots()
	if _, ok := roots[root]; !ok {
		if file := c.file(); file != nil && (root == "var" || root == "local" || root == "each" || Reference{Family: root}.IsTable()) {
			return file.Lookup(root, name, at)
		}
		return cty.NilVal, Errorf(at, Suggest(root, sortedKeys(roots)), "%s.%s is not available here", root, name)
	}
	return attribute(roots[root], name, at)
}

// Qualify implements Scope.
func (c Context) Qualify(name string) string {
	roots := c.roots()
	for _, root := range sortedKeys(roots) {
		if t := roots[root].Type(); t.IsObjectType() && t.HasAttribute(name) {
			return root + "." + name
		}
	}
	return ""
}

// Spend implements Scope. Only the limit on each expression applies.
func (Context) Spend(int) bool { return true }

// Errorf returns an error at a range, with its remedy.
func Errorf(at hcl.Range, remedy, problem string, args ...any) *hcl.Diagnostic {
	return &hcl.Diagnostic{Severity: hcl.DiagError, Subject: &at, Summary: fmt.Sprintf(problem, args...), Detail: remedy}
}

// Suggest returns the remedy for an unknown name: the nearest known one, or
// else all of them.
func Suggest(name string, known []string) string {
	name = name[:min(len(name), 100)] // edit distance is quadratic
	for _, k := range known {
		if strings.EqualFold(k, name) {
			return fmt.Sprintf("write %s: letter case matters", k)
		}
	}
	if near := spec.Nearest(name, known); near != "" {
		return fmt.Sprintf("did you mean %s?", near)
	}
	if len(known) == 0 {
		return "there are none to choose from"
	}
	const most = 40
	if len(known) > most {
		known = append(slices.Clone(known[:most]), "…")
	}
	return "choose from " + strings.Join(known, ", ")
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }
