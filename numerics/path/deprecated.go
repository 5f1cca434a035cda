package path

import (
	"mcexp/numerics/expr"
	"mcexp/numerics/program"
	"mcexp/numerics/random"
	"mcexp/numerics/sde"
)

// Adapted moves a block of paths that each have a time grid of their own, which
// holds the graph's. The graph has one leg of one step, and a step of length 0
// without jumps must leave the states alone: a path waits in that way.
// It is for one goroutine.
//
// Deprecated: give the step an sde.Clock, and use Graph.Compile.
type Adapted struct {
	// The caller sets these for each path before a step: its start and length,
	// ΔW_k/√h, the drivers' jumps, and the graph's step that it ends, or −1.
	Start, Length  []float64
	Normals, Jumps [][]float64
	Ends           []int

	kernel    *Kernel
	schedules []laneSchedule
}

// Adapt is Compile for paths with their own grids.
//
// Deprecated: give the step an sde.Clock, and use Graph.Compile.
func (g *Graph) Adapt(noises int, outputs ...*expr.Node) (*Adapted, error) {
	routines, _ := g.routines(outputs)
	perPath(routines[advance:])
	k, err := g.load(routines, len(outputs))
	if err != nil {
		return nil, err
	}
	k.guard = k.vector(guard)
	t := k.timeline(clock{steps: 1, noises: noises, jumps: make([]sde.Arrivals, len(g.drivers[0]))})
	return &Adapted{t.start, t.length, t.normals, t.jumps, make([]int, program.Lanes), k, t.schedules}, nil
}

// Reset puts every path in the initial state.
func (a *Adapted) Reset() { a.kernel.machine.Run(start) }

// Advance takes a step. Any other random inputs come from the stream, which
// must be a new one for each step.
func (a *Adapted) Advance(s random.Stream, first uint64) { a.run(advance, s, first) }

// Finish returns the outputs, once each of the first count paths waits at the
// maturity. They hold until the next call.
func (a *Adapted) Finish(s random.Stream, first uint64, count int) ([][]float64, error) {
	a.run(finish, s, first)
	if !a.kernel.finite(count) {
		return nil, a.kernel.diagnoseRounds(count)
	}
	return a.kernel.outputs, nil
}

func (a *Adapted) run(routine int, s random.Stream, first uint64) {
	for _, due := range a.schedules {
		for i, step := range a.Ends {
			due.lanes[i] = due.at(step)
		}
	}
	a.kernel.round(routine, s, first)
}

// Survives returns 1 if e never reaches the barrier, or the chance of that.
//
// Deprecated: use Passages.
func (r *Reader) Survives(e, barrier *expr.Node, w Watch) *expr.Node {
	c := Corridor{Lower: barrier, Treatment: w.Treatment, Logarithm: w.Logarithm}
	if w.Up {
		c.Lower, c.Upper = nil, barrier
	}
	if w.Dates != nil {
		r.NoteJumps(c.Inside(e), r.Current)
		return expr.Less(r.Sum(expr.Not(c.Inside(e)), w.Dates), expr.One)
	}
	passages := r.Passages(e, c)
	return r.fold("alive", []*expr.Node{passages[0].Stays}, c.Inside(r.Initial(e)), func(v *expr.Node, i int) *expr.Node {
		return expr.Mul(v, passages[i].Stays)
	})
}
