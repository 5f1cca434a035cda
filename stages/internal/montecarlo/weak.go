package montecarlo

import (
	"context"
	"errors"
	"math"

	"mcexp/internal/spec"
	"mcexp/numerics/scheme"
	"mcexp/results"
	"mcexp/stages/stage"
)

// Against chooses the path that a scheme's error is measured against.
type Against struct {
	Against    string        `attr:"against,optional" choices:"exact,finer" help:"The exact solution, or the same scheme on a finer grid. By default it is the first, if there is one."`
	Reference  scheme.Scheme `attr:"reference_scheme,optional" help:"In place of against: another scheme on the finer grid, or one of type solution."`
	Refinement int           `attr:"refinement" default:"16" range:"[1,256]" help:"The steps of a finer path in each step. It also refines the exact solution for a payoff that reads the path."`
}

// legs returns the job's leg less the reference.
func (a Against) legs(j job) ([]leg, error) {
	if j.simulated() {
		return nil, spec.Errorf("", "this scheme makes its own paths, and has no reference path").Fix("use the levels estimator")
	}
	choose := a.builtIn
	if a.Reference != nil {
		choose = a.named
	}
	reference, exact, err := choose(j)
	if err != nil {
		return nil, err
	}
	reference.Steps, reference.Weight = a.Refinement, -1
	if exact {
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

// builtIn returns the leg that Against names, and whether it is exact.
func (a Against) builtIn(j job) (leg, bool, error) {
	step, err := scheme.On(onClockOf(j.Scheme, scheme.Exact{}), j.Model)
	exact := err == nil && math.IsInf(step.Strong, 1) && a.Against != "finer"
	if a.Against == "exact" && !exact {
		return leg{}, false, spec.Errorf("against", "the model has no exact solution along a given Brownian path").
			Fix(`use against = "finer", or type the solution as a scheme and name it in reference_scheme`)
	}
	if a.Refinement == 1 && !exact {
		return leg{}, false, spec.Errorf("refinement", "a scheme on its own grid has no error against itself").Fix("use 2 or more, or set reference_scheme")
	}
	return leg{Exact: exact}, exact, nil
}

// named is builtIn for the Reference.
func (a Against) named(j job) (leg, bool, error) {
	if a.Against != "" {
		return leg{}, false, spec.Errorf("against", "reference_scheme already says what the error is measured against").Fix("remove one of the two")
	}
	reference := onClockOf(j.Scheme, a.Reference)
	step, err := scheme.On(reference, j.Model)
	if bad, ok := errors.AsType[*spec.Error](err); ok && bad.Block == "scheme" {
		return leg{}, false, spec.Errorf("reference_scheme", "in the reference scheme, %s", bad.Problem).In("estimator").Fix("%s", bad.Remedy)
	}
	if err != nil {
		return leg{}, false, err
	}
	if _, adapted := j.Scheme.(jumpAdapted); step.Clock != nil && !adapted {
		return leg{}, false, spec.Errorf("reference_scheme", "a jump-adapted path cannot share its jumps with one on a fixed grid").Fix("make both schemes jump-adapted, or neither")
	}
	return leg{Scheme: reference}, math.IsInf(step.Strong, 1), nil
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
