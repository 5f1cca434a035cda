package montecarlo

import (
	"context"
	"errors"

	"mcexp/internal/spec"
	"mcexp/results"
	"mcexp/stages/stage"
)

// Levels samples each level equally.
type Levels struct {
	Levels int   `attr:"levels" range:"[1,22]" help:"The finest level. Levels are numbered from 0."`
	Paths  int64 `attr:"paths" default:"100000" range:"[2,1e13]" help:"The number of samples on each level."`
	Ladder
}

var levelsKind = &stage.Kind{Name: "levels", Version: 1, Uses: uses}

// Kind implements stage.Estimator.
func (Levels) Kind() *stage.Kind { return levelsKind }

// Columns implements stage.Estimator.
func (Levels) Columns(stage.Problem) []results.Field { return levelColumns }

func (e Levels) jobs(base job) []job {
	jobs := make([]job, e.Levels+1)
	for l := range jobs {
		jobs[l] = e.level(base, l).withPaths(float64(e.Paths))
	}
	return jobs
}

// Check implements stage.Estimator.
func (e Levels) Check(p stage.Problem) error {
	base, err := e.base(p)
	if err != nil {
		return err
	}
	if err := e.jobs(base)[e.Levels].check(); err != nil {
		var bad *spec.Error
		if errors.As(err, &bad) && bad.Attr == "steps" {
			bad.Attr = "levels"
		}
		return err
	}
	return nil
}

// Batches implements stage.Forecaster.
func (e Levels) Batches(p stage.Problem) []stage.Batch {
	base, err := e.base(p)
	if err != nil {
		return nil
	}
	return batchesOf(e.jobs(base))
}

// Run implements stage.Estimator.
func (e Levels) Run(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	base, _, err := e.tuned(ctx, env, p)
	if err != nil {
		return nil, err
	}
	jobs := e.jobs(base)
	samples, err := run(ctx, env, jobs...)
	if err != nil {
		return nil, err
	}
	return levelTable(jobs, samples), nil
}
