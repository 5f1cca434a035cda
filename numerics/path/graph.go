// Package path turns a scheme's step and a contract's path functionals into one
// vector program, and runs it on blocks of paths.
//
// A Graph describes one step of a grid. Its legs each cover that step in one or
// more steps of their own, all on the same Brownian path: a fine and a coarse
// leg make a level, and legs of 1, 2 and 3 steps make an extrapolation. What a
// path must remember is a carried variable, with an initial and a next value.
//
// The clock is the fixed grid, or that grid with each path's jump times added.
// The step says which, and nothing that reads a leg needs to know.
package path

import (
	"math"
	"slices"

	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// Graph collects the trees of one step of a grid.
type Graph struct {
	grid Grid
	// cuts are the ends of all legs' steps, from 0 to unit. The Brownian path
	// is drawn on the pieces between them.
	cuts []int
	unit int
	// shift is added to the drift of each Brownian motion.
	shift []*expr.Node

	carried   map[string]*carried
	inputs    map[string]input
	schedules map[string]schedule
	records   []record
	drivers   map[int][]sde.Driver // by the legs' variant
	clocks    []clock
	legs      int
	// equations are the implicit ones of a step, and solved has the states that they read.
	equations []equation
	solved    []*expr.Node
	// err says why the graph cannot be compiled.
	err error
	// scores names the carried sums of likelihood ratios.
	scores []string
}

// carried is a variable that each step updates.
type carried struct {
	initial, next *expr.Node
	state         string // the model's name for it, if it is a state
}

// NewGraph returns a graph for legs with the given numbers of steps. Shift, if
// not nil, is the drift of each Brownian motion as a tree in sde.Time.
func NewGraph(grid Grid, legSteps []int, shift []*expr.Node) *Graph {
	g := &Graph{
		grid: grid, shift: shift,
		carried: map[string]*carried{}, inputs: map[string]input{}, schedules: map[string]schedule{},
		drivers: map[int][]sde.Driver{},
	}
	g.cuts, g.unit = cuts(legSteps)
	return g
}

func cuts(legSteps []int) (points []int, unit int) {
	unit = 1
	for _, n := range legSteps {
		for base := unit; unit%n != 0; {
			unit += base
		}
	}
	for _, n := range legSteps {
		for k := range n + 1 {
			points = append(points, k*(unit/n))
		}
	}
	slices.Sort(points)
	return slices.Compact(points), unit
}

// Pieces returns the number of intervals on which a path of that grid and those
// legs draws its Brownian increments.
func Pieces(grid Grid, legSteps []int) int {
	points, _ := cuts(legSteps)
	return grid.Steps() * (len(points) - 1)
}

// Times returns the end of each piece of the whole grid.
func (g *Graph) Times() []float64 {
	var times []float64
	for i := range g.grid.Steps() {
		t, h := g.grid.At(i)
		for _, c := range g.cuts[1:] {
			times = append(times, math.FMA(g.fraction(c), h, t))
		}
	}
	return times
}

func (g *Graph) fraction(units int) float64 { return float64(units) / float64(g.unit) }

// Err says why the graph cannot be compiled, if it cannot.
func (g *Graph) Err() error { return g.err }

// carry declares a carried variable, unless it exists, and returns its value
// at the end of the step. The name must determine the definition.
func (g *Graph) carry(name string, initial *expr.Node, update func(*expr.Node) *expr.Node) *expr.Node {
	if g.carried[name] == nil {
		g.carried[name] = &carried{initial: initial, next: expr.Keep(update(expr.Var(name)))}
	}
	return g.carried[name].next
}

// live lists the carried variables that the trees depend on, at any step.
func (g *Graph) live(trees ...*expr.Node) []string {
	var names []string
	seen := map[string]bool{}
	for len(trees) > 0 {
		found := expr.Names(trees...)
		trees = nil
		for _, name := range found {
			if c := g.carried[name]; c != nil && !seen[name] {
				seen[name] = true
				names, trees = append(names, name), append(trees, c.next)
			}
		}
	}
	return names
}
