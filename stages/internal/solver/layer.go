package solver

import (
	"fmt"
	"slices"

	"mcexp/internal/spec"
)

// maxLayers bounds the values that the memory may take between two dates.
const maxLayers = 512

// layer is the claim between two dates, for one value of the memory.
type layer struct {
	*regime
	// closing is the transition at the later date.
	closing *transition
}

// memoryKey is the same for two values of the memory that differ by rounding,
// as sums in another order do.
func memoryKey(memory []float64) string {
	var key []byte
	for _, m := range memory {
		key = fmt.Appendf(key, "%.12g ", m+0)
	}
	return string(key)
}

func errMemory() error {
	return spec.Errorf("", "finite differences solve one equation for each value of the contract's memory, and it takes more than %d", maxLayers).
		In("payoff").Fix(pathRemedy)
}

// layerFinder follows the memory forwards in time. It compiles each regime and
// each transition once, however many dates share it.
type layerFinder struct {
	*equation
	checks      []*event  // the barriers, as events
	points      []float64 // states at which to try the events
	regimes     map[string]*regime
	transitions map[string]*transition
}

// findLayers sets the equation's opening and periods.
func (e *equation) findLayers() error {
	f := layerFinder{equation: e, regimes: map[string]*regime{}, transitions: map[string]*transition{}}
	// One crossing can move or arm another barrier, which may then be reached too.
	for round := range e.barriers {
		if round > 0 && !e.barriersInteract() {
			break
		}
		for _, b := range e.barriers {
			check := *b.event
			check.when = b.reached()
			f.checks = append(f.checks, &check)
		}
	}
	if len(e.memory) > 0 || slices.ContainsFunc(e.barriers, func(b barrier) bool { return b.of.ID() != e.x.ID() }) {
		ends, err := e.automaticRange()
		if err != nil {
			return err
		}
		f.points = mesh{scale: e.scale()}.nodes(e.beyond(ends), 4*maxLayers)
	}
	var err error
	e.opening, err = f.transitionAt(0, e.initial)
	if err != nil {
		return err
	}
	var reached memorySet
	f.follow(e.opening, 0, f.points, &reached)
	for i := 1; i < len(e.dates); i++ {
		var layers []*layer
		var next memorySet
		for k := 0; k < len(reached.list); k++ { // a barrier adds to the list
			if len(reached.list) > maxLayers {
				return errMemory()
			}
			l := &layer{}
			l.regime, err = f.regime(reached.list[k])
			if err != nil {
				return err
			}
			for s, hit := range l.hits {
				if hit != nil {
					f.follow(hit, e.dates[i].time, l.levels[s:s+1], &reached)
				}
			}
			l.closing, err = f.transitionAt(i, l.memory)
			if err != nil {
				return err
			}
			f.follow(l.closing, e.dates[i].time, f.points, &next)
			layers = append(layers, l)
		}
		e.periods, reached = append(e.periods, layers), next
	}
	return nil
}

// memorySet lists values of the memory in the order in which they were found.
type memorySet struct {
	list [][]float64
	has  map[string]bool
}

func (s *memorySet) add(memory []float64) {
	if s.has == nil {
		s.has = map[string]bool{}
	}
	if key := memoryKey(memory); !s.has[key] {
		s.list, s.has[key] = append(s.list, memory), true
	}
}

// follow adds each value that the memory can have after a transition at time t.
// It tries the points, and both sides of each breakpoint among them.
func (f layerFinder) follow(tr *transition, t float64, points []float64, reached *memorySet) {
	if len(f.memory) == 0 {
		reached.add(nil)
		return
	}
	tried := slices.Clone(points)
	for _, b := range breakpoints(t, points, tr.inState, tr.moving) {
		tried = append(tried, b[:]...)
	}
	for k, c := range tr.continuations {
		c.memories(t, tr.leadingTo(k, t, tried), func(memory []float64, _, _ int) { reached.add(memory) })
	}
}

// transitionAt returns the transition at date i. The barriers are checked
// before the events, after each that moves the state, and after them all if the
// memory changes. A right can be exercised just before the events, too.
func (f layerFinder) transitionAt(i int, memory []float64) (*transition, error) {
	events, final := slices.Clone(f.checks), i == len(f.dates)-1
	if i > 0 {
		events = append(events, f.rights...)
	}
	for _, v := range f.dates[i].events {
		events = append(events, v)
		if v.state != nil {
			events = append(events, f.checks...)
		}
	}
	if !final && slices.ContainsFunc(f.dates[i].events, func(v *event) bool { return len(v.set) > 0 }) {
		events = append(events, f.checks...)
	}
	key := fmt.Sprint(final, events, memoryKey(memory)) // events print as addresses
	var err error
	if f.transitions[key] == nil {
		f.transitions[key], err = f.transition(events, f.x, memory, final)
	}
	return f.transitions[key], err
}
