package jumps

import (
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/levy"
	"mcexp/numerics/scheme"
	"mcexp/numerics/sde"
)

// JumpAdapted steps from jump to jump. A jump is a step of length 0, so every
// payoff sees the price both before it and after it.
type JumpAdapted struct {
	Scheme scheme.Scheme `attr:"scheme,optional" help:"The scheme between jumps. By default it is exact if there is such a step, and otherwise euler."`
}

// Around returns the same clock with another scheme between the jumps.
func (JumpAdapted) Around(inner scheme.Scheme) scheme.Scheme { return JumpAdapted{inner} }

// Step returns the inner scheme's step if its length is positive, and otherwise
// the jump.
func (s JumpAdapted) Step(sys *sde.System) (*sde.Step, error) {
	if _, fromStart := s.Scheme.(scheme.Solution); fromStart {
		return nil, spec.Errorf("scheme", "a solution in t and W leaves out the jumps before each step").Fix("type the step from x as a scheme of type formula")
	}
	var drivers []levy.Compound
	clock := &sde.Clock{}
	for _, d := range sys.Drivers {
		c, err := levy.AsCompound(d)
		if err != nil {
			return nil, err
		}
		drivers, clock.Jumps = append(drivers, c), append(clock.Jumps, sde.Arrivals{Intensity: c.Intensity, Size: c.Jump})
	}
	step, err := scheme.Apply(s.Scheme, betweenJumps(sys, drivers))
	if err != nil {
		return nil, err
	}
	if step.Clock != nil {
		return nil, spec.Errorf("scheme", "the scheme between jumps is itself jump-adapted").Fix("name one with a fixed grid, such as scheme.euler")
	}
	step.Clock = clock
	stepped := *step.System
	stepped.Drivers, step.System = sys.Drivers, &stepped
	jumping := expr.Zero
	for i := range drivers {
		jumping = expr.Add(jumping, expr.Abs(sde.DL(i)))
	}
	for i, after := range afterJump(sys, &stepped) {
		step.Next[i] = expr.Select(sde.H, step.Next[i], expr.Select(jumping, after, stepped.Vars()[i]))
	}
	return step, nil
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
