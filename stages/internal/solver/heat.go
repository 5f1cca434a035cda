package solver

import (
	"context"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/pde"
	"mcexp/numerics/sde"
	"mcexp/results"
	"mcexp/stages/stage"
)

var heatKind = &stage.Kind{Name: "heat_equation", Version: 1}

// HeatEquation solves the heat equation on an interval.
type HeatEquation struct {
	Initial     *expr.Node `attr:"initial" help:"The values at time 0, as a formula in x."`
	Left        *expr.Node `attr:"left" default:"0" help:"The value at the lower end, as a formula in t."`
	Right       *expr.Node `attr:"right" default:"0" help:"The value at the upper end."`
	Lower       float64    `attr:"lower" default:"0" help:"The lower end of the interval."`
	Upper       float64    `attr:"upper" default:"1" help:"The upper end."`
	Diffusivity float64    `attr:"diffusivity" default:"1" range:"(0,inf)" help:"The coefficient of ∂²u/∂x²."`
	Time        float64    `attr:"time" range:"(0,inf)" help:"The time up to which to solve."`
	At          []float64  `attr:"at,optional" help:"The points that get a row. By default every node does."`
	ThetaScheme
}

// Validate checks the interval and the formulas.
func (e HeatEquation) Validate() error {
	if e.Lower >= e.Upper {
		return spec.Errorf("upper", "the interval [%g, %g] is empty", e.Lower, e.Upper).Fix("put upper above lower")
	}
	if slices.ContainsFunc(e.At, func(x float64) bool { return x < e.Lower || x > e.Upper }) {
		return spec.Errorf("at", "a point lies outside [%g, %g]", e.Lower, e.Upper).Fix("move it, or widen the interval")
	}
	_, err := e.functions()
	return err
}

// Kind names the algorithm.
func (HeatEquation) Kind() *stage.Kind { return heatKind }

// Deterministic implements stage.Deterministic.
func (HeatEquation) Deterministic() {}

// Columns declares the table.
func (HeatEquation) Columns(stage.Problem) []results.Field {
	return append([]results.Field{{Name: "position", Help: "The point x."}, stage.Estimate, stage.StdError}, gridFields...)
}

// Check refuses an unstable grid.
func (e HeatEquation) Check(stage.Problem) error {
	p, err := e.problem()
	if err != nil {
		return err
	}
	return checkFirstStep(func(ctx context.Context) error {
		_, err := solve(ctx, p, e.method(0), e.Time, nil)
		return err
	})
}

// Run returns a row per point.
func (e HeatEquation) Run(ctx context.Context, _ stage.Env, problem stage.Problem) (*results.Table, error) {
	p, err := e.problem()
	if err != nil {
		return nil, err
	}
	s, err := solve(ctx, p, e.method(0), e.Time, nil)
	if err != nil {
		return nil, err
	}
	table, points := results.NewTable(e.Columns(problem)...), e.At
	if len(points) == 0 {
		points = p.Nodes
	}
	for _, x := range points {
		u, _, _ := pde.Interpolate(p.Nodes, s.Values, x)
		table.AppendNumbers(append([]float64{x, u, 0}, gridCells(p.Nodes, e.Time, s.Steps, float64(s.Steps)*float64(len(p.Nodes)))...)...)
	}
	warnUnstable(table, s.Unstable)
	return table, nil
}

// functions compiles the initial, left and right values.
func (e HeatEquation) functions() (f [3]*function, err error) {
	for i, formula := range []*expr.Node{e.Initial, e.Left, e.Right} {
		formula, err = sde.ResolvePlain(formula, expr.Bindings{"t": sde.Time, "x": expr.Var("x")}, []string{"initial", "left", "right"}[i])
		if err == nil {
			f[i], err = newFunction(formula, "x")
		}
		if err != nil {
			return f, err
		}
	}
	return f, nil
}

func (e HeatEquation) problem() (pde.Problem, error) {
	f, err := e.functions()
	if err != nil {
		return pde.Problem{}, err
	}
	p := pde.Problem{
		Nodes: pde.Nodes(e.Lower, e.Upper, e.SpaceSteps, false), Initial: make([]float64, e.SpaceSteps+1), Horizon: e.Time, Steady: true,
		Left:  func(t float64) float64 { return f[1].at(t, e.Lower) },
		Right: func(t float64) float64 { return f[2].at(t, e.Upper) },
		Coefficients: func(_ float64, c pde.Coefficients) {
			for i := range c.Variance {
				c.Variance[i] = 2 * e.Diffusivity
			}
		},
	}
	f[0].fill(p.Initial, 0, p.Nodes)
	return p, nil
}
