package path

import (
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/program"
	"mcexp/numerics/random"
	"mcexp/numerics/sde"
	"mcexp/numerics/vec"
)

// Adapted moves a block of paths that each have a time grid of their own, which
// holds the graph's. The graph has one leg of one step, and a step of length 0
// without jumps must leave the states alone: a path waits in that way.
// It is for one goroutine.
type Adapted struct {
	// The caller sets these for each path before a step: its start and length,
	// ΔW_k/√h, the drivers' jumps, and the graph's step that it ends, or −1.
	Start, Length  []float64
	Normals, Jumps [][]float64
	Ends           []int

	kernel *Kernel
	due    map[string][]float64 // the schedules, per path
}

// Adapt is Compile for paths with their own grids.
func (g *Graph) Adapt(noises int, outputs ...*expr.Node) (*Adapted, error) {
	perPath := func(name string) string { return name + " of the path" }
	routines, _ := g.routines(outputs)
	lanes := expr.Rewrite(func(n *expr.Node) *expr.Node {
		if name := n.Name(); name == sde.Time.Name() || name == sde.H.Name() || g.schedules[name] != nil {
			return expr.Var(perPath(name))
		}
		return nil
	})
	for _, routine := range routines[advance:] {
		for i := range routine {
			routine[i].Value = lanes(routine[i].Value)
		}
	}
	k, err := g.load(routines, len(outputs))
	if err != nil {
		return nil, err
	}
	vector := func(name string) []float64 {
		if v := k.machine.Vector(name); v != nil {
			return v
		}
		return make([]float64, program.Lanes)
	}
	k.guard = vector(guard)
	a := &Adapted{
		Start: vector(perPath(sde.Time.Name())), Length: vector(perPath(sde.H.Name())), Ends: make([]int, program.Lanes),
		kernel: k, due: map[string][]float64{},
	}
	for i := range noises {
		a.Normals = append(a.Normals, vector(g.input(input{kind: kindIncrement, index: i}).Name()))
	}
	for i := range g.drivers {
		a.Jumps = append(a.Jumps, vector(g.input(input{kind: kindJump, index: i}).Name()))
	}
	for name := range g.schedules {
		a.due[name] = vector(perPath(name))
	}
	return a, nil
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
	if !vec.Finite(a.kernel.guard[:count]) {
		return nil, spec.Errorf("", "a state of the model became NaN or infinite").In("model").
			Fix("guard its roots and logarithms; if a jump can take it to 0 or below, step it with plain euler or milstein between the jumps")
	}
	for _, out := range a.kernel.outputs {
		if !vec.Finite(out[:count]) {
			return nil, spec.Errorf("", "the payoff is NaN or infinite on a path whose states are finite").In("payoff").Fix("guard its divisions, roots and logarithms")
		}
	}
	return a.kernel.outputs, nil
}

func (a *Adapted) run(routine int, s random.Stream, first uint64) {
	for name, due := range a.due {
		counts := a.kernel.graph.schedules[name]
		for i, step := range a.Ends {
			if due[i] = 0; step >= 0 {
				due[i] = counts[step]
			}
		}
	}
	for _, f := range a.kernel.feeds[routine] {
		switch draw := f.index*int(kinds) + int(f.kind); f.kind {
		case kindIncrement, kindJump:
		case kindCoin, kindExtreme:
			s.Uniforms(f.dst, first, draw)
		default:
			s.Normals(f.dst, first, draw)
		}
	}
	a.kernel.machine.Run(routine)
}
