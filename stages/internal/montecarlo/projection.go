package montecarlo

import (
	"context"
	"math"

	"mcexp/numerics/portable"
	"mcexp/numerics/program"
	"mcexp/stages/internal/multilevel"
	"mcexp/stages/internal/statistics"
	"mcexp/stages/stage"
)

// This file projects the work of the adaptive estimators from small pilots, for
// estimates of time. No result depends on it.

// projectionSteps is the size of each such pilot, in path steps.
const projectionSteps = 1 << 20

// Resized implements stage.Resizable.
func (b batch) Resized(steps float64) stage.Batch {
	b.First, b.Count = 0, 1
	b.Count = max(program.Lanes, uint64(steps/b.Work()))
	if size := b.Simulation.Size; size > 0 {
		b.Count = min(b.Count, uint64(size))
	}
	return b
}

// projection is a job whose mean has the variance c·points^(−rate). The rate is
// 1 for random points, and up to 2 for a sequence.
type projection struct {
	job
	variance, rate float64
}

func (p *projection) resize(points int64) {
	p.variance *= portable.Pow(float64(p.points)/float64(points), p.rate)
	p.points = points
}

// project runs a pilot of a job, of about that many path steps, and for a
// sequence a smaller one that shows the rate.
func (s Sampling) project(ctx context.Context, env stage.Env, j job, steps float64) (projection, statistics.Sample, error) {
	const span = 16
	round := s.round
	small, large := j, j.withPaths(max(program.Lanes, steps/float64(j.cost())))
	small.points = round(max(2, large.points/span))
	jobs := []job{large}
	if !s.Random() {
		large.points = span * small.points
		jobs = []job{large, small}
	}
	samples, err := run(ctx, env, jobs...)
	if err != nil {
		return projection{}, nil, err
	}
	stdError := samples[0].StdError(0)
	p := projection{job: large, variance: stdError * stdError, rate: 1}
	if !s.Random() {
		p.rate = min(max(2*multilevel.Decay([]float64{samples[1].StdError(0), stdError}, span), 1), 2)
	}
	p.resize(j.points)
	return p, samples[0], nil
}

// grown returns the batches of the jobs once their variances sum to at most the
// target. Points go, a factor at a time, where they buy the most for their cost.
func grown(all []projection, target float64) ([]stage.Batch, error) {
	factor := 2.0
	if all[0].Points.Random() {
		factor = 1.05
	}
	for {
		total, best := 0.0, &all[0]
		for i, p := range all {
			total += p.variance
			if p.variance/p.work() > best.variance/best.work() {
				best = &all[i]
			}
		}
		if err := best.checkSize(); err != nil {
			return nil, err
		}
		if !(total > target) {
			break
		}
		best.resize(int64(math.Ceil(factor * float64(best.points))))
	}
	var batches []stage.Batch
	for _, p := range all {
		batches = append(batches, p.batches()...)
	}
	return batches, nil
}

// expected returns the batches that a tuned job will come to.
func (a Average) expected(ctx context.Context, env stage.Env, j job) ([]stage.Batch, error) {
	if a.Epsilon == nil {
		return forecast(j, j.checkSize()), nil
	}
	p, _, err := a.project(ctx, env, j, projectionSteps)
	if err != nil {
		return nil, err
	}
	// A sequence's rate changes with its size, so the pilot grows for as long as
	// the forecast allows: further, as the run fills the cache.
	for steps := 2.0 * projectionSteps; !a.Random() && steps < maxWork; steps *= 2 {
		larger, _, err := a.project(ctx, env, j, steps)
		if err != nil {
			break
		}
		p = larger
	}
	return grown([]projection{p}, *a.Epsilon**a.Epsilon)
}

// expected returns the batches that a multilevel run will come to. Pilots
// measure the coarse levels. Beyond them, the bias and the variance are taken to
// go on falling at their fitted orders.
func (s *levelSampler) expected(rule multilevel.Rule) ([]stage.Batch, error) {
	jobs, pilots := s.start(s.base), multilevel.Run{Rule: rule}
	addLevel := func() bool {
		cost, err := s.Cost(len(jobs))
		if err == nil {
			jobs = append(jobs, s.level(s.base, len(jobs)).withPaths(pilots.FirstPaths(jobs[0].paths(), cost)))
		}
		return err == nil
	}
	var levels []projection
	var variances []float64
	for l := 0; l < len(jobs); l++ {
		p, sample, err := s.project(s.ctx, s.env, jobs[l], projectionSteps)
		if err != nil {
			return nil, err
		}
		pilots.Levels = append(pilots.Levels, summary(sample, jobs[l]))
		levels, variances = append(levels, p), append(variances, sample.Pooled(correction).Variance())
		if l == len(jobs)-1 && jobs[l].cost()*s.Refinement*program.Lanes <= projectionSteps/4 {
			addLevel() // past the finest level allowed, the pilots end
		}
	}
	finest := pilots.ProjectedLevel(s.MaxLevel)
	order := min(max(multilevel.Decay(variances[max(1, len(variances)-4):], s.Refinement), 0), 2)
	for len(levels) <= finest && addLevel() {
		p, next := levels[len(levels)-1], jobs[len(levels)]
		p.resize(next.points)
		levels = append(levels, projection{next, p.variance / portable.Pow(float64(s.Refinement), order), p.rate})
	}
	return grown(levels[:min(len(levels), finest+1)], s.Epsilon*s.Epsilon/2)
}
