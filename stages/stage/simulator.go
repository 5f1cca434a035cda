package stage

import (
	"context"
	"slices"

	"mcexp/numerics/model"
	"mcexp/numerics/payoff"
	"mcexp/numerics/random"
	"mcexp/numerics/scheme"
)

// Simulator is a scheme whose grid is random, so that it makes its own paths
// instead of one symbolic step. The estimators monte_carlo, levels and mlmc
// run on it.
type Simulator interface {
	scheme.Scheme
	// Kind names the algorithm, and the kinds that Open asks for.
	Kind() *Kind
	// Check follows the rules of Estimator.Check.
	Check(m model.Model, p payoff.Payoff) error
	// Open prepares a sampler of the payoffs, which have one maturity. The fine
	// path has about that many steps, and the coarse one steps/refinement.
	// There is no coarse path if refinement is 0.
	Open(ctx context.Context, env Env, m model.Model, payoffs []payoff.Payoff, steps, refinement int) (Sampler, error)
}

// Sampler draws discounted payoffs on coupled paths.
type Sampler interface {
	// Sample writes payoff i on path first+j to fine[i][j] and coarse[i][j].
	Sample(s random.Stream, first uint64, fine, coarse [][]float64) error
}

// With returns the kind, and makes it use the scheme's if that is a Simulator.
func (k *Kind) With(s scheme.Scheme) *Kind {
	simulator, ok := s.(Simulator)
	if !ok {
		return k
	}
	return &Kind{Name: k.Name, Version: k.Version, Uses: append(slices.Clip(k.Uses), simulator.Kind())}
}
