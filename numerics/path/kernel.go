package path

import (
	"fmt"
	"strconv"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/program"
	"mcexp/numerics/random"
	"mcexp/numerics/sde"
	"mcexp/numerics/vec"
)

// The routines of a kernel.
const (
	start   = iota // sets the carried variables
	advance        // takes a step
	finish         // takes the last step, and sets the outputs
)

// guard is the sum of the final states. It is finite if they all are.
const guard = "#guard"

// Kernel simulates blocks of program.Lanes paths. It is for one goroutine.
type Kernel struct {
	graph     *Graph
	machine   *program.Machine
	feeds     [finish + 1][]feed
	t, h      *float64
	schedules []schedule
	outputs   [][]float64
	guard     []float64
	states    []string
}

// feed is an input, and where the program reads it.
type feed struct {
	input
	dst []float64
}

type schedule struct {
	due    *float64
	counts map[int]float64
}

func outputName(i int) string { return "#output" + strconv.Itoa(i) }

// Compile returns the kernel for outputs that were made on the graph's legs.
func (g *Graph) Compile(outputs ...*expr.Node) (*Kernel, error) {
	routines, states := g.routines(outputs)
	k, err := g.load(routines, len(outputs))
	if err != nil {
		return nil, err
	}
	k.states, k.guard = states, k.machine.Vector(guard)
	return k, nil
}

// routines returns the program for the outputs, and the states that it carries.
func (g *Graph) routines(outputs []*expr.Node) (routines [finish + 1][]program.Assign, states []string) {
	sum := expr.Zero
	for _, name := range g.live(outputs...) {
		c := g.carried[name]
		routines[start] = append(routines[start], program.Assign{Name: name, Value: c.initial})
		routines[advance] = append(routines[advance], program.Assign{Name: name, Value: c.next})
		if c.state != "" {
			states, sum = append(states, name), expr.Add(sum, c.next)
		}
	}
	for i, out := range outputs {
		routines[finish] = append(routines[finish], program.Assign{Name: outputName(i), Value: out})
	}
	routines[finish] = append(routines[finish], program.Assign{Name: guard, Value: sum})
	return routines, states
}

// load compiles the routines, and connects the machine to the graph's inputs.
func (g *Graph) load(routines [finish + 1][]program.Assign, outputs int) (*Kernel, error) {
	p, err := program.Compile(routines[:]...)
	if err != nil {
		return nil, spec.Errorf("", "the step is too large to compile: %v", err).Fix("use a simpler scheme, a smaller refinement or fewer states")
	}
	k := &Kernel{graph: g, machine: p.NewMachine()}
	k.t, k.h = k.scalar(sde.Time.Name()), k.scalar(sde.H.Name())
	for r, routine := range routines {
		var values []*expr.Node
		for _, a := range routine {
			values = append(values, a.Value)
		}
		for _, name := range expr.Names(values...) {
			in, ok := g.inputs[name]
			if !ok {
				continue
			}
			if g.address(in, g.grid.Steps()) >= random.MaxDraws {
				return nil, spec.Errorf("steps", "a path needs more random numbers than can be addressed").Fix("use fewer steps or Brownian motions")
			}
			k.feeds[r] = append(k.feeds[r], feed{input: in, dst: k.machine.Vector(name)})
		}
	}
	for name, counts := range g.schedules {
		k.schedules = append(k.schedules, schedule{due: k.scalar(name), counts: counts})
	}
	for i := range outputs {
		k.outputs = append(k.outputs, k.machine.Vector(outputName(i)))
	}
	return k, nil
}

func (k *Kernel) scalar(name string) *float64 {
	if s := k.machine.Scalar(name); s != nil {
		return s
	}
	return new(float64)
}

// Run simulates count paths from first on. It returns the outputs, whose first
// count lanes hold until the next call.
func (k *Kernel) Run(s *Source, first uint64, count int) ([][]float64, error) {
	s.prepare(first, count)
	k.machine.Run(start)
	last := k.graph.grid.Steps() - 1
	for i := range last {
		k.step(advance, s, first, i)
	}
	k.step(finish, s, first, last)
	finite := vec.Finite(k.guard[:count])
	for _, out := range k.outputs {
		finite = finite && vec.Finite(out[:count])
	}
	if !finite {
		return nil, k.diagnose(s, first, count)
	}
	return k.outputs, nil
}

func (k *Kernel) step(routine int, s *Source, first uint64, i int) {
	k.setClock(i)
	k.draw(routine, s, first, i)
	k.machine.Run(routine)
}

func (k *Kernel) setClock(i int) {
	*k.t, *k.h = k.graph.grid.At(i)
	for _, s := range k.schedules {
		*s.due = s.counts[i]
	}
}

// diagnose replays a block to find where it broke.
func (k *Kernel) diagnose(s *Source, first uint64, count int) error {
	k.machine.Run(start)
	for i := range k.graph.grid.Steps() {
		k.step(advance, s, first, i)
		for _, name := range k.states {
			if !vec.Finite(k.machine.Vector(name)[:count]) {
				return brokenState(k.graph.carried[name].state, k.graph.grid, i)
			}
		}
	}
	for _, name := range k.graph.scores {
		// A score that no output reads is not in the program.
		if score := k.machine.Vector(name); score != nil && !vec.Finite(score[:count]) {
			return spec.Errorf("method", "the payoff times its likelihood ratio is NaN or infinite; a step has no density where the noise vanishes, as at a variance of 0").
				In("estimator").Fix(`use method = "pathwise" or "difference"`)
		}
	}
	return spec.Errorf("", "the payoff is NaN or infinite on a path whose states are finite").In("payoff").
		Fix(`guard its divisions, roots and logarithms; if a price steps below 0, use more steps or a scheme with transform = "log"`)
}

func brokenState(state string, grid Grid, step int) error {
	t, h := grid.At(step)
	where := fmt.Sprintf("step %d of %d (t = %.4g)", step+1, grid.Steps(), t+h)
	return spec.Errorf("", "state %s of the model became NaN or infinite in %s", state, where).In("model").
		Fix(`guard its roots and logarithms, as in sqrt(max(X, 0)); if it explodes, use more steps or a scheme with transform = "log"`)
}
