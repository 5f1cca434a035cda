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

// evaluateUnswept evaluates and decodes all that needs no sweep, whether or not
// a study uses it, and returns the context of the reports.
func (l *loader) evaluateUnswept(s *scope) *hcl.EvalContext {
	roots := map[string]map[string]cty.Value{"var": {}, "local": {}}
	for _, r := range l.order {
		if l.full() {
			return nil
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
		if s.readsWaitingValue(b) {
			l.stalled = append(l.stalled, b.DefRange())
		}
	}
	context := eval.ContextOf(s)
	for root, values := range roots {
		context.Variables[root] = cty.ObjectVal(values)
	}
	return context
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

// readsWaitingValue reports whether a block, or a function that it may call,
// names a variable or a local that waits for a study.
func (s *scope) readsWaitingValue(report *hclsyntax.Block) bool {
	if len(s.asked) == 0 {
		return false
	}
	blocks := []*hclsyntax.Block{report}
	for name := range s.functions {
		blocks = append(blocks, s.blocks[eval.Reference{Family: "function", Name: name}])
	}
	for r, at := range dottedNames(blocks...) {
		if s.values[r] != nil && slices.ContainsFunc(s.get(r, at).diags, wantsStudy) {
			return true
		}
	}
	return false
}

// checkNames finds unknown variables and locals in what loading does not
// evaluate: reports, other profiles and branches not taken.
func (l *loader) checkNames(blocks []*hclsyntax.Block) {
	for r, at := range dottedNames(blocks...) {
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
