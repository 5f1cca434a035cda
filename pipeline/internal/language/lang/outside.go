package lang

import (
	"iter"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/eval"
)

// evaluateOutside evaluates and decodes all that needs no sweep, whether or not
// a study uses it, and makes the context of the reports.
func (l *loader) evaluateOutside(s *scope) {
	roots := map[string]map[string]cty.Value{"var": {}, "local": {}}
	for _, r := range l.order {
		if l.full() {
			return
		}
		if l.values[r] == nil && familyOf(r.Family) == nil {
			continue
		}
		out := s.get(r, hcl.Range{})
		for _, d := range out.diags {
			if !wantsSweep(d) || r.Family == "var" {
				l.add(d)
			}
		}
		if l.values[r] != nil && !out.diags.HasErrors() {
			roots[r.Family][r.Name] = out.value
		}
	}
	for i, v := range l.Variables {
		if value, ok := roots["var"][v.Name]; ok {
			l.Variables[i].Value = eval.Text(value)
		}
	}
	for _, b := range l.Reports {
		s.refuseSweeps(b)
	}
	l.Context = eval.NewContext(map[string]cty.Value{"var": cty.ObjectVal(roots["var"]), "local": cty.ObjectVal(roots["local"])})
}

// refuseSweeps finds the places where a report uses an axis as a study would.
func (s *scope) refuseSweeps(report *hclsyntax.Block) {
	for r, at := range dottedNames(report) {
		if r.Family == "sweep" {
			s.add(eval.Errorf(at, "write "+r.Name+": each axis is a column", "%s has no single value here", r))
		} else if s.values[r] != nil && slices.ContainsFunc(s.get(r, at).diags, wantsSweep) {
			s.add(eval.Errorf(at, "write its formula here, over the columns of the axes", "%s depends on a sweep, so it has no single value here", r))
		}
	}
}

// checkNames finds unknown variables and locals in what loading does not
// evaluate: reports, other profiles and branches not taken.
func (l *loader) checkNames(body *hclsyntax.Body) {
	for r, at := range dottedNames(body.Blocks...) {
		if (r.Family == "var" || r.Family == "local") && l.values[r] == nil && !l.full() {
			l.add(l.unknown(r, at))
		}
	}
}

// dottedNames yields each name such as var.paths in the blocks and those within them.
func dottedNames(blocks ...*hclsyntax.Block) iter.Seq2[eval.Reference, hcl.Range] {
	return func(yield func(eval.Reference, hcl.Range) bool) {
		for queue := slices.Clone(blocks); len(queue) > 0; queue = append(queue[1:], queue[0].Body.Blocks...) {
			for _, a := range decode.Attributes(queue[0].Body) {
				for _, t := range a.Expr.Variables() {
					name, dotted := eval.Member(t)
					if dotted && !yield(eval.Reference{Family: t.RootName(), Name: name}, hcl.RangeBetween(t[0].SourceRange(), t[1].SourceRange())) {
						return
					}
				}
			}
		}
	}
}
