package montecarlo

import (
	"context"
	"math"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/brownian"
	"mcexp/numerics/path"
	"mcexp/numerics/random"
	"mcexp/numerics/scheme"
	"mcexp/stages/internal/external"
	"mcexp/stages/internal/statistics"
	"mcexp/stages/stage"
)

// The limits of a job.
const (
	maxWork = 1e13 // path steps
	// maxConstructed bounds the increments that a construction holds at once.
	maxConstructed = 1 << 15
)

// job is a number of samples of a contract.
type job struct {
	simulation
	reading
	// points is the number of samples in each randomisation.
	points int64
	// stencil has the bumps and the weights of a finite difference, or is nil.
	stencil []leg
	// rounds has the points of an adaptive method's earlier rounds.
	rounds []uint64
}

// newJob returns the job of one plain leg, with no samples yet.
func newJob(p stage.Problem, steps int) (job, error) {
	sampler, own := p.Model.(external.Sampler)
	if p.Model == nil || p.Payoff == nil && !own {
		return job{}, spec.Errorf("", "this estimator needs a model and a payoff").Fix("set both in the study")
	}
	j := job{
		simulation: simulation{
			Model: p.Model, Scheme: p.Scheme, Steps: steps, Refine: 1, Legs: single, Randomizations: 1,
			Stream: p.Stream(random.Pricing),
		},
		reading: reading{Payoff: p.Payoff},
	}
	if own {
		j.Maturity = sampler.Maturity
		return j, nil
	}
	j.Maturity, j.Dates = p.Payoff.Horizon()
	if j.simulated() {
		return j, nil
	}
	sys, err := p.Model.System()
	if err != nil {
		return j, spec.Blame("model", err)
	}
	j.Dates = append(slices.Clip(j.Dates), sys.GridDates(j.Maturity)...)
	if sys.Tenor == 0 {
		return j, nil
	}
	periods := math.Round(j.Maturity / sys.Tenor)
	if math.Abs(j.Maturity/sys.Tenor-periods) > 1e-9*periods || periods > float64(len(sys.Assets)) {
		return j, spec.Errorf("maturity", "the maturity %g is not one of the model's dates", j.Maturity).In("payoff").
			Fix("use a multiple of the tenor %g, up to %g", sys.Tenor, sys.Tenor*float64(len(sys.Assets)))
	}
	j.Dates = slices.Concat(j.Dates, path.Spaced(0, j.Maturity, int(periods)))
	return j, nil
}

// simulated reports whether the scheme or a user's program makes the paths.
func (s simulation) simulated() bool {
	_, ok := s.Scheme.(stage.Simulator)
	_, own := s.program()
	return ok || own
}

// withPaths returns the job with at least that many samples in all.
func (j job) withPaths(paths float64) job {
	j.points = int64(math.Ceil(math.Min(paths, 1e18) / float64(j.Randomizations)))
	return j
}

func (j job) paths() float64 { return float64(float64(j.points) * float64(j.Randomizations)) }
func (j job) work() float64  { return float64(j.paths() * float64(j.cost())) }

// checkSize refuses a job that is too large to run.
func (j job) checkSize() error {
	if pieces := float64(j.Steps) * float64(j.Refine) * float64(slices.Max(j.legSteps())); pieces > path.MaxSteps || j.pieces() > path.MaxSteps {
		return spec.Errorf("steps", "a path would have more than %d steps", path.MaxSteps).Fix("use fewer steps or levels, or a smaller refinement")
	}
	if j.work() > maxWork {
		return spec.Errorf("", "the run would take %.2g path steps, and the limit is %.0g", j.work(), maxWork).Fix("use fewer paths or steps, or a larger epsilon")
	}
	if sampler, ok := j.program(); ok {
		return sampler.CheckSize(uint64(j.points), j.cost())
	}
	if j.Points.Random() || j.simulated() {
		return nil
	}
	step, err := scheme.On(j.Scheme, j.Model)
	if err != nil {
		return err
	}
	dimensions := max(1, step.System.Noises()*j.pieces())
	if err := j.Points.Check(dimensions, j.points); err != nil {
		return err
	}
	if step.Clock != nil && dimensions > maxConstructed {
		return spec.Errorf("steps", "a point set on a jump-adapted clock is limited to %d increments, and the path has %d", maxConstructed, dimensions).Fix("use fewer steps")
	}
	if j.Construction != brownian.RandomWalk && dimensions > maxConstructed {
		return spec.Errorf("construction", "a construction is limited to %d increments, and the path has %d", maxConstructed, dimensions).
			Fix(`use fewer steps, or construction = "random_walk"`)
	}
	return j.Construction.Check(j.pieces())
}

// check refuses a job that cannot run.
func (j job) check() error {
	if err := j.checkSize(); err != nil {
		return err
	}
	if _, ok := j.program(); ok {
		return j.checkProgram()
	}
	simulator, ok := j.Scheme.(stage.Simulator)
	if !ok {
		b, err := j.build()
		if err == nil {
			_, err = b.outputs(j.reading)
		}
		if err != nil {
			return err
		}
		return b.graph.Err()
	}
	plain := slices.Equal(j.Legs, single) || slices.Equal(j.Legs, difference(j.Legs[0].Steps))
	if !plain || j.reducesVariance() || j.Parameter != "" || j.Distance != "" {
		return spec.Errorf("", "%s draws its own grid, so its paths cannot be shifted, paired or driven by a point set", simulator.Kind().Name).
			Fix("use it with plain monte_carlo, levels or mlmc")
	}
	return simulator.Check(j.Model, j.Payoff)
}

func (j job) reducesVariance() bool {
	return j.Antithetic || j.Shift != nil || j.Variates != nil || !j.Points.Random()
}

func (j job) batches() []stage.Batch {
	if sampler, ok := j.program(); ok {
		return j.programBatches(sampler)
	}
	s := j.simulation
	if !s.Points.Extensible() {
		s.Size = j.points
	}
	// Each batch scrambles its points anew, which takes as long as drawing some
	// hundreds of them. So points are split in groups.
	group, points := uint64(16), uint64(j.points)
	if s.Points.Random() {
		group = 1
	}
	cost := s.cost() * s.Randomizations * int(group)
	if j.Report == reportLaw { // a sketch should be far smaller than its batch
		cost = max(1, cost/64)
	}
	var batches []stage.Batch
	for _, r := range stage.Split((points+group-1)/group, cost) {
		first := r.First * group
		batches = append(batches, batch{Simulation: s, Reading: j.reading, First: first, Count: min(r.Count*group, points-first)})
	}
	return batches
}

// runBatches returns the samples of each job's batches. All run at once.
func runBatches(ctx context.Context, env stage.Env, jobs ...job) ([][]statistics.Sample, error) {
	var stages []stage.Stage
	var owners []int
	for i, j := range jobs {
		if err := j.checkSize(); err != nil {
			return nil, err
		}
		for _, b := range j.batches() {
			stages, owners = append(stages, b), append(owners, i)
		}
	}
	// The largest batches start first, so that the cores finish together.
	slices.Reverse(stages)
	tables, err := env.Need(ctx, stages...)
	if err != nil {
		return nil, err
	}
	samples := make([][]statistics.Sample, len(jobs))
	for k, i := range owners {
		samples[i] = append(samples[i], statistics.Read(tables[len(tables)-1-k], jobs[i].Randomizations))
	}
	return samples, nil
}

// run returns each job's sample.
func run(ctx context.Context, env stage.Env, jobs ...job) ([]statistics.Sample, error) {
	batches, err := runBatches(ctx, env, jobs...)
	samples := make([]statistics.Sample, len(batches))
	for i, b := range batches {
		samples[i] = statistics.Merged(b)
	}
	return samples, err
}

// forecast returns the batches of a planned job.
func forecast(j job, err error) []stage.Batch {
	if err != nil {
		return nil
	}
	return j.batches()
}

func batchesOf(jobs []job) []stage.Batch {
	var batches []stage.Batch
	for _, j := range jobs {
		batches = append(batches, j.batches()...)
	}
	return batches
}
