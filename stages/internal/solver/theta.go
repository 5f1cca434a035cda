package solver

import (
	"context"
	"errors"
	"math"

	"mcexp/internal/spec"
	"mcexp/numerics/pde"
	"mcexp/numerics/vec"
	"mcexp/results"
	"mcexp/stages/stage"
)

// ThetaScheme holds what the finite-difference estimators share.
type ThetaScheme struct {
	Theta         float64 `attr:"theta" default:"0.5" range:"[0,1]" help:"The weight of the new time level: 0 is the explicit scheme, 0.5 Crank-Nicolson and 1 the implicit scheme."`
	Steps         int     `attr:"steps,optional" range:"[1,10000000]" help:"The number of time steps. By default it is 500, or 40 for each date of the contract if that is more."`
	SpaceSteps    int     `attr:"space_steps" default:"2000" range:"[4,1000000]" help:"The number of intervals in space."`
	Rannacher     int     `attr:"rannacher" default:"2" range:"[0,100]" help:"For theta from 0.5, the number of steps after a kink that are each replaced by two implicit half steps."`
	AllowUnstable bool    `attr:"allow_unstable" default:"false" help:"Run a grid on which errors grow from step to step, to study it."`
}

var gridFields = []results.Field{
	stage.Steps, stage.Step,
	{Name: "space_steps", Type: results.Int, Help: "The number of intervals in space."},
	{Name: "space_step", Help: "Their mean length."},
	stage.Cost,
}

// gridCells returns the cells of gridFields, for steps that cover the horizon.
func gridCells(nodes []float64, horizon float64, steps int, cost float64) []float64 {
	space := float64(len(nodes) - 1)
	return []float64{float64(steps), horizon / float64(max(steps, 1)), space, (nodes[len(nodes)-1] - nodes[0]) / space, cost}
}

func (e ThetaScheme) method(dates int) pde.Method {
	if e.Steps == 0 {
		e.Steps = max(500, 40*dates)
	}
	return pde.Method{Theta: e.Theta, Steps: e.Steps, Rannacher: e.Rannacher, AllowUnstable: e.AllowUnstable}
}

// solve runs the scheme, and gives each failure its remedy. The horizon is the
// time that all the estimator's steps cover. Observe may be nil.
func solve(ctx context.Context, p pde.Problem, m pde.Method, horizon float64, observe func(pde.State)) (pde.State, error) {
	s, err := pde.Solve(p, m, func(s pde.State) error {
		if observe != nil {
			observe(s)
		}
		return ctx.Err()
	})
	var unstable *pde.UnstableError
	var undefined *pde.CoefficientError
	switch {
	case errors.As(err, &unstable):
		return s, spec.Errorf("steps", "%v", err).In("estimator").
			Fix("use at least %.0f steps, or theta = 0.5; set allow_unstable = true to study the instability", math.Ceil(horizon/unstable.Limit-1e-6))
	case errors.As(err, &undefined):
		return s, spec.Errorf("", "%v", err).In("model").Fix("guard its roots and logarithms, or set the estimator's lower and upper")
	case errors.Is(err, pde.ErrSingular):
		return s, spec.Errorf("steps", "%v", err).In("estimator").Fix("use more steps")
	case err == nil && !vec.Finite(s.Values):
		return s, spec.Errorf("", "the solution is NaN or infinite on the grid").In("estimator").
			Fix("guard the formulas for the payments, or for the initial and boundary values; on an unstable grid, take fewer steps")
	}
	return s, err
}

// checkFirstStep returns the error, if any, of the first step of a run.
func checkFirstStep(run func(context.Context) error) error {
	stopped, cancel := context.WithCancel(context.Background())
	cancel()
	if err := run(stopped); !errors.Is(err, context.Canceled) {
		return err
	}
	return nil
}

func warnUnstable(t *results.Table, unstable bool) {
	if unstable {
		t.Warnf("the grid is unstable: rounding errors grow from step to step, so the values mean nothing and differ between machines")
	}
}
