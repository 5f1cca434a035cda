package lang

import (
	"reflect"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/results"
	"mcexp/stages"
)

// Study is a grid of points, which gives one table.
type Study struct {
	Name  string
	Range hcl.Range
	Axes  []results.Field
	// Columns has the axes, and then every other column that a point gives.
	Columns []results.Field
	Points  []Point
	// MeasureTime says that the last column is MeasuredSeconds.
	MeasureTime bool
	// AcceptWarnings has phrases of the warnings that the study expects.
	AcceptWarnings []string
	// WaitsFor names the studies whose results it needs, and was not given.
	// Until it is, it has no columns and no points.
	WaitsFor []string

	needs []needsStudy
}

// Point is one point of a grid.
type Point struct {
	Coordinates []results.Cell // one for each axis
	Stage       stages.Point
}

// StudyBlock declares the study block, less its sweep.
type StudyBlock struct {
	Name       string         `label:"name"`
	Model      hcl.Expression `attr:"model,optional" kind:"model, or a list" help:"What is simulated. A list is an axis."`
	Payoff     hcl.Expression `attr:"payoff,optional" kind:"payoff, or a list" help:"What is valued. A list is an axis."`
	Scheme     hcl.Expression `attr:"scheme,optional" kind:"scheme, or a list" help:"How a time step is taken. A list is an axis."`
	Estimator  hcl.Expression `attr:"estimator" kind:"estimator, or a list" help:"What is computed at each point. A list is an axis, and the table has the columns of them all."`
	Reference  hcl.Expression `attr:"reference,optional" kind:"number or estimator" help:"The true value, or an estimator that gives it. Adds the columns reference and error."`
	Replicates int            `attr:"replicates,optional" range:"[1,250000]" help:"Repeats each point on independent random numbers. Adds the axis replicate, which counts from 0."`

	MeasureTime bool `attr:"measure_time" default:"false" help:"Adds the column measured_seconds: the processor time of each point, computed once more by itself. It depends on the machine, so it is in no key, and verify takes it as recorded."`

	AcceptWarnings []string `attr:"accept_warnings,optional" help:"Phrases of the warnings that you expect of this study. A warning that holds one is not printed."`
}

// choice is how a study picks one of its blocks.
type choice struct {
	family *Family
	expr   hcl.Expression // nil if the study has no such block
	list   []cty.Value
}

// study reads a study block, and expands its grid unless it must wait.
func (l *loader) study(b *hclsyntax.Block) *Study {
	before := len(l.needs)
	study := l.expandStudy(b)
	if needs := l.needs[before:]; len(needs) > 0 {
		return &Study{Name: study.Name, Range: study.Range, WaitsFor: studiesIn(needs), needs: needs}
	}
	return study
}

func (l *loader) expandStudy(b *hclsyntax.Block) *Study {
	study := &Study{Name: b.Labels[0], Range: b.DefRange()}
	errorsBefore := l.errors
	outside := l.newScope(nil)
	rest, sweep := l.takeSweep(b)
	var declared StudyBlock
	l.add(decode.Decoder{Scope: outside}.Block(rest, reflect.ValueOf(&declared).Elem())...)
	study.AcceptWarnings = l.acceptedPhrases(b, declared.AcceptWarnings)
	dimensions, where := outside.sweep(sweep)
	x := &expansion{Study: study, source: decode.Source{Block: b}, reference: declared.Reference}
	for i, e := range []hcl.Expression{declared.Model, declared.Payoff, declared.Scheme, declared.Estimator} {
		x.choices[i] = outside.choose(Families()[i], e)
		if c := x.choices[i]; c.list != nil {
			dimensions = append(dimensions, []axis{{name: c.family.Name, values: c.list, at: e.Range(), implicit: true}})
		}
	}
	if l.errors > errorsBefore || l.full() {
		return study
	}
	g := newGrid(study.Name, dimensions)
	g.where = where
	x.replicated = declared.Replicates > 0
	if x.replicated {
		replicate := axis{name: "replicate", at: x.source.Range("replicates"), implicit: true}
		for i := range declared.Replicates {
			replicate.values = append(replicate.values, cty.NumberIntVal(int64(i)))
		}
		g.extend(replicate)
	}
	if wrong := l.admit(g, study.Range); wrong != nil {
		l.add(wrong)
		return study
	}
	x.scope = l.newScope(g)
	x.expand()
	study.MeasureTime = declared.MeasureTime
	x.addMeasured()
	return study
}

// takeSweep splits a study into its sweep, whose attributes the user names, and the rest.
func (l *loader) takeSweep(b *hclsyntax.Block) (rest, sweep *hclsyntax.Block) {
	others, none := *b, &hclsyntax.Block{Body: &hclsyntax.Body{}}
	others.Body, sweep = &hclsyntax.Body{Attributes: b.Body.Attributes}, none
	for _, child := range b.Body.Blocks {
		switch {
		case child.Type != "sweep":
			l.add(eval.Errorf(child.TypeRange, "a study holds only a sweep block, and zip goes inside that; declare other blocks outside and refer to them, as in model = model.name",
				"%s cannot hold a %s block", decode.Header(b), child.Type))
		case sweep != none:
			l.add(eval.Errorf(child.DefRange(), "merge the two", "%s has a second sweep block", decode.Header(b)))
		case len(child.Labels) > 0:
			l.add(decode.CheckLabel(child, ""))
		default:
			sweep = child
		}
	}
	return &others, sweep
}

// choose finds out whether one of a study's attributes is a list.
func (s *scope) choose(f *Family, e hcl.Expression) choice {
	c := choice{family: f, expr: e}
	if e == nil {
		return c
	}
	v, wrong := eval.Value(e, s)
	if wrong != nil {
		if !wantsSweep(wrong) {
			s.add(wrong)
		}
		return c
	}
	list, isList := eval.AsList(v)
	if isList && len(list) == 0 {
		s.add(eval.Errorf(e.Range(), "name at least one "+f.Name, "the list is empty"))
	}
	c.list = list
	return c
}
