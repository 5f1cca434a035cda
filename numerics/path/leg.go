package path

import (
	"fmt"
	"slices"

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
}

// Leg is one discretised path.
type Leg struct {
	graph *Graph
	name  string
	step  *sde.Step
	view  View
	// points has one more entry than moves.
	points []point
	moves  []move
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
	g.drivers = step.System.Drivers
	l, sys := &Leg{graph: g, name: fmt.Sprint("#", g.legs, " "), step: step, view: v}, step.System
	var pieces []increment
	for i := range len(g.cuts) - 1 {
		pieces = append(pieces, g.draw(step, v, i))
	}
	if v.Reversed {
		slices.Reverse(pieces)
	}
	x := sys.Each(func(s sde.State) *expr.Node { return expr.Var(l.name + s.Name) })
	for units := g.unit / v.Steps; ; {
		t := g.time(len(l.moves) * units)
		l.points = append(l.points, point{t: t, x: x, at: sys.At(t, x)})
		if len(pieces) == 0 {
			break
		}
		m, n := move{h: g.length(units), whole: pieces[0]}, 1
		for ; m.whole.units < units; n++ {
			m.whole = m.whole.then(pieces[n])
		}
		m.pieces, pieces = pieces[:n], pieces[n:]
		b := sys.Bind(x)
		b[sde.Time.Name()] = t
		g.bind(b, step, v, m.whole)
		m.bind = expr.Substitute(b)
		x = expr.Map(expr.Map(step.Next, m.bind), expr.Keep)
		l.moves = append(l.moves, m)
	}
	for i, s := range sys.States {
		g.carried[l.name+s.Name] = &carried{initial: s.Initial, next: x[i], state: s.Name}
	}
	return l
}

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
	return l.System().At(expr.Const(l.Maturity()), l.points[len(l.moves)].x)(e)
}

// Weight returns the likelihood ratio that undoes the graph's shift θ:
// exp(−∫θ·dW + ½∫|θ|²·dt), in terms of the shifted W.
func (l *Leg) Weight() *expr.Node {
	g := l.graph
	if g.shift == nil {
		return expr.One
	}
	return expr.Exp(l.fold("weight", nil, expr.Zero, func(sum *expr.Node, i int) *expr.Node {
		for _, p := range l.moves[i].pieces {
			for k, w := range p.w {
				theta := g.shiftAt(p.piece, k)
				sum = expr.Sub(sum, expr.Mul(theta, expr.Sub(w, expr.Mul(expr.Const(0.5), theta, g.length(p.units)))))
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
	return g.carry(label("largest", e), expr.Zero, func(m *expr.Node) *expr.Node { return expr.Max(m, e) })
}

// Current returns e at the end of the grid's step.
func (l *Leg) Current(e *expr.Node) *expr.Node { return expr.Keep(l.points[len(l.moves)].at(e)) }

// fold carries a value through each of the leg's moves. What and the trees
// must determine its definition.
func (l *Leg) fold(what string, trees []*expr.Node, initial *expr.Node, update func(v *expr.Node, move int) *expr.Node) *expr.Node {
	return l.graph.carry(label(l.name+what, trees...), initial, func(v *expr.Node) *expr.Node {
		for i := range l.moves {
			v = expr.Keep(update(v, i))
		}
		return v
	})
}

// values returns e at each point. The first is carried over from the step
// before, unless it is at hand.
func (l *Leg) values(e *expr.Node) []*expr.Node {
	v := make([]*expr.Node, len(l.points))
	for i, p := range l.points {
		v[i] = expr.Keep(p.at(e))
	}
	if len(e.Args()) > 0 && !e.Uniform() {
		name := label(l.name+"value", e)
		l.graph.carry(name, l.Initial(e), func(*expr.Node) *expr.Node { return v[len(l.moves)] })
		v[0] = expr.Var(name)
	}
	return v
}

// loadings returns L^k e for each Brownian motion.
func (l *Leg) loadings(e *expr.Node) []*expr.Node {
	sys := l.System()
	return sys.PerNoise(func(k int) *expr.Node { return sys.Along(sys.Column(k), []*expr.Node{e})[0] })
}

func label(what string, trees ...*expr.Node) string {
	return fmt.Sprint("#", what, expr.Call("", trees...).ID())
}
