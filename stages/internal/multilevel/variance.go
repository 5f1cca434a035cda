package multilevel

import (
	"math"
	"slices"

	"mcexp/numerics/moments"
)

// Dominated reports whether a few samples carry the variance, so that it is
// uncertain by more than a fifth. Its relative error is √((kurtosis − 1)/N).
func Dominated(m moments.Moments) bool { return m.Kurtosis() > m.N/25 }

// varianceUnreliable reports whether a level's sample variance rests on a few
// paths, or on none.
func (r Rule) varianceUnreliable(l Level) bool { return r.vanishes(l) || Dominated(l.Correction) }

// vanishes reports whether no path of a level has had a correction.
func (r Rule) vanishes(l Level) bool {
	if r.has(roundingIsZero) {
		return l.RoundingOnly
	}
	return l.Correction.Mean == 0 && l.Correction.M2 == 0
}

// eventSquare returns E[x⁴]/E[x²]. If x is s on rare paths and 0 on the others,
// that is s², whatever their chance.
func eventSquare(m moments.Moments) float64 { return m.Kurtosis() * m.Variance() }

// payoffEventSquare is the square of what a path that pays can add to a level.
func (r Run) payoffEventSquare() float64 {
	return slices.Max(r.byLevel(func(l Level) float64 { return eventSquare(l.Payoff) }))
}

// variances returns the variance that the rule assumes for each level. Where
// rare paths carry a level, most samples miss them, and the sample variance is
// far too low. So it is raised in two ways.
func (r Run) variances() []float64 {
	v, fall := r.byLevel(func(l Level) float64 { return l.Correction.Variance() }), r.varianceFall()
	if r.has(varianceFloor) {
		r.applyFloor(v, fall)
	}
	if r.has(unseenEvents) {
		r.addUnseenEvents(v, fall)
	}
	return v
}

// varianceFall returns M^β, the factor by which the variance falls with each
// level. The order β is fitted to the reliable levels, and kept between ½, which
// a payoff with a jump has, and 2, or twice the weak order: a mean square cannot
// fall faster than the squared mean.
func (r Run) varianceFall() float64 {
	reliable := r.byLevel(func(l Level) float64 {
		if r.varianceUnreliable(l) {
			return 0
		}
		return l.Correction.Variance()
	})
	order := Decay(reliable[1:], r.Refinement)
	if r.has(boundedFall) {
		order = min(max(order, 0.5), 2*r.BestOrder, 2)
	}
	return r.fallPerLevel(min(order, 64)) // finite even without the guard
}

// applyFloor raises each variance to what the level beneath predicts, or to half
// of that if its own is reliable. Level 0 is no correction, and predicts nothing.
func (r Run) applyFloor(v []float64, fall float64) {
	for l := 2; l < len(v); l++ {
		floor := v[l-1] / fall
		if r.measured(r.Levels[l]) {
			floor /= 2
		}
		v[l] = max(v[l], floor)
	}
}

// addUnseenEvents adds to each unreliable variance what three more rare paths
// would: an event that N paths missed may have the chance 3/N, at 95%. The size
// of such a path is the largest of the level's own and what the level beneath
// predicts, or on level 0 the payoffs.
func (r Run) addUnseenEvents(v []float64, fall float64) {
	const unseen = 3
	predicted := r.payoffEventSquare()
	for l, level := range r.Levels {
		square := eventSquare(level.Correction)
		if !r.measured(level) {
			square = max(square, predicted)
			v[l] += unseen * square / level.paths()
		}
		predicted = square / fall
	}
}

// measured reports whether a level has a variance, and a reliable one.
func (r Rule) measured(l Level) bool { return !r.varianceUnreliable(l) && l.Correction.Variance() > 0 }

// stdErrors returns the standard error that the rule assumes for each level's
// mean. The variance that it has added to the sample's counts as it would for
// random points, since a sequence does no better on events that it has missed.
func (r Run) stdErrors() []float64 {
	errs := r.variances()
	for l, level := range r.Levels {
		added := errs[l] - level.Correction.Variance()
		errs[l] = math.Sqrt(math.FMA(level.StdError, level.StdError, added/level.paths()))
	}
	return errs
}
