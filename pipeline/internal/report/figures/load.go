package figures

import (
	"errors"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/report/query"
	"mcexp/reports/figure"
	"mcexp/reports/label"
)

// Block is a figure block that has been checked, and awaits results.
type Block struct {
	Name  string
	Range hcl.Range

	spec    Figure
	panels  []*panel
	sources []query.Ref
}

// panel is a panel block with all that it inherits.
type panel struct {
	Axes
	origin      origin
	layers      []*layer
	annotations []*annotation
}

// Load checks a figure block. It returns nil if there are errors.
func Load(block *hclsyntax.Block, scope *query.Scope) (*Block, hcl.Diagnostics) {
	b := &Block{Range: block.DefRange()}
	l := &loader{scope: scope, diags: decode.Block(block, scope.Context, &b.spec)}
	if l.diags.HasErrors() {
		return nil, l.diags
	}
	f := b.spec
	top := origin{f.Source}
	l.checkLabels(top, "caption", f.Caption)
	if len(f.Panels) > figure.MaxPanels {
		l.errorf(b.Range, "divide it into several", "a figure has at most %d panels", figure.MaxPanels)
	}
	if len(f.Panels) == 0 {
		b.panels = []*panel{l.panel(f.Contents, top)}
	}
	for _, p := range f.Panels {
		b.panels = append(b.panels, l.panel(p.within(f.Contents), top.around(p.Source)))
	}
	l.checkDrawn(f)
	for _, q := range l.queries {
		l.report(q.Diagnostics()...)
		for _, ref := range q.Sources() {
			if !slices.Contains(b.sources, ref) {
				b.sources = append(b.sources, ref)
			}
		}
	}
	b.Name = f.Name
	if l.diags.HasErrors() {
		return nil, l.diags
	}
	return b, l.diags
}

// Sources lists the tables that Resolve needs.
func (b *Block) Sources() []query.Ref { return b.sources }

type loader struct {
	scope   *query.Scope
	diags   hcl.Diagnostics
	queries []*query.Query
	drawn   []hcl.Range // the y of each layer
}

// report adds diagnostics, once each, however many panels inherit the mistake.
func (l *loader) report(diags ...*hcl.Diagnostic) {
	for _, d := range diags {
		if !slices.ContainsFunc(l.diags, func(seen *hcl.Diagnostic) bool { return seen.Error() == d.Error() }) {
			l.diags = append(l.diags, d)
		}
	}
}

func (l *loader) errorf(at hcl.Range, remedy, problem string, args ...any) {
	l.report(eval.Errorf(at, remedy, problem, args...))
}

func (l *loader) panel(c Contents, from origin) *panel {
	p := &panel{Axes: c.Axes, origin: from}
	l.checkAxes(p)
	layers := ownOr(c.Layers, []Layer{{}})
	for _, inner := range layers {
		if compiled := l.layer(p, inner.within(c.Selection), inherit(inner.Marks, c.Marks), from.around(inner.Source)); compiled != nil {
			p.layers = append(p.layers, compiled)
		}
	}
	if len(p.layers) < len(layers) {
		return p
	}
	l.checkLayers(p)
	outer := c.Selection
	if outer.From == nil { // only the layers name a source
		outer.From = layers[0].From
	}
	for _, r := range c.Rules {
		l.rule(p, r, r.within(outer))
	}
	for _, n := range c.Notes {
		l.note(p, n, n.within(outer))
	}
	return p
}

func (l *loader) query(s Selection) *query.Query {
	q := query.New(query.Selection(s), l.scope)
	l.queries = append(l.queries, q)
	return q
}

// checkDrawn refuses a y that every inner block replaces: its author probably
// meant it to be drawn as well.
func (l *loader) checkDrawn(f Figure) {
	ys := []hcl.Expression{f.Y}
	for _, p := range f.Panels {
		ys = append(ys, p.Y)
	}
	for _, y := range ys {
		if y != nil && !l.diags.HasErrors() && !slices.Contains(l.drawn, y.Range()) {
			l.errorf(y.Range(), "to draw this one too, give it a layer or a panel of its own",
				"this y is never drawn, since every block inside has its own")
		}
	}
}

// maxLabel bounds the text in a picture, in bytes.
const maxLabel = 500

func (l *loader) checkLabels(from origin, attr string, labels ...string) {
	for _, text := range labels {
		var mistake *label.SyntaxError
		if errors.As(label.Check(text), &mistake) {
			l.errorf(from.at(attr), mistake.Remedy, "%s", mistake.Problem)
		}
		if len(text) > maxLabel && attr != "caption" {
			l.errorf(from.at(attr), "move the rest to the caption", "text in a picture has at most %d bytes", maxLabel)
		}
	}
}
