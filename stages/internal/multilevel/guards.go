package multilevel

// guard is a departure from the textbook rule. TestEachGuardIsNeeded switches
// each off in turn, on a problem that then goes wrong.
type guard uint

const (
	// The guards of the allocation.

	// searchForPayoff grows the first levels until paths have paid. A payoff that
	// no path has reached has a sample variance of 0, and would pass at once.
	searchForPayoff guard = 1 << iota
	// gradualGrowth lets an unreliable variance buy only four times the paths.
	// One large path in a small sample would otherwise buy far too many.
	gradualGrowth
	// pathMargin asks for 1% more paths than needed. Each round changes the
	// variances a little, and would otherwise bring another for a few paths.
	pathMargin
	// fewestPaths starts a new level with 200 paths. On fewer, the allowance for
	// unseen events is so large that it wastes paths on every level.
	fewestPaths
	// varianceFloor keeps a variance up to what the level beneath predicts. A
	// level that has missed its rare paths looks reliable and nearly constant.
	varianceFloor
	// boundedFall keeps the order of that prediction to what theory allows. A
	// fit to one or two levels may have any order, and would remove the floor.
	boundedFall
	// unseenEvents allows for rare paths that an unreliable level has missed.
	// Where all levels have missed them, the floor has nothing to stand on.
	unseenEvents
	// roundingIsZero takes corrections of rounding size for none. They have a low
	// kurtosis, and would make a level with no event look reliable.
	roundingIsZero

	// The guards of the stopping rule.

	// significantMeans fits the weak order only to corrections above twice their
	// standard error. Noise falls from level to level too, at its own order.
	significantMeans
	// slowestOrder keeps the fitted order at ½ or more. Early corrections may not
	// fall at all, and the sum of their forecasts is then huge or negative.
	slowestOrder
	// fastestOrder keeps it within the best possible. Early corrections hold terms
	// of higher order, whose fast fall does not last.
	fastestOrder
	// lastCorrections forecasts the bias from three corrections. Where they change
	// sign, the last one is near 0 and the bias is not.
	lastCorrections
	// carryThroughNoise keeps a coarse level's forecast while the finer ones are
	// too noisy to contradict it, as when the last three have met no event. The
	// other guards leave it little to do, but results would move without it.
	carryThroughNoise
	// fineEnoughGrid does not stop on a coarse grid at a barrier that is taken on
	// the grid, since the corrections there have yet to grow; see tooCoarse.
	fineEnoughGrid
	// resolveCrossings adds paths before it believes a small bias at a barrier
	// that is taken on the grid; see resolvingPaths.
	resolveCrossings
)

func (r Rule) has(g guard) bool { return r.without&g == 0 }
