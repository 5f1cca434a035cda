package figures

import (
	"reflect"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/pipeline/internal/language/decode"
)

// inherit fills the fields that a struct leaves zero from an enclosing one.
func inherit[T Marks | Axes](inner, outer T) T {
	to, from := reflect.ValueOf(&inner).Elem(), reflect.ValueOf(outer)
	for i := range to.NumField() {
		if to.Field(i).IsZero() {
			to.Field(i).Set(from.Field(i))
		}
	}
	return inner
}

// within returns the contents of a panel inside those of its figure.
func (c Contents) within(outer Contents) Contents {
	return Contents{
		Selection: c.Selection.within(outer.Selection),
		Marks:     inherit(c.Marks, outer.Marks),
		Axes:      inherit(c.Axes, outer.Axes),
		Layers:    ownOr(c.Layers, outer.Layers),
		Rules:     slices.Concat(outer.Rules, c.Rules),
		Notes:     slices.Concat(outer.Notes, c.Notes),
	}
}

func ownOr(own, inherited []Layer) []Layer {
	if len(own) > 0 {
		return own
	}
	return inherited
}

// within narrows an enclosing selection, unless both name a source.
func (s Selection) within(outer Selection) Selection {
	if s.From != nil && outer.From != nil {
		return s
	}
	if s.Where != nil && outer.Where != nil {
		left, isLeft := outer.Where.(hclsyntax.Expression)
		right, isRight := s.Where.(hclsyntax.Expression)
		if isLeft && isRight {
			s.Where = &hclsyntax.BinaryOpExpr{LHS: left, Op: hclsyntax.OpLogicalAnd, RHS: right, SrcRange: right.Range()}
		}
	}
	return Selection{or(s.From, outer.From), or(s.Where, outer.Where), or(s.GroupBy, outer.GroupBy), or(s.SortBy, outer.SortBy)}
}

func or(own, inherited hcl.Expression) hcl.Expression {
	if own != nil {
		return own
	}
	return inherited
}

// origin lists the blocks that a setting may come from, innermost first.
type origin []decode.Source

func (o origin) around(inner decode.Source) origin {
	if inner.Block == nil {
		return o
	}
	return append(origin{inner}, o...)
}

// at returns where an attribute is set, or else the innermost block's header.
func (o origin) at(attr string) hcl.Range {
	for _, s := range o {
		if s.Has(attr) {
			return s.Range(attr)
		}
	}
	return o[0].Range("")
}
