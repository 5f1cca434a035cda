package figures

import (
	"math"
	"slices"

	"github.com/hashicorp/hcl/v2"

	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/report/query"
	"mcexp/reports/figure"
	"mcexp/reports/label"
	"mcexp/results"
)

// maxAnnotations bounds the rules, and the notes, of a panel.
const maxAnnotations = 200

// annotation is a compiled rule block, or a note block if it has text.
type annotation struct {
	source
	at     hcl.Range
	xs, ys []*query.Column
	text   *query.Column
	label  string
}

func (l *loader) annotation(p *panel, s Selection, from origin) *annotation {
	a := &annotation{source: l.source(p, s), at: from.at("")}
	if p.layers[0].solid() {
		l.errorf(a.at, "move this block into a flat panel", "rules and notes cannot be drawn in three dimensions")
	}
	p.annotations = append(p.annotations, a)
	return a
}

func (l *loader) rule(p *panel, r Rule, s Selection) {
	a := l.annotation(p, s, origin{r.Source})
	a.xs, a.ys, a.label = a.query.Numbers(r.X), a.query.Numbers(r.Y), r.Label
	if r.X == nil && r.Y == nil {
		l.errorf(a.at, "set y for a horizontal rule, or x for a vertical one", "the rule has no position")
	}
	l.checkLabels(origin{r.Source}, "label", r.Label)
}

func (l *loader) note(p *panel, n Note, s Selection) {
	a := l.annotation(p, s, origin{n.Source})
	a.xs, a.ys, a.text = []*query.Column{a.query.Number(n.X)}, []*query.Column{a.query.Number(n.Y)}, a.query.Any(n.Text)
	if value, diags := eval.Constant(n.Text, l.scope.Context); !diags.HasErrors() {
		text, _ := eval.AsString(value)
		l.checkLabels(origin{n.Source}, "text", text)
	}
}

// addTo draws each distinct rule or note among some rows.
func (a *annotation) addTo(out *figure.Panel, rows *query.Rows, picked []int) *hcl.Diagnostic {
	if a.text != nil {
		a.addNotes(out, rows, picked)
	} else {
		a.addRules(out, rows, picked)
	}
	if len(out.Rules) > maxAnnotations || len(out.Notes) > maxAnnotations {
		return eval.Errorf(a.at, fewerRows, "a panel has at most %d rules and as many notes", maxAnnotations)
	}
	return nil
}

func (a *annotation) addRules(out *figure.Panel, rows *query.Rows, picked []int) {
	for i, c := range slices.Concat(a.xs, a.ys) {
		for _, at := range pick(rows.Values(c).Numbers, picked) {
			rule := figure.Rule{Vertical: i < len(a.xs), At: at, Label: a.label}
			if !math.IsNaN(at) && len(out.Rules) <= maxAnnotations && !slices.Contains(out.Rules, rule) {
				out.Rules = append(out.Rules, rule)
			}
		}
	}
}

func (a *annotation) addNotes(out *figure.Panel, rows *query.Rows, picked []int) {
	xs, ys, texts := rows.Values(a.xs[0]), rows.Values(a.ys[0]), rows.Values(a.text)
	for _, row := range picked {
		note := figure.Note{X: xs.Numbers[row], Y: ys.Numbers[row], Text: valueName(a.text, texts.Text(row), nil)}
		if a.text.Type == results.Float {
			note.Text = label.Number(texts.Numbers[row])
		}
		if !math.IsNaN(note.X+note.Y) && len(out.Notes) <= maxAnnotations && !slices.Contains(out.Notes, note) {
			out.Notes = append(out.Notes, note)
		}
	}
}
