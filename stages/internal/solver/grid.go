package solver

import (
	"math"

	"mcexp/internal/spec"
	"mcexp/numerics/pde"
)

// grid is one discretisation of an equation.
type grid struct {
	pde.Method
	spaceSteps int
	// ends are those of the range, and given says which the user has set.
	ends  [2]float64
	given [2]bool
	// spacing is the estimator's mesh. If that is empty and the logarithm will not
	// serve, the mesh is uniform up to so many times the size of the state, and
	// graded if it reaches further.
	spacing     string
	uniformUpTo float64
	// absorbing ends have the value 0. At the others the value is linear.
	absorbing [2]bool
	// far, unless nil, has the ends out to which nodes are added.
	far *[2]float64
	// checking doubles the steps of every period, and puts steps and nodes on
	// the jumps of the coefficients.
	checking bool
}

// grid returns the one that the estimator asks for.
func (e FiniteDifference) grid(eq *equation) (grid, error) {
	// On a uniform mesh, a range of 500 spots leaves four default cells below the spot.
	g := grid{Method: e.method(eq.dateCount), spaceSteps: e.SpaceSteps, spacing: e.Mesh, uniformUpTo: 500}
	var err error
	g.ends, err = eq.automaticRange()
	if err != nil {
		return g, err
	}
	for s, end := range [2]*float64{e.Lower, e.Upper} {
		if end != nil {
			g.ends[s], g.given[s] = *end, true
		}
	}
	held := g.ends
	for _, s := range sides { // a barrier that ends the contract replaces a given end
		if len(eq.memory) == 0 && g.given[s] {
			if level := eq.periods[0][0].levels[s]; !math.IsInf(level, 0) && s.outwards()*(level-eq.spot) > 0 {
				held[s] = level
			}
		}
	}
	if margin := 1e-6 * (math.Abs(eq.spot) + 1); held[upper]-held[lower] < margin && g.given == [2]bool{} {
		g.ends = [2]float64{held[lower] - margin, held[upper] + margin} // the state hardly moves
		return g, nil
	}
	if !(held[lower] <= eq.spot && eq.spot <= held[upper] && held[lower] < held[upper]) {
		attr := "upper"
		if held[lower] >= eq.spot {
			attr = "lower"
		}
		return g, spec.Errorf(attr, "the grid [%g, %g] does not hold the initial state %g", held[lower], held[upper], eq.spot).In("estimator").Fix("widen it")
	}
	if eq.movesState() { // a dividend takes the range down to 0, out of the logarithm's reach
		g.uniformUpTo = 10
	}
	if eq.staysPositive() && !g.given[lower] && g.graded(eq, g.ends) {
		g.ends[lower] = max(g.ends[lower], 0)
	}
	return g, nil
}

// graded reports whether an automatic end is too far out for a uniform mesh,
// because the variance is far greater there than at the spot.
func (g grid) graded(eq *equation, ends [2]float64) bool {
	for s, end := range ends {
		t := eq.maturity / 2
		if !g.given[s] && eq.size() > 0 && math.Abs(end) > g.uniformUpTo*eq.size() && eq.variance.at(t, end) > g.uniformUpTo*eq.variance.at(t, eq.spot) {
			return true
		}
	}
	return false
}

// meshOn returns the mesh between two ends: by default that of the state or of
// its logarithm, whichever is finer at the spot.
func (g grid) meshOn(eq *equation, ends [2]float64) (mesh, error) {
	low, high := ends[lower], ends[upper]
	switch {
	case g.spacing == "logarithmic" && low <= 0:
		return mesh{}, spec.Errorf("mesh", "the grid reaches down to %g, which has no logarithm", low).In("estimator").Fix(`give a positive lower, or use mesh = "uniform"`)
	case g.spacing == "logarithmic" || g.spacing == "" && low > 0 && eq.spot*math.Log(high/low) < high-low:
		return mesh{logarithmic: true}, nil
	case g.spacing == "" && g.graded(eq, ends):
		return mesh{scale: eq.scale()}, nil
	}
	return mesh{}, nil
}
