package external

import (
	"context"
	"math"
	"slices"

	"mcexp/internal/command"
	"mcexp/internal/spec"
	"mcexp/numerics/random"
	"mcexp/results"
	"mcexp/stages/stage"
)

// seeding is the stage that fails if a sampler ignores its seed. With a seed of
// its own, a program repeats its paths in every batch, so that the standard error
// is too small. With none, no result can be reproduced.
type seeding struct {
	Sampler Sampler
	Steps   int
}

var seedingKind = &stage.Kind{Name: "command_seeding", Version: 1}

func (seeding) Kind() *stage.Kind { return seedingKind }

// Run draws a few paths with two seeds. Equal samples prove nothing if nearly all
// payoffs are one value, so then it draws more. With k of n payoffs away from the
// commonest, independent samples are equal with chance at most 1/C(n, k), which
// is below 10⁻⁸ for n = 32 and k = 12.
func (s seeding) Run(ctx context.Context, _ stage.Env) (*results.Table, error) {
	const fewest, growth, telling = 32, 32, 12
	passed := results.NewTable(results.Field{Name: "paths", Type: results.Int})
	for paths := fewest; paths == fewest || paths <= int(s.Sampler.largest(s.Steps)/8); paths *= growth {
		var samples [2][]float64
		for i := range samples {
			var err error
			samples[i], err = s.draw(ctx, i, paths)
			if err != nil {
				return nil, err
			}
		}
		passed.AppendNumbers(float64(paths))
		if !agree(samples[0], samples[1]) {
			return passed, s.repeats(ctx, samples)
		}
		if variety(samples[0]) >= telling {
			return nil, s.fault("two seeds gave the same payoffs")
		}
	}
	return passed, nil
}

// draw uses the addresses of a level that no estimator reaches.
func (s seeding) draw(ctx context.Context, which, paths int) ([]float64, error) {
	const unusedLevel = 31
	seed := seedOf(random.Stream{}, address(unusedLevel, uint32(2*paths+which)))
	table, err := s.Sampler.draw(ctx, seed, 0, Grids{Fine: s.Steps}, paths)
	if err != nil {
		return nil, err
	}
	return table.Numbers("fine"), nil
}

// repeats draws the more varied of two samples again, and requires the same.
func (s seeding) repeats(ctx context.Context, samples [2][]float64) error {
	which := 0
	if variety(samples[1]) > variety(samples[0]) {
		which = 1
	}
	again, err := s.draw(ctx, which, len(samples[which]))
	if err == nil && !agree(samples[which], again) {
		return s.fault("one seed gave other payoffs the second time")
	}
	return err
}

func (s seeding) fault(evidence string) error {
	return spec.Errorf("command", "the sampler ignores its seed: %s", evidence).
		Fix("start every random number generator from the input's seed, as in numpy.random.default_rng(seed)\ncommand: %s", command.Quote(s.Sampler.Words))
}

// agree allows for the rounding of sums that threads add up in varying order.
func agree(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Abs(x-y) <= 1e-12*math.Abs(x) })
}

// variety returns the number of values that are not the commonest.
func variety(values []float64) int {
	counts, most := map[float64]int{}, 0
	for _, x := range values {
		counts[x]++
		most = max(most, counts[x])
	}
	return len(values) - most
}
