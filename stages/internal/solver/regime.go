package solver

import (
	"math"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// regime is what holds between dates while the memory has one value.
type regime struct {
	memory []float64
	// levels are the nearest barriers that are watched, or infinite, and hits
	// give the values there.
	levels [2]float64
	hits   [2]*transition
	// bounds are the exercise values of the holder, which is a lower bound on the
	// value, and of the issuer. One is nil if that party has no right.
	bounds [2]*exerciseValue
}

func (f layerFinder) regime(memory []float64) (*regime, error) {
	key := memoryKey(memory)
	if r := f.regimes[key]; r != nil {
		return r, nil
	}
	r := &regime{memory: memory, levels: [2]float64{math.Inf(-1), math.Inf(1)}}
	now := []*expr.Node{f.x}
	for _, m := range memory {
		now = append(now, expr.Const(m))
	}
	read := f.reader(now)
	for _, b := range f.barriers {
		levels, err := f.levels(b, read)
		if err != nil {
			return nil, err
		}
		r.levels = [2]float64{max(r.levels[lower], levels[lower]), min(r.levels[upper], levels[upper])}
	}
	var err error
	for s, level := range r.levels {
		if math.IsInf(level, 0) {
			continue
		}
		r.hits[s], err = f.transition(f.checks, expr.Const(level), memory, false)
		if err != nil {
			return nil, err
		}
		if r.hits[s].continuations != nil && !slices.Contains(f.entries, level) {
			f.entries = append(f.entries, level)
		}
	}
	f.regimes[key] = r
	r.bounds, err = f.exerciseValues(read)
	return r, err
}

// levels returns the states between which a barrier is not reached, with the
// memory put in by read.
func (f layerFinder) levels(b barrier, read func(*expr.Node) *expr.Node) ([2]float64, error) {
	levels := [2]float64{math.Inf(-1), math.Inf(1)}
	if read(b.when).Is(0) {
		return levels, nil
	}
	if b.of.ID() == f.x.ID() {
		levels[b.side] = sde.Value(read(b.level))
		return levels, nil
	}
	tree := read(b.reached())
	reached, err := newFunction(tree, f.x.Name())
	if err != nil {
		return levels, err
	}
	branches, err := f.switches(true, tree)
	if err != nil {
		return levels, err
	}
	var count int
	for _, p := range breakpoints(0, f.points, branches.inState) {
		below, above := reached.at(0, p[lower]), reached.at(0, p[upper])
		if below > above {
			levels[lower], count = p[lower], count+1
		} else if below < above {
			levels[upper], count = p[upper], count+1
		}
	}
	if count > 2 || levels[lower] > levels[upper] {
		return levels, spec.Errorf("", "the states at which the barrier is not reached are not one interval, so they make no grid").In("payoff").
			Fix("watch the state itself, or use monte_carlo")
	}
	return levels, nil
}

// barriersInteract reports whether one barrier's event sets a memory that the
// level or the condition of another event's barrier reads.
func (c *claim) barriersInteract() bool {
	for _, first := range c.barriers {
		for name := range first.set {
			reads := func(b barrier) bool { return b.event != first.event && sde.Reads(expr.Var(name), b.level, b.when) }
			if slices.ContainsFunc(c.barriers, reads) {
				return true
			}
		}
	}
	return false
}
