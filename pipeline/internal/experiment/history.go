package experiment

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"mcexp/pipeline/internal/executor/key"
	"mcexp/pipeline/internal/language/lang"
	"mcexp/results"
	"mcexp/stages"
)

// history is an experiment's last run, as its manifest tells it. The manifest
// holds the source, so loading that gives the old specs to compare with.
type history struct {
	now      *Experiment              // nil if it is not at hand
	manifest func() *results.Manifest // nil if there is none
	keys     func() map[results.Digest]bool
	points   func() map[coordinates]stages.Point
}

type coordinates struct{ Study, at string }

// newHistory reads nothing until it is asked. A manifest holds neither data nor
// results, so the old source is given those that the experiment has now.
func newHistory(now *Experiment, manifest func() *results.Manifest) *history {
	h := &history{now: now, manifest: sync.OnceValue(manifest)}
	h.keys = sync.OnceValue(func() map[results.Digest]bool {
		keys := map[results.Digest]bool{}
		for _, st := range h.manifest().Studies {
			for _, point := range st.Points {
				keys[point.Key] = true
			}
		}
		return keys
	})
	h.points = sync.OnceValue(func() map[coordinates]stages.Point {
		path, o := h.manifest().File, recordedOptions(h.manifest())
		if now != nil {
			path, o.ReadData, o.Results = now.Path, now.inputs.ReadData, now.inputs.Results
		}
		old, diags := lang.Load(path, RecordedText(h.manifest()), o)
		if diags.HasErrors() {
			return nil
		}
		points := map[coordinates]stages.Point{}
		for _, st := range old.Studies {
			for i, point := range st.Points {
				points[coordinates{st.Name, st.Label(i)}] = point.Stage
			}
		}
		return points
	})
	return h
}

// explain says why a point with that key is not in the cache.
func (h *history) explain(st *Study, i int, k results.Digest) string {
	switch {
	case h.manifest() == nil:
		return "not run before"
	case h.keys()[k]:
		return "unchanged, but not in this cache"
	}
	return h.changes(st, i)
}

// changes says how a point differs from the old one at its coordinates.
func (h *history) changes(st *Study, i int) string {
	m := h.manifest()
	old, ok := h.points()[coordinates{st.Name, st.Label(i)}]
	if !ok {
		return "not in the last run"
	}
	now := st.Points[i].Stage
	changes := append(h.changedInputs(st), programChanges(old, now)...)
	for _, c := range Codec().Diff(old, now) {
		if !inProgramChanges(c.Path) {
			changes = append(changes, strings.TrimPrefix(c.String(), "problem."))
		}
	}
	var unrecorded []string
	for _, kind := range key.Kinds(now.Kind()) {
		if version, ok := m.Versions[kind.Name]; !ok {
			unrecorded = append(unrecorded, fmt.Sprintf("the algorithm %s, version none → %d", kind.Name, kind.Version))
		} else if version != kind.Version {
			changes = append(changes, fmt.Sprintf("the algorithm %s, version %d → %d", kind.Name, version, kind.Version))
		}
	}
	if changes == nil {
		changes = unrecorded // otherwise they follow from the changes, or say less
	}
	if changes == nil {
		return "a default or an algorithm has changed since mcexp " + m.Mcexp
	}
	return strings.Join(changes, ", ")
}

// changedInputs names the data files and the studies that a study reads, and
// that are not as they were.
func (h *history) changedInputs(st *Study) (changes []string) {
	for _, block := range h.now.Upstream(studyBlock(st.Name))[1:] {
		for _, f := range h.now.outputs.DataFiles {
			if old, ok := h.manifest().Data[f.Name]; ok && block.String() == "data."+f.Name && old != f.Digest {
				changes = append(changes, "the values in "+block.String())
			}
		}
		for _, other := range h.now.Studies {
			if block == studyBlock(other.Name) && slices.ContainsFunc(other.Points, h.isNew) {
				changes = append(changes, "the results of "+block.String())
			}
		}
	}
	return changes
}

func (h *history) isNew(point lang.Point) bool {
	k, err := Codec().Of(point.Stage.Kind(), point.Stage)
	return err != nil || !h.keys()[k]
}

// Seeded returns a test of whether a point of a manifest depends on the seed,
// which it does if it has another key under another seed.
func Seeded(m *results.Manifest) func(study, at string) bool {
	reseeded := *m
	reseeded.Seed++
	own, other := newHistory(nil, func() *results.Manifest { return m }), newHistory(nil, func() *results.Manifest { return &reseeded })
	return func(study, at string) bool {
		a, known := own.points()[coordinates{study, at}]
		// A point that reads data or results cannot be loaded from a manifest alone.
		return !known || len(Codec().Diff(a, other.points()[coordinates{study, at}])) > 0
	}
}
