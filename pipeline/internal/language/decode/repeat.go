package decode

import (
	"cmp"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"mcexp/pipeline/internal/language/eval"
)

// ForEach is the attribute that repeats a block.
const ForEach = "for_each"

// MaxCopies bounds the copies that for_each makes of the blocks of a file, and
// of those within any one block.
const MaxCopies = 5000

// Copy is one of the blocks that for_each makes.
type Copy struct {
	Key   cty.Value
	Block *hclsyntax.Block
}

// Repeat returns the copies of a block that has for_each, if there are no more
// than most. In each, its key and value take the place of each.key and each.value.
func Repeat(b *hclsyntax.Block, scope eval.Scope, most int) ([]Copy, *hcl.Diagnostic) {
	over := b.Body.Attributes[ForEach].Expr
	v, wrong := eval.Value(over, scope)
	if wrong != nil {
		return nil, wrong
	}
	entries, ok := eval.EachEntries(v)
	switch {
	case !ok:
		return nil, eval.Errorf(over.Range(), "give a list or an object, such as range(1, 4)", "for_each cannot repeat a block over %s", eval.Describe(v))
	case len(entries) > most:
		return nil, eval.Errorf(over.Range(), "shorten the list, or sweep over it", "for_each makes more than %d blocks", MaxCopies)
	}
	copies, named := make([]Copy, len(entries)), map[string]bool{}
	for i, e := range entries {
		item := eval.Literal(cty.ObjectVal(map[string]cty.Value{"key": e.Key, "value": e.Value}))
		c := eval.Substitution{iterator(b): item}.Block(b, iterator)
		delete(c.Body.Attributes, ForEach)
		copies[i] = Copy{e.Key, c}
		if len(b.Labels) == 0 || b.Type == "dynamic" {
			continue
		}
		c.Labels[0] = eval.CopyName(b.Labels[0], e.Key)
		if named[c.Labels[0]] {
			return nil, eval.Errorf(over.Range(), "give each element once, or repeat over range(length(list)) and read list[each.key]",
				"two copies of %s would be named %s", Header(b), c.Labels[0])
		}
		named[c.Labels[0]] = true
	}
	return copies, nil
}

// iterator returns the name by which the copies of a block read their key and
// value, or "" if it is not repeated.
func iterator(b *hclsyntax.Block) string {
	switch attributes := b.Body.Attributes; {
	case attributes[ForEach] == nil:
		return ""
	case b.Type != "dynamic" || len(b.Labels) == 0:
		return "each"
	case attributes["iterator"] != nil:
		return cmp.Or(hcl.ExprAsKeyword(attributes["iterator"].Expr), b.Labels[0])
	}
	return b.Labels[0]
}

// children returns the blocks within b, with copies in place of those that are repeated.
func (d Decoder) children(b *hclsyntax.Block) (blocks []*hclsyntax.Block, diags hcl.Diagnostics) {
	for _, child := range b.Body.Blocks {
		if wrong := checkDynamic(child); wrong != nil {
			diags = append(diags, wrong)
			continue
		}
		if iterator(child) == "" {
			blocks = append(blocks, child)
			continue
		}
		copies, wrong := Repeat(child, d.Scope, MaxCopies-*d.copies)
		*d.copies += len(copies)
		for _, c := range copies {
			if child.Type == "dynamic" {
				c.Block, wrong = d.content(c.Block)
				if wrong != nil {
					break
				}
			}
			blocks = append(blocks, c.Block)
		}
		if wrong != nil {
			diags = append(diags, wrong)
		}
	}
	return blocks, diags
}

// checkDynamic checks the form of a dynamic block, which is that of Terraform.
func checkDynamic(b *hclsyntax.Block) *hcl.Diagnostic {
	if b.Type != "dynamic" {
		return nil
	}
	const remedy = `write dynamic "KIND" { with for_each, perhaps iterator and labels, and one content block }`
	for _, a := range Attributes(b.Body) {
		if !slices.Contains([]string{ForEach, "iterator", "labels"}, a.Name) {
			return eval.Errorf(a.NameRange, remedy, "a dynamic block has no attribute %s", a.Name)
		}
		if a.Name == "iterator" && hcl.ExprAsKeyword(a.Expr) == "" {
			return eval.Errorf(a.Expr.Range(), "write a name without quotes", "the iterator is not a name")
		}
	}
	if inner := b.Body.Blocks; len(b.Labels) != 1 || iterator(b) == "" || len(inner) != 1 || inner[0].Type != "content" {
		return eval.Errorf(b.DefRange(), remedy, "the dynamic block is incomplete")
	}
	return nil
}

// content returns the block that one copy of a dynamic block stands for.
func (d Decoder) content(dynamic *hclsyntax.Block) (*hclsyntax.Block, *hcl.Diagnostic) {
	b := *dynamic.Body.Blocks[0]
	b.Type, b.TypeRange = dynamic.Labels[0], dynamic.LabelRanges[0]
	labels := dynamic.Body.Attributes["labels"]
	if labels == nil {
		return &b, nil
	}
	v, wrong := eval.Value(labels.Expr, d.Scope)
	if wrong != nil {
		return nil, wrong
	}
	list, isList := eval.AsList(v)
	if !isList {
		list = []cty.Value{v}
	}
	for _, label := range list {
		text, ok := eval.AsText(label)
		if !ok {
			return nil, eval.Errorf(labels.Expr.Range(), "give a string", "a label cannot be %s", eval.Describe(label))
		}
		b.Labels, b.LabelRanges = append(b.Labels, text), append(b.LabelRanges, labels.Expr.Range())
	}
	return &b, nil
}
