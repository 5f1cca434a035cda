package multilevel

import (
	"math"

	"mcexp/numerics/linear"
	"mcexp/numerics/portable"
)

// slowest is the weak order of an extreme that is taken on the grid.
const slowest = 0.5

// Decay returns the least-squares p in values[l] ≈ c·factor^(−p·l), over the
// positive values. It is +Inf if there are fewer than two.
func Decay(values []float64, factor int) float64 {
	normal, right := linear.Square(2), make([]float64, 2)
	for l, v := range values {
		if v > 0 {
			x, y := float64(l), portable.Log(v)/portable.Log(float64(factor))
			normal[0][0], normal[1][0], normal[1][1] = normal[0][0]+1, normal[1][0]+x, math.FMA(x, x, normal[1][1])
			right[0], right[1] = right[0]+y, math.FMA(x, y, right[1])
		}
	}
	if normal[0][0] < 2 {
		return math.Inf(1)
	}
	return -linear.Solve(normal, right)[1]
}

// order returns α in bias ≈ c·h^α.
func (r Run) order() float64 {
	switch {
	case r.WeakOrder != nil:
		return *r.WeakOrder
	case r.Richardson:
		return r.BestOrder
	}
	means := r.byLevel(func(l Level) float64 {
		mean := math.Abs(l.Correction.Mean)
		if r.vanishes(l) || r.has(significantMeans) && mean <= 2*l.StdError {
			return 0
		}
		return mean
	})
	order := Decay(means[1:], r.Refinement)
	if math.IsInf(order, 1) { // too few corrections stand out of their noise
		return slowest
	}
	if r.has(slowestOrder) {
		order = max(order, slowest)
	}
	if r.has(fastestOrder) {
		order = min(order, r.BestOrder)
	}
	return order
}

// Bias estimates the sum of the corrections beyond the finest level L, which is
// |Y_L|/(M^α − 1) if they fall as h^α. For |Y_L| it takes the largest forecast
// that the last three corrections give. The forecast of a coarser level counts
// too, for as long as the levels after it are too noisy to contradict it.
func (r Run) Bias() float64 {
	alpha := r.order()
	fall, last := r.fallPerLevel(alpha), 3
	y := r.byLevel(func(l Level) float64 { return l.Correction.Mean })[1:]
	noise := r.stdErrors()[1:]
	if r.Richardson { // the corrections of the extrapolated values fall faster
		for l := range len(y) - 1 {
			y[l], noise[l] = math.FMA(fall, y[l+1], -y[l])/(fall-1), math.FMA(fall, noise[l+1], noise[l])/(fall-1)
		}
		y, fall, last = y[:len(y)-1], r.fallPerLevel(alpha+min(alpha, 1)), 2
	}
	if !r.has(lastCorrections) {
		last = 1
	}
	if !r.has(carryThroughNoise) {
		clear(noise)
	}
	forecast := 0.0
	for l, mean := range y {
		forecast = max(forecast/fall, math.Abs(mean))
		if l <= len(y)-last {
			forecast = min(forecast, math.FMA(2, noise[l], math.Abs(mean)))
		}
	}
	return forecast / (fall - 1)
}

// ProjectedLevel returns the level, up to a limit, at which the bias should fall
// below ε/√2. It counts on from the last correction that stands out of its noise.
// It serves estimates of time, and no result depends on it.
func (r Run) ProjectedLevel(limit int) int {
	level := len(r.Levels) - 1
	for level > 2 && (math.Abs(r.Levels[level].Correction.Mean) < 3*r.Levels[level].StdError || r.Levels[level].RoundingOnly) {
		level--
	}
	r.Levels = r.Levels[:level+1]
	order := r.order()
	if r.Richardson {
		order += min(order, 1)
	}
	further := portable.Log(r.Bias()/r.biasLimit()) / portable.Log(r.fallPerLevel(order))
	if math.IsNaN(further) {
		return level
	}
	return int(min(max(float64(level)+math.Ceil(further), 2), float64(limit)))
}

// barrierOnGrid reports whether the bias comes from crossings that the grid
// misses: the payoff jumps, and its order is ½.
func (r Run) barrierOnGrid() bool { return r.Discontinuous && max(r.BestOrder, r.order()) <= slowest }

// tooCoarse reports whether the finest grid has too few steps for its corrections
// to forecast the bias. At a barrier on the grid they first grow with the steps,
// while the scheme's own, of either sign, fall. Only where one step is small
// beside the distance to the barrier do they fall as √h.
func (r Run) tooCoarse() bool {
	const fewestSteps = 128
	return r.has(fineEnoughGrid) && r.barrierOnGrid() && r.Levels[len(r.Levels)-1].Steps < fewestSteps
}

// resolvingPaths returns the sizes that a small bias needs before it is believed,
// or nil if the levels have them. At a barrier that is taken on the grid, a
// correction comes from the rare paths that cross on the fine grid alone. It
// must fall to 0.29 ε, and a sample that suffices for the variance mostly holds
// no such path, so that the run would stop on its zeros. Each level is therefore
// doubled until neither its standard error nor one more such path could move
// the forecast of the bias by more than two thirds of the limit.
func (r Run) resolvingPaths() []float64 {
	const tolerance = 2.0 / 3
	if !r.has(resolveCrossings) || !r.barrierOnGrid() {
		return nil
	}
	noise, event := r.stdErrors(), math.Sqrt(r.payoffEventSquare())
	return r.raise(func(l int, level Level) float64 {
		toFinest := r.fallPerLevel(slowest * float64(len(r.Levels)-1-l))
		asBias := max(noise[l], event/level.paths()) / toFinest / (r.fallPerLevel(slowest) - 1)
		if l == 0 || asBias <= tolerance*r.biasLimit() {
			return 0
		}
		return 2 * level.paths()
	})
}
