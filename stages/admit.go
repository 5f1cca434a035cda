package stages

import (
	"math"

	"mcexp/internal/contract"
	"mcexp/internal/gate"
	"mcexp/internal/spec"
	"mcexp/stages/internal/external"
	"mcexp/stages/stage"
)

// admit refuses a plain point whose estimator does not handle every feature of
// its model and its payoff. An estimator from another module is its own judge.
func (p Point) admit() error {
	name := p.Estimator.Kind().Name
	if sampler, ok := p.Problem.Model.(external.Sampler); ok {
		return sampler.Admit(name, p.Problem)
	}
	method, listed := gate.Named(name)
	if !listed || p.Problem.Model == nil {
		return nil
	}
	features, err := featuresOf(p.Problem, method.Unread)
	if err != nil {
		return err
	}
	return method.Admit(name, features)
}

func featuresOf(p stage.Problem, unread gate.Features) (gate.Features, error) {
	sys, err := p.Model.System()
	if err != nil {
		// A transform needs no equations to step, and every other method says why
		// there are none.
		return 0, nil //nolint:nilerr // as above
	}
	if p.Payoff == nil || unread&gate.Undefined != 0 {
		return gate.OfSystem(sys, math.Inf(1)), nil
	}
	maturity, _ := p.Payoff.Horizon()
	c, err := contract.Of(p.Payoff, sys)
	if err != nil {
		return 0, spec.Blame("payoff", err)
	}
	if c != nil && c.Certain(sys) {
		return gate.OfContract(c), nil
	}
	return gate.OfSystem(sys, maturity) | gate.OfContract(c), nil
}
