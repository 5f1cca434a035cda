package multilevel

import (
	"math"
	"testing"
)

// onCall returns a problem whose level 0 is like a call at the money, and whose
// corrections have that law, for a step h = 2^(−level).
func onCall(bestOrder float64, correction func(h float64) law) synthetic {
	return synthetic{Rule{Epsilon: 0.05, BestOrder: bestOrder}, func(level float64) law {
		if level == 0 {
			return law{mean: 10, variance: 200}
		}
		return correction(math.Exp2(-level))
	}}
}

func (p synthetic) bySequence() synthetic {
	p.Sequence = true
	return p
}

func TestEachGuardIsNeeded(t *testing.T) {
	milstein := onCall(1, func(h float64) law { return law{mean: 0.4 * h, variance: 0.6 * h * h} })
	signChange := onCall(1, func(h float64) law { return law{mean: 2*h - 16*h*h, variance: 0.6 * h * h} })
	steepStart := onCall(0.5, func(h float64) law { return law{mean: 0.2*math.Sqrt(h) + 8*h*h, variance: 0.6 * h} })
	slowAndNoisy := onCall(1, func(h float64) law { return law{mean: 0.1 * math.Sqrt(h), variance: 8 * h} })
	rareCorrections := onCall(1, func(h float64) law { return law{chance: 0.02 * h, size: 30} })
	// An exact scheme leaves only the crossings, and rounding errors.
	crossings := onCall(0.5, func(h float64) law {
		return law{mean: 1e-14, variance: 1e-28, chance: 0.025 * (math.Sqrt(h) - h), size: -20}
	})
	// Milstein's own small corrections hide the crossings that a sample misses.
	barrier := onCall(0.5, func(h float64) law {
		return law{mean: 0.3 * h, variance: 0.6 * h * h, chance: 0.04 * (math.Sqrt(h) - math.Pow(h, 0.75)), size: -15}
	})
	barrier.Discontinuous = true
	roughBarrier := barrier
	roughBarrier.Epsilon = 0.2
	farCall := synthetic{milstein.Rule, func(level float64) law {
		if level == 0 {
			return law{chance: 0.001, size: 150}
		}
		return law{chance: 0.002, size: 60 * math.Exp2(-level)}
	}}

	rmse := func(o outcome) float64 { return o.rmse }
	work := func(o outcome) float64 { return o.work }
	rounds := func(o outcome) float64 { return o.rounds }
	tested := carryThroughNoise // by TestLevelsWithoutEventsProveNothing
	for _, c := range []struct {
		name    string
		guard   guard
		problem synthetic
		suffers func(outcome) float64
	}{
		{"searchForPayoff", searchForPayoff, farCall.bySequence(), rmse},
		{"gradualGrowth", gradualGrowth, rareCorrections, work},
		{"pathMargin", pathMargin, milstein, rounds},
		{"fewestPaths", fewestPaths, crossings, work},
		{"varianceFloor", varianceFloor, barrier.bySequence(), rmse},
		{"boundedFall", boundedFall, rareCorrections.bySequence(), rmse},
		{"unseenEvents", unseenEvents, rareCorrections.bySequence(), rmse},
		{"roundingIsZero", roundingIsZero, crossings.bySequence(), rmse},
		{"significantMeans", significantMeans, slowAndNoisy, rmse},
		{"slowestOrder", slowestOrder, crossings, rmse},
		{"fastestOrder", fastestOrder, steepStart, rmse},
		{"lastCorrections", lastCorrections, signChange, rmse},
		{"fineEnoughGrid", fineEnoughGrid, roughBarrier, rmse},
		{"resolveCrossings", resolveCrossings, barrier.bySequence(), rmse},
	} {
		tested |= c.guard
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			const runs = 100
			with, without := c.problem.repeat(runs, 0), c.problem.repeat(runs, c.guard)
			t.Logf("error, work and rounds: %.3g with it, %.3g without", with, without)
			// The error over that many runs is known to about 8%.
			if with.rmse > 1.25 {
				t.Errorf("with every guard the error is %.2f epsilon", with.rmse)
			}
			if harm := c.suffers(without) / c.suffers(with); harm < 1.25 {
				t.Errorf("without it the run is only %.2f times worse", harm)
			}
		})
	}
	if all := 2*resolveCrossings - 1; tested != all {
		t.Errorf("guards %b have no test", all&^tested)
	}
}
