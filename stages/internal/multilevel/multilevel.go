// Package multilevel is the adaptive algorithm of Giles's Multilevel Monte Carlo
// Path Simulation: how many paths each level gets, and when to add a level. Its
// decisions are pure functions of the levels' statistics, and it simulates
// nothing.
//
// Half of ε² goes to the variance, and half to the squared bias. The textbook
// rule trusts each sample variance and the last correction. Both mislead where
// rare paths carry a level, as at a barrier or a digital's strike, so the rule
// has the guards that guards.go lists.
package multilevel

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"mcexp/numerics/moments"
	"mcexp/numerics/portable"
)

// Level has the statistics of one level's samples.
type Level struct {
	// Correction is P_l − P_(l−1), or P_0 on level 0, and Payoff is P_l.
	Correction, Payoff moments.Moments
	// StdError is that of the mean correction. For a sequence it comes from the
	// randomisations.
	StdError float64
	// Cost is the work of one sample.
	Cost float64
	// Steps is the number of steps of the fine path.
	Steps int
	// RoundingOnly says that the corrections are only the payoffs' rounding errors.
	RoundingOnly bool
}

func (l Level) paths() float64 { return l.Correction.N }
func (l Level) work() float64  { return float64(l.paths() * l.Cost) }

// Rule is the aim of a run, and what is known of its problem beforehand.
type Rule struct {
	Epsilon    float64 // the root-mean-square error to reach
	Refinement int     // the factor M by which each level has more steps
	// BestOrder is the weak order that the scheme and the payoff allow.
	BestOrder float64
	// Discontinuous says that the payoff jumps as the path moves.
	Discontinuous bool
	// WeakOrder, if set, is the weak order, which is otherwise fitted.
	WeakOrder  *float64
	Richardson bool
	// Sequence says that the points are quasi-random, and so grow by doubling.
	Sequence bool
	// FixedLevels, if positive, fixes the number of levels. Epsilon is then the standard
	// error to reach, by the textbook allocation, in multiples of Block paths.
	FixedLevels int
	Block       float64

	without guard // only the tests of ablation set it
}

// Run is a rule and the levels so far, of which there are at least three unless
// their number is fixed.
type Run struct {
	Rule
	Levels []Level
}

// Sampler simulates the levels. Either method may end a run with Unconverged.
type Sampler interface {
	// Sample returns each level's statistics on at least that many paths.
	Sample(paths []float64) ([]Level, error)
	// Cost returns the work of one sample on a level that is to be added.
	Cost(level int) (float64, error)
}

// Unconverged is the reason that a run ends short of its epsilon, with a result
// that is still worth a report.
type Unconverged struct{ Reason string }

func (u *Unconverged) Error() string { return u.Reason }

// Converge starts with that many paths on levels 0 to 2. It adds paths until the
// variance is small enough, and then a level, until the bias is too. It returns
// the last run that was sampled, and the reason if that is unconverged.
func (r Rule) Converge(s Sampler, initial float64) (Run, *Unconverged, error) {
	run := Run{Rule: r}
	err := run.converge(s, initial)
	var short *Unconverged
	if errors.As(err, &short) {
		return run, short, nil
	}
	return run, nil, err
}

func (r *Run) converge(s Sampler, initial float64) error {
	paths := slices.Repeat([]float64{initial}, cmp.Or(r.FixedLevels, 3))
	for {
		levels, err := s.Sample(paths)
		if err != nil {
			return err
		}
		r.Levels = levels
		paths = r.morePaths()
		if paths != nil {
			continue
		}
		if r.FixedLevels > 0 {
			return nil
		}
		small := r.Bias() <= r.biasLimit()
		if small && !r.tooCoarse() {
			paths = r.resolvingPaths()
			if paths == nil {
				return nil
			}
			continue
		}
		cost, err := s.Cost(len(levels))
		if short := new(Unconverged); small && errors.As(err, &short) {
			return nil // no finer level is allowed, and the bias is small as far as it shows
		}
		if err != nil {
			return err
		}
		paths = append(r.byLevel(Level.paths), r.FirstPaths(initial, cost))
	}
}

func (r Rule) biasLimit() float64 { return r.Epsilon / math.Sqrt2 }

// Estimate returns the weighted sum of the mean corrections, and its standard
// error.
func (r Run) Estimate() (estimate, stdError float64) {
	variance := 0.0
	for l, level := range r.Levels {
		estimate = math.FMA(r.weight(l), level.Correction.Mean, estimate)
		variance += r.share(l, level.StdError)
	}
	return estimate, math.Sqrt(variance)
}

// weight returns a level's weight in the estimate. Extrapolation adds
// Y_L/(M^α − 1), the sum of all later corrections if they fall as h^α.
func (r Run) weight(level int) float64 {
	if !r.Richardson || level < len(r.Levels)-1 {
		return 1
	}
	g := r.fallPerLevel(r.order())
	return g / (g - 1)
}

// share returns what a level's standard error adds to the estimate's variance.
func (r Run) share(level int, stdError float64) float64 {
	e := r.weight(level) * stdError
	return float64(e * e)
}

// fallPerLevel returns M^order, the factor by which a quantity of that order
// falls from one level to the next.
func (r Rule) fallPerLevel(order float64) float64 { return portable.Pow(float64(r.Refinement), order) }

func (r Run) byLevel(f func(Level) float64) []float64 {
	values := make([]float64, len(r.Levels))
	for l, level := range r.Levels {
		values[l] = f(level)
	}
	return values
}
