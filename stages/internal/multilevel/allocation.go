package multilevel

import (
	"math"
	"slices"
)

// SearchPaths is how far an adaptive method looks before it believes that a
// payoff has no variance.
const SearchPaths = 1 << 20

// growth is the factor by which a sample grows while its variance is unknown.
const growth = 4

// morePaths returns the levels' next sizes on the way to a variance of ε²/2, or
// nil if they have reached it.
func (r Run) morePaths() []float64 {
	switch {
	case r.FixedLevels > 0:
		return r.wholeBlocks()
	case r.has(searchForPayoff) && r.payoffUnseen():
		return r.byLevel(func(l Level) float64 { return growth * l.paths() })
	case r.Sequence:
		return r.doubleBestLevel()
	}
	return r.allocate()
}

// payoffUnseen reports whether too few paths have paid to show the payoff's
// variance on any level, in a sample that is still small.
func (r Run) payoffUnseen() bool {
	return !slices.ContainsFunc(r.Levels, func(l Level) bool {
		paid := l.Payoff.Mean != 0 || l.Payoff.M2 != 0
		return paid && !Dominated(l.Payoff) || l.paths() >= SearchPaths/growth
	})
}

// allocate gives each level its optimal paths. Paths cannot be taken back, so a
// variance that rests on a few of them is measured better first.
func (r Run) allocate() []float64 {
	optimal, margin := r.optimalPaths(r.variances(), 2), 1.0
	gradual := r.raise(func(l int, level Level) float64 {
		if r.has(gradualGrowth) && optimal[l] > growth*level.paths() && r.varianceUnreliable(level) {
			return growth * level.paths()
		}
		return 0
	})
	if gradual != nil {
		return gradual
	}
	if r.has(pathMargin) {
		margin = 1.01
	}
	return r.raise(func(l int, level Level) float64 {
		if optimal[l] > level.paths() {
			return margin * optimal[l]
		}
		return 0
	})
}

// wholeBlocks is allocate for a fixed number of levels.
func (r Run) wholeBlocks() []float64 {
	if _, stdError := r.Estimate(); stdError <= r.Epsilon {
		return nil
	}
	optimal := r.optimalPaths(r.byLevel(func(l Level) float64 { return l.Correction.Variance() }), 1)
	return r.raise(func(l int, _ Level) float64 { return (math.Floor(optimal[l]/r.Block) + 1) * r.Block })
}

// optimalPaths returns N_l = m·√(V_l/C_l)·Σ√(V_k·C_k)/ε², which reaches a
// variance of ε²/m at the least cost.
func (r Run) optimalPaths(variances []float64, m float64) []float64 {
	paths, total := variances, 0.0
	for l, v := range paths {
		deviation, root := r.weight(l)*math.Sqrt(v), math.Sqrt(r.Levels[l].Cost)
		paths[l], total = deviation/root, math.FMA(deviation, root, total)
	}
	for l := range paths {
		paths[l] *= m * total / (r.Epsilon * r.Epsilon)
	}
	return paths
}

// doubleBestLevel doubles the points of the level where that buys the most
// variance for its cost, as Giles and Waterhouse do for quasi-Monte Carlo.
func (r Run) doubleBestLevel() []float64 {
	shares, total, best := make([]float64, len(r.Levels)), 0.0, 0
	for l, e := range r.stdErrors() {
		shares[l] = r.share(l, e)
		total += shares[l]
		if shares[l]/r.Levels[l].work() > shares[best]/r.Levels[best].work() {
			best = l
		}
	}
	if total <= r.Epsilon*r.Epsilon/2 {
		return nil
	}
	paths := r.byLevel(Level.paths)
	paths[best] *= 2
	return paths
}

// FirstPaths returns the size of a new level with that cost. Random points start
// with the work that level 2 did, but with enough paths to show a variance.
func (r Run) FirstPaths(initial, cost float64) float64 {
	if r.Sequence {
		return initial
	}
	fewest := 2.0
	if r.has(fewestPaths) {
		fewest = 200
	}
	return max(min(fewest, initial), float64(initial*r.Levels[2].Cost)/cost)
}

// raise returns the levels' sizes, each raised to its target if that is larger,
// or nil if none is.
func (r Run) raise(target func(l int, level Level) float64) []float64 {
	paths, raised := r.byLevel(Level.paths), false
	for l, level := range r.Levels {
		if n := target(l, level); n > paths[l] {
			paths[l], raised = n, true
		}
	}
	if !raised {
		return nil
	}
	return paths
}
