package eval

import (
	"maps"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"
)

// Substitution gives the expression that stands for each of some bare names.
type Substitution map[string]hclsyntax.Expression

// Literal returns an expression for a value. In a Substitution it takes the
// range of the name that it replaces.
func Literal(v cty.Value) hclsyntax.Expression { return &hclsyntax.LiteralValueExpr{Val: v} }

// Apply returns a copy of e with the names replaced.
func (s Substitution) Apply(e hclsyntax.Expression) hclsyntax.Expression {
	switch e := e.(type) {
	case *hclsyntax.ScopeTraversalExpr:
		return s.name(e)
	case *hclsyntax.ParenthesesExpr:
		return edited(e, func(c *hclsyntax.ParenthesesExpr) { s.replace(&c.Expression) })
	case *hclsyntax.RelativeTraversalExpr:
		return edited(e, func(c *hclsyntax.RelativeTraversalExpr) { s.replace(&c.Source) })
	case *hclsyntax.IndexExpr:
		return edited(e, func(c *hclsyntax.IndexExpr) { s.replace(&c.Collection, &c.Key) })
	case *hclsyntax.UnaryOpExpr:
		return edited(e, func(c *hclsyntax.UnaryOpExpr) { s.replace(&c.Val) })
	case *hclsyntax.BinaryOpExpr:
		return edited(e, func(c *hclsyntax.BinaryOpExpr) { s.replace(&c.LHS, &c.RHS) })
	case *hclsyntax.ConditionalExpr:
		return edited(e, func(c *hclsyntax.ConditionalExpr) { s.replace(&c.Condition, &c.TrueResult, &c.FalseResult) })
	case *hclsyntax.TemplateWrapExpr:
		return edited(e, func(c *hclsyntax.TemplateWrapExpr) { s.replace(&c.Wrapped) })
	case *hclsyntax.TemplateJoinExpr:
		return edited(e, func(c *hclsyntax.TemplateJoinExpr) { s.replace(&c.Tuple) })
	case *hclsyntax.TemplateExpr:
		return edited(e, func(c *hclsyntax.TemplateExpr) { c.Parts = s.each(c.Parts) })
	case *hclsyntax.TupleConsExpr:
		return edited(e, func(c *hclsyntax.TupleConsExpr) { c.Exprs = s.each(c.Exprs) })
	case *hclsyntax.FunctionCallExpr:
		return edited(e, func(c *hclsyntax.FunctionCallExpr) { c.Args = s.each(c.Args) })
	case *hclsyntax.ObjectConsKeyExpr:
		if hcl.ExprAsKeyword(e) != "" && !e.ForceNonLiteral {
			return e // the word is the key itself
		}
		return edited(e, func(c *hclsyntax.ObjectConsKeyExpr) { s.replace(&c.Wrapped) })
	case *hclsyntax.ObjectConsExpr:
		return edited(e, func(c *hclsyntax.ObjectConsExpr) {
			c.Items = append([]hclsyntax.ObjectConsItem(nil), c.Items...)
			for i := range c.Items {
				s.replace(&c.Items[i].KeyExpr, &c.Items[i].ValueExpr)
			}
		})
	case *hclsyntax.ForExpr:
		return edited(e, s.loop)
	}
	return e
}

func edited[T any](e *T, edit func(*T)) *T {
	c := *e
	edit(&c)
	return &c
}

func (s Substitution) replace(places ...*hclsyntax.Expression) {
	for _, e := range places {
		*e = s.Apply(*e)
	}
}

func (s Substitution) each(list []hclsyntax.Expression) []hclsyntax.Expression {
	out := make([]hclsyntax.Expression, len(list))
	for i, e := range list {
		out[i] = s.Apply(e)
	}
	return out
}

func (s Substitution) name(e *hclsyntax.ScopeTraversalExpr) hclsyntax.Expression {
	with, rest := s[e.Traversal.RootName()], e.Traversal[1:]
	switch w := with.(type) {
	case nil:
		return e
	case *hclsyntax.LiteralValueExpr:
		with = &hclsyntax.LiteralValueExpr{Val: w.Val, SrcRange: e.Traversal[0].SourceRange()}
	case *hclsyntax.ScopeTraversalExpr:
		if w.SrcRange == (hcl.Range{}) { // the new name of a loop's variable
			root := hcl.TraverseRoot{Name: w.Traversal.RootName(), SrcRange: e.Traversal[0].SourceRange()}
			return &hclsyntax.ScopeTraversalExpr{Traversal: append(hcl.Traversal{root}, rest...), SrcRange: e.SrcRange}
		}
	}
	if len(rest) == 0 {
		return with
	}
	return &hclsyntax.RelativeTraversalExpr{Source: with, Traversal: rest, SrcRange: e.SrcRange}
}

// loop gives the variables of a for expression names that no file can write,
// so that they neither are replaced nor capture a name in a replacement.
func (s Substitution) loop(e *hclsyntax.ForExpr) {
	inner := maps.Clone(s)
	for _, variable := range []*string{&e.KeyVar, &e.ValVar} {
		if old := *variable; old != "" {
			*variable += "′"
			inner[old] = &hclsyntax.ScopeTraversalExpr{Traversal: hcl.Traversal{hcl.TraverseRoot{Name: *variable}}}
		}
	}
	s.replace(&e.CollExpr)
	inner.replace(&e.KeyExpr, &e.ValExpr, &e.CondExpr)
}

// Block returns a copy of b with the names replaced in it and in the blocks
// within it. Hidden gives the name, if any, that such a block defines anew;
// its for_each still sees the outer one.
func (s Substitution) Block(b *hclsyntax.Block, hidden func(*hclsyntax.Block) string) *hclsyntax.Block {
	body := *b.Body
	body.Attributes, body.Blocks = hclsyntax.Attributes{}, nil
	for name, a := range b.Body.Attributes {
		body.Attributes[name] = edited(a, func(c *hclsyntax.Attribute) { s.replace(&c.Expr) })
	}
	for _, child := range b.Body.Blocks {
		inner := maps.Clone(s)
		delete(inner, hidden(child))
		copied := inner.Block(child, hidden)
		if a := child.Body.Attributes["for_each"]; a != nil {
			copied.Body.Attributes["for_each"].Expr = s.Apply(a.Expr)
		}
		body.Blocks = append(body.Blocks, copied)
	}
	return edited(b, func(c *hclsyntax.Block) { c.Body, c.Labels = &body, append([]string(nil), b.Labels...) })
}
