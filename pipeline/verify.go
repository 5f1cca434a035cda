package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"mcexp/pipeline/internal/folder"
	"mcexp/pipeline/internal/key"
	"mcexp/results"
)

// Verify recomputes what manifests record, in an empty cache, and names the
// first thing that differs. A path is a manifest, or a folder with any number.
// If file is not empty, it is run in place of the one manifest's own source.
func (p *Pipeline) Verify(ctx context.Context, paths []string, file string) error {
	paths, err := findManifests(paths)
	if err != nil {
		return err
	}
	if file != "" && len(paths) > 1 {
		return inputf("--source goes with one manifest, and there are %d", len(paths))
	}
	recorded, experiments := make([]*results.Manifest, len(paths)), make([]*experiment, len(paths))
	for i, path := range paths {
		if recorded[i], experiments[i], err = p.restore(path, file); err != nil {
			return err
		}
	}
	scratch, err := os.MkdirTemp("", "mcexp-verify-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch) //nolint:errcheck // it is a temporary folder
	thorough := *p
	thorough.KeepGoing = true
	s := thorough.newSession(results.NewStore(scratch))
	defer s.summarise()
	reports, err := s.evaluateAll(ctx, experiments)
	if err != nil {
		return err
	}
	var outcome error
	for i, r := range reports {
		files, now, err := r.assemble()
		if err != nil {
			return err
		}
		m := recorded[i]
		difference := cmp.Or(r.firstStage(m, now), firstFile(files, m, now), firstOnDisk(filepath.Dir(paths[i]), m))
		if difference == "" {
			fmt.Fprintf(p.Stdout, "%s: the same bytes in %s and %s\n", paths[i], count(len(m.Studies), "study"), count(len(m.Files), "file"))
			continue
		}
		if m.Mcexp != now.Mcexp {
			difference += fmt.Sprintf(" (it was written by mcexp %s, and this is %s)", m.Mcexp, now.Mcexp)
		}
		fmt.Fprintf(p.Stdout, "%s differs: %s\n", paths[i], difference)
		outcome = ErrNotPassed
	}
	return outcome
}

func findManifests(paths []string) (found []string, err error) {
	for _, root := range paths {
		info, err := os.Stat(root)
		if err != nil {
			return nil, &InputError{err}
		}
		before := len(found)
		if !info.IsDir() {
			found = append(found, root)
			continue
		}
		err = fs.WalkDir(os.DirFS(root), ".", func(path string, d fs.DirEntry, err error) error {
			if err == nil && d.Name() == folder.ManifestName {
				found = append(found, filepath.Join(root, path))
			}
			return err
		})
		if err != nil || len(found) == before {
			return nil, &InputError{cmp.Or(err, fmt.Errorf("%s holds no %s; give a folder that a run has written", root, folder.ManifestName))}
		}
	}
	return found, nil
}

// restore loads a manifest's experiment as it was run.
func (p *Pipeline) restore(path, file string) (*results.Manifest, *experiment, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, nil, &InputError{err}
	}
	m, err := results.DecodeManifest(data)
	if err != nil {
		return nil, nil, inputf("%s: %w; give the %s that a run has written", path, err, folder.ManifestName)
	}
	s := source{path: file, name: strings.TrimSuffix(m.File, filepath.Ext(m.File))}
	raw := recordedText(m)
	if file == "" {
		s.path = m.File
	} else if raw, err = s.read(); err != nil {
		return nil, nil, err
	}
	e, diags := loadExperiment(s, raw, recordedOptions(m))
	if !diags.HasErrors() {
		return m, e, nil
	}
	p.diagnose(p.Stderr, e.Files, diags)
	if file == "" && len(m.Data) > 0 {
		return nil, nil, inputf("%s reads data files; verify it in their experiment's folder, or give the experiment with --source", path)
	}
	return nil, nil, inputf("the experiment of %s does not load", path)
}

// firstStage describes the first input or stage that differs, if one does.
func (r *report) firstStage(old, now *results.Manifest) string {
	for _, name := range slices.Sorted(maps.Keys(old.Data)) {
		if old.Data[name] != now.Data[name] {
			return "the file of data." + name + " has changed"
		}
	}
	past := newHistory(func() *results.Manifest { return old })
	for i, st := range r.studies {
		k := slices.IndexFunc(old.Studies, func(s results.StudyRecord) bool { return s.Name == st.Name })
		if k < 0 {
			return "study." + st.Name + " is not in the manifest"
		}
		was, is := old.Studies[k].Points, now.Studies[i].Points
		if len(was) != len(is) {
			return fmt.Sprintf("study.%s has %s, not %d", st.Name, count(len(is), "point"), len(was))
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
		if old.Files[f.Name] != now.Files[f.Name] && (f.Name != pageName || old.Mcexp == now.Mcexp) {
			return "every stage gives the same numbers, but " + f.Name + " comes out differently"
		}
	}
	return ""
}

// firstOnDisk describes the first file beside a manifest that is not as it
// says. One that is absent, as when only some are committed, is no difference.
func firstOnDisk(dir string, m *results.Manifest) string {
	for _, name := range slices.Sorted(maps.Keys(m.Files)) {
		path := filepath.Join(dir, filepath.Base(name))
		if data, err := os.ReadFile(path); err == nil && results.Sum(data) != m.Files[name] {
			return "the results can be reproduced, but " + path + " has been changed since; run the experiment to write it again"
		}
	}
	return ""
}
