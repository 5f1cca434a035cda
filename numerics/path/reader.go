package path

import (
	"fmt"
	"math"
	"slices"

	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// Treatment says what a functional does between grid points.
type Treatment string

// The treatments.
const (
	OnGrid      Treatment = "grid"        // nothing: only grid points count
	Trapezoid   Treatment = "trapezoid"   // integrals: the chord
	Taylor      Treatment = "taylor"      // integrals: the Itô-Taylor expansion from the left
	Bridge      Treatment = "bridge"      // sample the Brownian bridge
	Shift       Treatment = "shift"       // extremes: move each point by 0.5826·b·√h
	Survival    Treatment = "survival"    // barriers: the chance that the bridge does not cross
	Conditional Treatment = "conditional" // end points: the expectation over the last step
)

// Reader is one contract's view of a leg. Its methods return values at the
// maturity.
type Reader struct {
	*Leg
	vary *sde.Variation
	// extremes counts the sampled extremes, each of which has its own uniforms.
	extremes int
	// switches are the trees at whose zeros the contract jumps.
	switches []*expr.Node
	// readsIncrements says that the contract reads ΔW other than through states.
	readsIncrements bool
	weakOrder       float64
	wholeSteps      bool
	// prefix sets the reader's variables apart from those of others on the leg.
	prefix string
}

// Read starts a contract on the leg.
func (l *Leg) Read(v *sde.Variation) *Reader {
	l.readers++
	return &Reader{Leg: l, vary: v, weakOrder: math.Inf(1), prefix: fmt.Sprint(l.name, "reader ", l.readers, " ")}
}

// Variation returns the parameter that a Greek varies, or nil.
func (r *Reader) Variation() *sde.Variation { return r.vary }

// Variable returns a variable of the contract's own, at the start of the grid's
// step. Carry defines it.
func (r *Reader) Variable(name string) *expr.Node { return expr.Var(r.prefix + name) }

// Carry gives a Variable its value at time 0 and at the end of each step.
func (r *Reader) Carry(variable, initial, next *expr.Node) {
	r.graph.carry(variable.Name(), initial, func(*expr.Node) *expr.Node { return next })
}

// WeakOrder returns the best that any scheme can reach on what has been read.
func (r *Reader) WeakOrder() float64 { return r.weakOrder }

// Discontinuous reports whether what has been read jumps as the path moves.
func (r *Reader) Discontinuous() bool { return len(r.switches) > 0 }

// LimitOrder notes that the contract has a bias of that order on any scheme.
func (r *Reader) LimitOrder(order float64) { r.weakOrder = min(r.weakOrder, order) }

// Parameter returns one of the contract's numbers, which a Greek may vary.
func (r *Reader) Parameter(name string, value float64) *expr.Node { return r.vary.Of(name, value) }

// Below returns the indicator of a < b, and notes the jump.
func (r *Reader) Below(a, b *expr.Node) *expr.Node {
	r.switches = append(r.switches, a, b)
	return expr.Less(a, b)
}

// NoteJumps notes the comparisons in a user's formula, which is in terms of the
// system. Evaluate says where it is read.
func (r *Reader) NoteJumps(formula *expr.Node, evaluate func(*expr.Node) *expr.Node) {
	r.switches = append(r.switches, expr.Map(switches(formula), evaluate)...)
}

// switches returns the trees at whose crossings the given ones may jump. A
// choice between the two sides of its own comparison is a minimum or a maximum,
// and is continuous.
func switches(trees ...*expr.Node) []*expr.Node {
	var found []*expr.Node
	seen := map[expr.ID]bool{}
	var walk func(n *expr.Node)
	walk = func(n *expr.Node) {
		if seen[n.ID()] {
			return
		}
		seen[n.ID()] = true
		args := n.Args()
		switch {
		case n.Jumps():
			found = append(found, args...)
		case n.Op() == expr.OpSelect && args[0].Op() == expr.OpLess:
			a, b, yes, no := args[0].Args()[0].ID(), args[0].Args()[1].ID(), args[1].ID(), args[2].ID()
			if a == yes && b == no || a == no && b == yes {
				args = args[1:]
			}
		}
		for _, a := range args {
			walk(a)
		}
	}
	for _, n := range trees {
		walk(n)
	}
	return found
}

// Sum returns the sum of e over the dates, which the grid must hold.
func (r *Reader) Sum(e *expr.Node, dates []float64) *expr.Node {
	initial := expr.Zero
	for _, t := range dates {
		if r.graph.grid.Index(t) == 0 {
			initial = expr.Add(initial, r.Initial(e))
		}
	}
	due := r.Due(dates)
	return r.graph.carry(label(r.name+"sum", e, due), initial, func(sum *expr.Node) *expr.Node {
		// Select, not a product: e need not be finite between the dates.
		return expr.Select(due, expr.Add(sum, expr.Mul(due, r.Current(e))), sum)
	})
}

// Integral returns ∫e·dt from start, which the grid must hold, to end.
func (r *Reader) Integral(e *expr.Node, start, end float64, treatment Treatment) *expr.Node {
	v, half := r.values(e), expr.Const(0.5)
	var loadings []*expr.Node
	if treatment == Bridge || treatment == Taylor {
		loadings = r.loadings(e)
	}
	r.readsIncrements = r.readsIncrements || treatment == Taylor
	window := []*expr.Node{e, expr.Const(start), expr.Const(end)}
	sum := r.fold(string(treatment)+" integral", window, expr.Zero, func(sum *expr.Node, i int) *expr.Node {
		m, from := r.moves[i], r.points[i]
		weight, mean := m.h, expr.Mul(half, expr.Add(v[i], v[i+1]))
		switch treatment {
		case OnGrid:
			weight, mean = r.clock.tick(), v[i+1]
			if i == len(r.moves)-1 && r.eventful() {
				mean = r.Current(e)
			}
		case Bridge:
			mean = expr.Add(mean, expr.Dot(expr.Map(loadings, from.at), m.whole.excess))
		case Taylor:
			drift := from.at(r.System().Generator([]*expr.Node{e})[0])
			mean = expr.Add(v[i], expr.Mul(half, m.h, drift), expr.Dot(expr.Map(loadings, from.at), sde.Plus(m.whole.excess, half, m.whole.w)))
		}
		if start > 0 || end < r.Maturity() {
			middle := expr.Add(from.t, expr.Mul(half, m.h))
			weight = expr.Mul(weight, expr.Less(window[1], middle), expr.Less(middle, window[2]))
		}
		return expr.Add(sum, expr.Mul(weight, mean))
	})
	if treatment == OnGrid { // each point counts the same, the first included
		r.LimitOrder(1)
		points := (r.graph.grid.Index(end)-r.graph.grid.Index(start))*r.view.Steps + 1
		return expr.Scale((end-start)/float64(points), expr.Add(sum, r.Sum(e, []float64{start})))
	}
	return sum
}

// Accumulate carries a value along the leg's grid points after time 0. Update
// sees the value so far, e at the point, and the length of the step before it.
// What and the trees must determine the definition.
func (r *Reader) Accumulate(what string, trees []*expr.Node, e, initial *expr.Node, update func(v, e, h *expr.Node) *expr.Node) *expr.Node {
	name := label(r.name+what, append(slices.Clone(trees), e)...)
	v := expr.Var(name)
	for i, m := range r.moves { // always, so that update notes its jumps
		v = expr.Keep(update(v, r.points[i+1].at(e), m.h))
	}
	return r.graph.carry(name, initial, func(*expr.Node) *expr.Node { return v })
}

// Remembers reports whether a value depends on more than the final states.
func (r *Reader) Remembers(value *expr.Node) bool {
	return slices.ContainsFunc(r.graph.live(value), func(name string) bool { return r.graph.carried[name].state == "" })
}

// Smooth reports whether nothing jumps, and the discount factor is known in
// advance.
func (r *Reader) Smooth() bool {
	return len(r.System().Drivers) == 0 && r.System().Discount.Uniform()
}

// SmoothIn reports whether LastStep applies to e: the leg is Smooth, and no
// bound or event replaces the last value of a state that e reads.
func (r *Reader) SmoothIn(e *expr.Node) bool {
	sys := r.System()
	atMaturity := func(t float64) bool { return r.graph.grid.Index(t) == r.graph.grid.Steps() }
	bounded := slices.ContainsFunc(r.step.Bounded, func(i int) bool { return sde.Reads(sys.Vars()[i], e) })
	return r.Smooth() && !bounded && !slices.ContainsFunc(sys.EventDates(r.Maturity()), atMaturity)
}

// LastStep returns the normal law of an Euler step of e to the maturity, given
// the path up to the last piece. A coarse leg knows its earlier pieces, which
// keeps it close to the fine leg. If logarithm is true, the law is that of ln e.
func (r *Reader) LastStep(e *expr.Node) (mean, deviation *expr.Node, logarithm bool) {
	e, logarithm = coordinate(e, false)
	from, m := r.points[len(r.moves)-1], r.moves[len(r.moves)-1]
	loadings, last := expr.Map(r.loadings(e), from.at), len(m.pieces)-1
	mean = expr.Add(from.at(e), expr.Mul(m.h, from.at(r.System().Generator([]*expr.Node{e})[0])))
	for _, p := range m.pieces[:last] {
		mean = expr.Add(mean, expr.Dot(loadings, p.w))
	}
	variance := expr.Mul(r.length(m.pieces[last].units), expr.Dot(loadings, loadings))
	r.readsIncrements = r.readsIncrements || last > 0
	if variance.Is(0) || r.clock.adapted() { // whose last step has length 0
		r.switches = append(r.switches, mean)
	}
	return expr.Keep(mean), expr.Sqrt(expr.Max(variance, tiny)), logarithm
}

// tiny stands in for a variance of 0, so that a ratio saturates instead of
// giving NaN.
var tiny = expr.Const(1e-200)

// coordinate returns the tree whose bridge stands for that of e: its logarithm
// on request, or if e is an exponential.
func coordinate(e *expr.Node, logarithm bool) (*expr.Node, bool) {
	if logarithm || e.Op() == expr.OpExp {
		return expr.Log(e), true
	}
	return e, false
}
