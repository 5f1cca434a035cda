package pipeline

import (
	"bytes"
	"fmt"
	"os"

	"mcexp/pipeline/internal/lang"
	"mcexp/pipeline/internal/reference"
	"mcexp/results"
)

// Validate loads experiments, and runs nothing.
func (p *Pipeline) Validate(paths []string) error {
	experiments, err := p.loadPaths(paths)
	for _, e := range experiments {
		points := 0
		for _, st := range e.studies {
			points += len(st.Points)
		}
		fmt.Fprintf(p.Stdout, "%s is valid: %s, %s\n", e.path, count(len(e.studies), "study"), count(points, "point"))
	}
	return err
}

// Format rewrites files in the standard layout, and lists those that change.
// With checkOnly it rewrites none, and returns ErrNotPassed if it lists any.
func (p *Pipeline) Format(paths []string, checkOnly bool) error {
	sources, _, err := findSources(paths)
	if err != nil {
		return err
	}
	broken, changed := 0, 0
	for _, s := range sources {
		raw, err := s.read()
		if err != nil {
			return err
		}
		formatted, diags := lang.Format(s.path, raw)
		if diags.HasErrors() {
			loaded, _ := lang.Load(s.path, raw, lang.Options{})
			p.diagnose(p.Stderr, loaded.Files, diags)
			broken++
			continue
		}
		if bytes.Equal(formatted, raw) {
			continue
		}
		if changed++; !checkOnly {
			if err := rewrite(realPath(s.path), formatted); err != nil {
				return err
			}
		}
		fmt.Fprintln(p.Stdout, s.path)
	}
	switch {
	case broken > 0:
		return inputf("%s with errors left as found", count(broken, "file"))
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

// Groups returns what List takes.
func Groups() []string { return reference.Groups() }

// Topics returns what Describe takes.
func Topics() []string { return reference.Names() }

// List prints a line on each block and type, or on those of one group.
func (p *Pipeline) List(group string) error {
	if err := reference.List(p.Stdout, group); err != nil {
		return &InputError{err}
	}
	return nil
}

// Describe prints the reference of a block or type.
func (p *Pipeline) Describe(topic string) error {
	if err := reference.Describe(p.Stdout, topic); err != nil {
		return &InputError{err}
	}
	return nil
}
