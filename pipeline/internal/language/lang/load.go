// Package lang loads an experiment: from the bytes of a file to studies whose
// points are typed, checked stages. Every mistake that can be found without
// simulating is found here, and reported once.
package lang

import (
	"reflect"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/language/syntax"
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
}

// Settings declares the attributes at the top of a file.
type Settings struct {
	Title string `attr:"title,optional" help:"The heading of the report."`
	Seed  int64  `attr:"seed" default:"1" range:"[0,inf)" help:"The seed of all random numbers; --seed overrides it."`

	AcceptWarnings []string `attr:"accept_warnings,optional" help:"Phrases of the warnings that you expect anywhere in the file. A warning that holds one is not printed."`
}

// loader holds what is known of one file.
type loader struct {
	*Experiment
	report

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
		Experiment: &Experiment{Source: file.Bytes, Files: map[string]*hcl.File{filename: file}},
		blocks:     map[eval.Reference]*hclsyntax.Block{},
		values:     map[eval.Reference]hcl.Expression{},
		fixed:      map[eval.Reference]outcome{},
		work:       maxFileWork,
	}
	l.add(diags...)
	if body, ok := file.Body.(*hclsyntax.Body); ok {
		l.load(body, o)
	}
	return l.Experiment, l.sorted()
}

func (l *loader) load(body *hclsyntax.Body, o Options) {
	whole := hcl.Range{Filename: body.SrcRange.Filename}
	if len(body.Blocks) == 0 {
		l.add(eval.Errorf(whole, "mcexp init writes an experiment to start from", "the file has no blocks"))
	}
	l.declare(body)
	l.bindVariables(o)
	if l.diags.HasErrors() {
		return // references to what could not be declared would only add noise
	}
	outside := l.newScope(nil)
	var settings Settings
	top := &hclsyntax.Block{Type: "the file", TypeRange: body.MissingItemRange(), Body: &hclsyntax.Body{Attributes: body.Attributes}}
	l.add(decode.Decoder{Scope: outside}.Block(top, reflect.ValueOf(&settings).Elem())...)
	l.Title, l.Seed = settings.Title, uint64(settings.Seed)
	l.AcceptWarnings = l.acceptedPhrases(top, settings.AcceptWarnings)
	if o.Seed != nil {
		l.Seed = *o.Seed
	}
	l.checkNames(body)
	l.evaluateOutside(outside)
	for _, r := range l.order {
		if r.Family == "study" {
			l.Studies = append(l.Studies, l.study(l.blocks[r]))
		}
	}
	if len(l.Studies)+len(l.Reports) == 0 && !l.diags.HasErrors() {
		l.add(&hcl.Diagnostic{
			Severity: hcl.DiagWarning, Subject: &whole, Summary: "the file has no study, so there is nothing to run",
			Detail: "add a study that names a model, a payoff and an estimator",
		})
	}
}

// Format returns a file in the standard layout, as UTF-8.
func Format(filename string, raw []byte) ([]byte, hcl.Diagnostics) {
	return syntax.Format(filename, raw)
}
