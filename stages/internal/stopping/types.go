// Package stopping has the estimators for early exercise and swing options, and
// the rules, grids and transition weights that they cache.
package stopping

import (
	"mcexp/internal/spec"
	"mcexp/stages/stage"
)

// Estimators lists the estimator types.
var Estimators = []spec.Type[stage.Estimator]{
	{Name: "longstaff_schwartz", Zero: LongstaffSchwartz{}, Help: "Fits an exercise rule by regressing cash flows, and follows it on new paths, which gives a lower bound. With dual_paths it adds an upper bound. For any payoff with exercise, on any model."},
	{Name: "value_iteration", Zero: ValueIteration{}, Help: "As longstaff_schwartz, but each date regresses the fitted value of the next, on all paths."},
	{Name: "random_tree", Zero: RandomTree{}, Help: "Broadie and Glasserman's low and high estimators, for an option with a few exercise dates on any model."},
	{Name: "quantization", Zero: Quantization{}, Help: "A quantization tree, for bermudan, american and swing payoffs on up to ten Brownian motions or one Ornstein-Uhlenbeck factor."},
	{Name: "quantizer", Zero: Quantizer{}, Help: "An optimal quantizer of the standard normal law. It needs no model or payoff."},
}

// Stages has the zero value of each stage that the estimators ask for.
var Stages = []stage.Stage{rule{}, followed{}, policyBatch{}, treeBatch{}, grid{}, transitions{}}
