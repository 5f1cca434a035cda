package output

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/report/delimited"
	"mcexp/pipeline/internal/report/query"
	"mcexp/reports/label"
	"mcexp/reports/table"
	"mcexp/results"
)

type tableBlock struct {
	decode.Source
	Name string `label:"name"`
	query.Selection
	Caption     string            `attr:"caption,optional" help:"The caption, with mathematics between dollar signs."`
	Columns     hcl.Expression    `attr:"columns,optional" kind:"list of column expressions" help:"The columns to show, before those of the column blocks; with neither, all are shown."`
	Column      []columnBlock     `block:"column" help:"A column with its own heading or style. It takes the place of one of that name in columns."`
	Series      hcl.Expression    `attr:"series,optional" help:"What divides the rows into groups, which are set apart, and which observed_order does not look across."`
	Pivot       hcl.Expression    `attr:"pivot,optional" help:"An expression whose values become headings, with the spread columns under each."`
	Spread      hcl.Expression    `attr:"spread,optional" kind:"list of column names" help:"The columns to repeat under each heading of the pivot; the last one if omitted."`
	Transpose   bool              `attr:"transpose" default:"false" help:"Show each column as a row, with the first as the headings."`
	Formats     []string          `attr:"formats,optional" choices:"tex,md,html,csv" help:"The files to write; all four if omitted, less the CSV if a study has the table's name."`
	Environment table.Environment `attr:"environment" default:"table" choices:"table,tabular,longtable" help:"The LaTeX environment: a float with its caption, a bare tabular, or a longtable."`
}

type columnBlock struct {
	decode.Source
	Name  string         `label:"name"`
	Value hcl.Expression `attr:"value,optional" help:"What to show; the column of this name if omitted. It may use earlier columns by name."`
	Label *string        `attr:"label,optional" help:"The heading, with mathematics between dollar signs; the name if omitted."`
	Span  string         `attr:"span,optional" help:"A heading above this column and the neighbours that have the same one."`
	Style
}

// Style holds the attributes that say how numbers are written.
type Style struct {
	Digits      int               `attr:"digits,optional" range:"[1,17]" help:"Significant digits; if omitted, a number ends at the second digit of its standard error."`
	Decimals    *int              `attr:"decimals,optional" range:"[0,20]" help:"Places after the point, instead of digits."`
	Notation    table.Notation    `attr:"notation,optional" choices:"fixed,scientific,percent" help:"If omitted, scientific below 1e-4 and above 1e7, and otherwise fixed."`
	Uncertainty table.Uncertainty `attr:"uncertainty" default:"plus_minus" choices:"plus_minus,parentheses,interval,none" help:"How to show the standard error; interval shows the 95% interval."`
}

func (s *Set) style(style Style, at decode.Source) table.Style {
	if style.Digits > 0 && style.Decimals != nil {
		s.report(eval.Errorf(at.Range("decimals"), "keep one of them", "digits and decimals are both set"))
	}
	return table.Style(style)
}

// checkLabel refuses mathematics that cannot be set.
func (s *Set) checkLabel(text string, at hcl.Range) {
	if mistake, ok := errors.AsType[*label.SyntaxError](label.Check(text)); ok {
		s.report(eval.Errorf(at, mistake.Remedy, "%s", mistake.Problem))
	}
}

// tablePlan is a table block, compiled.
type tablePlan struct {
	block    *hclsyntax.Block
	compiled bool
	tableBlock
	query         *query.Query
	columns       []shownColumn
	series, pivot []*query.Column
	sources       []query.Ref
	fields        []results.Field // as other blocks see it; nil if it has errors
}

type shownColumn struct {
	table.Column // without its values
	value        *query.Column
	spread       bool
	hidden       bool // a key of the pivot, which is shown in the headings
}

func (s *Set) compileTable(p *tablePlan) {
	before := len(s.diags)
	if !s.report(decode.Block(p.block, s.in.Context, &p.tableBlock)...) {
		return
	}
	s.checkLabel(p.Caption, p.Range("caption"))
	if !p.Has("formats") {
		p.Formats = []string{"tex", "md", "html", "csv"}
		if _, taken := s.in.Studies[p.Name]; taken {
			p.Formats = p.Formats[:3]
		}
	}
	q := query.New(p.Selection, s.Scope)
	p.query = q
	s.compileColumns(p)
	p.series, p.pivot = q.List(p.Series), q.List(p.Pivot)
	q.Series(slices.Concat(p.series, p.pivot)...)
	for _, c := range p.columns {
		if c.Type == results.Text && c.value.Bare() != "" {
			q.Series(c.value)
		}
	}
	s.report(q.Diagnostics()...)
	p.sources = q.Sources()
	if s.diags[before:].HasErrors() || q.Broken() {
		return
	}
	s.compilePivot(p)
	p.fields = p.shape(nil).Data().Fields()
}

func (s *Set) compileColumns(p *tablePlan) {
	q := p.query
	listed := q.List(p.Columns)
	if p.Columns == nil && len(p.Column) == 0 {
		for _, i := range table.Principal(q.Fields()) {
			listed = append(listed, q.Named(q.Fields()[i].Name, p.Range("from")))
		}
	}
	for _, c := range listed {
		shown := p.add(c, c.Label)
		if k := results.Companion(q.Fields(), c.Bare(), "std_error"); k >= 0 && slices.ContainsFunc(listed, func(o *query.Column) bool { return o.Bare() == q.Fields()[k].Name }) {
			shown.Style.Uncertainty = table.Hidden // it has a column of its own
		}
	}
	for i, b := range p.Column {
		if slices.ContainsFunc(p.Column[:i], func(other columnBlock) bool { return other.Name == b.Name }) || !isName(b.Name) {
			s.report(eval.Errorf(b.Range(""), "give each its own name, of letters, digits and underscores; the heading goes in label", "%q cannot name this column", b.Name))
		}
		value := q.Any(b.Value)
		if value == nil {
			value = q.Named(b.Name, b.Range(""))
		}
		q.Define(b.Name, value)
		c := p.add(value, b.Name)
		if b.Label != nil {
			c.Label = *b.Label
		}
		c.Span, c.Style = b.Span, s.style(b.Style, b.Source)
		s.checkLabel(c.Label, b.Range("label"))
		s.checkLabel(c.Span, b.Range("span"))
	}
	if len(p.columns) == 0 && !q.Broken() {
		s.report(eval.Errorf(p.Range("columns"), "list some, or omit columns to show them all", "the table has no columns"))
	}
}

// add appends a column, or replaces the one with that heading.
func (p *tablePlan) add(value *query.Column, heading string) *shownColumn {
	c := shownColumn{value: value}
	c.Name, c.Type, c.Epsilon, c.Label = heading, value.Type, value.Epsilon(), label.Literal(heading)
	if !isName(heading) {
		c.Name = delimited.Names([]string{heading})[0]
		for n, stem := 2, c.Name; p.index(c.Name) >= 0; n++ {
			c.Name = fmt.Sprintf("%s_%d", stem, n)
		}
	}
	k := p.index(c.Name)
	if k < 0 {
		k, p.columns = len(p.columns), append(p.columns, c)
	}
	p.columns[k] = c
	return &p.columns[k]
}

func (p *tablePlan) index(name string) int {
	return slices.IndexFunc(p.columns, func(c shownColumn) bool { return c.Name == name })
}

func (s *Set) compilePivot(p *tablePlan) {
	if len(p.pivot) == 0 {
		if p.Spread != nil {
			s.report(eval.Errorf(p.Range("spread"), "add one, as in pivot = scheme", "spread needs a pivot"))
		}
		return
	}
	var names []string
	for _, c := range p.columns {
		if !slices.ContainsFunc(p.pivot, func(key *query.Column) bool { return key.Label == c.Name || key.Label == c.value.Label }) {
			names = append(names, c.Name)
		}
	}
	if len(names) == 0 {
		s.report(eval.Errorf(p.Range("pivot"), "add a column to show under its headings", "the pivot is the table's only column"))
		return
	}
	if p.Spread == nil {
		p.columns[p.index(names[len(names)-1])].spread = true
	}
	for _, e := range query.Items(p.Spread) {
		name := cmp.Or(hcl.ExprAsKeyword(e), s.Scope.Written(e.Range()))
		if slices.Contains(names, name) {
			p.columns[p.index(name)].spread = true
		} else {
			s.report(eval.Errorf(e.Range(), eval.Suggest(name, names), "%s is not a column of this table", name))
		}
	}
	for _, key := range p.pivot {
		if p.index(key.Label) < 0 && !slices.ContainsFunc(p.columns, func(c shownColumn) bool { return c.value.Label == key.Label }) {
			p.add(key, key.Label)
		}
	}
	for k, c := range p.columns {
		p.columns[k].hidden = !slices.Contains(names, c.Name)
	}
}
