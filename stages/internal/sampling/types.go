// Package sampling has the estimators that study the samples themselves: points,
// their uniformity, normal variates and paths.
package sampling

import (
	"mcexp/internal/spec"
	"mcexp/stages/stage"
)

// Estimators lists the estimator types.
var Estimators = []spec.Type[stage.Estimator]{
	{Name: "sample_paths", Zero: Paths{}, Help: "Lists the states of a model along simulated paths, on one grid or on nested ones. It needs no payoff."},
	{Name: "points", Zero: Points{}, Help: "Lists the points of a sequence or a congruential generator. It needs no model."},
	{Name: "uniformity", Zero: Uniformity{}, Help: "Tests points by the chi-square, serial and Kolmogorov-Smirnov tests, and a congruential generator by the spectral test too."},
	{Name: "discrepancy", Zero: Discrepancy{}, Help: "Measures how evenly points fill the unit cube."},
	{Name: "normals", Zero: Normals{}, Help: "Lists the trials of inversion, or of the Box-Muller, polar or rejection method."},
	{Name: "normality", Zero: Normality{}, Help: "Gives the acceptance rate of a method for normal variates, their moments and their Kolmogorov-Smirnov test."},
}

// Stages has the zero value of each stage that the estimators ask for.
var Stages = []stage.Stage{}
