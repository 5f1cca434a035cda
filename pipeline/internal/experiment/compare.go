package experiment

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"mcexp/pipeline/internal/executor/key"
	"mcexp/pipeline/internal/experiment/folder"
	"mcexp/pipeline/internal/phrase"
	"mcexp/results"
)

// Restore loads a manifest's experiment as it was run.
func (p *Settings) Restore(path, file string) (*results.Manifest, *Experiment, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, nil, &InputError{err}
	}
	m, err := results.DecodeManifest(data)
	if err != nil {
		return nil, nil, Inputf("%s: %w; give the %s that a run has written", path, err, folder.ManifestName)
	}
	s := File{Path: file, Name: strings.TrimSuffix(m.File, filepath.Ext(m.File))}
	raw := RecordedText(m)
	if file == "" {
		s.Path = m.File
	} else if raw, err = s.Read(); err != nil {
		return nil, nil, err
	}
	e, diags := loadExperiment(s, raw, recordedOptions(m))
	if !diags.HasErrors() {
		return m, e, nil
	}
	p.Diagnose(p.Stderr, e.Files, diags)
	if file == "" && len(m.Data) > 0 {
		return nil, nil, Inputf("%s reads data files; verify it in their experiment's folder, or give the experiment with --source", path)
	}
	return nil, nil, Inputf("the experiment of %s does not load", path)
}

// firstStage describes the first input or stage that differs, if one does.
func (r *Report) firstStage(old, now *results.Manifest) string {
	for _, name := range slices.Sorted(maps.Keys(old.Data)) {
		if old.Data[name] != now.Data[name] {
			return "the file of data." + name + " has changed"
		}
	}
	past := newHistory(func() *results.Manifest { return old })
	for i, st := range r.Wanted {
		k := slices.IndexFunc(old.Studies, func(s results.StudyRecord) bool { return s.Name == st.Name })
		if k < 0 {
			return "study." + st.Name + " is not in the manifest"
		}
		was, is := old.Studies[k].Points, now.Studies[i].Points
		if len(was) != len(is) {
			return fmt.Sprintf("study.%s has %s, not %d", st.Name, phrase.Count(len(is), "point"), len(was))
		}
		for n, point := range is {
			if point.Digest == was[n].Digest {
				continue
			}
			if point.Key != was[n].Key {
				return fmt.Sprintf("%s has other numbers and another recipe: %s", st.describe(n), past.changes(st, n))
			}
			var kinds []string
			for _, kind := range key.Kinds(st.Points[n].Stage.Kind()) {
				kinds = append(kinds, kind.Name)
			}
			return fmt.Sprintf("%s gives other numbers from the same recipe (%s): the digest is %.12s, not %.12s",
				st.describe(n), strings.Join(kinds, ", "), point.Digest, was[n].Digest)
		}
	}
	return ""
}

// firstFile describes the first output that differs, if one does.
func firstFile(files []folder.File, old, now *results.Manifest) string {
	for _, name := range slices.Sorted(maps.Keys(old.Files)) {
		if _, ok := now.Files[name]; !ok {
			return name + " is no longer made"
		}
	}
	for _, f := range files {
		// The page names the version of mcexp, and shows nothing that the other files lack.
		if old.Files[f.Name] != now.Files[f.Name] && (f.Name != PageName || old.Mcexp == now.Mcexp) {
			return "every stage gives the same numbers, but " + f.Name + " comes out differently"
		}
	}
	return ""
}

// FirstOnDisk describes the first file beside a manifest that is not as it
// says. One that is absent, as when only some are committed, is no difference.
func FirstOnDisk(dir string, m *results.Manifest) string {
	for _, name := range slices.Sorted(maps.Keys(m.Files)) {
		path := filepath.Join(dir, filepath.Base(name))
		if data, err := os.ReadFile(path); err == nil && results.Sum(data) != m.Files[name] {
			return "the results can be reproduced, but " + path + " has been changed since; run the experiment to write it again"
		}
	}
	return ""
}

// FirstDifference describes the first way in which a report, with its files
// and manifest, departs from the old manifest in dir. It is empty if none.
func (r *Report) FirstDifference(files []folder.File, old, now *results.Manifest, dir string) string {
	return cmp.Or(r.firstStage(old, now), firstFile(files, old, now), FirstOnDisk(dir, old))
}
