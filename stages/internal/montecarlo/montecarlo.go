package montecarlo

import (
	"context"

	"mcexp/results"
	"mcexp/stages/stage"
)

// MonteCarlo is the mean payoff on one grid.
type MonteCarlo struct{ Average }

var monteCarloKind = &stage.Kind{Name: "monte_carlo", Version: 1, Uses: uses}

// Kind implements stage.Estimator.
func (MonteCarlo) Kind() *stage.Kind { return monteCarloKind }

func (e MonteCarlo) job(p stage.Problem) (job, error) { return e.plan(p, single) }

// Check implements stage.Estimator.
func (e MonteCarlo) Check(p stage.Problem) error { return checked(e.job(p)) }

// Batches implements stage.Forecaster.
func (e MonteCarlo) Batches(p stage.Problem) []stage.Batch { return forecast(e.job(p)) }

// Run implements stage.Estimator.
func (e MonteCarlo) Run(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	return e.run(ctx, env, p, e.job)
}
