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

func (e MonteCarlo) job(p stage.Problem) (job, error) {
	j, err := e.plan(p, single)
	if _, adapted := p.Scheme.(jumpAdapted); adapted && err == nil && e.Greeks == nil {
		// Here the steps that the dates add count too when the longest step is set.
		// Published numbers rest on that grid.
		j.Steps = j.grid().Steps()
	}
	return j, err
}

// Check implements stage.Estimator.
func (e MonteCarlo) Check(p stage.Problem) error { return checked(e.job(p)) }

// Batches implements stage.Forecaster.
func (e MonteCarlo) Batches(p stage.Problem) []stage.Batch { return forecast(e.job(p)) }

// Run implements stage.Estimator.
func (e MonteCarlo) Run(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	return e.run(ctx, env, p, e.job, e.bumpDiagnostics()...)
}
