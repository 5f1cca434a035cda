package path

import (
	"fmt"
	"maps"

	"mcexp/numerics/expr"
	"mcexp/numerics/program"
	"mcexp/numerics/sde"
)

// An implicit equation is solved before the routine that takes the step, by
// routines of its own that leave the root in a variable. The step's trees take
// one more step of Newton's method from there. That changes the root only by
// rounding, but its derivative with the root held fixed is −J⁻¹·∂F, which is what
// the implicit function theorem gives. So Greeks need to know nothing of this.

// The routines of an implicit equation.
const (
	reachMove   = iota // sets the states at the start of the move
	startRoot          // sets the first iterate
	evaluateAt         // sets the residual and the correction at the iterate
	perEquation        // their number
)

// equation is an implicit equation of one move of one leg.
type equation struct {
	name     string
	roots    []string
	routines [perEquation][]program.Assign
}

func residualName(i int) string   { return fmt.Sprint("#residual ", i) }
func correctionName(i int) string { return fmt.Sprint("#correction ", i) }

// implicit is what a leg keeps from move to move for its equations.
type implicit struct {
	corrections [][]*expr.Node
	// reached has the states after the last move, in terms of that move's own
	// variables. Without those, each equation would repeat all moves before it.
	reached []*expr.Node
}

// bindRoots adds the equations of the next move to the graph, and their
// solutions to the move's bindings.
func (l *Leg) bindRoots(b expr.Bindings) {
	if len(l.step.Solves) == 0 {
		return
	}
	g, own, prefix := l.graph, maps.Clone(b), fmt.Sprint(l.name, "move ", len(l.moves), " ")
	if len(l.moves) == 0 {
		g.solved = append(g.solved, l.points[0].x...)
		for _, solve := range l.step.Solves {
			l.implicit.corrections = append(l.implicit.corrections, solve.Correction())
		}
	}
	var reach []program.Assign
	for i, x := range l.implicit.reached {
		state := l.System().States[i].Name
		reach, own[state] = append(reach, program.Assign{Name: prefix + state, Value: x}), expr.Var(prefix+state)
	}
	for k, solve := range l.step.Solves {
		e := equation{name: solve.Name}
		e.routines[reachMove], reach = reach, nil
		for _, u := range solve.Unknowns {
			root := expr.Var(prefix + u.Name())
			e.roots, own[u.Name()], b[u.Name()] = append(e.roots, root.Name()), root, root
		}
		at, correction := expr.Substitute(own), l.implicit.corrections[k]
		for i, f := range solve.Residual() {
			e.routines[startRoot] = append(e.routines[startRoot], program.Assign{Name: e.roots[i], Value: at(solve.Start[i])})
			e.routines[evaluateAt] = append(e.routines[evaluateAt],
				program.Assign{Name: residualName(i), Value: at(f)}, program.Assign{Name: correctionName(i), Value: at(correction[i])})
		}
		g.equations = append(g.equations, e)
		for i, y := range expr.Map(sde.Plus(solve.Unknowns, expr.Const(-1), correction), expr.Substitute(b)) {
			b[solve.Unknowns[i].Name()] = expr.Keep(y)
		}
	}
	l.implicit.reached = expr.Map(l.step.Next, expr.Substitute(own))
}

// equationRoutines returns the routines of all equations, in the order of solving.
func (g *Graph) equationRoutines() (routines [][]program.Assign) {
	for _, e := range g.equations {
		routines = append(routines, e.routines[:]...)
	}
	if g.clocks != nil {
		perPath(routines)
	}
	return routines
}
