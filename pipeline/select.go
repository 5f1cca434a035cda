package pipeline

import (
	"maps"
	"slices"
	"strings"

	"mcexp/pipeline/internal/eval"
	"mcexp/pipeline/internal/figures"
	"mcexp/pipeline/internal/output"
)

// selectBlocks keeps the blocks that the patterns name, and the experiments
// that have any. A pattern is kind.name, or a name of any kind.
func selectBlocks(experiments []*experiment, patterns []string) ([]*experiment, error) {
	if len(patterns) == 0 {
		return experiments, nil
	}
	known, used := map[string]bool{}, map[string]bool{}
	for _, e := range experiments {
		e.keep(func(kind, name string) bool {
			known[kind+"."+name] = true
			used[name], used[kind+"."+name] = true, true
			return slices.Contains(patterns, name) || slices.Contains(patterns, kind+"."+name)
		})
	}
	for _, pattern := range patterns {
		if !used[pattern] {
			names := known
			if !strings.Contains(pattern, ".") {
				maps.DeleteFunc(used, func(name string, _ bool) bool { return known[name] })
				names = used
			}
			return nil, inputf("--only %s names no study, table, figure or check; %s", pattern, eval.Suggest(pattern, slices.Sorted(maps.Keys(names))))
		}
	}
	return slices.DeleteFunc(experiments, (*experiment).isEmpty), nil
}

// keep drops every block but those wanted and the studies that they read.
func (e *experiment) keep(wanted func(kind, name string) bool) {
	before := e.blocks()
	var read []string
	e.items = slices.DeleteFunc(slices.Clone(e.items), func(item *output.Item) bool { return !wanted(item.Kind, item.Name) })
	for _, item := range e.items {
		read = append(read, e.outputs.Studies(item.Sources)...)
	}
	e.figures = slices.DeleteFunc(e.figures, func(f *figures.Block) bool { return !wanted("figure", f.Name) })
	for _, f := range e.figures {
		read = append(read, e.outputs.Studies(f.Sources())...)
	}
	e.studies = slices.DeleteFunc(e.studies, func(s *study) bool { return !wanted("study", s.Name) && !slices.Contains(read, s.Name) })
	e.partial = e.partial || e.blocks() < before
}

func (e *experiment) blocks() int { return len(e.studies) + len(e.items) + len(e.figures) }

func (e *experiment) isEmpty() bool { return e.blocks() == 0 }
