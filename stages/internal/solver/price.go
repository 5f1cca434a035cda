package solver

import (
	"context"
	"math"

	"mcexp/internal/spec"
	"mcexp/numerics/pde"
)

// solution is the value of a contract at time 0, with the grid behind it.
type solution struct {
	problem pde.Problem
	state   pde.State
	at      func(x float64) (value, delta, gamma float64)
}

// knocked reports whether a path that starts at x has knocked at time 0.
func (e *equation) knocked(x float64) bool {
	return e.alive(x) == 0 && (e.Dates == nil || e.hasDate(0))
}

// price solves for the contract. A knock-in is the plain option less the
// knock-out.
func (e FiniteDifference) price(ctx context.Context, eq *equation, m pde.Method) (solution, error) {
	if eq.Trigger == nil {
		return e.solve(ctx, eq, m, false)
	}
	// If the spot has knocked, any grid will do for the value 0.
	out, err := e.solve(ctx, eq, m, !eq.knocked(eq.spot))
	if err != nil {
		return solution{}, err
	}
	alive := out.at
	out.at = func(x float64) (value, delta, gamma float64) {
		if eq.knocked(x) {
			return 0, 0, 0
		}
		return alive(x)
	}
	if !eq.Trigger.In() {
		return out, nil
	}
	in, err := e.solve(ctx, eq, m, false)
	plain := in.at
	in.at = func(x float64) (float64, float64, float64) {
		value, delta, gamma := plain(x)
		v, d, g := out.at(x)
		return value - v, delta - d, gamma - g
	}
	return in, err
}

func (e FiniteDifference) solve(ctx context.Context, eq *equation, m pde.Method, knockOut bool) (solution, error) {
	nodes, err := e.nodes(eq, knockOut)
	if err != nil {
		return solution{}, err
	}
	s := solution{problem: eq.problem(nodes, knockOut)}
	s.state, err = solve(ctx, s.problem, m, nil)
	s.at = func(x float64) (value, delta, gamma float64) {
		value, delta, gamma = pde.Interpolate(nodes, s.state.Values, x)
		if s.problem.Obstacle != nil {
			value = max(value, eq.amount.at(0, x))
		}
		return value, delta, gamma
	}
	return s, err
}

// nodes returns the grid. A barrier that is always watched is one of its ends,
// unless it is out of reach.
func (e FiniteDifference) nodes(eq *equation, knockOut bool) ([]float64, error) {
	end := func(side float64, given *float64) float64 {
		x := eq.reach(side)
		if given != nil {
			x = *given
		}
		if knockOut && eq.Dates == nil && eq.Trigger.Up() == (side > 0) && (given != nil || side*(x-eq.Trigger.Barrier) > 0) {
			return eq.Trigger.Barrier
		}
		return x
	}
	lower, upper := end(-1, e.Lower), end(1, e.Upper)
	if margin := 1e-6 * (math.Abs(eq.spot) + 1); upper-lower < margin && e.Lower == nil && e.Upper == nil {
		lower, upper = lower-margin, upper+margin // the state hardly moves
	}
	if !(lower <= eq.spot && eq.spot <= upper && lower < upper) {
		attr := "upper"
		if lower >= eq.spot {
			attr = "lower"
		}
		return nil, spec.Errorf(attr, "the grid [%g, %g] does not hold the initial state %g", lower, upper, eq.spot).In("estimator").Fix("widen it")
	}
	if e.Mesh == "logarithmic" && lower <= 0 {
		return nil, spec.Errorf("mesh", "the grid reaches down to %g, which has no logarithm", lower).In("estimator").Fix(`give a positive lower, or use mesh = "uniform"`)
	}
	logarithmic := e.Mesh == "logarithmic" || e.Mesh == "" && lower > 0 && eq.spot*math.Log(upper/lower) < upper-lower
	return pde.Nodes(lower, upper, e.SpaceSteps, logarithmic), nil
}
