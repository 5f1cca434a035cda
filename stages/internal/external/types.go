// Package external has the block types that run a user's own program. The name
// of each of its kinds starts with "command", which is how an executor knows
// that a stage may start one.
package external

import (
	"mcexp/internal/spec"
	"mcexp/numerics/model"
	"mcexp/stages/stage"
)

// Estimators lists the estimator types.
var Estimators = []spec.Type[stage.Estimator]{
	{Name: "command", Zero: Estimator{}, Help: "Your own program, run once for each point. It reads a JSON object with the fields of input and a seed, and prints the point's table as CSV. It does not see the study's model, payoff or scheme."},
}

// Models lists the model types.
var Models = []spec.Type[model.Model]{
	{Name: "command", Zero: Sampler{}, Help: "Your own program, run once for each batch of monte_carlo, levels or mlmc. It reads a JSON object with the fields of input and seed, level, steps, coarse_steps and paths. It prints a CSV row for each path, with the discounted payoffs fine and, unless coarse_steps is 0, coarse. The study has no payoff or scheme."},
}

// Stages has the zero value of each stage that the types ask for.
var Stages = []stage.Stage{call{}, seeding{}}
