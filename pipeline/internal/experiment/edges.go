package experiment

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/pipeline/internal/language/eval"
	"mcexp/results"
)

// A block that reads study.NAME.COLUMN cannot be decoded until that study has
// run. So an experiment is first loaded without the blocks that wait, and is
// loaded again each time that some awaited results are in.

// awaitedBy lists the awaited studies that a block may depend on.
func (e *Experiment) awaitedBy(block eval.Reference) []string {
	awaited := e.Awaited()
	if len(awaited) == 0 {
		return nil
	}
	upstream := e.Upstream(block)[1:]
	return slices.DeleteFunc(awaited, func(name string) bool { return !slices.Contains(upstream, studyBlock(name)) })
}

func studyBlock(name string) eval.Reference { return eval.Reference{Family: "study", Name: name} }

// postpone adds the reports that may depend on an awaited study to the Waiting
// blocks, and returns the others. The values share a file, so they wait together.
func (e *Experiment) postpone(reports []*hclsyntax.Block) (ready []*hclsyntax.Block) {
	name := func(b *hclsyntax.Block) eval.Reference { return eval.Reference{Family: b.Type, Name: b.Labels[0]} }
	waits := func(b *hclsyntax.Block) bool { return len(e.awaitedBy(name(b))) > 0 }
	valuesWait := slices.ContainsFunc(reports, func(b *hclsyntax.Block) bool { return b.Type == "value" && waits(b) })
	for _, b := range reports {
		if waits(b) || b.Type == "value" && valuesWait {
			e.Waiting = append(e.Waiting, name(b))
		} else {
			ready = append(ready, b)
		}
	}
	return ready
}

// due returns the wanted studies that can run, and that something waits for.
func (e *Experiment) due() []*Study {
	awaited := e.Awaited()
	return slices.DeleteFunc(slices.Clone(e.Wanted), func(st *Study) bool { return !slices.Contains(awaited, st.Name) })
}

// part returns an experiment of those of the studies that have not been started.
func (e *Experiment) part(studies []*Study) *Experiment {
	started := func(st *Study) bool { return st.job != nil }
	return &Experiment{File: e.File, Experiment: e.Experiment, Wanted: slices.DeleteFunc(slices.Clone(studies), started)}
}

// supply loads the experiment again with the tables of some studies, and returns
// the diagnostics that are new. After an error the experiment is as it was.
func (e *Experiment) supply(tables map[string]*results.Table) hcl.Diagnostics {
	in := e.inputs
	in.Results = maps.Clone(tables)
	maps.Copy(in.Results, e.inputs.Results)
	next, diags := in.load()
	fresh := without(diags, e.warnings)
	if diags.HasErrors() {
		return fresh
	}
	for _, change := range e.changes {
		next.apply(change)
	}
	for _, st := range next.Wanted {
		if i := slices.IndexFunc(e.Wanted, func(old *Study) bool { return old.Name == st.Name }); i >= 0 {
			st.job = e.Wanted[i].job
		}
	}
	next.late = e.late
	*e = *next
	return fresh
}

// without returns the diagnostics that are not among those known.
func without(diags, known hcl.Diagnostics) hcl.Diagnostics {
	return slices.DeleteFunc(slices.Clone(diags), func(d *hcl.Diagnostic) bool {
		return slices.ContainsFunc(known, func(old *hcl.Diagnostic) bool { return old.Error() == d.Error() })
	})
}

// apply makes a change to the experiment now, and again whenever it is reloaded.
func (e *Experiment) apply(change func(*Experiment)) {
	change(e)
	e.changes = append(e.changes, change)
}

// supplyCached supplies the awaited studies that are in a cache.
func (e *Experiment) supplyCached(store *results.Store) (diags hcl.Diagnostics) {
	for !diags.HasErrors() {
		tables := map[string]*results.Table{}
		for _, st := range e.due() {
			if t := st.cached(store); t != nil {
				tables[st.Name] = t
			}
		}
		if len(tables) == 0 {
			break
		}
		diags = append(diags, e.supply(tables)...)
	}
	return diags
}

// simulateAwaited runs the studies that others wait for, in rounds, until no
// block waits or nothing more can run. It reports whether all went well.
func (s *Session) simulateAwaited(ctx context.Context, experiments []*Experiment) (sound bool) {
	for sound = true; (sound || s.KeepGoing) && ctx.Err() == nil; {
		var waiting, parts []*Experiment
		for _, e := range experiments {
			if part := e.part(e.due()); len(part.Wanted) > 0 && !e.late.HasErrors() {
				waiting, parts = append(waiting, e), append(parts, part)
			}
		}
		if len(waiting) == 0 {
			break
		}
		s.runStudies(ctx, parts, true, func(context.Context, int) {})
		for i, e := range waiting {
			tables := map[string]*results.Table{}
			for _, st := range parts[i].Wanted {
				if st.succeeded() {
					tables[st.Name] = st.table()
				}
			}
			diags := e.supply(tables)
			e.late = append(e.late, diags...)
			sound = sound && len(tables) == len(parts[i].Wanted) && !diags.HasErrors()
		}
	}
	return sound
}

// WaitsFor says which studies one of the Waiting blocks waits for.
func (e *Experiment) WaitsFor(block eval.Reference) string {
	awaited := e.awaitedBy(block)
	if len(awaited) == 0 { // a value that waits with another
		awaited = e.Awaited()
	}
	return "waits for study." + strings.Join(awaited, " and study.")
}
