package stage

import (
	"context"

	"mcexp/numerics/model"
	"mcexp/numerics/payoff"
	"mcexp/numerics/random"
	"mcexp/numerics/scheme"
	"mcexp/results"
)

// Problem is what one point of a study gives its estimator. A block that the
// study leaves out is nil.
type Problem struct {
	Model     model.Model
	Payoff    payoff.Payoff
	Scheme    scheme.Scheme
	Seed      uint64
	Replicate int
}

// Stream returns the problem's random numbers for a purpose.
func (p Problem) Stream(purpose random.Purpose) random.Stream {
	return random.Stream{Seed: p.Seed, Purpose: purpose, Replicate: p.Replicate}
}

// Estimator is a block type that turns a problem into a table.
type Estimator interface {
	// Kind names the algorithm, as for a Stage.
	Kind() *Kind
	// Columns declares the table, so that reports are checked before any
	// simulation. It works on the zero value and an empty problem too, where it
	// gives the columns for the reference.
	Columns(p Problem) []results.Field
	// Check refuses, with a *spec.Error, whatever is sure to fail. It runs for
	// every point before anything else does, so it is quick.
	Check(p Problem) error
	// Run follows the rules of Stage.Run.
	Run(ctx context.Context, env Env, p Problem) (*results.Table, error)
}

// Deterministic marks an estimator that reads no scheme, seed or replicate,
// so that these stay out of its key.
type Deterministic interface {
	Estimator
	Deterministic()
}

// Forecaster is an estimator that knows its work before it runs.
type Forecaster interface {
	Estimator
	// Batches returns the batches that Run will ask for, or its first round.
	Batches(p Problem) []Batch
}

// The columns that estimators share.
var (
	Estimate = results.Field{Name: "estimate", Help: "The estimated value."}
	StdError = results.Field{Name: "std_error", Help: "Its standard error; 0 for a deterministic method."}
	Bias     = results.Field{Name: "bias", Help: "An estimate of the size of the discretisation error."}
	Paths    = results.Field{Name: "paths", Type: results.Int, Help: "The number of samples."}
	Steps    = results.Field{Name: "steps", Type: results.Int, Help: "The number of time steps."}
	Step     = results.Field{Name: "step", Help: "The mean length of a time step."}
	Level    = results.Field{Name: "level", Type: results.Int, Help: "The level; 0 is the coarsest."}
	Cost     = results.Field{Name: "cost", Help: "Counted work, such as path steps or grid nodes; never a time."}
)
