package decode

import (
	"errors"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/internal/spec"
	"mcexp/pipeline/internal/eval"
)

// Source is where a block was written. The decoder fills a field of this type.
type Source struct{ Block *hclsyntax.Block }

// Has reports whether the block sets an attribute.
func (s Source) Has(attr string) bool {
	return s.Block != nil && s.Block.Body.Attributes[attr] != nil
}

// Range returns the range of an attribute's value, or of a nested block's
// header. Failing those, it returns the block's own header.
func (s Source) Range(attr string) hcl.Range {
	if s.Block == nil {
		return hcl.Range{}
	}
	if found := s.Ranges(attr); len(found) > 0 {
		return found[0]
	}
	return s.Block.DefRange()
}

// Ranges returns every place with that name, in nested blocks too.
func (s Source) Ranges(attr string) []hcl.Range {
	if s.Has(attr) {
		return []hcl.Range{s.Block.Body.Attributes[attr].Expr.Range()}
	}
	var found []hcl.Range
	for _, b := range s.Block.Body.Blocks {
		if b.Type == attr {
			found = append(found, b.DefRange())
		}
		found = append(found, Source{b}.Ranges(attr)...)
	}
	return found
}

// Diagnose places an error, at its attribute if it is a *spec.Error.
func (s Source) Diagnose(err error) hcl.Diagnostics {
	if err == nil {
		return nil
	}
	if e, ok := errors.AsType[*spec.Error](err); ok {
		return hcl.Diagnostics{eval.Errorf(s.Range(e.Attr), e.Remedy, "%s", e.Problem)}
	}
	return hcl.Diagnostics{eval.Errorf(s.Range(""), "", "%v", err)}
}
