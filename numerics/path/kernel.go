package path

import (
	"fmt"
	"slices"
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
	// KeepGoing makes Run return outputs that are not finite, in place of an error.
	KeepGoing bool

	graph     *Graph
	machine   *program.Machine
	feeds     [finish + 1][]feed
	t, h      *float64
	schedules []cellSchedule
	records   []recorder
	arrivals  []*arrivals // none on a fixed grid
	outputs   [][]float64
	guard     []float64
	states    []string
	newton    *newton
	count     int // of the paths in the block
}

// feed is an input, and where the program reads it.
type feed struct {
	input
	dst []float64
}

// cellSchedule is a schedule, and where the program reads it.
type cellSchedule struct {
	schedule
	cell *float64
}

// recorder copies a variable after certain steps.
type recorder struct {
	source []float64
	byStep map[int][]float64
}

func outputName(i int) string { return "#output" + strconv.Itoa(i) }

// Compile returns the kernel for outputs that were made on the graph's legs.
func (g *Graph) Compile(outputs ...*expr.Node) (*Kernel, error) {
	routines, states := g.routines(outputs)
	if g.clocks != nil {
		perPath(routines[advance:])
	}
	k, err := g.load(routines, len(outputs))
	if err != nil {
		return nil, err
	}
	k.states, k.guard = states, k.machine.Vector(guard)
	k.connectClocks()
	return k, nil
}

// routines returns the program for the outputs, and the states that it carries.
func (g *Graph) routines(outputs []*expr.Node) (routines [finish + 1][]program.Assign, states []string) {
	sum, needed := expr.Zero, slices.Concat(outputs, g.solved)
	for _, r := range g.records {
		needed = append(needed, expr.Var(r.name))
	}
	for _, name := range g.live(needed...) {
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
	if g.err != nil {
		return nil, g.err
	}
	solving := g.equationRoutines()
	p, err := program.Compile(append(routines[:], solving...)...)
	if err != nil {
		return nil, spec.Errorf("", "the step is too large to compile: %v", err).Fix("use a simpler scheme, a smaller refinement or fewer states")
	}
	k := &Kernel{graph: g, machine: p.NewMachine(), count: program.Lanes}
	k.newton = newNewton(k.machine, g.equations)
	k.t, k.h = k.scalar(sde.Time.Name()), k.scalar(sde.H.Name())
	for r, routine := range routines {
		if r != start {
			routine = slices.Concat(routine, slices.Concat(solving...))
		}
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
	for name, s := range g.schedules {
		if cell := k.machine.Scalar(name); cell != nil {
			k.schedules = append(k.schedules, cellSchedule{s, cell})
		}
	}
	for _, r := range g.records {
		rec := recorder{source: k.vector(r.name), byStep: map[int][]float64{}}
		for _, step := range r.steps {
			rec.byStep[step] = k.vector(r.copyName(step))
		}
		k.records = append(k.records, rec)
	}
	for i := range outputs {
		k.outputs = append(k.outputs, k.machine.Vector(outputName(i)))
	}
	return k, nil
}

// vector and scalar return a variable's place, or a spare one if the program
// does not read it.
func (k *Kernel) vector(name string) []float64 {
	if v := k.machine.Vector(name); v != nil {
		return v
	}
	return make([]float64, program.Lanes)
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
	k.count, k.newton.unsolved = count, ""
	k.machine.Run(start)
	if k.arrivals == nil {
		k.steps(s, first)
	} else {
		k.rounds(s, first, count)
	}
	if !k.KeepGoing && !k.finite(count) {
		return nil, k.diagnose(s, first, count)
	}
	return k.outputs, nil
}

func (k *Kernel) finite(count int) bool {
	return vec.Finite(k.guard[:count]) && !slices.ContainsFunc(k.outputs, func(out []float64) bool { return !vec.Finite(out[:count]) })
}

// steps takes a block of paths to the maturity on the fixed grid.
func (k *Kernel) steps(s *Source, first uint64) {
	last := k.graph.grid.Steps() - 1
	for i := range last {
		k.step(advance, s, first, i)
		for _, r := range k.records {
			copy(r.byStep[i], r.source)
		}
	}
	k.step(finish, s, first, last)
}

func (k *Kernel) step(routine int, s *Source, first uint64, i int) {
	k.setClock(i)
	k.draw(routine, s, first, i)
	k.take(routine)
}

// take solves the implicit equations of a step, and runs its routine.
func (k *Kernel) take(routine int) {
	k.newton.solve(k.graph.equations, k.count)
	k.machine.Run(routine)
}

func (k *Kernel) setClock(i int) {
	*k.t, *k.h = k.graph.grid.At(i)
	for _, s := range k.schedules {
		*s.cell = s.at(i)
	}
}

// diagnose replays a block to find where it broke.
func (k *Kernel) diagnose(s *Source, first uint64, count int) error {
	if k.arrivals != nil {
		return k.newton.explain(k.diagnoseRounds(count), "")
	}
	k.newton.unsolved = ""
	k.machine.Run(start)
	for i := range k.graph.grid.Steps() {
		k.step(advance, s, first, i)
		for _, name := range k.states {
			if !vec.Finite(k.machine.Vector(name)[:count]) {
				return k.brokenState(k.graph.carried[name].state, i)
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
	return brokenPayoff()
}

// diagnoseRounds is diagnose for a jump-adapted clock.
func (k *Kernel) diagnoseRounds(count int) error {
	if vec.Finite(k.guard[:count]) {
		return brokenPayoff()
	}
	return spec.Errorf("", "a state of the model became NaN or infinite").In("model").
		Fix("guard its roots and logarithms; if a jump can take it to 0 or below, step it with plain euler or milstein between the jumps; " + toCount)
}

// toCount is the last remedy for a broken path.
const toCount = "to count such paths and go on, set count_diverged = true in monte_carlo, weak_error or strong_error"

func brokenPayoff() error {
	return spec.Errorf("", "the payoff is NaN or infinite on a path whose states are finite").In("payoff").
		Fix(`guard its divisions, roots and logarithms; if a price steps below 0, use more steps or a scheme with transform = "log"; ` + toCount)
}

func (k *Kernel) brokenState(state string, step int) error {
	grid := k.graph.grid
	t, h := grid.At(step)
	where := fmt.Sprintf("step %d of %d (t = %.4g)", step+1, grid.Steps(), t+h)
	broken := spec.Errorf("", "state %s of the model became NaN or infinite in %s", state, where).In("model").
		Fix(`guard its roots and logarithms, as in sqrt(max(X, 0)); if it explodes, use more steps, tamed_euler or a scheme with transform = "log"; if a bound or an event takes it below 0, use plain euler; ` + toCount)
	return k.newton.explain(broken, " in "+where)
}
