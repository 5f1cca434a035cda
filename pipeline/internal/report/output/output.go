// Package output has the data, table, check, value and equations blocks. It decodes them
// against the studies' declared columns before any simulation, and afterwards
// evaluates them to bytes and verdicts. It writes no files.
package output

import (
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/internal/spec"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/report/query"
	"mcexp/reports/check"
	"mcexp/reports/table"
	"mcexp/results"
	"mcexp/stages/stage"
)

// Blocks declares the blocks, for the reference.
var Blocks = []spec.Type[any]{
	{Name: "data", Zero: dataBlock{}, Help: "A table from a file that another program wrote, or typed in place. Tables, figures and checks read it as data.NAME."},
	{Name: "table", Zero: tableBlock{}, Help: "A table for the terminal, LaTeX, Markdown, HTML and CSV. Other blocks can read its columns as table.NAME."},
	{Name: "check", Zero: checkBlock{}, Help: "A claim that must hold for the run to exit with 0: an order, a value, a bound or a condition."},
	{Name: "equations", Zero: equationsBlock{}, Help: "A study's model and the step that ran on it, as NAME.tex and in the HTML report."},
	{Name: "value", Zero: valueBlock{}, Help: "One number or text, which becomes a LaTeX command in values.tex."},
}

// Input is what Load needs from an experiment.
type Input struct {
	Name    string             // of the experiment, for its verdicts
	Path    string             // of the experiment
	Blocks  []*hclsyntax.Block // each with one label; other kinds are ignored
	Context *hcl.EvalContext
	Files   map[string]*hcl.File
	// Studies has the columns of each study; nil for one with errors.
	Studies map[string][]results.Field
	// Labels has the values of each study's text axes. It may be nil.
	Labels map[query.Ref]map[string][]string
	// Problems returns the distinct models and schemes of a study.
	Problems func(study string) []stage.Problem
	// ReadFile reads a data file, given its path from the experiment's folder.
	ReadFile func(path string) ([]byte, error)
}

// Set is the decoded blocks of one experiment.
type Set struct {
	// Items are in the order of the file. All the value blocks are one item,
	// of kind "value" and named "values", since they share a file.
	Items []*Item
	// DataFiles lists what was read.
	DataFiles []DataFile
	// Scope is for other blocks that read tables.
	Scope *query.Scope

	in     Input
	refs   []query.Ref
	diags  hcl.Diagnostics
	data   map[string]*results.Table
	tables map[string]*tablePlan
	stack  []string // the tables being compiled, each waiting for the next
}

// Item is a table, a check, some equations or the values.
type Item struct {
	Kind, Name string
	Range      hcl.Range
	Files      []string    // the names of the files in its Result
	Sources    []query.Ref // the tables that it reads directly

	evaluate func(query.Tables) (Result, hcl.Diagnostics)
}

// Result is what an item evaluates to.
type Result struct {
	Files    []File
	Table    *table.Table    // to show; nil for a check
	MathML   []string        // the displays of an equations block
	Verdicts []check.Verdict // one for each series of a check
}

// File is a file to write into the experiment's folder.
type File struct {
	Name string
	Data []byte
}

// Load decodes the blocks and reads the data files. It always returns a Set,
// whose Scope works even if there are errors.
func Load(in Input) (*Set, hcl.Diagnostics) {
	s := &Set{in: in, data: map[string]*results.Table{}, tables: map[string]*tablePlan{}}
	s.Scope = &query.Scope{Context: in.Context, Files: in.Files, Catalog: catalog{s}, Labels: in.Labels}
	for name := range in.Studies {
		s.refs = append(s.refs, query.Ref{Kind: "study", Name: name})
	}
	slices.SortFunc(s.refs, func(a, b query.Ref) int { return strings.Compare(a.Name, b.Name) })
	for _, b := range in.Blocks {
		switch name := b.Labels[0]; b.Type {
		case "data":
			s.data[name] = s.loadData(b)
		case "table":
			s.tables[name] = &tablePlan{block: b}
		default:
			continue
		}
		s.refs = append(s.refs, query.Ref{Kind: b.Type, Name: b.Labels[0]})
	}
	var values valuesPlan
	for _, b := range in.Blocks {
		switch b.Type {
		case "table":
			s.Items = append(s.Items, s.table(b.Labels[0]).item())
		case "check":
			s.Items = append(s.Items, s.compileCheck(b))
		case "equations":
			s.Items = append(s.Items, s.compileEquations(b))
		case "value":
			s.compileValue(b, &values)
		}
	}
	if len(values) > 0 {
		s.Items = append(s.Items, values.item(in.Name))
	}
	return s, s.diags
}

// report records diagnostics, and says whether they are free of errors.
func (s *Set) report(diags ...*hcl.Diagnostic) bool {
	s.diags = append(s.diags, diags...)
	return !hcl.Diagnostics(diags).HasErrors()
}

// warningf is eval.Errorf for a warning.
func warningf(at hcl.Range, remedy, problem string, args ...any) *hcl.Diagnostic {
	d := eval.Errorf(at, remedy, problem, args...)
	d.Severity = hcl.DiagWarning
	return d
}

// table compiles a table when it is first needed, so that one may read a later one.
func (s *Set) table(name string) *tablePlan {
	p := s.tables[name]
	if i := slices.Index(s.stack, name); i >= 0 {
		cycle := "table." + strings.Join(append(slices.Clone(s.stack[i:]), name), " → table.")
		s.report(eval.Errorf(p.block.DefRange(), "let one of them read a study or a data block", "tables read each other in a cycle: %s", cycle))
	} else if !p.compiled {
		s.stack = append(s.stack, name)
		s.compileTable(p)
		s.stack, p.compiled = s.stack[:len(s.stack)-1], true
	}
	return p
}

type catalog struct{ *Set }

func (c catalog) Refs() []query.Ref { return c.refs }

func (c catalog) Fields(ref query.Ref) []results.Field {
	switch {
	case ref.Kind == "study":
		return c.in.Studies[ref.Name]
	case ref.Kind == "table":
		return c.table(ref.Name).fields
	case c.data[ref.Name] != nil:
		return c.data[ref.Name].Fields()
	}
	return nil
}

// Studies returns the studies behind some sources, through any tables between.
func (s *Set) Studies(sources []query.Ref) []string {
	var names []string
	seen := map[query.Ref]bool{}
	for queue := slices.Clone(sources); len(queue) > 0; queue = queue[1:] {
		ref := queue[0]
		switch {
		case seen[ref]:
		case ref.Kind == "study":
			names = append(names, ref.Name)
		case ref.Kind == "table":
			queue = append(queue, s.tables[ref.Name].sources...)
		}
		seen[ref] = true
	}
	return names
}

// Resolve adds the data and table blocks among the sources to the tables,
// which must hold the studies behind them.
func (s *Set) Resolve(tables query.Tables, sources []query.Ref) hcl.Diagnostics {
	for _, ref := range sources {
		switch {
		case tables[ref] != nil:
		case ref.Kind == "data":
			tables[ref] = s.data[ref.Name]
		case ref.Kind == "table":
			p := s.tables[ref.Name]
			if diags := s.Resolve(tables, p.sources); diags.HasErrors() {
				return diags
			}
			t, _, diags := p.tidy(tables)
			if diags.HasErrors() {
				return diags
			}
			tables[ref] = t.Data()
		}
	}
	return nil
}

// Evaluate resolves an item's sources and evaluates it. A check that cannot be
// evaluated, as when it selects no rows, gives a verdict of check.Error and no
// diagnostics.
func (s *Set) Evaluate(item *Item, tables query.Tables) (Result, hcl.Diagnostics) {
	var result Result
	diags := s.Resolve(tables, item.Sources)
	if !diags.HasErrors() {
		result, diags = item.evaluate(tables)
	}
	if item.Kind != "check" {
		return result, diags
	}
	if diags.HasErrors() {
		result.Verdicts = []check.Verdict{{Status: check.Error, Finding: diags[0].Summary, Notes: []string{diags[0].Detail}}}
	}
	for i := range result.Verdicts {
		v := &result.Verdicts[i]
		v.Experiment, v.Name, v.File, v.Line = s.in.Name, item.Name, item.Range.Filename, item.Range.Start.Line
	}
	return result, nil
}
