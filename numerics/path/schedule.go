package path

import (
	"encoding/binary"
	"fmt"
	"maps"
	"math"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
)

// schedule is a number that depends on the step of the grid that has just ended.
type schedule struct {
	values    map[int]float64
	otherwise float64
	clock     int
}

func (s schedule) at(step int) float64 {
	if v, ok := s.values[step]; ok {
		return v
	}
	return s.otherwise
}

// stepOf returns the step that ends on a date, or −1 for time 0. A date that
// the grid lacks would move to another time, so it makes the graph fail.
func (g *Graph) stepOf(date float64) int {
	if !g.grid.Holds(date) {
		g.err = spec.Errorf("", "the time grid lacks the date %g", date).Fix("use an estimator whose grid takes in the dates of the model and the payoff")
	}
	return g.grid.Index(date) - 1
}

// Due returns how many of the dates are at the end of the grid's step.
func (l *Leg) Due(dates []float64) *expr.Node {
	counts := map[int]float64{}
	for _, t := range dates {
		if step := l.graph.stepOf(t); step >= 0 {
			counts[step]++
		}
	}
	return l.schedule(schedule{values: counts})
}

// Dated returns values[i] in the step that ends on dates[i], and otherwise the
// last argument.
func (l *Leg) Dated(dates, values []float64, otherwise float64) *expr.Node {
	s := schedule{values: map[int]float64{}, otherwise: otherwise}
	for i, t := range dates {
		if step := l.graph.stepOf(t); step >= 0 {
			s.values[step] = values[i]
		}
	}
	return l.schedule(s)
}

// schedule returns the scalar of a schedule. Equal schedules share one.
func (l *Leg) schedule(s schedule) *expr.Node {
	s.clock = l.clock.index
	content := fmt.Append(nil, s.clock, s.otherwise, ":")
	for _, step := range slices.Sorted(maps.Keys(s.values)) {
		content = binary.LittleEndian.AppendUint64(binary.AppendUvarint(content, uint64(step)), math.Float64bits(s.values[step]))
	}
	name := label("schedule", expr.Scalar(string(content)))
	l.graph.schedules[name] = s
	return expr.Scalar(name)
}

// record keeps copies of a carried variable, each from the end of one step.
type record struct {
	name  string
	steps []int
}

func (r record) copyName(step int) string { return fmt.Sprint(r.name, " after step ", step) }

// Record returns what a tree was at the end of each step that ends on one of
// the dates, which lie after time 0. It costs one copy for each date, and no
// derivative passes through it.
func (r *Reader) Record(tree *expr.Node, dates []float64) []*expr.Node {
	g := r.graph
	rec := record{name: r.Variable(fmt.Sprint("record ", len(g.records))).Name()}
	g.carry(rec.name, expr.Zero, func(*expr.Node) *expr.Node { return tree })
	copies := make([]*expr.Node, len(dates))
	for i, t := range dates {
		step := g.stepOf(t)
		copies[i] = tree // the outputs are set in the last step
		if step < g.grid.Steps()-1 {
			rec.steps, copies[i] = append(rec.steps, step), expr.Var(rec.copyName(step))
		}
	}
	g.records = append(g.records, rec)
	return copies
}
