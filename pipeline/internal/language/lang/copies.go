package lang

import (
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/eval"
)

// isRepeated reports whether a top-level block has for_each. In the other kinds
// of block, that is a name like any other.
func isRepeated(b *hclsyntax.Block) bool {
	return b.Body.Attributes[decode.ForEach] != nil && (familyOf(b.Type) != nil || namesFile(b.Type))
}

// repeat declares the copies of a block that has for_each. It is called when
// the block is first named, so that one for_each may read the copies of another.
func (s *scope) repeat(r eval.Reference) outcome {
	b, outside := s.repeated[r], s.newScope(nil)
	outside.chain = s.chain
	copies, wrong := decode.Repeat(b, outside, decode.MaxCopies-s.copyCount)
	if wrong != nil {
		if wantsSweep(wrong) || wantsStudy(wrong) {
			wrong = eval.Errorf(b.Body.Attributes[decode.ForEach].Expr.Range(), "repeat it over constants or data; a sweep, or a block within another, may depend on more",
				"the copies of %s must be known before any study runs", decode.Header(b))
		}
		return outcome{diags: hcl.Diagnostics{wrong}}
	}
	s.copyCount += len(copies)
	all := &eval.Copies{Block: r}
	for _, c := range copies {
		if attributes := c.Block.Body.Attributes; familyOf(r.Family) != nil && attributes["type"] == nil {
			name := &hclsyntax.LiteralValueExpr{Val: cty.StringVal(r.Name), SrcRange: b.LabelRanges[0]}
			attributes["type"] = &hclsyntax.Attribute{Name: "type", Expr: name}
		}
		if wrong := checkHeader(c.Block); wrong != nil {
			return outcome{diags: hcl.Diagnostics{wrong}}
		}
		if name := referenceTo(c.Block); s.claim(name, b.LabelRanges[0]) {
			s.blocks[name], s.copies[r] = c.Block, append(s.copies[r], name)
			all.Entries = append(all.Entries, eval.Entry{Key: c.Key, Value: name.Value()})
		}
	}
	return outcome{value: all.Value()}
}

// repeatToFind makes the copies among which a name such as payoff.call90 may be.
func (s *scope) repeatToFind(r eval.Reference, at hcl.Range) {
	for _, other := range s.order {
		if s.repeated[other] != nil && other.Family == r.Family && strings.HasPrefix(r.Name, other.Name) && !slices.Contains(s.chain, other) {
			s.get(other, at)
		}
	}
}

// repeatAll puts each repeated block's copies in its place in the file's order.
func (s *scope) repeatAll() {
	var order []eval.Reference
	for _, r := range s.order {
		if s.repeated[r] == nil {
			order = append(order, r)
			continue
		}
		s.add(s.get(r, hcl.Range{}).diags...)
		order = append(order, s.copies[r]...)
	}
	s.order = order
}
