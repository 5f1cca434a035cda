// Package montecarlo has the estimators that average over simulated paths.
//
// Each of them describes a sample as a weighted sum of legs on one Brownian
// path, and asks for its statistics batch by batch. So variance reduction and
// point sets are written once, and combine with all of them.
package montecarlo

import (
	"mcexp/internal/spec"
	"mcexp/stages/internal/closedform"
	"mcexp/stages/internal/sequence"
	"mcexp/stages/stage"
)

// Estimators lists the estimator types.
var Estimators = []spec.Type[stage.Estimator]{
	{Name: "monte_carlo", Zero: MonteCarlo{}, Help: "The mean payoff on one grid, over a fixed number of paths or until a target standard error."},
	{Name: "levels", Zero: Levels{}, Help: "One row for each level of a multilevel method, at a fixed number of paths: the input to checks of weak and variance orders."},
	{Name: "mlmc", Zero: MLMC{}, Help: "Adaptive multilevel Monte Carlo to a root-mean-square error. With a sequence other than random it is multilevel quasi-Monte Carlo."},
	{Name: "romberg", Zero: Romberg{}, Help: "Richardson-Romberg extrapolation over grids of n, 2n, 3n and more steps."},
	{Name: "weak_error", Zero: WeakError{}, Help: "A scheme's bias, as the mean difference from the exact solution or a finer path on the same Brownian motion."},
	{Name: "strong_error", Zero: StrongError{}, Help: "A scheme's distance from the exact solution or a finer path on the same Brownian motion."},
	{Name: "budget", Zero: Budget{}, Help: "Monte Carlo at a fixed cost, split between steps and paths so that the mean square error is least."},
	{Name: "distribution", Zero: Distribution{}, Help: "The law of the payoff or of any formula, at the end or over time: quantiles, value at risk, expected shortfall, mean and variance, or a histogram."},
	{Name: "greek", Zero: Greek{}, Help: "The derivative of the price with respect to a parameter."},
}

// Stages has the zero value of each stage that the estimators ask for.
var Stages = []stage.Stage{batch{}}

var batchKind = &stage.Kind{Name: "paths", Version: 1, Uses: append([]*stage.Kind{stage.Engine}, sequence.Kinds...)}

// uses is what every estimator here depends on: closed forms give the means of controls.
var uses = []*stage.Kind{batchKind, closedform.Kind}
