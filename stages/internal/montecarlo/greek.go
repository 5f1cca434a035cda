package montecarlo

import (
	"context"

	"mcexp/internal/spec"
	"mcexp/results"
	"mcexp/stages/stage"
)

// Greek is monte_carlo with a greek block.
type Greek struct {
	Sensitivity
	Average
}

// Validate refuses a second derivative in a block.
func (e Greek) Validate() error {
	if e.Greeks != nil {
		return spec.Errorf("greek", "this estimator is itself a Greek").Fix("remove the block; for a second derivative set order = 2")
	}
	return nil
}

func (e Greek) plain() MonteCarlo {
	e.Greeks = &e.Sensitivity
	return MonteCarlo{e.Average}
}

var greekKind = &stage.Kind{Name: "greek", Version: 1, Uses: uses}

// Kind implements stage.Estimator.
func (Greek) Kind() *stage.Kind { return greekKind }

// Check implements stage.Estimator.
func (e Greek) Check(p stage.Problem) error { return e.plain().Check(p) }

// Batches implements stage.Forecaster.
func (e Greek) Batches(p stage.Problem) []stage.Batch { return e.plain().Batches(p) }

// Run implements stage.Estimator.
func (e Greek) Run(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	return e.plain().Run(ctx, env, p)
}
