package experiment

import (
	"maps"
	"slices"
	"strings"

	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/report/figures"
	"mcexp/pipeline/internal/report/output"
)

// selectBlocks keeps the blocks that the patterns name, and the experiments
// that have any. A pattern is kind.name, or a name of any kind.
func selectBlocks(experiments []*Experiment, patterns []string) ([]*Experiment, error) {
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
			return nil, Inputf("--only %s names no study, table, figure or check; %s", pattern, eval.Suggest(pattern, slices.Sorted(maps.Keys(names))))
		}
	}
	return slices.DeleteFunc(experiments, (*Experiment).isEmpty), nil
}

// keep drops every block but those wanted and the studies that they read.
func (e *Experiment) keep(wanted func(kind, name string) bool) {
	e.apply(func(e *Experiment) { e.drop(wanted) })
}

func (e *Experiment) drop(wanted func(kind, name string) bool) {
	before := e.blocks()
	e.items = slices.DeleteFunc(slices.Clone(e.items), func(item *output.Item) bool { return !wanted(item.Kind, item.Name) })
	e.figures = slices.DeleteFunc(e.figures, func(f *figures.Block) bool { return !wanted("figure", f.Name) })
	read := map[eval.Reference]bool{}
	for _, block := range e.Blocks() {
		name := block.Name
		if block.Family == "value" {
			name = "values" // they share a file
		}
		if slices.Contains([]string{"study", "table", "figure", "check", "value", "equations"}, block.Family) && wanted(block.Family, name) {
			for _, upstream := range e.Upstream(block) {
				read[upstream] = true
			}
		}
	}
	e.Wanted = slices.DeleteFunc(e.Wanted, func(s *Study) bool { return !read[studyBlock(s.Name)] })
	e.Waiting = slices.DeleteFunc(e.Waiting, func(block eval.Reference) bool { return !read[block] })
	e.partial = e.partial || e.blocks() < before
}

func (e *Experiment) blocks() int {
	return len(e.Wanted) + len(e.items) + len(e.figures) + len(e.Waiting)
}

func (e *Experiment) isEmpty() bool { return e.blocks() == 0 }

// OnlyChecks keeps the checks, and the experiments that have any.
func OnlyChecks(experiments []*Experiment) []*Experiment {
	for _, e := range experiments {
		e.keep(func(kind, _ string) bool { return kind == "check" })
	}
	return slices.DeleteFunc(experiments, (*Experiment).isEmpty)
}
