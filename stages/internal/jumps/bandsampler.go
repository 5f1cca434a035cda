package jumps

import (
	"context"
	"math"

	"mcexp/internal/spec"
	"mcexp/numerics/moments"
	"mcexp/stages/internal/multilevel"
	"mcexp/stages/stage"
)

// bandSampler simulates the levels of one band for the multilevel driver.
type bandSampler struct {
	*band
	ctx context.Context
	env stage.Env
}

// sample adds paths until no standard error on the surface is above epsilon.
func (p plan) sample(ctx context.Context, env stage.Env, epsilon float64) error {
	for _, b := range p.bands {
		rule := multilevel.Rule{Epsilon: epsilon, FixedLevels: len(b.levels), Block: pilotPaths}
		if _, _, err := rule.Converge(bandSampler{b, ctx, env}, pilotPaths); err != nil {
			return err
		}
	}
	return nil
}

// Cost implements multilevel.Sampler.
func (s bandSampler) Cost(level int) (float64, error) {
	return float64(s.levels[level].batch.Steps), nil
}

// Sample implements multilevel.Sampler. The result is a vector, with an entry for
// each spot and maturity. A level has its largest variance over these, so that
// the allocation serves them all, and its standard error where the sum is worst.
func (s bandSampler) Sample(paths []float64) ([]multilevel.Level, error) {
	work := 0.0
	for i, n := range paths {
		work = math.FMA(n, float64(s.levels[i].batch.Steps), work)
	}
	if !(work <= maxBandWork) {
		return nil, spec.Errorf("epsilon", "that error needs %.2g path steps, and the limit is %g", work, float64(maxBandWork)).In("estimator").Fix("raise epsilon")
	}
	var batches []stage.Stage
	var owners []*level
	for i, n := range paths {
		l := &s.levels[i]
		b := l.batch
		l.paths, l.sums = uint64(n), newSums((b.Steps/2+1)*len(b.Spots))
		for _, b.Range = range stage.Split(l.paths, b.Steps) {
			batches, owners = append(batches, b), append(owners, l)
		}
	}
	if err := accumulate(s.ctx, s.env, batches, owners); err != nil {
		return nil, err
	}
	levels, worst := make([]multilevel.Level, len(paths)), -1.0
	for spot := range s.levels[0].batch.Spots {
		for _, t := range s.maturities {
			_, stdError, _ := s.estimate(spot, t)
			for i, n := range paths {
				_, variance := s.moments(&s.levels[i], spot, t)
				levels[i].Correction = moments.Moments{N: n, M2: max(levels[i].Correction.M2, variance*(n-1))}
				levels[i].Cost = float64(s.levels[i].batch.Steps)
				if stdError > worst {
					levels[i].StdError = math.Sqrt(variance / n)
				}
			}
			worst = max(worst, stdError)
		}
	}
	return levels, nil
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
