package montecarlo

import (
	"context"
	"math"

	"mcexp/internal/spec"
	"mcexp/numerics/scheme"
	"mcexp/results"
	"mcexp/stages/stage"
)

// Against chooses the path that a scheme's error is measured against.
type Against struct {
	Against    string `attr:"against,optional" choices:"exact,finer" help:"The exact solution, or the same scheme on a finer grid. By default it is the first, if there is one."`
	Refinement int    `attr:"refinement" default:"16" range:"[2,256]" help:"The steps of a finer path in each step. It also refines the exact solution for a payoff that reads the path."`
}

// legs returns the job's leg less the reference.
func (a Against) legs(j job) ([]leg, error) {
	if j.simulated() {
		return nil, spec.Errorf("", "this scheme makes its own paths, and has no reference path").Fix("use the levels estimator")
	}
	step, err := scheme.On(exactOnClockOf(j.Scheme), j.Model)
	exact := err == nil && math.IsInf(step.Strong, 1)
	if a.Against == "exact" && !exact {
		return nil, spec.Errorf("against", "the model has no exact solution along a given Brownian path").Fix(`use against = "finer"`)
	}
	reference := leg{Steps: a.Refinement, Exact: exact && a.Against != "finer", Weight: -1}
	if reference.Exact {
		remembers, err := j.remembers()
		if err != nil {
			return nil, err
		}
		if !remembers {
			reference.Steps = 1
		}
	}
	return []leg{single[0], reference}, nil
}

// remembers reports whether the job's value reads more than the grid's states.
func (j job) remembers() (bool, error) {
	if j.Payoff == nil {
		return false, nil
	}
	b, err := j.build()
	if err != nil {
		return false, err
	}
	r := b.paths[0][0].Read(nil)
	value, err := j.function()(r)
	return err == nil && r.Remembers(value), err
}

// WeakError is the mean of a payoff less that on a reference path. The two are
// close, so a bias far below the payoff's own noise can be measured.
type WeakError struct {
	Against
	Average
}

func (e WeakError) job(p stage.Problem) (job, error) {
	j, err := newJob(p, e.Steps)
	if err != nil {
		return j, err
	}
	legs, err := e.legs(j)
	if err != nil {
		return j, err
	}
	return e.plan(p, legs)
}

var weakErrorKind = &stage.Kind{Name: "weak_error", Version: 1, Uses: uses}

// Kind implements stage.Estimator.
func (WeakError) Kind() *stage.Kind { return weakErrorKind }

// Check implements stage.Estimator.
func (e WeakError) Check(p stage.Problem) error { return checked(e.job(p)) }

// Batches implements stage.Forecaster.
func (e WeakError) Batches(p stage.Problem) []stage.Batch { return forecast(e.job(p)) }

// Run implements stage.Estimator.
func (e WeakError) Run(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	return e.run(ctx, env, p, e.job)
}
