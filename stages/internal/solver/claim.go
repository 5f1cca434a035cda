package solver

import (
	"cmp"
	"slices"

	"mcexp/numerics/expr"
)

// claim is a contract together with its model's events, in the form that
// backward induction on one state needs. Its trees read that state, sde.Time and
// the memory.
type claim struct {
	maturity     float64
	undiscounted bool
	// memory names the variables that events set, and initial has their values
	// at time 0.
	memory  []string
	initial []float64
	// dates rise from 0 to the maturity, and hold both.
	dates []date
	// dateCount sets the default number of steps.
	dateCount int
	// barriers are watched all the time.
	barriers []barrier
	// rights may be exercised at any time, and each ends the contract.
	rights []*event
	// less, unless nil, is a claim whose value is taken away from this one's.
	less *claim
}

// party is who decides whether an event happens.
type party int

const (
	nobody party = iota
	holder
	issuer
)

// event takes the value V just after it to the value just before it:
//
//	V(t−, x, memory) = pay + V(t+, state, set),
//
// or pay alone if it stops the contract. Its trees read the values from before.
type event struct {
	when, pay *expr.Node
	state     *expr.Node    // nil leaves the state as it is
	set       expr.Bindings // the memory that changes
	stop      bool
	chooser   party
}

// date has the events of one time, in the order in which they happen.
type date struct {
	time   float64
	events []*event
}

// barrier is an event that happens as soon as the state is at or past a level.
// It is watched while its condition, which reads only the memory, holds. So the
// event either stops the contract or makes the condition false.
type barrier struct {
	level float64
	side  side
	*event
}

// side is one end of an interval, and the index of that end in a pair.
type side int

const (
	lower side = iota
	upper
)

var sides = [2]side{lower, upper}

// outwards is −1 at the lower end and +1 at the upper.
func (s side) outwards() float64 { return float64(2*s - 1) }

// reached returns 1 where x is at or past the level on this side, and else 0.
func (s side) reached(x *expr.Node, level float64) *expr.Node {
	if s == upper {
		return expr.Not(expr.Less(x, expr.Const(level)))
	}
	return expr.Not(expr.Less(expr.Const(level), x))
}

// sameTime is the share of the maturity within which two times are one.
const sameTime = 1e-9

// schedule collects the events of each time. Those of one time keep their order.
func schedule(maturity float64, listed []date) []date {
	// merged falls from the maturity to 0. Of several close times it has the last.
	merged := []date{{time: maturity}}
	for _, d := range slices.SortedFunc(slices.Values(listed), func(a, b date) int { return cmp.Compare(b.time, a.time) }) {
		if d.time < merged[len(merged)-1].time-sameTime*maturity && d.time > sameTime*maturity {
			merged = append(merged, date{time: d.time})
		}
	}
	merged = append(merged, date{})
	slices.Reverse(merged)
	for _, d := range listed {
		i, _ := slices.BinarySearchFunc(merged, min(d.time, maturity), func(m date, t float64) int { return cmp.Compare(m.time, t) })
		if d.time <= sameTime*maturity {
			i = 0
		}
		merged[i].events = append(merged[i].events, d.events...)
	}
	return merged
}
