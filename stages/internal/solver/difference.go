package solver

import (
	"context"
	"math"
	"slices"

	"mcexp/internal/contract"
	"mcexp/internal/spec"
	"mcexp/numerics/pde"
	"mcexp/results"
	"mcexp/stages/stage"
)

var differenceKind = &stage.Kind{Name: "finite_difference", Version: 2}

// FiniteDifference solves the backward equation of a contract.
type FiniteDifference struct {
	ThetaScheme
	Lower  *float64 `attr:"lower,optional" help:"The lower end of the grid. By default the grid reaches six deviations from the spot, or to a barrier or the edge of the state space."`
	Upper  *float64 `attr:"upper,optional" help:"The upper end."`
	Mesh   string   `attr:"mesh,optional" choices:"uniform,logarithmic" help:"Whether the state or its logarithm has equal steps. By default it is the one that is finer at the spot."`
	Output string   `attr:"output" default:"value" choices:"value,profile,boundary" help:"One row at the spot; a row for each node at time 0, with the column state; or the exercise boundary of an american payoff, in the columns time and boundary."`
}

var valueFields = slices.Concat([]results.Field{
	stage.Estimate, stage.StdError, stage.Bias,
	{Name: "delta", Help: "The first derivative of the value in the state."},
	{Name: "gamma", Help: "The second derivative."},
}, gridFields)

// Kind names the algorithm.
func (FiniteDifference) Kind() *stage.Kind { return differenceKind }

// Deterministic implements stage.Deterministic.
func (FiniteDifference) Deterministic() {}

// Columns declares the table.
func (e FiniteDifference) Columns(stage.Problem) []results.Field {
	switch e.Output {
	case "profile":
		return append([]results.Field{{Name: "state", Help: "The state at time 0."}}, valueFields...)
	case "boundary":
		return []results.Field{{Name: "time", Help: "The time."}, {Name: "boundary", Help: "A state at which the exercise region ends."}}
	}
	return valueFields
}

// Check refuses what has no equation in one variable, and an unstable grid.
func (e FiniteDifference) Check(p stage.Problem) error {
	eq, err := newEquation(p)
	if err != nil {
		return err
	}
	if e.Output == "boundary" && (len(eq.rights) != 1 || eq.rights[0].chooser != contract.Holder || len(eq.memory) > 0) {
		return spec.Errorf("output", "only a payoff that its holder can exercise at any time, and that has no memory, has one exercise boundary").
			In("estimator").Fix(`use output = "value"`)
	}
	if e.Lower == nil && e.Upper == nil && e.Mesh == "" && e.Theta >= 0.5 {
		return nil
	}
	g, err := e.grid(eq)
	if err != nil {
		return err
	}
	return checkFirstStep(func(ctx context.Context) error {
		_, err := eq.price(ctx, g, nil)
		return err
	})
}

// Run solves on the grid that is asked for, and on others to find the bias.
func (e FiniteDifference) Run(ctx context.Context, _ stage.Env, p stage.Problem) (*results.Table, error) {
	eq, err := newEquation(p)
	if err != nil {
		return nil, err
	}
	g, err := e.grid(eq)
	if err != nil {
		return nil, err
	}
	a, err := eq.assess(ctx, g, e.Output == "profile")
	if err != nil {
		return nil, err
	}
	table, s := results.NewTable(e.Columns(p)...), a.fine
	table.Warnings = slices.Compact(a.warnings)
	warnUnstable(table, s.unstable)
	row := func(x float64) []float64 {
		value, delta, gamma := s.at(x)
		return append([]float64{value, 0, a.bias(x), delta, gamma}, gridCells(s.nodes, eq.maturity, s.steps, s.cost)...)
	}
	switch e.Output {
	case "boundary":
		return table, a.boundary(ctx, table)
	case "profile":
		for _, x := range s.nodes {
			table.AppendNumbers(append([]float64{x}, row(x)...)...)
		}
	default:
		table.AppendNumbers(row(eq.spot)...)
	}
	// Whoever sets a coarser grid than the default may be studying its error.
	bias, chosen := a.bias(eq.spot), e.Steps != 0 || e.SpaceSteps < 2000
	switch {
	case s.upwind && a.warnings == nil:
		table.Warnf("the drift outweighs the diffusion at the spot, so the scheme is of first order in space; use more space_steps")
	case !chosen && len(table.Warnings) == 0 && bias > max(0.01*math.Abs(s.value(eq.spot)), 1e-5*eq.payments()):
		table.Warnf("the grid is too coarse for this problem, and the value may be off by %.2g; use more space_steps and steps", bias)
	}
	return table, nil
}

// boundary fills the table in order of time.
func (a *assessment) boundary(ctx context.Context, table *results.Table) error {
	_, err := a.price(ctx, a.grid, func(p pde.Problem, s pde.State) {
		if p.Obstacle == nil {
			return
		}
		for _, x := range pde.Boundaries(p.Nodes, p.Obstacle(s.Time), s) {
			table.AppendNumbers(a.maturity-s.Time, x)
		}
	})
	for _, c := range table.Columns {
		slices.Reverse(c.Numbers)
	}
	if table.Rows() == 0 {
		table.Warnf("the exercise region ends nowhere between %.4g and %.4g", a.ends[lower], a.ends[upper])
	}
	return err
}
