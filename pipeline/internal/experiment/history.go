package experiment

import (
	"fmt"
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
	manifest func() *results.Manifest // nil if there is none
	keys     func() map[results.Digest]bool
	points   func() map[coordinates]stages.Point
}

type coordinates struct{ Study, at string }

// newHistory reads nothing until it is asked.
func newHistory(manifest func() *results.Manifest) *history {
	h := &history{manifest: sync.OnceValue(manifest)}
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
		old, diags := lang.Load(h.manifest().File, RecordedText(h.manifest()), recordedOptions(h.manifest()))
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
	var changes []string
	for _, c := range Codec().Diff(old, now) {
		changes = append(changes, strings.TrimPrefix(c.String(), "problem."))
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

// Seeded returns a test of whether a point of a manifest depends on the seed,
// which it does if it has another key under another seed.
func Seeded(m *results.Manifest) func(study, at string) bool {
	reseeded := *m
	reseeded.Seed++
	own, other := newHistory(func() *results.Manifest { return m }), newHistory(func() *results.Manifest { return &reseeded })
	return func(study, at string) bool {
		a, b := own.points()[coordinates{study, at}], other.points()[coordinates{study, at}]
		return len(Codec().Diff(a, b)) > 0
	}
}
