package scheme

import (
	"mcexp/internal/stepwise"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// Solution is a user's exact solution of the model.
type Solution struct {
	Value []*expr.Node `attr:"value" kind:"step formula" help:"The vector of states at time t, in the Brownian motions W, the initial states x0 and the model's parameters. integral(f) is ∫f·ds from 0 to t, by the trapezoid rule."`
}

// Step implements Scheme.
func (s Solution) Step(sys *sde.System) (*sde.Step, error) {
	step, err := stepwise.Solution(sys, s.Value)
	if err != nil {
		return nil, err
	}
	return withRate(step.System.Discounted(), step), nil
}
