package path

import (
	"fmt"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// View says how a leg reads the Brownian path.
type View struct {
	// Steps is the number of the leg's steps in one step of the grid.
	Steps int
	// Copy selects a path that is independent of those of other copies.
	Copy int
	// Negated takes the antithetic path.
	Negated bool
	// Reversed takes the increments within each step of the grid in reverse
	// order, which is the antithetic coupling of Giles and Szpruch.
	Reversed bool
	// SameBridges limits Negated to the increments, and leaves what the path does
	// between grid points as it is.
	SameBridges bool
	// Variant sets apart legs whose jumps have different laws. All variants are
	// made from the same random numbers.
	Variant int
}

// Leg is one discretised path. Its trees describe one step of the grid, which
// the leg covers in one or more moves of the scheme.
type Leg struct {
	graph *Graph
	name  string
	step  *sde.Step
	view  View
	clock clock
	// Move i goes from point i to point i+1.
	points []point
	moves  []move
	// end is the last point after the model's events, and eventDue is not 0 in
	// a step that ends with one.
	end      point
	eventDue *expr.Node
	readers  int
	implicit implicit
}

// point is a grid point of a leg.
type point struct {
	t  *expr.Node
	x  []*expr.Node
	at func(*expr.Node) *expr.Node // evaluates the model's trees there
}

// move is one step of a leg.
type move struct {
	h      *expr.Node
	whole  increment
	pieces []increment
	bind   func(*expr.Node) *expr.Node // gives a step's placeholders their values
}

// Leg adds a leg that takes the given step.
func (g *Graph) Leg(step *sde.Step, v View) *Leg {
	g.legs++
	sys := step.System
	g.drivers[v.Variant] = sys.Drivers
	l := &Leg{graph: g, name: fmt.Sprint("#", g.legs, " "), step: step, view: v, clock: g.clockOf(step, v)}
	pieces, units := l.pieces()
	x := sys.Each(func(s sde.State) *expr.Node { return expr.Var(l.name + s.Name) })
	for {
		t := l.time(len(l.moves) * units)
		l.points = append(l.points, point{t: t, x: x, at: sys.At(t, x)})
		if len(pieces) == 0 {
			break
		}
		// A move takes as many pieces as make up its length.
		m, n := move{h: l.length(units), whole: pieces[0]}, 1
		for ; m.whole.units < units; n++ {
			m.whole = m.whole.then(pieces[n])
		}
		m.pieces, pieces = pieces[:n], pieces[n:]
		b := sys.Bind(x)
		b[sde.Time.Name()] = t
		l.bind(b, m.whole)
		l.bindRoots(b)
		m.bind = expr.Substitute(b)
		x = expr.Map(expr.Map(step.Next, m.bind), expr.Keep)
		l.moves = append(l.moves, m)
	}
	l.applyEvents()
	for i, s := range sys.States {
		g.carried[l.name+s.Name] = &carried{initial: s.Initial, next: l.end.x[i], state: s.Name}
	}
	return l
}

// pieces returns the noise of one step of the grid, and the length of a move.
// On a jump-adapted clock that step is one round, with one move.
func (l *Leg) pieces() (pieces []increment, units int) {
	g := l.graph
	if l.clock.adapted() {
		if l.view.Reversed {
			g.err = spec.Errorf("coupling", "jump times make the steps unequal, so their increments cannot be exchanged").In("estimator").Fix("remove coupling")
		}
		return []increment{l.draw(l.clock.index, g.unit)}, g.unit
	}
	for i := range len(g.cuts) - 1 {
		pieces = append(pieces, l.draw(i, g.cuts[i+1]-g.cuts[i]))
	}
	if l.view.Reversed {
		slices.Reverse(pieces)
	}
	return pieces, g.unit / l.view.Steps
}

// length and time return a duration and a date within the grid's step.
func (l *Leg) length(units int) *expr.Node {
	return expr.Scale(l.graph.fraction(units), l.clock.length())
}

func (l *Leg) time(units int) *expr.Node { return expr.Add(l.clock.time(), l.length(units)) }

// applyEvents sets the end of the leg. Each event sees its own date as the time.
func (l *Leg) applyEvents() {
	sys := l.System()
	l.end = l.points[len(l.moves)]
	x := slices.Clone(l.end.x)
	for _, e := range sys.Events {
		dates := e.Until(l.Maturity())
		if len(dates) == 0 {
			continue
		}
		due := l.Due(dates)
		for i, next := range expr.Map(e.Next, sys.At(l.Dated(dates, dates, dates[0]), x)) {
			x[i] = expr.Keep(expr.Select(due, expr.Keep(next), x[i]))
		}
	}
	if dates := sys.EventDates(l.Maturity()); dates != nil {
		l.end.x, l.end.at, l.eventDue = x, sys.At(l.end.t, x), l.Due(dates)
	}
}

func (l *Leg) eventful() bool { return l.eventDue != nil }

// System returns the system that the leg steps. The trees that its methods
// take are in terms of that system.
func (l *Leg) System() *sde.System { return l.step.System }

// Maturity returns the end of the path.
func (l *Leg) Maturity() float64 { return l.graph.grid.maturity }

// Initial returns e at time 0.
func (l *Leg) Initial(e *expr.Node) *expr.Node {
	return l.System().At(expr.Zero, l.System().Initial())(e)
}

// Final returns e at the maturity.
func (l *Leg) Final(e *expr.Node) *expr.Node {
	return l.At(expr.Const(l.Maturity()))(e)
}

// At evaluates trees at the end of the grid's step, and takes t for the time.
func (l *Leg) At(t *expr.Node) func(*expr.Node) *expr.Node { return l.System().At(t, l.end.x) }

// Weight returns the likelihood ratio that undoes the graph's shift θ:
// exp(−∫θ·dW + ½∫|θ|²·dt), in terms of the shifted W.
func (l *Leg) Weight() *expr.Node {
	if l.graph.shift == nil {
		return expr.One
	}
	return expr.Exp(l.fold("weight", nil, expr.Zero, func(sum *expr.Node, i int) *expr.Node {
		for _, p := range l.moves[i].pieces {
			for k, w := range p.w {
				theta := l.shiftAt(p.piece, k)
				sum = expr.Sub(sum, expr.Mul(theta, expr.Sub(w, expr.Mul(expr.Const(0.5), theta, l.length(p.units)))))
			}
		}
		return sum
	}))
}

// Brownian returns the k-th Brownian motion at the maturity, shift included.
func (l *Leg) Brownian(k int) *expr.Node {
	return l.fold(fmt.Sprint("W", k), nil, expr.Zero, func(w *expr.Node, i int) *expr.Node {
		return expr.Add(w, l.moves[i].whole.w[k])
	})
}

// Largest returns the largest value, over the points of the grid, of a tree
// that is made from the legs' values there by Current.
func (g *Graph) Largest(e *expr.Node) *expr.Node {
	for _, c := range g.clocks { // only there have all legs reached the same time
		e = expr.Mul(c.tick(), e)
	}
	return g.carry(label("largest", e), expr.Zero, func(m *expr.Node) *expr.Node { return expr.Max(m, e) })
}

// Current returns e at the end of the grid's step.
func (l *Leg) Current(e *expr.Node) *expr.Node { return expr.Keep(l.end.at(e)) }

// fold declares a carried variable that update changes once in each move, and
// returns its value after the last. The variable is named by what and the
// trees, so two folds that agree in those must agree in all else: they share it.
func (l *Leg) fold(what string, trees []*expr.Node, initial *expr.Node, update func(v *expr.Node, move int) *expr.Node) *expr.Node {
	return l.graph.carry(label(l.name+what, trees...), initial, func(v *expr.Node) *expr.Node {
		for i := range l.moves {
			v = expr.Keep(update(v, i))
		}
		return v
	})
}

// values returns e at each point, before any event at the last. A formula's
// first value is the last of the step before, so it is carried and not computed
// again.
func (l *Leg) values(e *expr.Node) []*expr.Node {
	v := make([]*expr.Node, len(l.points))
	for i, p := range l.points {
		v[i] = expr.Keep(p.at(e))
	}
	if len(e.Args()) > 0 && !e.Uniform() {
		name := label(l.name+"value", e)
		l.graph.carry(name, l.Initial(e), func(*expr.Node) *expr.Node { return l.Current(e) })
		v[0] = expr.Var(name)
	}
	return v
}

// loadings returns L^k e, the coefficient of dW_k in de, for each Brownian motion.
func (l *Leg) loadings(e *expr.Node) []*expr.Node {
	sys := l.System()
	return sys.PerNoise(func(k int) *expr.Node { return sys.Along(sys.Column(k), []*expr.Node{e})[0] })
}

func label(what string, trees ...*expr.Node) string {
	return fmt.Sprint("#", what, expr.Call("", trees...).ID())
}
