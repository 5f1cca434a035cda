package experiment

import (
	"cmp"
	"io"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"golang.org/x/sync/errgroup"

	"mcexp/numerics/vec"
	"mcexp/pipeline/internal/experiment/folder"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/language/lang"
	"mcexp/pipeline/internal/phrase"
	"mcexp/pipeline/internal/report/figures"
	"mcexp/pipeline/internal/report/output"
	"mcexp/pipeline/internal/report/query"
	"mcexp/results"
)

// PageName is the file of an HTML report.
const PageName = "index.html"

// Experiment is a loaded file, with the blocks of it that are wanted.
type Experiment struct {
	File
	*lang.Experiment
	outputs *output.Set

	Wanted  []*Study       // the studies
	items   []*output.Item // tables, checks and values
	figures []*figures.Block
	Waiting []eval.Reference // the blocks that cannot be loaded until some studies have run
	partial bool             // some blocks are left out

	recorded *results.Manifest // that it is verified against, if any
	inputs   inputs
	changes  []func(*Experiment) // made since it was loaded
	warnings hcl.Diagnostics     // of that load
	late     hcl.Diagnostics     // found once awaited studies had run
}

func (p *Settings) options() lang.Options {
	return lang.Options{Vars: p.Vars, Profile: p.Profile, Seed: p.Seed, AllowCommands: p.AllowCommands}
}

// Load reads every source, and prints all their diagnostics before it fails.
func (p *Settings) Load(sources []File) ([]*Experiment, error) {
	if err := vec.CheckEnvironment(); err != nil {
		return nil, &InputError{err}
	}
	o, store := p.options(), results.NewStore(p.Cache)
	experiments, diags := make([]*Experiment, len(sources)), make([]hcl.Diagnostics, len(sources))
	var loaders errgroup.Group
	loaders.SetLimit(p.Cores())
	for i, s := range sources {
		loaders.Go(func() error {
			raw, err := s.Read()
			if err == nil {
				experiments[i], diags[i] = loadExperiment(s, raw, o)
			}
			if err == nil && !diags[i].HasErrors() && p.Cache != "" {
				diags[i] = append(diags[i], experiments[i].supplyCached(store)...)
			}
			return err
		})
	}
	if err := loaders.Wait(); err != nil {
		return nil, err
	}
	var loaded []*lang.Experiment
	mistakes := 0
	for i, e := range experiments {
		p.Diagnose(p.Stderr, e.Files, diags[i])
		loaded, mistakes = append(loaded, e.Experiment), mistakes+len(diags[i].Errs())
	}
	if mistakes > 0 {
		return nil, Inputf("%s; nothing was run", phrase.Count(mistakes, "error"))
	}
	if err := o.Unused(loaded...); err != nil {
		return nil, &InputError{err}
	}
	experiments, err := selectBlocks(experiments, p.Only)
	return experiments, cmp.Or(err, p.checkTimed(experiments))
}

// LoadPaths loads the files given and those in the folders given.
func (p *Settings) LoadPaths(paths []string) ([]*Experiment, error) {
	sources, _, err := FindFiles(paths)
	if err != nil {
		return nil, err
	}
	return p.Load(p.WithoutShared(sources))
}

// Diagnose prints diagnostics with their lines of source.
func (p *Settings) Diagnose(w io.Writer, files map[string]*hcl.File, diags hcl.Diagnostics) {
	_ = lang.WriteDiagnostics(w, files, diags, p.Colour) // there is nowhere else to say so
}

func loadExperiment(s File, raw []byte, o lang.Options) (*Experiment, hcl.Diagnostics) {
	return newInputs(s, raw, o).load()
}

func (in inputs) load() (*Experiment, hcl.Diagnostics) {
	loaded, diags := lang.Load(in.file.Path, in.text, in.Options)
	e := &Experiment{File: in.file, Experiment: loaded, inputs: in}
	if loaded.Context == nil {
		return e, diags
	}
	for _, st := range loaded.Studies {
		if len(st.WaitsFor) > 0 {
			e.Waiting = append(e.Waiting, studyBlock(st.Name))
		} else {
			e.Wanted = append(e.Wanted, &Study{Study: st})
		}
	}
	more := e.loadReports(loaded.Reports, !diags.HasErrors())
	if len(loaded.Awaited()) > 0 {
		ofReady := e.loadReports(e.postpone(loaded.Reports), !diags.HasErrors())
		more = append(ofReady, without(loaded.Certain(more), ofReady)...)
	} else {
		clear(in.data) // no second load needs the bytes, which may be many
	}
	diags = append(diags, withoutRepeats(diags, more)...)
	if !diags.HasErrors() {
		diags = append(diags, e.checkFileNames()...)
	}
	e.warnings = e.withoutAccepted(diags)
	return e, e.warnings
}

// loadReports decodes data, table, check, value and figure blocks. Unless the
// studies are sound, their columns may be incomplete, and are not checked.
func (e *Experiment) loadReports(blocks []*hclsyntax.Block, sound bool) (diags hcl.Diagnostics) {
	columns, labels := map[string][]results.Field{}, map[query.Ref]map[string][]string{}
	for _, st := range e.Studies {
		columns[st.Name] = nil
		if sound {
			columns[st.Name], labels[studyRef(st.Name)] = st.Columns, axisLabels(st)
		}
	}
	e.outputs, diags = output.Load(output.Input{
		Name: e.Name, Path: e.Path, Blocks: blocks, Context: e.Context, Files: e.Files,
		Studies: columns, Labels: labels, Problems: e.problemsOf, ReadFile: e.inputs.readData,
	})
	e.items, e.figures = e.outputs.Items, nil
	for _, b := range blocks {
		if b.Type == "figure" {
			f, wrong := figures.Load(b, e.outputs.Scope)
			e.figures, diags = append(e.figures, f), append(diags, wrong...)
		}
	}
	return diags
}

// axisLabels returns the distinct values of each text axis.
func axisLabels(st *lang.Study) map[string][]string {
	labels := map[string][]string{}
	for i, axis := range st.Axes {
		if axis.Type != results.Text {
			continue
		}
		texts := make([]string, len(st.Points))
		for n, point := range st.Points {
			texts[n] = point.Coordinates[i].Text
		}
		slices.Sort(texts)
		labels[axis.Name] = slices.Compact(texts)
	}
	return labels
}

// withoutRepeats drops the diagnostics on lines that already have an error.
func withoutRepeats(known, more hcl.Diagnostics) hcl.Diagnostics {
	type line struct {
		file   string
		number int
	}
	lines := map[line]bool{}
	for _, d := range known {
		if d.Subject != nil && d.Severity == hcl.DiagError {
			lines[line{d.Subject.Filename, d.Subject.Start.Line}] = true
		}
	}
	var fresh hcl.Diagnostics
	for _, d := range more {
		if d.Subject == nil || !lines[line{d.Subject.Filename, d.Subject.Start.Line}] {
			fresh = append(fresh, d)
		}
	}
	return fresh
}

// checkFileNames refuses blocks that would write the same file.
func (e *Experiment) checkFileNames() (diags hcl.Diagnostics) {
	writers := map[string]string{PageName: "the report", folder.ManifestName: "the manifest"}
	claim := func(block string, at hcl.Range, names ...string) {
		for _, name := range names {
			if other, taken := writers[fold(name)]; taken {
				diags = append(diags, eval.Errorf(at, "give it another name", "%s would write %s, as %s does", block, name, other))
				return
			}
			writers[fold(name)] = block
		}
	}
	for _, s := range e.Wanted {
		claim("study."+s.Name, s.Range, studyFiles(s.Name)...)
	}
	for _, f := range e.figures {
		claim("figure."+f.Name, f.Range, imageFiles(f.Name)...)
	}
	for _, item := range e.items {
		claim(item.Kind+"."+item.Name, item.Range, item.Files...)
	}
	return diags
}
