package eval

import (
	"fmt"
	"maps"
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
}

// Context is the scope of the objects in an HCL context.
type Context struct{ *hcl.EvalContext }

func (c Context) roots() map[string]cty.Value {
	roots := map[string]cty.Value{}
	for ctx := c.EvalContext; ctx != nil; ctx = ctx.Parent() {
		for name, v := range ctx.Variables {
			if _, hidden := roots[name]; !hidden {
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
