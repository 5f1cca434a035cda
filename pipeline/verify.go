package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"mcexp/pipeline/internal/experiment"
	"mcexp/pipeline/internal/experiment/folder"
	"mcexp/pipeline/internal/phrase"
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
		return experiment.Inputf("--source goes with one manifest, and there are %d", len(paths))
	}
	recorded, experiments := make([]*results.Manifest, len(paths)), make([]*experiment.Experiment, len(paths))
	for i, path := range paths {
		if recorded[i], experiments[i], err = p.settings().Restore(path, file); err != nil {
			return err
		}
	}
	scratch, err := os.MkdirTemp("", "mcexp-verify-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch) //nolint:errcheck // it is a temporary folder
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
		files, now, err := r.Assemble()
		if err != nil {
			return err
		}
		m := recorded[i]
		difference := r.FirstDifference(files, m, now, filepath.Dir(paths[i]))
		if difference == "" {
			fmt.Fprintf(p.Stdout, "%s: the same bytes in %s and %s\n", paths[i], phrase.Count(len(m.Studies), "study"), phrase.Count(len(m.Files), "file"))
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
