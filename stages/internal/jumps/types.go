// Package jumps has the schemes with random grids, Wiener-Hopf and jump-adapted,
// and the estimators that only jump models have.
package jumps

import (
	"mcexp/internal/spec"
	"mcexp/numerics/scheme"
	"mcexp/stages/stage"
)

// Schemes lists the schemes with random grids.
var Schemes = []spec.Type[scheme.Scheme]{
	{Name: "wiener_hopf", Zero: WienerHopf{}, Help: "Samples the price with its exact maximum or minimum, over exponential steps whose mean total is the maturity. Levels couple by Poisson thinning. For beta, hyper_exponential, kou and black_scholes."},
	{Name: "jump_adapted", Zero: JumpAdapted{}, Help: "Adds each path's jump times to the grid, and takes another scheme's steps between them. Barriers and extremes then see every jump."},
}

// Estimators lists the estimator types.
var Estimators = []spec.Type[stage.Estimator]{
	{Name: "wiener_hopf_surface", Zero: Surface{}, Help: "Wiener-Hopf multilevel Monte Carlo over a grid of spots and maturities, which share their paths. A knock-in is the Fourier price less the sampled knock-out."},
	{Name: "wiener_hopf_factors", Zero: Factors{}, Help: "The product of the Wiener-Hopf factors beside q/(q + ψ), which it should equal. It reads no payoff."},
	{Name: "jump_paths", Zero: Trajectories{}, Help: "Paths of a jump model with their Poisson counts, by arrivals, order statistics or the bridge. It reads no payoff."},
}

// Stages has the zero value of each stage that the estimators ask for.
var Stages = []stage.Stage{Roots{}, SurfaceBatch{}, Vanillas{}}

// errRandomGrid is what a scheme with a random grid has for a symbolic step.
func errRandomGrid() error {
	return spec.Errorf("", "this scheme's grid is random, and a fixed one is needed here").In("scheme").
		Fix("use it with plain monte_carlo, levels or mlmc, or choose another scheme")
}
