package figures

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/report/query"
	"mcexp/reports/figure"
	"mcexp/results"
)

// layerType is a value of the attribute type.
type layerType struct {
	kind   figure.Kind
	sorted bool   // joins its points in the order of x
	needs  string // attributes, besides x
	takes  string // those of optionalAttributes that it uses
}

const lineAttributes = " split std_error errors fit highlight"

var layerTypes = map[string]layerType{
	"line":      {figure.Line, true, "y", "z" + lineAttributes},
	"path":      {figure.Line, false, "y", "z" + lineAttributes},
	"points":    {figure.Points, false, "y", "z" + lineAttributes},
	"steps":     {figure.Steps, true, "y", lineAttributes},
	"area":      {figure.Area, true, "y", "y_end split"},
	"bars":      {figure.Bars, false, "y", "x_end std_error errors"},
	"histogram": {figure.Bars, false, "", "bins density"},
	"segments":  {figure.Segments, false, "y x_end y_end", ""},
	"polygon":   {figure.Polygon, false, "y", "split"},
	"heatmap":   {figure.Heatmap, false, "y z", ""},
	"surface":   {figure.Surface, false, "y z", ""},
	"wireframe": {figure.Wireframe, false, "y z", ""},
}

// optionalAttributes are an error in a layer whose type has no use for them,
// unless they are inherited.
var optionalAttributes = strings.Fields("y z x_end y_end bins density" + lineAttributes)

func (t layerType) uses(attr string) bool {
	return slices.Contains(strings.Fields(t.needs+" "+t.takes), attr)
}

// source is a compiled selection, and the columns that send its rows to panels.
type source struct {
	query  *query.Query
	facets []*query.Column
}

// layer is a layer block with all that it inherits, compiled.
type layer struct {
	Marks
	layerType
	source
	origin origin
	from   string // such as study.price
	marks  []mark
	names  map[string]string // the value of rename

	series, split                        []*query.Column
	xEnd, yEnd, stdError, fit, highlight *query.Column
}

// mark is one of the things that a layer draws: it has one for each y or z.
type mark struct {
	columns [3]*query.Column // x, y and z
	listed  *query.Column    // the one that tells it from the layer's other marks
}

func (y *layer) solid() bool { return y.marks[0].columns[2] != nil && y.kind != figure.Heatmap }

// source compiles a selection. One that lacks the column of panel_by is drawn
// in every panel.
func (l *loader) source(p *panel, s Selection) source {
	q := l.query(s)
	if p.PanelBy == nil {
		return source{query: q}
	}
	for _, name := range p.PanelBy.Variables() {
		if len(name) == 1 && !slices.ContainsFunc(q.Fields(), func(f results.Field) bool { return f.Name == name.RootName() }) && name.RootName() != "source" {
			return source{query: q}
		}
	}
	facets := q.List(p.PanelBy)
	q.Series(facets...)
	return source{q, facets}
}

// layer returns nil if an attribute is lacking.
func (l *loader) layer(p *panel, s Selection, m Marks, from origin) *layer {
	y := &layer{Marks: m, layerType: layerTypes[cmp.Or(m.Type, "line")], origin: from}
	if m.Y != nil {
		l.drawn = append(l.drawn, m.Y.Range())
	}
	if !l.checkAttributes(y, s) {
		return nil
	}
	y.source = l.source(p, s)
	y.from = y.query.From()
	used := func(attr string, e hcl.Expression) hcl.Expression {
		if !y.uses(attr) {
			return nil
		}
		return e
	}
	q := y.query
	y.series, y.split = q.List(m.Series), q.List(used("split", m.Split))
	q.Series(slices.Concat(y.series, y.split)...)
	y.xEnd, y.yEnd = q.Number(used("x_end", m.XEnd)), q.Number(used("y_end", m.YEnd))
	y.stdError = q.Number(used("std_error", m.StdError))
	y.fit, y.highlight = q.Condition(used("fit", m.Fit)), q.Condition(used("highlight", m.Highlight))
	if !l.compileMarks(y, used("y", m.Y), used("z", m.Z)) {
		return nil
	}
	if y.Type == "" && y.isText(0) {
		y.layerType = layerTypes["points"]
	}
	l.checkLook(p, y)
	return y
}

func (l *loader) checkAttributes(y *layer, s Selection) (complete bool) {
	name := cmp.Or(y.Type, "line")
	given := map[string]hcl.Expression{"from": s.From, "x": y.X, "y": y.Y, "z": y.Z, "x_end": y.XEnd, "y_end": y.YEnd}
	complete = true
	for _, attr := range strings.Fields("from x " + y.needs) {
		if given[attr] == nil {
			l.errorf(y.origin.at(""), "set it here or in an enclosing block", "type = %q needs %s", name, attr)
			complete = false
		}
	}
	for _, attr := range optionalAttributes {
		if y.origin[0].Has(attr) && !y.uses(attr) {
			takers := slices.DeleteFunc(slices.Sorted(maps.Keys(layerTypes)), func(t string) bool { return !layerTypes[t].uses(attr) })
			l.errorf(y.origin.at(attr), "it goes with "+strings.Join(takers, ", "), "type = %q has no use for %s", name, attr)
		}
	}
	return complete
}

func (l *loader) compileMarks(y *layer, ys, zs hcl.Expression) bool {
	q := y.query
	position := q.Any
	if y.Type == "histogram" || y.xEnd != nil {
		position = q.Number
	}
	x := position(y.X)
	switch {
	case zs != nil:
		across := q.Any(ys)
		for _, z := range q.Numbers(zs) {
			y.marks = append(y.marks, mark{[3]*query.Column{x, across, z}, z})
		}
	case ys != nil:
		for _, c := range q.Numbers(ys) {
			y.marks = append(y.marks, mark{[3]*query.Column{x, c}, c})
		}
	default:
		y.marks = []mark{{[3]*query.Column{x}, x}}
	}
	if len(y.marks) == 0 {
		l.errorf(or(zs, ys).Range(), "name a column to draw", "the list is empty")
	}
	return len(y.marks) > 0
}

func (l *loader) checkLook(p *panel, y *layer) {
	at := y.origin.at
	l.checkLabels(y.origin, "label", y.Label...)
	l.checkLabels(y.origin, "highlight_label", y.HighlightLabel)
	if len(y.Label) > 0 && len(y.Label) != len(y.marks) {
		l.errorf(at("label"), "give one label for each, as a list", "there are %d columns to draw and %d labels", len(y.marks), len(y.Label))
	}
	if y.stdError != nil && len(y.marks) > 1 {
		l.errorf(at("std_error"), "give each y a layer, with its own std_error", "there is one std_error for several y")
	}
	if _, ok := parseColour(y.Colour); !ok && y.Colour != "" {
		l.errorf(at("colour"), eval.Suggest(y.Colour, slices.Sorted(maps.Keys(colours))), "%q is neither the name of a colour nor #RRGGBB", y.Colour)
	}
	if y.fit != nil && (!p.isLog("y") || y.solid() || y.isText(0)) {
		if y.origin[0].Has("fit") {
			l.errorf(at("fit"), `set log = "xy" or "y"`, "a fit needs a logarithmic y axis, numbers for x and no z")
		}
		y.fit = nil
	}
	if y.kind == figure.Heatmap && (len(y.series) > 0 || len(y.marks) > 1) {
		l.errorf(at("series"), "use panel_by, or a panel for each z", "these heat maps would hide each other")
	}
	if y.Rename != nil {
		y.names = l.names(y)
	}
}

func (l *loader) names(y *layer) map[string]string {
	value, diags := eval.Constant(y.Rename, l.scope.Context)
	l.report(diags...)
	if diags.HasErrors() {
		return nil
	}
	object, ok := eval.AsObject(value)
	names := map[string]string{}
	for _, key := range slices.Sorted(maps.Keys(object)) {
		text, isText := eval.AsString(object[key])
		names[key], ok = text, ok && isText
		l.checkLabels(y.origin, "rename", text)
	}
	if !ok {
		l.errorf(y.Rename.Range(), `write it as in { euler = "Euler" }`, "rename needs a label for each value")
	}
	return names
}
