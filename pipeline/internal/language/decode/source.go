package decode

import (
	"errors"
	"strconv"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/internal/spec"
	"mcexp/pipeline/internal/language/eval"
)

// Source is where a block was written. The decoder fills a field of this type.
type Source struct{ Block *hclsyntax.Block }

// Has reports whether the block sets an attribute.
func (s Source) Has(attr string) bool {
	return s.Block != nil && s.Block.Body.Attributes[attr] != nil
}

// Range returns the range of an attribute's value, or else of the block's header.
func (s Source) Range(attr string) hcl.Range {
	switch {
	case s.Block == nil:
		return hcl.Range{}
	case s.Has(attr):
		return s.Block.Body.Attributes[attr].Expr.Range()
	}
	for _, b := range s.Block.Body.Blocks {
		if b.Type == attr {
			return b.DefRange()
		}
	}
	return s.Block.DefRange()
}

// Holders returns the blocks that set an attribute: this one, or those within it.
func (s Source) Holders(attr string) (found []Source) {
	if s.Block == nil {
		return nil
	}
	if s.Has(attr) {
		return []Source{s}
	}
	for _, b := range s.Block.Body.Blocks {
		found = append(found, Source{b}.Holders(attr)...)
	}
	return found
}

// Diagnose places an error. For a *spec.Error that is at its attribute, and at
// the very name or nested block if the problem quotes one. The Extra of an
// error at a name is its eval.BareName.
func (s Source) Diagnose(err error) hcl.Diagnostics {
	if err == nil {
		return nil
	}
	e, ok := errors.AsType[*spec.Error](err)
	if !ok {
		return hcl.Diagnostics{eval.Errorf(s.Range(""), "", "%v", err)}
	}
	quotes := func(name string) bool { return strings.Contains(e.Problem, strconv.Quote(name)) }
	d := eval.Errorf(s.Range(e.Attr), e.Remedy, "%s", e.Problem)
	holders := s.Holders(e.Attr)
	for _, h := range holders {
		if len(holders) == 1 || len(h.Block.Labels) > 0 && quotes(h.Block.Labels[0]) {
			d.Subject = h.Range(e.Attr).Ptr()
		}
		for _, t := range h.Block.Body.Attributes[e.Attr].Expr.Variables() {
			if len(t) == 1 && quotes(t.RootName()) && strings.HasPrefix(e.Problem, "unknown") {
				d.Subject, d.Extra = t.SourceRange().Ptr(), eval.BareName(t.RootName())
				return hcl.Diagnostics{d}
			}
		}
	}
	return hcl.Diagnostics{d}
}
