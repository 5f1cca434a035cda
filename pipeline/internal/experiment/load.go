package experiment

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"golang.org/x/sync/errgroup"

	"mcexp/numerics/vec"
	"mcexp/pipeline/internal/experiment/folder"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/language/lang"
	"mcexp/pipeline/internal/phrase"
	"mcexp/pipeline/internal/report/datafile"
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
	partial bool // some blocks are left out
}

func (p *Settings) options() lang.Options {
	return lang.Options{Vars: p.Vars, Profile: p.Profile, Seed: p.Seed}
}

// Load reads every source, and prints all their diagnostics before it fails.
func (p *Settings) Load(sources []File) ([]*Experiment, error) {
	if err := vec.CheckEnvironment(); err != nil {
		return nil, &InputError{err}
	}
	o := p.options()
	experiments, diags := make([]*Experiment, len(sources)), make([]hcl.Diagnostics, len(sources))
	var loaders errgroup.Group
	loaders.SetLimit(p.Cores())
	for i, s := range sources {
		loaders.Go(func() error {
			raw, err := s.Read()
			if err == nil {
				experiments[i], diags[i] = loadExperiment(s, raw, o)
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
	return selectBlocks(experiments, p.Only)
}

// LoadPaths loads the files given and those in the folders given.
func (p *Settings) LoadPaths(paths []string) ([]*Experiment, error) {
	sources, _, err := FindFiles(paths)
	if err != nil {
		return nil, err
	}
	return p.Load(sources)
}

// Diagnose prints diagnostics with their lines of source.
func (p *Settings) Diagnose(w io.Writer, files map[string]*hcl.File, diags hcl.Diagnostics) {
	_ = lang.WriteDiagnostics(w, files, diags, p.Colour) // there is nowhere else to say so
}

func loadExperiment(s File, raw []byte, o lang.Options) (*Experiment, hcl.Diagnostics) {
	loaded, diags := lang.Load(s.Path, raw, o)
	e := &Experiment{File: s, Experiment: loaded}
	if loaded.Context == nil {
		return e, diags
	}
	columns, labels := map[string][]results.Field{}, map[query.Ref]map[string][]string{}
	for _, st := range loaded.Studies {
		e.Wanted = append(e.Wanted, &Study{Study: st})
		if columns[st.Name] = st.Columns; diags.HasErrors() {
			columns[st.Name] = nil // they may be incomplete
		} else {
			labels[studyRef(st.Name)] = axisLabels(st)
		}
	}
	var more hcl.Diagnostics
	e.outputs, more = output.Load(output.Input{
		Name: s.Name, Blocks: loaded.Reports, Context: loaded.Context, Source: loaded.Source,
		Studies: columns, Labels: labels, ReadFile: s.readData,
	})
	e.items = e.outputs.Items
	for _, b := range loaded.Reports {
		if b.Type == "figure" {
			f, wrong := figures.Load(b, e.outputs.Scope)
			e.figures, more = append(e.figures, f), append(more, wrong...)
		}
	}
	diags = append(diags, withoutRepeats(diags, more)...)
	if !diags.HasErrors() {
		diags = append(diags, e.checkFileNames()...)
	}
	return e, e.withoutAccepted(diags)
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
	lines := map[int]bool{}
	for _, d := range known {
		if d.Subject != nil && d.Severity == hcl.DiagError {
			lines[d.Subject.Start.Line] = true
		}
	}
	var fresh hcl.Diagnostics
	for _, d := range more {
		if d.Subject == nil || !lines[d.Subject.Start.Line] {
			fresh = append(fresh, d)
		}
	}
	return fresh
}

// readData reads a data file, whose path is relative to the experiment.
func (s File) readData(path string) ([]byte, error) {
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(s.Path), path)
	}
	s.watcher.add(path)
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New(path + " is not a regular file")
	}
	return datafile.ReadFile(path)
}

// ReadAtMost reads the first size bytes of a file.
func ReadAtMost(path string, size int64) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close() //nolint:errcheck // it is only read
	return io.ReadAll(io.LimitReader(f, size))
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
