package pipeline

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"mcexp/pipeline/internal/eval"
	"mcexp/pipeline/internal/output"
	"mcexp/pipeline/internal/query"
	"mcexp/reports/table"
	"mcexp/results"
)

// TableFormat is "text", "csv" or "json".
type TableFormat string

var keyStart = regexp.MustCompile(`^[0-9a-f]{6,64}$`)

// Show prints the table in an Arrow file, or that of the stage whose key
// starts with what.
func (p *Pipeline) Show(what string, format TableFormat) error {
	data, err := readAtMost(what, output.MaxDataSize)
	switch {
	case os.IsNotExist(err) && keyStart.MatchString(what):
		data, err = p.entry(what)
	case strings.EqualFold(filepath.Ext(what), extension):
		err = fmt.Errorf("name a block too, as in: mcexp show %s study.NAME", what)
	}
	if err != nil {
		return &InputError{err}
	}
	t, err := results.DecodeArrow(data)
	if err != nil {
		return inputf("%s: %w", what, err)
	}
	return p.print(t, table.Of(t), format)
}

func (p *Pipeline) entry(start string) ([]byte, error) {
	store := results.NewStore(p.Cache)
	entries, err := store.Entries()
	if err != nil {
		return nil, err
	}
	entries = slices.DeleteFunc(entries, func(e results.Entry) bool { return e.Partial || !strings.HasPrefix(e.Key.String(), start) })
	if len(entries) != 1 {
		return nil, fmt.Errorf("%d keys in %s start with %s; give a key from a manifest", len(entries), p.Cache, start)
	}
	content, ok := store.Get(entries[0].Key)
	if !ok {
		return nil, fmt.Errorf("the entry %v is damaged; run its experiment again", entries[0].Key)
	}
	return content.Data, nil
}

// ShowBlock prints a study, table or data block from what is in the cache.
func (p *Pipeline) ShowBlock(path, block string, format TableFormat) error {
	experiments, err := p.loadPaths([]string{path})
	if err != nil {
		return err
	}
	if len(experiments) != 1 {
		return inputf("%s holds %d experiments; name one", path, len(experiments))
	}
	e := experiments[0]
	ref, err := e.find(block)
	if err != nil {
		return err
	}
	tables, sources := query.Tables{}, []query.Ref{ref}
	for _, st := range e.studies {
		if !slices.Contains(e.outputs.Studies(sources), st.Name) {
			continue
		}
		if tables[studyRef(st.Name)] = st.cached(results.NewStore(p.Cache)); tables[studyRef(st.Name)] == nil {
			return inputf("study.%s is not in the cache; compute it with: mcexp run %s --only %v", st.Name, path, ref)
		}
	}
	if diags := e.outputs.Resolve(tables, sources); diags.HasErrors() {
		p.diagnose(p.Stderr, e.Files, diags)
		return inputf("%v is in error", ref)
	}
	shown := table.Of(tables[ref])
	for _, item := range e.items {
		if item.Kind == ref.Kind && item.Name == ref.Name {
			if result, diags := e.outputs.Evaluate(item, tables); !diags.HasErrors() {
				shown = result.Table
			}
		}
	}
	return p.print(tables[ref], shown, format)
}

// find returns the table that kind.name stands for, or the first of that name.
func (e *experiment) find(block string) (query.Ref, error) {
	var known []string
	for _, ref := range e.outputs.Scope.Catalog.Refs() {
		if ref.String() == block || ref.Name == block {
			return ref, nil
		}
		known = append(known, ref.String())
	}
	return query.Ref{}, inputf("%s has no study, table or data block %s; %s", e.path, block, eval.Suggest(block, known))
}

// cached returns a study's table if every point is in the store, or else nil.
func (st *study) cached(store *results.Store) *results.Table {
	points := make([]*results.Table, len(st.Points))
	for i, point := range st.Points {
		k, err := codec().Of(point.Stage.Kind(), point.Stage)
		content, ok := store.Get(k)
		if err != nil || !ok {
			return nil
		}
		if points[i], err = results.DecodeArrow(content.Data); err != nil {
			return nil
		}
	}
	return st.Table(points)
}

func (p *Pipeline) print(t *results.Table, shown *table.Table, format TableFormat) (err error) {
	var out []byte
	switch format {
	case "csv":
		out = results.EncodeCSV(t)
	case "json":
		out = results.EncodeJSON(t)
	default:
		text, err := shown.Text(0)
		if out = []byte(text); err != nil {
			return err
		}
	}
	_, err = p.Stdout.Write(out)
	for _, w := range t.Warnings {
		fmt.Fprintln(p.Stderr, "warning:", table.Printable(w))
	}
	return err
}
