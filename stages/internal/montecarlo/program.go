package montecarlo

import (
	"context"
	"slices"

	"mcexp/internal/spec"
	"mcexp/stages/internal/external"
	"mcexp/stages/stage"
)

// This file has what differs when a user's program draws the payoffs. Like a
// stage.Simulator it is opaque, and the statistics and the drivers are the same.

// program returns the model, if it is a user's program.
func (s simulation) program() (external.Sampler, bool) {
	sampler, ok := s.Model.(external.Sampler)
	return sampler, ok
}

// checkProgram refuses the options that need more of a path than its payoff.
func (s Sampling) checkProgram(j job) error {
	if _, ok := j.program(); !ok {
		return nil
	}
	for _, option := range []struct {
		name string
		used bool
	}{
		{"greek", s.Greeks != nil}, {"control", s.Controls != nil}, {"sequence", !s.Random()},
		{"antithetic", s.Antithetic}, {"shift", s.Shift != nil}, {"optimize_shift", s.OptimizeShift},
	} {
		if option.used {
			return notForProgram(option.name)
		}
	}
	return nil
}

func notForProgram(option string) error {
	return spec.Errorf(option, "a model of type command draws its own paths, so %s cannot apply", option).In("estimator").
		Fix("remove it, and do that in the program: each of its rows may be any independent sample")
}

// checkProgram is check for a user's program. Its legs are one path, or a fine
// and a coarse one.
func (j job) checkProgram() error {
	if len(j.Legs) > 2 {
		return notForProgram("coupling")
	}
	return nil
}

// after returns a job as the next round of an earlier one. Only a program's
// batches depend on that.
func (j job) after(earlier job) job {
	j.rounds = earlier.rounds
	if j.points > earlier.points {
		j.rounds = append(slices.Clip(j.rounds), uint64(earlier.points))
	}
	return j
}

func (j job) programBatches(sampler external.Sampler) (batches []stage.Batch) {
	for _, b := range sampler.Split(uint64(j.points), j.cost(), j.rounds) {
		batches = append(batches, batch{Simulation: j.simulation, Reading: j.reading, First: b.First, Count: b.Count, Number: b.Number})
	}
	return batches
}

func (b batch) openProgram(ctx context.Context, env stage.Env, sampler external.Sampler) (stage.Sampler, error) {
	s := b.Simulation
	grids := external.Grids{Fine: s.firstSteps(), Base: s.Steps}
	if len(s.Legs) > 1 {
		grids.Coarse = s.grid().Steps()
	}
	return sampler.Open(ctx, env, s.Stream, external.Batch{Range: stage.Range{First: b.First, Count: b.Count}, Number: b.Number}, grids)
}
