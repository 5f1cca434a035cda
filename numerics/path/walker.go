package path

import (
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
	g := NewGraph(grid, []int{1}, nil)
	leg := g.Leg(step, View{Steps: 1})
	var routines [finish + 1][]program.Assign
	for _, x := range leg.points[0].x {
		c := g.carried[x.Name()]
		routines[start] = append(routines[start], program.Assign{Name: x.Name(), Value: c.initial})
		routines[advance] = append(routines[advance], program.Assign{Name: x.Name(), Value: c.next})
	}
	for i, e := range observables {
		routines[finish] = append(routines[finish], program.Assign{Name: outputName(i), Value: leg.points[0].at(e)})
	}
	k, err := g.load(routines, len(observables))
	if err != nil {
		return nil, err
	}
	w := &Walker{kernel: k, system: step.System}
	for _, x := range leg.points[0].x {
		w.states = append(w.states, k.machine.Vector(x.Name()))
	}
	w.Reset()
	return w, nil
}

// Reset puts every path in the initial state.
func (w *Walker) Reset() { w.kernel.machine.Run(start) }

// States returns the lanes of each state of the step's system, to read or write.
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
	w.kernel.machine.Run(advance)
	for j, x := range w.states {
		if !vec.Finite(x) {
			return brokenState(w.system.States[j].Name, w.kernel.graph.grid, i)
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
