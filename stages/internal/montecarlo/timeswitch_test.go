package montecarlo

import (
	"math"
	"testing"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/sde"
	"mcexp/stages/stage"
)

// On grids of 4, 8 and 16 steps, Euler's scheme switches at 1/4 in place of 0.2.
func TestATimeSwitchOffTheGridIsNamed(t *testing.T) {
	x := expr.Var("X")
	switching := equations(state("X", 0, expr.Less(expr.Var("t"), expr.Const(0.2)), expr.Const(0.01)))
	multilevel := func(steps int) MLMC {
		return MLMC{Epsilon: 1e-3, MaxLevel: 16, Ladder: Ladder{Steps: steps, Refinement: 2, Sampling: plain}}
	}
	for _, e := range []stage.Estimator{multilevel(4), MonteCarlo{average(1000, 0, plain)}, Budget{Budget: 1000, PilotSteps: 8, Sampling: plain}} {
		estimate(t, e, problem(switching, formula(x), nil)).warns(t, "switches at t = 0.2,", "set = { X = X }")
	}
	// Both remedies work.
	announced := model.Eventful{Model: switching}
	announced.Events.Events = []model.Event{{Times: []float64{0.2}, Set: []spec.Assign{{Name: "X", Value: x}}}}
	for _, r := range []result{
		estimate(t, multilevel(5), problem(switching, formula(x), nil)),
		estimate(t, multilevel(4), problem(announced, formula(x), nil)),
	} {
		r.quiet(t)
		r.agrees(t, 0.2, 0)
	}
}

func TestSwitchTimesOfAFloor(t *testing.T) {
	sys := &sde.System{Rate: expr.Floor(expr.Scale(3, sde.Time))}
	if got := switchTimes(sys, 0.9); len(got) != 2 || math.Abs(got[0]-1.0/3)+math.Abs(got[1]-2.0/3) > 1e-12 {
		t.Errorf("got %v, want 1/3 and 2/3", got)
	}
}
