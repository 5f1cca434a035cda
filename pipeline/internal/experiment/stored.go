package experiment

import (
	"slices"

	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/report/query"
	"mcexp/reports/table"
	"mcexp/results"
	"mcexp/stages/stage"
)

// find returns the table that kind.name stands for, or the first of that name.
func (e *Experiment) find(block string) (query.Ref, error) {
	var known []string
	for _, ref := range e.outputs.Scope.Catalog.Refs() {
		if ref.String() == block || ref.Name == block {
			return ref, nil
		}
		known = append(known, ref.String())
	}
	return query.Ref{}, Inputf("%s has no study, table or data block %s; %s", e.Path, block, eval.Suggest(block, known))
}

// cached returns a study's table if every point is in the store, or else nil.
func (st *Study) cached(store *results.Store) *results.Table {
	points := make([]*results.Table, len(st.Points))
	for i, point := range st.Points {
		k, err := Codec().Of(point.Stage.Kind(), point.Stage)
		data, ok := store.Peek(k)
		if err != nil || !ok {
			return nil
		}
		points[i], err = results.DecodeArrow(data)
		if err != nil {
			return nil
		}
	}
	return st.Table(withSeconds(points, st.cachedSeconds(store)))
}

// Stored returns a study, table or data block from what is in the cache, as
// data and as it is shown.
func (p *Settings) Stored(e *Experiment, block string) (*results.Table, *table.Table, error) {
	for _, waiting := range e.Waiting {
		if waiting.String() == block || waiting.Name == block {
			return nil, nil, Inputf("%v %s, which is not in the cache; compute it with: mcexp run %s --only %[1]v", waiting, e.WaitsFor(waiting), e.Path)
		}
	}
	ref, err := e.find(block)
	if err != nil {
		return nil, nil, err
	}
	tables, sources := query.Tables{}, []query.Ref{ref}
	for _, st := range e.Wanted {
		if !slices.Contains(e.outputs.Studies(sources), st.Name) {
			continue
		}
		tables[studyRef(st.Name)] = st.cached(results.NewStore(p.Cache))
		if tables[studyRef(st.Name)] == nil {
			return nil, nil, Inputf("study.%s is not in the cache; compute it with: mcexp run %s --only %v", st.Name, e.Path, ref)
		}
	}
	if diags := e.outputs.Resolve(tables, sources); diags.HasErrors() {
		p.Diagnose(p.Stderr, e.Files, diags)
		return nil, nil, Inputf("%v is in error", ref)
	}
	shown := table.Of(tables[ref])
	for _, item := range e.items {
		if item.Kind == ref.Kind && item.Name == ref.Name {
			if result, diags := e.outputs.Evaluate(item, tables); !diags.HasErrors() {
				shown = result.Table
			}
		}
	}
	return tables[ref], shown, nil
}

// problemsOf returns the distinct pairs of a model and a scheme in a study.
func (e *Experiment) problemsOf(name string) []stage.Problem {
	var problems []stage.Problem
	seen := map[string]bool{}
	for _, st := range e.Studies {
		for i := 0; st.Name == name && i < len(st.Points); i++ {
			p := stage.Problem{Model: st.Points[i].Stage.Problem.Model, Scheme: st.Points[i].Stage.Problem.Scheme}
			encoded, _ := Codec().Append(nil, p) // the point has a key, so its parts encode
			if !seen[string(encoded)] {
				seen[string(encoded)], problems = true, append(problems, p)
			}
		}
	}
	return problems
}
