package solver

import (
	"cmp"
	"slices"

	"mcexp/internal/contract"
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
	// knots are those of the model's curves in time, which every grid holds.
	knots []float64
	// barriers are watched all the time.
	barriers []barrier
	// rights may be exercised at any time, and each ends the contract.
	rights []*event
	// less, unless nil, is a claim whose value is taken away from this one's.
	less *claim
}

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
	chooser   contract.Party
}

// date has the events of one time, in the order in which they happen.
type date struct {
	time   float64
	events []*event
}

// barrier is an event that happens as soon as a function of the state is at or
// past a level, on one side. It is watched while its condition holds, so the
// event either stops the contract or makes the condition false. The level and
// the condition read only the memory.
type barrier struct {
	of, level *expr.Node
	side      side
	*event
}

// reached returns 1 where the barrier is watched and reached, and else 0.
func (b barrier) reached() *expr.Node {
	inside := expr.Less(b.level, b.of)
	if b.side == upper {
		inside = expr.Less(b.of, b.level)
	}
	return expr.Select(b.when, expr.Not(inside), expr.Zero)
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

// sameTime is the share of the maturity within which two times are one.
const sameTime = 1e-9

// timed is an event with its times. One without any happens on every date.
type timed struct {
	*event
	times []float64
}

// schedule collects the events of each date, in the order of the timetable.
func schedule(maturity float64, timetable []timed) []date {
	var times []float64
	for _, v := range timetable {
		times = append(times, v.times...)
	}
	slices.Sort(times)
	// Of several close times, a date has the last.
	dates, margin := []date{{time: maturity}}, sameTime*maturity
	for _, t := range slices.Backward(times) {
		if t < dates[len(dates)-1].time-margin && t > margin {
			dates = append(dates, date{time: t})
		}
	}
	dates = append(dates, date{})
	slices.Reverse(dates)
	for _, v := range timetable {
		if v.times == nil {
			for i := range dates {
				dates[i].events = append(dates[i].events, v.event)
			}
		}
		for _, t := range v.times {
			i, _ := slices.BinarySearchFunc(dates, min(t, maturity), func(d date, t float64) int { return cmp.Compare(d.time, t) })
			if t <= margin {
				i = 0
			}
			dates[i].events = append(dates[i].events, v.event)
		}
	}
	return dates
}
