package montecarlo

import (
	"context"
	"fmt"
	"math"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/brownian"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/payoff"
	"mcexp/numerics/program"
	"mcexp/numerics/random"
	"mcexp/numerics/vec"
	"mcexp/results"
	"mcexp/stages/internal/external"
	"mcexp/stages/internal/statistics"
	"mcexp/stages/stage"
)

// batch is the stage that gives a contract's statistics on a range of paths,
// for each randomisation.
type batch struct {
	Simulation simulation `attr:"simulation"`
	Reading    reading    `attr:"reading"`
	First      uint64     `attr:"first"`
	Count      uint64     `attr:"count"`
	// Number gives the seed of a user's program.
	Number uint32 `attr:"number"`
}

func (b batch) Kind() *stage.Kind {
	kind := external.Using(batchKind.With(b.Simulation.Scheme), b.Simulation.Model)
	if fitted, ok := b.Reading.Payoff.(Fitted); ok {
		return &stage.Kind{Name: kind.Name, Version: kind.Version, Uses: append(slices.Clip(kind.Uses), fitted.Kind())}
	}
	return kind
}

func (b batch) Pass() stage.Stage {
	b.Reading = reading{}
	return b
}

func (b batch) Work() float64 {
	return float64(b.Count) * float64(b.Simulation.cost()) * float64(b.Simulation.Randomizations)
}

func (b batch) Run(ctx context.Context, env stage.Env) (*results.Table, error) {
	tables, err := b.RunAll(ctx, env, []stage.Batch{b})
	if err != nil {
		return nil, err
	}
	return tables[0], nil
}

// blocks gives each contract's outputs on count paths from first on.
type blocks func(first uint64, count int) ([][][]float64, error)

// opener starts the paths of one randomisation.
type opener func(s random.Stream) (blocks, error)

func (b batch) RunAll(ctx context.Context, env stage.Env, batches []stage.Batch) ([]*results.Table, error) {
	readings := make([]reading, len(batches))
	for i, other := range batches {
		same, ok := other.(batch)
		if !ok {
			return nil, fmt.Errorf("a %T cannot share a pass with a batch of paths", other)
		}
		readings[i] = same.Reading
	}
	start := b.onGrid
	if b.Simulation.simulated() {
		start = b.onSimulator
	}
	open, err := start(ctx, env, readings)
	if err != nil {
		return nil, err
	}
	samples := make([]statistics.Sample, len(readings))
	for r := range b.Simulation.Randomizations {
		stream := b.Simulation.Stream
		stream.Replicate += r
		next, err := open(stream)
		if err != nil {
			return nil, err
		}
		tallies, err := b.tally(ctx, next, readings)
		if err != nil {
			return nil, err
		}
		for i, t := range tallies {
			samples[i] = append(samples[i], t)
		}
	}
	tables := make([]*results.Table, len(samples))
	for i, s := range samples {
		tables[i] = s.Table()
		if !s.Finite() {
			return nil, spec.Errorf("", "the payoff is so large on some paths that its moments overflow").In("payoff").
				Fix(`rescale it; if the scheme explodes, use more steps, tamed_euler or transform = "log", or count such paths with count_diverged = true in monte_carlo`)
		}
	}
	return tables, nil
}

func (b batch) tally(ctx context.Context, next blocks, readings []reading) ([]statistics.Tally, error) {
	tallies := make([]statistics.Tally, len(readings))
	for done := uint64(0); done < b.Count; done += program.Lanes {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		count := int(min(program.Lanes, b.Count-done))
		outputs, err := next(b.First+done, count)
		if err != nil {
			return nil, err
		}
		for i := range tallies {
			if done == 0 {
				tallies[i] = statistics.NewTally(len(outputs[i]), readings[i].extras())
			}
			tallies[i].Add(outputs[i], count)
		}
	}
	return tallies, nil
}

// onGrid compiles the contracts into one kernel.
func (b batch) onGrid(ctx context.Context, env stage.Env, readings []reading) (opener, error) {
	s := b.Simulation
	legs, err := s.build()
	if err != nil {
		return nil, err
	}
	var trees []*expr.Node
	split := make([][][]float64, len(readings))
	for i, c := range readings {
		if fitted, ok := c.Payoff.(Fitted); ok {
			c.Payoff, err = fitted.Load(ctx, env)
			if err != nil {
				return nil, err
			}
		}
		outputs, err := legs.outputs(c)
		if err != nil {
			return nil, err
		}
		if s.CountDiverged {
			outputs = append(outputs, legs.stateSize())
		}
		trees, split[i] = append(trees, outputs...), make([][]float64, len(outputs))
	}
	kernel, err := legs.graph.Compile(trees...)
	if err != nil {
		return nil, err
	}
	source := &path.Source{Noises: legs.paths[0][0].System().Noises()}
	// Paths on their own clocks reach a step at different times, so they need all
	// their increments beforehand.
	if !s.Points.Random() && (s.Construction != brownian.RandomWalk || legs.adapted) {
		if err := source.Construct(s.Construction, legs.graph.Times(), int(min(b.Count, program.Lanes))); err != nil {
			return nil, err
		}
	}
	kernel.KeepGoing = s.CountDiverged
	next := func(first uint64, count int) ([][][]float64, error) {
		outputs, err := kernel.Run(source, first, count)
		for i := range split {
			outputs = outputs[copy(split[i], outputs):]
			if s.CountDiverged {
				markDiverged(split[i], count)
			}
		}
		return split, err
	}
	return func(stream random.Stream) (_ blocks, err error) {
		source.Stream = stream
		if !s.Points.Random() {
			source.Points, err = s.Points.Open(ctx, env, max(1, source.Noises*s.pieces()), s.Size, stream)
		}
		return next, err
	}, nil
}

// onSimulator lets the scheme or a user's program make the paths. The legs are
// one path, or a fine and a coarse one.
func (b batch) onSimulator(ctx context.Context, env stage.Env, readings []reading) (opener, error) {
	s := b.Simulation
	var payoffs []payoff.Payoff
	var fine, coarse [][]float64
	var outputs [][][]float64
	for i, c := range readings {
		payoffs = append(payoffs, c.Payoff)
		fine, coarse = append(fine, make([]float64, program.Lanes)), append(coarse, make([]float64, program.Lanes))
		outputs = append(outputs, [][]float64{make([]float64, program.Lanes)})
		if c.Report == reportFine {
			outputs[i] = append(outputs[i], fine[i])
		}
	}
	refinement := 0
	if len(s.Legs) > 1 {
		refinement = s.Legs[0].Steps
	}
	var sampler stage.Sampler
	var err error
	if own, ok := s.program(); ok {
		sampler, err = b.openProgram(ctx, env, own)
	} else {
		sampler, err = s.Scheme.(stage.Simulator).Open(ctx, env, s.Model, payoffs, s.firstSteps(), refinement)
	}
	return func(stream random.Stream) (blocks, error) {
		return func(first uint64, count int) ([][][]float64, error) {
			if err := sampler.Sample(stream, first, fine, coarse); err != nil {
				return nil, err
			}
			for i, out := range outputs {
				vec.AXPY(out[0], -math.Min(1, float64(refinement)), coarse[i], fine[i])
				if !vec.Finite(out[0][:count]) {
					return nil, spec.Errorf("", "the payoff is NaN or infinite on a path").In("payoff").Fix("guard its divisions, roots and logarithms")
				}
			}
			return outputs, nil
		}, nil
	}, err
}
