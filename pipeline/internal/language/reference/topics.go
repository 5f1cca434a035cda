// Package reference describes the language from its declarations, for the
// terminal and as the Markdown pages under docs.
package reference

//go:generate go test . -run TestPagesAreCurrent -update

import (
	"reflect"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"mcexp/internal/spec"
	"mcexp/numerics/model"
	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/lang"
	"mcexp/pipeline/internal/report/figures"
	"mcexp/pipeline/internal/report/output"
	"mcexp/results"
	"mcexp/stages/stage"
)

// A topic is a kind of block, or one type of a family.
type topic struct {
	family string // empty for a kind of block
	name   string
	help   string
	parts  []part
	// columns is what an estimator gives.
	columns []results.Field
}

// A part is the attributes of a block, or of one nested in it.
type part struct {
	header     string // empty for the block itself
	help       string
	attributes []decode.Attribute
}

// sweepBlock declares the one attribute of a sweep that is not an axis.
type sweepBlock struct {
	Where hcl.Expression `attr:"where,optional" kind:"condition" help:"Keeps only the points at which it is true, as in sweep.low <= sweep.high."`
}

// structure lists the blocks that belong to no family.
func structure() []spec.Type[any] {
	return slices.Concat([]spec.Type[any]{
		{Name: "file", Zero: lang.Settings{}, Help: "The attributes at the top of a file, outside any block."},
		{Name: "variable", Zero: lang.VariableBlock{}, Help: "A value that a profile or --var can change. Read it as var.name."},
		{Name: "profile", Zero: struct{}{}, Help: "Values for variables, applied by --profile. Each attribute names a variable."},
		{Name: "locals", Zero: struct{}{}, Help: "Named values and formulas. Read each attribute as local.name."},
		{Name: "function", Zero: lang.FunctionBlock{}, Help: "A function of your own, which works on constants, on columns and in formulas."},
		{Name: "study", Zero: lang.StudyBlock{}, Help: "Runs an estimator at each point of a grid, and gives one table. It may hold a sweep block."},
		{Name: "sweep", Zero: sweepBlock{}, Help: "The grid of a study. Each attribute is an axis, a list of values that blocks read as sweep.name. Axes are crossed, but those within one zip block move together."},
		{Name: "event", Zero: model.Event{}, Help: "In any model, a change of the states on fixed dates, such as a cash dividend. The grid gains the dates. Events run in the order of the file, and before a contract's at the same time."},
	}, output.Blocks, figures.Blocks)
}

func topics() (all []topic) {
	for _, t := range structure() {
		all = append(all, topic{name: t.Name, help: t.Help, parts: parts(reflect.TypeOf(t.Zero), part{})})
	}
	for _, f := range lang.Families() {
		for _, t := range f.Types {
			next := topic{family: f.Name, name: t.Name, help: t.Help, parts: parts(t.Zero, part{})}
			if e, ok := reflect.TypeAssert[stage.Estimator](reflect.Zero(t.Zero)); ok {
				next.columns = e.Columns(stage.Problem{})
			}
			all = append(all, next)
		}
	}
	return all
}

// topicsOf returns the types of a family, or the other blocks if family is empty.
func topicsOf(family string) []topic {
	return slices.DeleteFunc(topics(), func(t topic) bool { return t.family != family })
}

func parts(t reflect.Type, own part) []part {
	d := decode.Declare(t)
	own.attributes = d.Attributes
	all := []part{own}
	for _, n := range d.Blocks {
		nested := part{header: strings.TrimSpace(own.header + " " + n.Name), help: n.Help}
		if label := decode.Declare(n.Type).Label; label != "" {
			nested.header += ` "` + label + `"`
		}
		if n.Many {
			nested.help = strings.TrimSpace(nested.help + " There may be several.")
		}
		all = append(all, parts(n.Type, nested)...)
	}
	return all
}

func (t topic) id() string {
	if t.family == "" {
		return t.name
	}
	return t.family + "." + t.name
}

// summary returns the first sentence of the help.
func (t topic) summary() string {
	if end := strings.Index(t.help, ". "); end >= 0 {
		return t.help[:end+1]
	}
	return t.help
}
