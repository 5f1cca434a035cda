package jumps

import (
	"context"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/levy"
	"mcexp/numerics/model"
	"mcexp/numerics/path"
	"mcexp/numerics/payoff"
	"mcexp/numerics/scheme"
	"mcexp/numerics/sde"
	"mcexp/stages/stage"
)

var adaptedKind = &stage.Kind{Name: "jump_adapted", Version: 1}

// JumpAdapted steps from jump to jump. A jump is a step of length 0, so every
// payoff sees the price both before it and after it.
type JumpAdapted struct {
	Scheme scheme.Scheme `attr:"scheme,optional" help:"The scheme between jumps. By default it is exact if there is such a step, and otherwise euler."`
}

// Kind names the algorithm.
func (JumpAdapted) Kind() *stage.Kind { return adaptedKind }

// Step implements scheme.Scheme, by refusing.
func (JumpAdapted) Step(*sde.System) (*sde.Step, error) { return nil, errRandomGrid() }

// Check implements stage.Simulator.
func (s JumpAdapted) Check(m model.Model, p payoff.Payoff) error {
	step, drivers, err := s.step(m)
	if err != nil {
		return err
	}
	maturity, dates := p.Horizon()
	if jumps := intensity(drivers) * maturity; jumps > path.MaxSteps {
		return spec.Errorf("", "a path has about %.3g jumps, and the limit is %d", jumps, path.MaxSteps).In("model").Fix("raise its cutoff, or use a fixed grid")
	}
	_, _, err = values(step, path.NewGrid(maturity, 1, dates), p)
	return err
}

// Open implements stage.Simulator.
func (s JumpAdapted) Open(_ context.Context, _ stage.Env, m model.Model, payoffs []payoff.Payoff, steps, refinement int) (stage.Sampler, error) {
	step, drivers, err := s.step(m)
	if err != nil {
		return nil, err
	}
	maturity, dates := payoffs[0].Horizon()
	for _, p := range payoffs[1:] {
		_, more := p.Horizon()
		dates = slices.Concat(dates, more)
	}
	grids := []path.Grid{path.NewGrid(maturity, steps, dates)}
	if refinement > 0 {
		coarse := path.NewGrid(maturity, steps/refinement, dates)
		grids = []path.Grid{coarse.Refine(refinement), coarse}
	}
	var legs []*path.Adapted
	for _, grid := range grids {
		graph, outputs, err := values(step, grid, payoffs...)
		if err != nil {
			return nil, err
		}
		leg, err := graph.Adapt(step.System.Noises(), outputs...)
		if err != nil {
			return nil, err
		}
		legs = append(legs, leg)
	}
	return newEventSampler(legs, grids[0], refinement, drivers), nil
}

// values returns the payoffs on a graph of one leg.
func values(step *sde.Step, grid path.Grid, payoffs ...payoff.Payoff) (*path.Graph, []*expr.Node, error) {
	graph := path.NewGraph(grid, []int{1}, nil)
	leg, outputs := graph.Leg(step, path.View{Steps: 1}), make([]*expr.Node, len(payoffs))
	for i, p := range payoffs {
		var err error
		if outputs[i], err = p.Value(leg.Read(nil)); err != nil {
			return nil, nil, spec.Blame("payoff", err)
		}
	}
	return graph, outputs, nil
}

// step returns the inner scheme's step if its length is positive, and otherwise
// the jump.
func (s JumpAdapted) step(m model.Model) (*sde.Step, []levy.Compound, error) {
	sys, err := m.System()
	if err != nil {
		return nil, nil, spec.Blame("model", err)
	}
	drivers := make([]levy.Compound, len(sys.Drivers))
	for i, d := range sys.Drivers {
		if drivers[i], err = levy.AsCompound(d); err != nil {
			return nil, nil, err
		}
	}
	step, err := scheme.Apply(s.Scheme, betweenJumps(sys, drivers))
	if err != nil {
		return nil, nil, err
	}
	stepped := *step.System
	stepped.Drivers, step.System = sys.Drivers, &stepped
	jumping := expr.Zero
	for i := range drivers {
		jumping = expr.Add(jumping, expr.Abs(sde.DL(i)))
	}
	for i, after := range afterJump(sys, &stepped) {
		step.Next[i] = expr.Select(sde.H, step.Next[i], expr.Select(jumping, after, stepped.Vars()[i]))
	}
	return step, drivers, nil
}

// betweenJumps returns the diffusion that the system follows between jumps. It
// takes in each driver's drift, and its Brownian stand-in for small jumps.
func betweenJumps(sys *sde.System, drivers []levy.Compound) *sde.System {
	out := *sys
	out.States, out.Drivers, out.Exact = slices.Clone(sys.States), nil, nil
	for j, d := range drivers {
		for i := range out.States {
			x, c := &out.States[i], sys.States[i].Jumps[j]
			x.Drift, x.Jumps = expr.Add(x.Drift, expr.Scale(d.Drift, c)), nil
			if d.Volatility > 0 {
				x.Diffusion = append(slices.Clone(x.Diffusion), expr.Scale(d.Volatility, c))
			}
		}
		if n := len(out.Factor); d.Volatility > 0 && n > 0 {
			out.Factor = append(slices.Clone(out.Factor), append(make([]float64, n), 1))
		}
	}
	return &out
}

// afterJump returns the stepped system's states after a jump, which acts on the
// model's own variables.
func afterJump(sys, stepped *sde.System) []*expr.Node {
	before := stepped.Vars()
	for _, c := range stepped.Changes {
		before[c.State] = c.Inverse
	}
	own, after := stepped.At(sde.Time, before), slices.Clone(before)
	for i, x := range sys.States {
		for j, c := range x.Jumps {
			after[i] = expr.Add(after[i], expr.Mul(own(c), sde.DL(j)))
		}
	}
	free := stepped.At(sde.Time, after)
	for i, x := range sys.States {
		if x.Bound != nil {
			after[i] = free(x.Bound)
		}
	}
	bounded := stepped.At(sde.Time, after)
	for _, c := range stepped.Changes {
		after[c.State] = bounded(c.Forward)
	}
	return after
}
