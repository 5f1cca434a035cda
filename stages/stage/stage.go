// Package stage is the contract between stages and the runner.
package stage

import (
	"context"

	"mcexp/results"
)

// Kind identifies an algorithm. Its name, its version and those of the kinds
// it uses are part of every key.
type Kind struct {
	Name string
	// Version goes up whenever the same spec would give other numbers.
	Version int
	// Uses lists the kinds that a stage of this kind may ask for.
	Uses []*Kind
}

// Engine versions all that turns a model, a payoff and a scheme into numbers:
// their definitions, the path graph and the random numbers. Every stage whose
// spec holds a model uses it, so one new version renews them all.
var Engine = &Kind{Name: "engine", Version: 1}

// Stage is a pure function from its spec to a table. The spec is the value
// itself: a struct whose fields are all exported, and hold numbers, strings,
// formulas, block types, or slices, pointers and structs of these. Its key
// hashes them.
//
// Run uses one core, and returns soon after ctx ends. To use more cores, or to
// cache a part of its work, it asks env for other stages.
type Stage interface {
	Kind() *Kind
	Run(ctx context.Context, env Env) (*results.Table, error)
}

// Env is a running stage's view of the runner.
type Env interface {
	// Need returns the stages' tables in order, from the cache or by running
	// them in parallel. The tables are shared, so they must not be changed.
	Need(ctx context.Context, stages ...Stage) ([]*results.Table, error)
}

// Batch is a stage that simulates a range of paths. It can run on another
// machine, and in one pass with the other batches that read the same paths.
// The runner starts other stages first, so that such batches queue together.
type Batch interface {
	Stage
	// Pass returns the spec less what may differ within one pass. It is only
	// hashed, never run.
	Pass() Stage
	// RunAll runs batches with equal passes, the receiver among them. Each
	// table is exactly what that batch's Run gives.
	RunAll(ctx context.Context, env Env, batches []Batch) ([]*results.Table, error)
	// Work returns the number of path steps.
	Work() float64
}

// Direct is an Env with no cache, which runs each stage in turn.
type Direct struct{}

// Need runs the stages.
func (d Direct) Need(ctx context.Context, stages ...Stage) ([]*results.Table, error) {
	tables := make([]*results.Table, len(stages))
	for i, s := range stages {
		var err error
		tables[i], err = s.Run(ctx, d)
		if err != nil {
			return nil, err
		}
	}
	return tables, nil
}
