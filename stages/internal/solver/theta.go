package solver

import (
	"context"
	"errors"
	"math"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/pde"
	"mcexp/numerics/program"
	"mcexp/numerics/sde"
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

// gridCells returns the cells of gridFields.
func gridCells(p pde.Problem, s pde.State) []float64 {
	steps, space := float64(s.Steps), float64(len(p.Nodes)-1)
	return []float64{steps, p.Horizon / steps, space, (p.Nodes[len(p.Nodes)-1] - p.Nodes[0]) / space, steps * (space + 1)}
}

func (e ThetaScheme) method(dates int) pde.Method {
	if e.Steps == 0 {
		e.Steps = max(500, 40*dates)
	}
	return pde.Method{Theta: e.Theta, Steps: e.Steps, Rannacher: e.Rannacher, AllowUnstable: e.AllowUnstable}
}

// solve runs the scheme, and gives each failure its remedy. Observe may be nil.
func solve(ctx context.Context, p pde.Problem, m pde.Method, observe func(pde.State)) (pde.State, error) {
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
			Fix("use at least %.0f steps, or theta = 0.5; set allow_unstable = true to study the instability", math.Ceil(p.Horizon/unstable.Limit-1e-6))
	case errors.As(err, &undefined):
		return s, spec.Errorf("", "%v", err).In("model").Fix("guard its roots and logarithms, or set the estimator's lower and upper")
	case errors.Is(err, pde.ErrSingular):
		return s, spec.Errorf("steps", "%v", err).In("estimator").Fix("use more steps")
	case err == nil && !vec.Finite(s.Values):
		return s, spec.Errorf("", "the solution is NaN or infinite on the grid").In("estimator").
			Fix("guard the formulas for the initial and boundary values; on an unstable grid, take fewer steps")
	}
	return s, err
}

// checkStable tries the first step of a scheme that can be unstable.
func checkStable(p pde.Problem, m pde.Method) error {
	stopped, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := solve(stopped, p, m, nil); !errors.Is(err, context.Canceled) {
		return err
	}
	return nil
}

func warnUnstable(t *results.Table, s pde.State) {
	if s.Unstable {
		t.Warnf("the grid is unstable: rounding errors grow from step to step, so the values mean nothing and differ between machines")
	}
}

// function evaluates a tree in one variable and sde.Time.
type function struct {
	machine *program.Machine
	t       *float64
	x, y    []float64
}

func newFunction(tree *expr.Node, variable string) (*function, error) {
	const result = "#result"
	p, err := program.Compile([]program.Assign{{Name: result, Value: tree}})
	if err != nil {
		return nil, spec.Errorf("", "a formula cannot be compiled: %v", err).Fix("simplify it")
	}
	m := p.NewMachine()
	return &function{m, m.Scalar(sde.Time.Name()), m.Vector(variable), m.Vector(result)}, nil
}

// fill sets dst to the values at time t and the points x.
func (f *function) fill(dst []float64, t float64, x []float64) {
	if f.t != nil {
		*f.t = t
	}
	for i := 0; i < len(x); i += program.Lanes {
		copy(f.x, x[i:])
		f.machine.Run(0)
		copy(dst[i:], f.y)
	}
}

func (f *function) at(t, x float64) float64 {
	var y [1]float64
	f.fill(y[:], t, []float64{x})
	return y[0]
}
