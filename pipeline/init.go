package pipeline

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"mcexp/pipeline/internal/experiment"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/language/lang"
	"mcexp/reports/label"
	"mcexp/results"
)

// starterFiles lists the experiments and their data, the top folder's first.
func starterFiles(starters fs.FS) []string {
	var files []string
	_ = fs.WalkDir(starters, ".", func(name string, d fs.DirEntry, err error) error { // an embedded tree reads without fail
		if err == nil && !d.IsDir() {
			files = append(files, name)
		}
		return err
	})
	slices.SortStableFunc(files, func(a, b string) int { return strings.Count(a, "/") - strings.Count(b, "/") })
	return files
}

// StarterNames lists the names that Init takes.
func StarterNames(starters fs.FS) []string {
	names := []string{"all"}
	for _, file := range starterFiles(starters) {
		text, _ := fs.ReadFile(starters, file)
		if name, ok := strings.CutSuffix(file, experiment.Extension); ok && !lang.OutlineOf(text).Declarative {
			if dir := path.Dir(name); dir != "." && !slices.Contains(names, dir) {
				names = append(names, dir)
			}
			names = append(names, name)
		}
	}
	return names
}

var (
	titleLine   = regexp.MustCompile(`(?m)^title\s*=\s*(".*")`)
	commandType = regexp.MustCompile(`(?m)^\s*type\s*=\s*"command"`)
)

// ListStarters prints the experiments that Init can write, with their titles.
func (p *Pipeline) ListStarters(starters fs.FS) error {
	w := tabwriter.NewWriter(p.Stdout, 0, 0, 2, ' ', 0)
	for _, name := range StarterNames(starters) {
		text, err := fs.ReadFile(starters, name+experiment.Extension)
		if err != nil {
			continue // a folder
		}
		title := ""
		if match := titleLine.FindSubmatch(text); match != nil {
			title, _ = strconv.Unquote(string(match[1])) // else it goes without
		}
		fmt.Fprintf(w, "%s\t%s\n", name, label.Plain(title))
	}
	return w.Flush()
}

// Init copies experiments to a folder, with the data and shared files that they name. It
// writes nothing if a file with other content is in the way.
func (p *Pipeline) Init(starters fs.FS, names []string, dir string) error {
	files := map[string][]byte{}
	var targets []string
	for _, name := range names {
		name = strings.TrimSuffix(path.Clean(filepath.ToSlash(name)), experiment.Extension)
		chosen, base := choose(starters, name)
		if chosen == nil {
			return experiment.Inputf("no experiment in `mcexp init --list` is named %q; %s", name, eval.Suggest(name, StarterNames(starters)))
		}
		for _, file := range chosen {
			content, err := fs.ReadFile(starters, file)
			if err != nil {
				return err
			}
			target := filepath.Join(dir, strings.TrimPrefix(file, base))
			old, err := os.ReadFile(target)
			if other, ok := files[target]; ok {
				old, err = other, nil
			} else {
				targets = append(targets, target)
			}
			files[target] = content
			if !errors.Is(err, fs.ErrNotExist) && !bytes.Equal(old, content) {
				return experiment.Inputf("%s is in the way, so nothing was written; move it, or choose another folder with --dir", target)
			}
		}
	}
	for _, target := range targets {
		if err := results.WriteFile(target, files[target]); err != nil {
			return err
		}
		fmt.Fprintln(p.Stdout, "wrote", target)
	}
	next := targets[0]
	if commandType.Match(files[next]) {
		next += " --allow-commands"
	}
	fmt.Fprintln(p.Stdout, "Next: mcexp run", next)
	return nil
}

// choose returns the files that a name stands for, and the start of their
// paths that is to be left off.
func choose(starters fs.FS, name string) (chosen []string, base string) {
	text, err := fs.ReadFile(starters, name+experiment.Extension)
	if err == nil {
		base, _ = path.Split(name)
		chosen = []string{name + experiment.Extension}
	}
	for _, file := range starterFiles(starters) {
		isData := err == nil && bytes.Contains(text, []byte(strconv.Quote(strings.TrimPrefix(file, base))))
		if isData || err != nil && (name == "all" || strings.HasPrefix(file, name+"/")) {
			chosen = append(chosen, file)
		}
	}
	return chosen, base
}
