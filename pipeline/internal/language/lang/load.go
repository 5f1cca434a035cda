// Package lang loads an experiment: from the bytes of a file to studies whose
// points are typed, checked stages. Every mistake that can be found without
// simulating is found here, and reported once.
package lang

import (
	"path/filepath"
	"reflect"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"mcexp/internal/command"
	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/language/syntax"
	"mcexp/results"
)

// MaxFileSize is the size in bytes of the largest file that Load accepts.
const MaxFileSize = syntax.MaxFileSize

// Experiment is a loaded file.
type Experiment struct {
	Title string
	Seed  uint64
	// AcceptWarnings has phrases of the warnings that the file expects.
	AcceptWarnings []string
	// Source is the file as clean UTF-8.
	Source []byte
	// Included has the text of each file that it includes, directly or not, by
	// its path from the experiment's folder, with forward slashes.
	Included map[string][]byte
	// Profile is the profile that was applied, if any.
	Profile   string
	Variables []Variable
	Studies   []*Study
	// Reports has the data, table, check, value and figure blocks, in order.
	// Each has one label, which is safe as a file name.
	Reports []*hclsyntax.Block
	// Context has var, local and the functions, for the Reports.
	Context *hcl.EvalContext
	// Files has the text that diagnostics refer to.
	Files map[string]*hcl.File

	profiles []string
	asked    []needsStudy
	loader   *loader
}

// Inputs gives Load what lies outside the file. Any of them may be nil.
type Inputs struct {
	// ReadIncluded reads a file, given its name in Experiment.Included.
	ReadIncluded func(name string) ([]byte, error)
	// ReadData reads the table of a data block.
	ReadData func(*hclsyntax.Block, *hcl.EvalContext) (*results.Table, hcl.Diagnostics)
	// BindProgram gives a user's program its folder and the state of its files.
	BindProgram func(*command.Program) error
	// Results has the tables of the studies that have run, by name.
	Results map[string]*results.Table
}

// Settings declares the attributes at the top of a file.
type Settings struct {
	Title string `attr:"title,optional" help:"The heading of the report."`
	Seed  int64  `attr:"seed" default:"1" range:"[0,inf)" help:"The seed of all random numbers; --seed overrides it."`

	Include        []string `attr:"include,optional" help:"Files whose blocks join this file's, relative to its folder."`
	AcceptWarnings []string `attr:"accept_warnings,optional" help:"Phrases of the warnings that you expect anywhere in the file. A warning that holds one is not printed."`
}

// loader holds what is known of one file.
type loader struct {
	*Experiment
	Inputs
	report

	filename      string
	shared        []*hclsyntax.Body // of the included files
	declared      map[eval.Reference]hcl.Range
	functions     map[string]*eval.Defined
	profileValues map[string]hclsyntax.Attributes
	repeated      map[eval.Reference]*hclsyntax.Block // the blocks that have for_each
	copies        map[eval.Reference][]eval.Reference // of each of those
	stalled       []hcl.Range                         // where the reports have needed a result that is not in
	copyCount     int
	columns       map[columnName]cty.Value
	reads         map[eval.Reference][]eval.Reference

	blocks map[eval.Reference]*hclsyntax.Block // every labelled block
	values map[eval.Reference]hcl.Expression   // of variables and locals
	order  []eval.Reference                    // of all these, in the file
	fixed  map[eval.Reference]outcome          // whatever depends on no sweep
	points int                                 // before any filter
	work   int                                 // operations left for expressions
}

// Load reads an experiment. If there are errors, only its Files can be relied on.
func Load(filename string, raw []byte, o Options) (*Experiment, hcl.Diagnostics) {
	file, diags := syntax.File(filename, raw)
	l := &loader{
		Experiment:    &Experiment{Source: file.Bytes, Included: map[string][]byte{}, Files: map[string]*hcl.File{filename: file}},
		Inputs:        o.Inputs,
		filename:      filename,
		declared:      map[eval.Reference]hcl.Range{},
		functions:     map[string]*eval.Defined{},
		profileValues: map[string]hclsyntax.Attributes{},
		repeated:      map[eval.Reference]*hclsyntax.Block{},
		copies:        map[eval.Reference][]eval.Reference{},
		columns:       map[columnName]cty.Value{},
		reads:         map[eval.Reference][]eval.Reference{},
		blocks:        map[eval.Reference]*hclsyntax.Block{},
		values:        map[eval.Reference]hcl.Expression{},
		fixed:         map[eval.Reference]outcome{},
		work:          maxFileWork,
	}
	l.loader = l
	l.add(diags...)
	if body, ok := file.Body.(*hclsyntax.Body); ok {
		l.load(body, o)
	}
	return l.Experiment, l.sorted()
}

func (l *loader) load(body *hclsyntax.Body, o Options) {
	whole := hcl.Range{Filename: body.SrcRange.Filename}
	blocks := l.join(body, []string{filepath.Base(l.filename)})
	if l.diags.HasErrors() {
		return
	}
	if len(blocks) == 0 {
		l.add(eval.Errorf(whole, "mcexp init writes an experiment to start from", "the file has no blocks"))
	}
	l.declare(blocks)
	l.bindVariables(o)
	outside := l.newScope(nil)
	if !l.diags.HasErrors() {
		outside.repeatAll()
	}
	if l.diags.HasErrors() {
		return // references to what could not be declared would only add noise
	}
	outside.applySettings(body, o)
	l.checkNames(blocks)
	for _, r := range l.order {
		if slices.Contains(reportKinds, r.Family) {
			l.Reports = append(l.Reports, l.blocks[r])
		}
	}
	context := l.evaluateUnswept(outside)
	for _, r := range l.order {
		if r.Family == "study" {
			l.Studies = append(l.Studies, l.study(l.blocks[r]))
		}
	}
	l.add(l.missingColumns()...)
	l.checkCycles()
	l.Context = context
	if len(l.Studies)+len(l.Reports) == 0 && !l.diags.HasErrors() {
		l.add(&hcl.Diagnostic{
			Severity: hcl.DiagWarning, Subject: &whole, Summary: "the file has no study, so there is nothing to run",
			Detail: "add a study that names a model, a payoff and an estimator",
		})
	}
}

// applySettings reads the attributes at the top of the experiment. The title and
// the seed of an included file are checked, but do not apply.
func (s *scope) applySettings(body *hclsyntax.Body, o Options) {
	read := func(body *hclsyntax.Body) (settings Settings) {
		top := topLevel(body, body.Attributes)
		diags := decode.Decoder{Scope: s}.Block(top, reflect.ValueOf(&settings).Elem())
		for _, d := range diags {
			if wantsStudy(d) {
				d = eval.Errorf(*d.Subject, "give them constants", "the title and the seed cannot wait for a study")
			}
			s.add(d)
		}
		s.AcceptWarnings = append(s.AcceptWarnings, s.acceptedPhrases(top, settings.AcceptWarnings)...)
		return settings
	}
	settings := read(body)
	for _, shared := range s.shared {
		seed := shared.Attributes["seed"]
		if read(shared).Seed != settings.Seed && seed != nil {
			d := eval.Errorf(seed.Expr.Range(), "set it in "+s.filename, "the seed of an included file does not apply")
			d.Severity = hcl.DiagWarning
			s.add(d)
		}
	}
	s.Title, s.Seed = settings.Title, uint64(settings.Seed)
	if o.Seed != nil {
		s.Seed = *o.Seed
	}
}

// Format returns a file in the standard layout, as UTF-8.
func Format(filename string, raw []byte) ([]byte, hcl.Diagnostics) {
	return syntax.Format(filename, raw)
}
