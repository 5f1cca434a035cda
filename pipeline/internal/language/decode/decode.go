// Package decode fills structs from HCL blocks, by the tags that package spec
// describes. For blocks that are not part of a cache key it also knows:
//
//   - a field of type hcl.Expression, which stays unevaluated;
//   - a field of type Source, which gets the block's ranges;
//   - block:"name" on a pointer, for one optional nested block;
//   - kind:"...", which replaces the type shown in the reference.
package decode

import (
	"cmp"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/pipeline/internal/language/eval"
)

// Decoder decodes blocks within a scope.
type Decoder struct {
	Scope eval.Scope
	// Resolve returns the block that a reference names, as a value of the
	// interface type want. If it is nil, no attribute may refer to a block.
	Resolve func(r eval.Reference, want reflect.Type, at hcl.Range) (reflect.Value, hcl.Diagnostics)

	copies *int // made so far by for_each, within the outermost block
}

// Block decodes b into the struct that target points to.
func Block(b *hclsyntax.Block, ctx *hcl.EvalContext, target any) hcl.Diagnostics {
	return Decoder{Scope: eval.Context{EvalContext: ctx}}.Block(b, reflect.ValueOf(target).Elem())
}

// Block decodes b into a struct, and then calls its Validate method, if any.
func (d Decoder) Block(b *hclsyntax.Block, target reflect.Value) hcl.Diagnostics {
	decl := Declare(target.Type())
	for _, index := range decl.sources {
		target.FieldByIndex(index).Set(reflect.ValueOf(Source{b}))
	}
	if decl.label != nil && len(b.Labels) > 0 {
		target.FieldByIndex(decl.label).SetString(b.Labels[0])
	}
	diags, misspelt := unknownAttributes(b, decl)
	var missing []*Attribute
	for i := range decl.Attributes {
		a := &decl.Attributes[i]
		given, more := d.attribute(b, a, target.FieldByIndex(a.index))
		diags = append(diags, more...)
		if a.Required && !given && !slices.Contains(misspelt, a.Name) {
			missing = append(missing, a)
		}
	}
	if len(missing) > 0 {
		diags = append(diags, lacks(b, missing))
	}
	diags = append(diags, d.nested(b, decl, target)...)
	if v, ok := target.Addr().Interface().(interface{ Validate() error }); ok && !diags.HasErrors() {
		diags = append(diags, Source{b}.Diagnose(v.Validate())...)
	}
	return diags
}

// Header names a block as its file does.
func Header(b *hclsyntax.Block) string {
	if len(b.Labels) == 0 {
		return b.Type
	}
	return fmt.Sprintf("%s %q", b.Type, b.Labels[0])
}

// Attributes returns a body's attributes in the order of the file.
func Attributes(body *hclsyntax.Body) []*hclsyntax.Attribute {
	return slices.SortedFunc(maps.Values(body.Attributes), func(a, b *hclsyntax.Attribute) int {
		return cmp.Compare(a.SrcRange.Start.Byte, b.SrcRange.Start.Byte)
	})
}

func (decl *Declaration) names() (attributes, blocks []string) {
	for _, a := range decl.Attributes {
		attributes = append(attributes, a.Name)
	}
	for _, n := range decl.Blocks {
		blocks = append(blocks, n.Name)
	}
	return attributes, blocks
}

// unknownAttributes also returns the names that were probably meant, so that
// one typo is not reported a second time as an omission.
func unknownAttributes(b *hclsyntax.Block, decl *Declaration) (diags hcl.Diagnostics, meant []string) {
	attributes, blocks := decl.names()
	for _, a := range Attributes(b.Body) {
		if slices.Contains(attributes, a.Name) {
			continue
		}
		remedy := eval.Suggest(a.Name, attributes)
		if name := meaning(a.Name, attributes); name != "" {
			meant = append(meant, name)
			remedy = eval.Suggest(a.Name, []string{name})
			if strings.HasPrefix(remedy, "choose") {
				remedy = "did you mean " + name + "?"
			}
		}
		if slices.Contains(blocks, a.Name) {
			remedy = fmt.Sprintf("it is a block: write %s { … } without the equals sign", a.Name)
		}
		diags = append(diags, eval.Errorf(a.NameRange, remedy, "%s has no attribute %s", Header(b), a.Name))
	}
	return diags, meant
}

func lacks(b *hclsyntax.Block, missing []*Attribute) *hcl.Diagnostic {
	var names, lines []string
	for _, a := range missing {
		names = append(names, a.Name)
		lines = append(lines, strings.TrimSuffix(fmt.Sprintf("add %s = … # %s", a.Name, a.Help), " # "))
	}
	return eval.Errorf(b.DefRange(), strings.Join(lines, "\n"), "%s needs %s", Header(b), strings.Join(names, ", "))
}

func (d Decoder) nested(b *hclsyntax.Block, decl *Declaration, target reflect.Value) (diags hcl.Diagnostics) {
	if d.copies == nil {
		d.copies = new(int)
	}
	children, diags := d.children(b)
	for _, child := range children {
		attributes, blocks := decl.names()
		i := slices.Index(blocks, child.Type)
		if i < 0 {
			remedy := eval.Suggest(child.Type, blocks)
			if slices.Contains(attributes, child.Type) {
				remedy = fmt.Sprintf("it is an attribute: write %s = …", child.Type)
			} else if len(blocks) == 0 {
				remedy = "move it out, or add the } that is missing before it"
			}
			diags = append(diags, eval.Errorf(child.TypeRange, remedy, "%s cannot hold a %s block", Header(b), child.Type))
			continue
		}
		n := decl.Blocks[i]
		field, value := target.FieldByIndex(n.index), reflect.New(n.Type)
		if wrong := CheckLabel(child, Declare(n.Type).Label); wrong != nil {
			diags = append(diags, wrong)
			continue
		}
		diags = append(diags, d.Block(child, value.Elem())...)
		switch {
		case n.Many:
			field.Set(reflect.Append(field, value.Elem()))
		case field.IsNil():
			field.Set(value)
		default:
			diags = append(diags, eval.Errorf(child.DefRange(), "merge the two", "%s has a second %s block", Header(b), child.Type))
		}
	}
	return diags
}

// CheckLabel refuses a block unless it has one label, or none if label is empty.
func CheckLabel(b *hclsyntax.Block, label string) *hcl.Diagnostic {
	switch {
	case label == "" && len(b.Labels) > 0:
		return eval.Errorf(b.DefRange(), fmt.Sprintf("write %s {", b.Type), "a %s block takes no label", b.Type)
	case label != "" && len(b.Labels) != 1:
		return eval.Errorf(b.DefRange(), fmt.Sprintf("write %s %q {", b.Type, label), "a %s block takes one label", b.Type)
	}
	return nil
}
