package jumps

import (
	"context"
	"math"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/payoff"
	"mcexp/numerics/random"
	"mcexp/numerics/wienerhopf"
	"mcexp/stages/stage"
)

// octave holds the maturities above half its horizon. One walk serves them all:
// its k-th knot stands for k steps' time, and payoffs are interpolated between
// knots, with an error of the order of the square of a step.
type octave struct {
	horizon    float64
	maturities []float64
	discount   func(maturity float64) float64
	levels     []level
	truncation float64
}

// level is the sample of one correction.
type level struct {
	batch SurfaceBatch // with no range
	paths uint64
	sums  sums
}

// plan lists the octaves, and that of each maturity.
type plan struct{ octaves, of []*octave }

// The paths of the first round, and the most path steps that an octave may take.
const pilotPaths, maxOctaveWork = 1 << 12, 1e13

func (e Surface) plan(p stage.Problem, simulated payoff.Payoff, discount func(float64) float64) plan {
	var out plan
	for _, t := range e.Maturities {
		horizon, _ := simulated.Horizon()
		for t <= horizon/2 {
			horizon /= 2
		}
		i := slices.IndexFunc(out.octaves, func(o *octave) bool { return o.horizon == horizon })
		if i < 0 {
			o := &octave{horizon: horizon, discount: discount}
			for l, steps, refinement := 0, 2, 0; l <= e.Levels; l, steps, refinement = l+1, steps*e.Refinement, e.Refinement {
				o.levels = append(o.levels, level{paths: pilotPaths, batch: SurfaceBatch{
					Roots: Roots{p.Model, float64(steps) / horizon, e.Factorisation}, Payoff: simulated, Spots: e.Spots,
					Steps: steps, Refinement: refinement, Stream: random.Stream{Seed: p.Seed, Level: l, Replicate: p.Replicate},
				}})
			}
			i, out.octaves = len(out.octaves), append(out.octaves, o)
		}
		out.octaves[i].maturities = append(out.octaves[i].maturities, t)
		out.of = append(out.of, out.octaves[i])
	}
	return out
}

// sample adds paths until no standard error is above epsilon.
func (p plan) sample(ctx context.Context, env stage.Env, epsilon float64) error {
	for open := slices.Clone(p.octaves); len(open) > 0; {
		var batches []stage.Stage
		var owners []*level
		for _, o := range open {
			for i := range o.levels {
				l := &o.levels[i]
				b := l.batch
				l.sums = newSums((b.Steps/2 + 1) * len(b.Spots))
				for _, b.Range = range stage.Split(l.paths, b.Steps) {
					batches, owners = append(batches, b), append(owners, l)
				}
			}
		}
		if err := accumulate(ctx, env, batches, owners); err != nil {
			return err
		}
		open = slices.DeleteFunc(open, func(o *octave) bool { return o.worstError() <= epsilon })
		for _, o := range open {
			if err := o.allocate(epsilon); err != nil {
				return err
			}
		}
	}
	return nil
}

// accumulate adds each batch to its level, a few at a time to bound memory.
func accumulate(ctx context.Context, env stage.Env, batches []stage.Stage, owners []*level) error {
	const memory = 1 << 23 // numbers
	for len(batches) > 0 {
		n := 0
		for held := 0; n < len(batches) && held < memory; n++ {
			held += len(sumFields) * len(owners[n].sums.plain)
		}
		tables, err := env.Need(ctx, batches[:n]...)
		if err != nil {
			return err
		}
		for i, t := range tables {
			for c, sum := range owners[i].sums.columns() {
				for k, x := range t.Columns[c].Numbers {
					sum[k] += x
				}
			}
		}
		batches, owners = batches[n:], owners[n:]
	}
	return nil
}

// measure finds each octave's truncation error, on its finest level.
func (p plan) measure(ctx context.Context, env stage.Env, process wienerhopf.Process) error {
	for _, o := range p.octaves {
		b := o.levels[len(o.levels)-1].batch
		f, err := b.Roots.factors(ctx, env)
		if err != nil {
			return err
		}
		o.truncation = process.Defect(f, b.Roots.Rate, b.Steps)
	}
	return nil
}

// moments returns the mean and variance of a level's discounted correction.
func (o *octave) moments(l *level, spot int, maturity float64) (mean, variance float64) {
	half, s, n := float64(l.batch.Steps/2), l.sums, float64(l.paths)
	position := float64(maturity*l.batch.Roots.Rate) - half
	knot := min(max(math.Floor(position), 0), half-1)
	a, w, d := int(knot)*len(l.batch.Spots)+spot, position-knot, o.discount(maturity)
	b, v := a+len(l.batch.Spots), 1-w
	mean = math.FMA(v, s.plain[a], w*s.plain[b]) / n
	square := math.FMA(v*v, s.square[a], math.FMA(2*v*w, s.lagged[b], w*w*s.square[b])) / n
	return float64(d * mean), d * d * max(math.FMA(-mean, mean, square), 0) * n / (n - 1)
}

// estimate sums the levels. The bias is that of weak order 1.
func (o *octave) estimate(spot int, maturity float64) (value, stdError, bias float64) {
	var variance float64
	for i := range o.levels {
		l := &o.levels[i]
		m, v := o.moments(l, spot, maturity)
		value, variance, bias = value+m, variance+v/float64(l.paths), math.Abs(m/float64(l.batch.Refinement-1))
	}
	return value, math.Sqrt(variance), bias
}

// largest returns the largest value of f over the spots and maturities.
func (o *octave) largest(f func(spot int, maturity float64) float64) (most float64) {
	for spot := range o.levels[0].batch.Spots {
		for _, t := range o.maturities {
			most = max(most, f(spot, t))
		}
	}
	return most
}

func (o *octave) worstError() float64 {
	return o.largest(func(spot int, t float64) float64 { _, e, _ := o.estimate(spot, t); return e })
}

// allocate gives each level paths in proportion to √(variance/cost), for its
// largest variance. That puts every point within epsilon, if the variances hold.
func (o *octave) allocate(epsilon float64) error {
	deviations, total := make([]float64, len(o.levels)), 0.0
	for i := range o.levels {
		l := &o.levels[i]
		deviations[i] = math.Sqrt(o.largest(func(spot int, t float64) float64 { _, v := o.moments(l, spot, t); return v }))
		total = math.FMA(deviations[i], math.Sqrt(float64(l.batch.Steps)), total)
	}
	if work := total * total / epsilon / epsilon; !(work <= maxOctaveWork) {
		return spec.Errorf("epsilon", "that error needs %.2g path steps, and the limit is %g", work, float64(maxOctaveWork)).In("estimator").Fix("raise epsilon")
	}
	for i, deviation := range deviations {
		l := &o.levels[i]
		wanted := total * deviation / math.Sqrt(float64(l.batch.Steps)) / epsilon / epsilon
		l.paths = max(l.paths, (uint64(wanted/pilotPaths)+1)*pilotPaths)
	}
	return nil
}

// cost returns the octave's path steps.
func (o *octave) cost() (steps float64) {
	for _, l := range o.levels {
		steps += float64(l.paths * uint64(l.batch.Steps))
	}
	return steps
}
