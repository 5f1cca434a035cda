package output

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/report/query"
	"mcexp/reports/label"
	"mcexp/reports/table"
	"mcexp/results"
)

const valuesFile = "values.tex"

type valueBlock struct {
	decode.Source
	Name  string         `label:"name"`
	From  hcl.Expression `attr:"from,optional" kind:"table reference" help:"A study, data block or table; a constant needs none."`
	Where hcl.Expression `attr:"where,optional" help:"A condition that keeps rows."`
	Value hcl.Expression `attr:"value" help:"The value, which must be the same in all the rows kept, or an aggregate of them."`
	Macro string         `attr:"macro,optional" help:"The name of a short command for the value; if omitted, price_2 gives PriceTwo."`
	Style
}

type valuePlan struct {
	valueBlock
	query *query.Query
	value *query.Column
	style table.Style
}

type valuesPlan []valuePlan

var letters = regexp.MustCompile(`^[A-Za-z]+$`)

// macroName spells a block's name in letters alone, as TeX needs.
func macroName(name string) string {
	for digit, word := range []string{"zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"} {
		name = strings.ReplaceAll(name, string(rune('0'+digit)), "_"+word+"_")
	}
	macro := ""
	for _, word := range strings.FieldsFunc(name, func(r rune) bool { return strings.ContainsRune("_-. ", r) }) {
		macro += strings.ToUpper(word[:1]) + word[1:]
	}
	return macro
}

func (s *Set) compileValue(block *hclsyntax.Block, values *valuesPlan) {
	var p valuePlan
	if !s.report(decode.Block(block, s.in.Context, &p.valueBlock)...) {
		return
	}
	p.Macro = strings.TrimPrefix(p.Macro, `\`)
	if p.Macro == "" {
		p.Macro = macroName(p.Name)
	}
	if !letters.MatchString(p.Macro) {
		s.report(eval.Errorf(p.Range("macro"), "set macro to a name of the letters A to Z", "%q cannot name a LaTeX command", p.Macro))
	} else if slices.ContainsFunc(*values, func(o valuePlan) bool { return o.Macro == p.Macro }) {
		s.report(eval.Errorf(p.Range("macro"), `choose another, as in macro = "`+p.Macro+`Value"`, `\%s is already a command`, p.Macro))
	} else {
		s.warnOfOwner(p.valueBlock)
	}
	p.query = query.New(query.Selection{From: p.From, Where: p.Where}, s.Scope)
	p.value, p.style = p.query.Any(p.Value), s.style(p.Style, p.Source)
	s.report(p.query.Diagnostics()...)
	*values = append(*values, p)
}

// warnOfOwner tells of a command whose name LaTeX or a common package has. To
// set macro to a package's name is to accept that the value replaces its symbol.
func (s *Set) warnOfOwner(b valueBlock) {
	remedy := fmt.Sprintf(`write \mcexpvalue{%s}, and set another name, as in macro = "%sValue"`, b.Name, b.Macro)
	switch owner := table.OwnerOf(b.Macro); {
	case owner == table.LaTeX:
		s.report(warningf(b.Range("macro"), remedy, `\%s is a command of LaTeX, so it does not give this value`, b.Macro))
	case owner == table.SymbolPackage && !b.Has("macro"):
		s.report(warningf(b.Range("macro"), remedy+fmt.Sprintf(`; or accept it with macro = "%s"`, b.Macro),
			`\%s is also a symbol of unicode-math or amssymb, which this value replaces`, b.Macro))
	}
}

func (values valuesPlan) item(experiment string) *Item {
	evaluate := func(tables query.Tables) (Result, hcl.Diagnostics) { return values.evaluate(experiment, tables) }
	item := &Item{Kind: "value", Name: "values", Range: values[0].Range(""), Files: []string{valuesFile}, evaluate: evaluate}
	for _, p := range values {
		item.Sources = append(item.Sources, p.query.Sources()...)
	}
	return item
}

func (values valuesPlan) evaluate(experiment string, tables query.Tables) (Result, hcl.Diagnostics) {
	var macros []table.Column
	var diags hcl.Diagnostics
	names := table.Column{Column: results.Column{Field: results.Field{Name: "command", Type: results.Text}}, Label: "command"}
	shown := table.Column{Column: results.Column{Field: results.Field{Name: "value", Type: results.Text}}, Label: "value"}
	for _, p := range values {
		c, more := p.evaluate(tables)
		diags = append(diags, more...)
		if !more.HasErrors() {
			macros = append(macros, c)
			names.Texts, shown.Texts = append(names.Texts, p.command()), append(shown.Texts, label.Literal(c.Plain(0)))
		}
	}
	if diags.HasErrors() {
		return Result{}, diags
	}
	file, warnings := table.Values(experiment, macros)
	for _, w := range warnings {
		diags = append(diags, warningf(values[0].Range(""), "", "%s: %s", valuesFile, w))
	}
	return Result{
		Files: []File{{valuesFile, []byte(file)}},
		Table: &table.Table{Name: "values", Columns: []table.Column{names, shown}},
	}, diags
}

// command returns the shortest LaTeX that gives the value.
func (p valuePlan) command() string {
	if table.OwnerOf(p.Macro) == table.LaTeX {
		return `\mcexpvalue{` + p.Name + "}"
	}
	return `\` + p.Macro
}

func (p valuePlan) evaluate(tables query.Tables) (table.Column, hcl.Diagnostics) {
	rows, diags := p.query.Run(tables)
	if diags.HasErrors() {
		return table.Column{}, diags
	}
	v := rows.Values(p.value)
	if groups := rows.Split(p.value); len(groups) > 1 {
		diags = diags.Append(eval.Errorf(p.value.Range, "keep one row with where, or use an aggregate such as mean",
			"there are %d different values, the first at %s", len(groups), rows.Name(0, rows.Split()[0].Rows)))
	} else if v.Type != results.Text && math.IsNaN(v.Numbers[0]) {
		diags = diags.Append(eval.Errorf(p.value.Range, "choose a row that has one", "the value is missing or undefined"))
	}
	v.Name = p.Name
	return table.Column{Column: v.Column, Errors: v.Errors, Label: p.Macro, Style: p.style}, diags
}
