package pipeline

import (
	"bytes"
	"fmt"
	"os"

	"mcexp/pipeline/internal/experiment"
	"mcexp/pipeline/internal/language/lang"
	"mcexp/pipeline/internal/phrase"
	"mcexp/results"
)

// Format rewrites files in the standard layout, and lists those that change.
// With checkOnly it rewrites none, and returns ErrNotPassed if it lists any.
func (p *Pipeline) Format(paths []string, checkOnly bool) error {
	sources, _, err := experiment.FindFiles(paths)
	if err != nil {
		return err
	}
	broken, changed := 0, 0
	for _, s := range sources {
		raw, err := s.Read()
		if err != nil {
			return err
		}
		formatted, diags := lang.Format(s.Path, raw)
		if diags.HasErrors() {
			loaded, _ := lang.Load(s.Path, raw, lang.Options{})
			p.settings().Diagnose(p.Stderr, loaded.Files, diags)
			broken++
			continue
		}
		if bytes.Equal(formatted, raw) {
			continue
		}
		changed++
		if !checkOnly {
			if err := rewrite(experiment.RealPath(s.Path), formatted); err != nil {
				return err
			}
		}
		fmt.Fprintln(p.Stdout, s.Path)
	}
	switch {
	case broken > 0:
		return experiment.Inputf("%s with errors left as found", phrase.Count(broken, "file"))
	case checkOnly && changed > 0:
		return ErrNotPassed
	}
	return nil
}

// rewrite replaces a file's content in one step, and keeps its permissions.
func rewrite(path string, content []byte) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	if err := results.WriteFile(path, content); err != nil {
		return err
	}
	return os.Chmod(path, info.Mode())
}
