package path

import (
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/program"
	"mcexp/numerics/random"
	"mcexp/numerics/sde"
	"mcexp/numerics/vec"
)

// Walker moves a block of program.Lanes paths one step at a time, for methods
// that look at the paths or restart them. It is for one goroutine.
type Walker struct {
	kernel *Kernel
	system *sde.System
	states [][]float64
	source Source
}

// NewWalker returns a walker at time 0. The observables are trees in terms of
// step.System, such as its Assets and its Discount.
func NewWalker(step *sde.Step, grid Grid, observables ...*expr.Node) (*Walker, error) {
	return NewGraph(grid, []int{1}, nil).Leg(step, View{Steps: 1}).Walker(nil, observables...)
}

// Walker returns a walker of a graph's only leg. Its states are the system's,
// then the given variables of a Reader, then whatever else those depend on.
func (l *Leg) Walker(variables []*expr.Node, observables ...*expr.Node) (*Walker, error) {
	g := l.graph
	if l.clock.adapted() {
		return nil, spec.Errorf("", "each path of this scheme has a grid of its own, and this estimator looks at all paths on one").In("scheme").
			Fix("use euler or exact, which add up the jumps within each step")
	}
	var routines [finish + 1][]program.Assign
	names := g.live(slices.Concat(l.points[0].x, variables)...)
	for _, name := range names {
		routines[start] = append(routines[start], program.Assign{Name: name, Value: g.carried[name].initial})
		routines[advance] = append(routines[advance], program.Assign{Name: name, Value: g.carried[name].next})
	}
	for i, e := range observables {
		routines[finish] = append(routines[finish], program.Assign{Name: outputName(i), Value: l.points[0].at(e)})
	}
	k, err := g.load(routines, len(observables))
	if err != nil {
		return nil, err
	}
	w := &Walker{kernel: k, system: l.System()}
	for _, name := range names {
		w.states = append(w.states, k.machine.Vector(name))
	}
	w.Reset()
	return w, nil
}

// Reset puts every path in the initial state.
func (w *Walker) Reset() { w.kernel.machine.Run(start) }

// States returns the lanes of each state, to read or write.
func (w *Walker) States() [][]float64 { return w.states }

// Draw draws the noise of step i for paths first, first+1, and so on. These are
// the paths that a kernel of one leg on the same grid and stream simulates.
func (w *Walker) Draw(s random.Stream, first uint64, i int) {
	w.source.Stream = s
	w.kernel.setClock(i)
	w.kernel.draw(advance, &w.source, first, i)
}

// Normals returns the drawn ΔW_k/√h, to read or write before Advance. It is nil
// if the step does not read that Brownian motion.
func (w *Walker) Normals(k int) []float64 {
	for _, f := range w.kernel.feeds[advance] {
		if f.kind == kindIncrement && f.index == k {
			return f.dst
		}
	}
	return nil
}

// Advance takes step i with the drawn noise.
func (w *Walker) Advance(i int) error {
	w.kernel.setClock(i)
	w.kernel.take(advance)
	for j, x := range w.states[:len(w.system.States)] {
		if !vec.Finite(x) {
			return w.kernel.brokenState(w.system.States[j].Name, i)
		}
	}
	return nil
}

// Observe returns the lanes of each observable, with the present states at
// time t. They hold until the next call.
func (w *Walker) Observe(t float64) [][]float64 {
	*w.kernel.t = t
	w.kernel.machine.Run(finish)
	return w.kernel.outputs
}
