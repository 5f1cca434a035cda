package solver

import "slices"

// layout is the grid of one layer in space.
type layout struct {
	nodes  []float64
	graded bool
	// atBarrier says which ends are barriers.
	atBarrier [2]bool
	// corners are the indices of the nodes at which the value may have a kink.
	corners []int
	// missedCorner says that an exercise value has one between two nodes, and
	// movingCorner that it has one that no node can follow.
	missedCorner, movingCorner bool
}

// layout returns the nodes of a regime between two times. A barrier is one of
// their ends, unless it is out of reach.
func (g grid) layout(eq *equation, r *regime, start, end float64) (layout, error) {
	var l layout
	ends := g.ends
	for _, s := range sides {
		if r.hits[s] != nil && (g.given[s] || s.outwards()*(ends[s]-r.levels[s]) > 0) {
			ends[s], l.atBarrier[s] = r.levels[s], true
		}
	}
	if ends[lower] >= ends[upper] { // the whole range has knocked, so no value is read
		ends, l.atBarrier = g.ends, [2]bool{}
	}
	m, err := g.meshOn(eq, ends)
	if err != nil {
		return l, err
	}
	l.nodes, l.graded = m.nodes(ends, g.spaceSteps), m.scale > 0
	var corners []float64
	for _, v := range r.bounds {
		if v == nil {
			continue
		}
		jumps, kinks := v.corners(v.inState, start, end, l.nodes)
		corners = append(corners, jumps...)
		// A capped American option keeps the plain mesh, so that its numbers stay as
		// they were released. The finer grid then measures what that costs.
		if g.checking || r.bounds[upper] != nil {
			corners = append(corners, kinks...)
		} else {
			l.missedCorner = kinks != nil
		}
		jumps, kinks = v.corners(v.moving, start, end, l.nodes)
		l.movingCorner = l.movingCorner || jumps != nil || kinks != nil
	}
	l.nodes, corners = m.through(l.nodes, corners)
	if g.checking {
		l.nodes = split(l.nodes, breakpoints(start, l.nodes, eq.jumps.inState))
	}
	for _, s := range sides {
		if g.far != nil && !l.atBarrier[s] {
			l.pad(s, g.far[s], r.levels[s])
		}
	}
	for _, x := range corners {
		i, _ := slices.BinarySearch(l.nodes, x)
		l.corners = append(l.corners, i)
	}
	return l, nil
}

// pad adds nodes on one side, out to far or to a barrier's level before that.
func (l *layout) pad(s side, far, level float64) {
	inner, end := l.nodes[1], l.nodes[0]
	if last := len(l.nodes) - 1; s == upper {
		inner, end = l.nodes[last-1], l.nodes[last]
	}
	atBarrier := s.outwards()*(far-level) >= 0
	if atBarrier {
		far = level
	}
	if (far-end)/(end-inner) > 1e-9 {
		l.nodes = slices.Concat(l.nodes, padding(inner, end, far))
		slices.Sort(l.nodes)
	}
	l.atBarrier[s] = atBarrier && s.outwards()*(level-end) >= 0
}
