package montecarlo

import (
	"context"
	"fmt"

	"mcexp/internal/spec"
	"mcexp/stages/internal/multilevel"
	"mcexp/stages/internal/statistics"
	"mcexp/stages/stage"
)

// levelSampler simulates the levels of one run of MLMC.
type levelSampler struct {
	MLMC
	ctx  context.Context
	env  stage.Env
	base job // of level 0
	// jobs and samples are those of the last round.
	jobs    []job
	samples []statistics.Sample
	// coupled says that the paths of a fine level have been seen to stay close.
	coupled bool
}

// Sample implements multilevel.Sampler.
func (s *levelSampler) Sample(paths []float64) ([]multilevel.Level, error) {
	jobs, work := make([]job, len(paths)), 0.0
	for l, n := range paths {
		jobs[l] = s.level(s.base, l).withPaths(n)
		if l < len(s.jobs) {
			jobs[l] = jobs[l].after(s.jobs[l])
		}
		work += jobs[l].work()
	}
	if err := s.checkCoupling(work); err != nil {
		return nil, err
	}
	samples, err := run(s.ctx, s.env, jobs...)
	if err != nil {
		return nil, err
	}
	s.jobs, s.samples = jobs, samples
	levels := make([]multilevel.Level, len(jobs))
	for l, sample := range samples {
		levels[l] = summary(sample, jobs[l])
	}
	return levels, nil
}

// summary returns what the multilevel rule reads of a level's sample.
func summary(s statistics.Sample, j job) multilevel.Level {
	return multilevel.Level{
		Correction: s.Pooled(correction), Payoff: s.Pooled(finePayoff), StdError: s.StdError(correction),
		Cost: float64(j.cost()), Steps: j.firstSteps(), RoundingOnly: roundingOnly(s),
	}
}

// Cost implements multilevel.Sampler.
func (s *levelSampler) Cost(level int) (float64, error) {
	next := s.level(s.base, level)
	next.points = max(1, s.Strata)
	err := next.checkSize()
	if level > s.MaxLevel {
		err = spec.Errorf("max_level", "level %d is the finest allowed", s.MaxLevel).Fix("raise max_level or epsilon")
	}
	if err != nil {
		return 0, &multilevel.Unconverged{Reason: fmt.Sprintf("above epsilon/√2, and %v", err)}
	}
	return float64(next.cost()), nil
}

// checkCoupling ends a long run whose fine and coarse paths never come close.
// Each level then costs more than all before it, and the finest correction is
// too noisy to pass the test of the bias, so the run would go on to max_level.
// One small sample of a deep level shows that before the work is spent. A
// scheme that the study chose may have little bias, and is first given the
// levels to show it.
func (s *levelSampler) checkCoupling(work float64) error {
	const (
		longRun               = 1 << 28 // path steps
		trialSteps, deepSteps = 256, 1024
		probePaths            = 4096
		uncoupled             = 0.25 // the variance of the correction over that of the payoff
	)
	if s.coupled || s.jobs == nil || work < longRun {
		return nil
	}
	ratio := func(level statistics.Sample) float64 {
		return level.Pooled(correction).Variance() / level.Pooled(finePayoff).Variance()
	}
	level := len(s.jobs) - 1
	if !(ratio(s.samples[level]) > uncoupled) || s.base.Scheme != nil && s.jobs[level].firstSteps() < trialSteps {
		return nil
	}
	for s.level(s.base, level).firstSteps() < deepSteps {
		level++
	}
	deep := s.pilot(s.level(s.base, level)).withPaths(probePaths)
	samples, err := run(s.ctx, s.env, deep)
	if err != nil && !refused(err) {
		return err
	}
	if err != nil || !(ratio(samples[0]) > uncoupled) || multilevel.Dominated(samples[0].Pooled(correction)) {
		s.coupled = true
		return nil
	}
	cause, remedy := "", "use monte_carlo, which is cheaper here"
	if feller := fellerFailure(s.base); feller != "" {
		cause = ", because " + feller
		if s.base.takesQuadraticExponential() {
			remedy = "use monte_carlo with the scheme quadratic_exponential"
		}
	}
	return &multilevel.Unconverged{Reason: fmt.Sprintf(
		"and the run stopped early, since more levels would not pay: at %d steps a correction still has %.0f%% of the payoff's variance, so fine and coarse paths do not stay close%s; %s",
		deep.firstSteps(), 100*ratio(samples[0]), cause, remedy)}
}
