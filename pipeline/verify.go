package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"mcexp/internal/shutdown"
	"mcexp/pipeline/internal/experiment"
	"mcexp/pipeline/internal/experiment/folder"
	"mcexp/pipeline/internal/phrase"
	"mcexp/results"
)

// Verify recomputes what manifests record, in an empty cache, and names the
// first thing that is not reproduced. A path is a manifest, or a folder with
// any number. If source is not empty, it is run in place of the manifests' own
// text: it is one manifest's file, or a folder with the files of all.
func (p *Pipeline) Verify(ctx context.Context, paths []string, source string) error {
	paths, err := findManifests(paths)
	if err != nil {
		return err
	}
	if info, err := os.Stat(source); source != "" && len(paths) > 1 && (err != nil || !info.IsDir()) {
		return experiment.Inputf("there are %d manifests, so --source must be the folder of their experiments", len(paths))
	}
	recorded, experiments := make([]*results.Manifest, len(paths)), make([]*experiment.Experiment, len(paths))
	for i, path := range paths {
		recorded[i], err = experiment.ReadManifest(path)
		if err != nil {
			return err
		}
		experiments[i], err = p.settings().Restore(path, recorded[i], source)
		if err != nil {
			return err
		}
	}
	if err := p.settings().CheckConsent(experiments); err != nil {
		return err
	}
	scratch, remove, err := shutdown.TempDir("mcexp-verify-")
	if err != nil {
		return err
	}
	defer remove()
	thorough := *p.settings()
	thorough.KeepGoing = true
	s := thorough.NewSession(results.NewStore(scratch))
	defer s.Summarise()
	reports, err := s.EvaluateAll(ctx, experiments)
	if err != nil {
		return err
	}
	var outcome error
	for i, r := range reports {
		c, err := s.Compare(ctx, r, recorded[i], filepath.Dir(paths[i]))
		if err != nil {
			return err
		}
		fmt.Fprintln(p.Stdout, paths[i]+describeComparison(c, recorded[i]))
		if c.Difference != "" {
			outcome = ErrNotPassed
		}
	}
	return outcome
}

func describeComparison(c experiment.Comparison, m *results.Manifest) string {
	studies, files := phrase.Count(len(m.Studies), "study"), phrase.Count(len(m.Files), "file")
	versions := ""
	if m.Mcexp != Version() {
		versions = fmt.Sprintf(" (it was written by mcexp %s, and this is %s)", m.Mcexp, Version())
	}
	switch {
	case c.Difference != "":
		return " differs: " + c.Difference + versions
	case len(c.Rewritten) == 0:
		return ": the same bytes in " + studies + " and " + files
	}
	const most = 3
	names := strings.Join(c.Rewritten[:min(most, len(c.Rewritten))], ", ")
	if len(c.Rewritten) > most {
		names += ", …"
	}
	return fmt.Sprintf(": the numbers are reproduced in %s; this build draws, words or lays out %d of %s differently: %s%s", studies, len(c.Rewritten), files, names, versions)
}

func findManifests(paths []string) (found []string, err error) {
	for _, root := range paths {
		info, err := os.Stat(root)
		if err != nil {
			return nil, experiment.Input(err)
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
			return nil, experiment.Input(cmp.Or(err, fmt.Errorf("%s holds no %s; give a folder that a run has written", root, folder.ManifestName)))
		}
	}
	return found, nil
}
