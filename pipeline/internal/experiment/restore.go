package experiment

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"mcexp/pipeline/internal/experiment/folder"
	"mcexp/pipeline/internal/language/lang"
	"mcexp/results"
)

// ReadManifest reads a manifest that the user has named.
func ReadManifest(path string) (*results.Manifest, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, &InputError{err}
	}
	m, err := results.DecodeManifest(data)
	if err != nil {
		return nil, Inputf("%s: %w; give the %s that a run has written", path, err, folder.ManifestName)
	}
	return m, nil
}

// Restore loads the experiment of the manifest at path, with the variables and
// seed that it had. If source is not empty, it is a file to load in place of
// the manifest's text, or a folder that holds one of the same name.
func (p *Settings) Restore(path string, m *results.Manifest, source string) (*Experiment, error) {
	places := []string{source}
	if source == "" {
		places = dataPlaces(path, m)
	} else if info, err := os.Stat(source); err == nil && info.IsDir() {
		places = namesakes(source, path, m)
		if places == nil {
			return nil, Inputf("%s has no %s, which %s is of", source, m.File, path)
		}
		places = places[:1]
	}
	var best *Experiment
	var bestDiags hcl.Diagnostics
	for _, place := range places {
		file, raw := File{Path: place, Name: strings.TrimSuffix(m.File, filepath.Ext(m.File))}, RecordedText(m)
		o := recordedOptions(m)
		if source != "" {
			o.ReadIncluded = nil
			var err error
			raw, err = file.Read()
			if err != nil {
				return nil, err
			}
		}
		e, diags := loadRecorded(file, raw, o, m)
		if !diags.HasErrors() && e.changedData(m) == "" && e.samePrograms(m) {
			best, bestDiags = e, diags
			break
		}
		if best == nil || bestDiags.HasErrors() && !diags.HasErrors() {
			best, bestDiags = e, diags
		}
	}
	if !bestDiags.HasErrors() && p.AllowCommands { // only now, so that no command runs in a place that was merely tried
		o := best.inputs.Options
		o.AllowCommands = true
		best, bestDiags = loadRecorded(best.File, best.inputs.text, o, m)
	}
	if !bestDiags.HasErrors() {
		return best, nil
	}
	p.Diagnose(p.Stderr, best.Files, bestDiags)
	if source == "" && (len(m.Data) > 0 || m.Programs != nil) {
		return nil, Inputf("%s reads data files or programs; verify it from a folder that has %s in or below it, or name one with --source", path, m.File)
	}
	return nil, Inputf("the experiment of %s does not load", path)
}

// loadRecorded loads an experiment under a manifest's options. A data file that
// differs from the recorded one only in its line ends counts as that file.
func loadRecorded(file File, raw []byte, o lang.Options, m *results.Manifest) (*Experiment, hcl.Diagnostics) {
	e, diags := loadExperiment(file, raw, o)
	if diags.HasErrors() {
		return e, diags
	}
	e.apply(func(e *Experiment) {
		e.recorded = m
		for i, f := range e.outputs.DataFiles {
			if data, err := e.inputs.readData(f.Path); err == nil && f.Digest != m.Data[f.Name] && folder.Matches(data, m.Data[f.Name]) {
				e.outputs.DataFiles[i].Digest = m.Data[f.Name]
			}
		}
	})
	return e, diags
}

// changedData returns the name of a data block whose file is not the manifest's.
func (e *Experiment) changedData(m *results.Manifest) string {
	for _, f := range e.outputs.DataFiles {
		if digest, ok := m.Data[f.Name]; ok && digest != f.Digest {
			return f.Name
		}
	}
	return ""
}

// dataPlaces returns where a manifest's experiment may have been, which is
// where the paths of its data files start. A manifest holds no path, so they
// are the files of its name below the current folder, that folder itself, and
// the folders above the manifest.
func dataPlaces(path string, m *results.Manifest) []string {
	if len(m.Data) == 0 && m.Programs == nil {
		return []string{m.File}
	}
	places := append(namesakes(".", path, m), m.File)
	for dir := RealPath(path); dir != filepath.Dir(dir); {
		dir = filepath.Dir(dir)
		if _, err := os.Stat(filepath.Join(dir, m.File)); err == nil {
			places = append(places, filepath.Join(dir, m.File))
		}
	}
	return places
}

// namesakes returns the files below root with the name of a manifest's source.
// Results keep their sources' sub-folders, so those come first whose folders
// end most like the ones above the manifest's, and then the shallowest.
func namesakes(root, path string, m *results.Manifest) (found []string) {
	left := 200_000 // entries, since the folder may be a whole home
	_ = fs.WalkDir(os.DirFS(root), ".", func(relative string, d fs.DirEntry, err error) error {
		switch left--; {
		case left == 0:
			return fs.SkipAll
		case err != nil || d.IsDir() && relative != "." && strings.HasPrefix(d.Name(), "."):
			return fs.SkipDir
		case d.Name() == m.File && !d.IsDir():
			found = append(found, filepath.Join(root, relative))
		}
		return nil
	})
	above := filepath.Dir(filepath.Dir(RealPath(path)))
	likeness := func(file string) (shared int) {
		a, b := filepath.Dir(RealPath(file)), above
		for ; a != b && filepath.Base(a) == filepath.Base(b) && a != filepath.Dir(a); shared++ {
			a, b = filepath.Dir(a), filepath.Dir(b)
		}
		return shared
	}
	depth := func(file string) int { return strings.Count(file, string(filepath.Separator)) }
	slices.SortStableFunc(found, func(a, b string) int { return cmp.Or(likeness(b)-likeness(a), depth(a)-depth(b)) })
	return found
}
