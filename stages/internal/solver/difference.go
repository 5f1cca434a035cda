package solver

import (
	"context"
	"math"
	"slices"
	"sort"

	"mcexp/internal/spec"
	"mcexp/numerics/pde"
	"mcexp/results"
	"mcexp/stages/stage"
)

var differenceKind = &stage.Kind{Name: "finite_difference", Version: 1}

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
	if e.Output == "boundary" && (!eq.Early || eq.Dates != nil) {
		return spec.Errorf("output", "only an american payoff has an exercise boundary at all times").In("estimator").Fix(`use output = "value"`)
	}
	if e.Lower == nil && e.Upper == nil && e.Mesh == "" && e.Theta >= 0.5 {
		return nil
	}
	knockOut := eq.Trigger != nil && !eq.knocked(eq.spot)
	nodes, err := e.nodes(eq, knockOut)
	if err != nil {
		return err
	}
	return checkStable(eq.problem(nodes, knockOut), e.method(len(eq.Dates)))
}

// Run solves twice: the change from a grid of half the size is the bias.
func (e FiniteDifference) Run(ctx context.Context, _ stage.Env, p stage.Problem) (*results.Table, error) {
	eq, err := newEquation(p)
	if err != nil {
		return nil, err
	}
	table := results.NewTable(e.Columns(p)...)
	if e.Output == "boundary" {
		return table, e.boundary(ctx, eq, table)
	}
	m := e.method(len(eq.Dates))
	fine, err := e.price(ctx, eq, m)
	if err != nil {
		return nil, err
	}
	halved := e
	halved.SpaceSteps, m.Steps, m.AllowUnstable = e.SpaceSteps/2, (m.Steps+1)/2, true
	coarse, err := halved.price(ctx, eq, m)
	if err != nil {
		return nil, err
	}
	row := func(x float64) []float64 {
		value, delta, gamma := fine.at(x)
		other, _, _ := coarse.at(x)
		return append([]float64{value, 0, math.Abs(value - other), delta, gamma}, gridCells(fine.problem, fine.state)...)
	}
	if e.Output == "profile" {
		for _, x := range fine.problem.Nodes {
			table.AppendNumbers(append([]float64{x}, row(x)...)...)
		}
	} else {
		table.AppendNumbers(row(eq.spot)...)
	}
	warnUnstable(table, fine.state)
	if fine.state.Upwind[sort.SearchFloat64s(fine.problem.Nodes, eq.spot)] {
		table.Warnf("the drift outweighs the diffusion at the spot, so the scheme is of first order in space; use more space_steps")
	}
	return table, nil
}

// boundary fills the table in order of time.
func (e FiniteDifference) boundary(ctx context.Context, eq *equation, table *results.Table) error {
	nodes, err := e.nodes(eq, false)
	if err != nil {
		return err
	}
	p := eq.problem(nodes, false)
	s, err := solve(ctx, p, e.method(0), func(s pde.State) {
		for _, x := range pde.Boundaries(nodes, p.Obstacle(s.Time), s) {
			table.AppendNumbers(eq.Maturity-s.Time, x)
		}
	})
	for _, c := range table.Columns {
		slices.Reverse(c.Numbers)
	}
	if warnUnstable(table, s); table.Rows() == 0 {
		table.Warnf("the exercise region ends nowhere between %.4g and %.4g", nodes[0], nodes[len(nodes)-1])
	}
	return err
}
