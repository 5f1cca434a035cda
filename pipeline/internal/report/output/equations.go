package output

import (
	"errors"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/internal/equations"
	"mcexp/internal/spec"
	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/report/query"
	"mcexp/stages/stage"
)

type equationsBlock struct {
	From hcl.Expression `attr:"from" kind:"study" help:"The study whose models and schemes are written."`
	Show string         `attr:"show" default:"both" choices:"both,model,step" help:"The model's equations, one step of the scheme, or both."`
}

// maxDisplays bounds the distinct models and steps of one block.
const maxDisplays = 24

func (s *Set) compileEquations(block *hclsyntax.Block) *Item {
	name := block.Labels[0]
	item := &Item{Kind: "equations", Name: name, Range: block.DefRange(), Files: []string{name + ".tex"}}
	var b equationsBlock
	if !s.report(decode.Block(block, s.in.Context, &b)...) {
		return item
	}
	var study string
	if t, diags := hcl.AbsTraversalForExpr(b.From); !diags.HasErrors() && len(t) == 2 && t.RootName() == "study" {
		study, _ = eval.Member(t)
	}
	if _, known := s.in.Studies[study]; !known {
		s.report(eval.Errorf(b.From.Range(), "write from = study.NAME", "equations are those of a study of this file"))
		return item
	}
	item.Sources = []query.Ref{{Kind: "study", Name: study}}
	item.evaluate = func(query.Tables) (Result, hcl.Diagnostics) {
		displays, err := b.displays(s.in.Problems(study))
		if refusal, ok := errors.AsType[*spec.Error](err); ok {
			return Result{}, hcl.Diagnostics{eval.Errorf(b.From.Range(), refusal.Remedy, "%s", refusal.Problem)}
		} else if err != nil {
			return Result{}, hcl.Diagnostics{eval.Errorf(b.From.Range(), "", "%v", err)}
		}
		var tex strings.Builder
		var result Result
		tex.WriteString("% Written by mcexp; changes here are lost on the next run.\n% Needs \\usepackage{amsmath}.\n")
		for _, d := range displays {
			tex.WriteString(d.LaTeX)
			result.MathML = append(result.MathML, d.MathML)
		}
		result.Files = []File{{item.Files[0], []byte(tex.String())}}
		return result, nil
	}
	return item
}

// displays returns each distinct model and step, in the order of the points.
func (b equationsBlock) displays(problems []stage.Problem) ([]equations.Display, error) {
	var all []equations.Display
	for _, p := range problems {
		if p.Model == nil {
			return nil, spec.Errorf("", "the study has no model").Fix("name a study that has one")
		}
		model, step, err := equations.Of(p.Model, p.Scheme)
		if err != nil {
			return nil, err
		}
		for i, d := range []equations.Display{model, step} {
			if b.Show != []string{"step", "model"}[i] && !slices.Contains(all, d) {
				all = append(all, d)
			}
		}
		if len(all) > maxDisplays {
			return nil, spec.Errorf("", "the study has more than %d different models and steps", maxDisplays).Fix(`set show = "step", or name a study with fewer points`)
		}
	}
	return all, nil
}
