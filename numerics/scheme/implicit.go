package scheme

import (
	"mcexp/internal/stepwise"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// Implicitness is how far a step takes its drift from its end.
type Implicitness struct {
	Theta float64 `attr:"theta" default:"1" range:"[0,1]" help:"The weight θ of the end of the step: 0 gives Euler's scheme, and 1 the backward one."`
}

// DriftImplicit is the stochastic θ-method, Y = X + ((1 − θ)·a(X) + θ·a(Y))·h + b·ΔW.
type DriftImplicit struct {
	Implicitness
	Options
}

// Step implements Scheme.
func (s DriftImplicit) Step(sys *sde.System) (*sde.Step, error) {
	drift := expr.Add(expr.Scale(1-s.Theta, driftAtStart), expr.Scale(s.Theta, expr.Call("drift", typedY, expr.Add(typedT, typedH))))
	equals := expr.Add(typedX, expr.Mul(typedH, drift), shockAtStart)
	return s.apply(sys, typed(func(sys *sde.System) (stepwise.Definition, float64, float64) {
		d := stepwise.Definition{Next: list(typedY), Solves: []stepwise.Equation{{Name: "y", Equals: list(equals)}}, Independent: true}
		return d, orderIf(sys.Additive(), 1, 0.5), orderIf(s.Theta == 0.5 && constantNoise(sys), 2, 1)
	}))
}

// SplitStep solves Y = X + θ·a(Y)·h, and then takes X + a(Y)·h + b(Y)·ΔW. With
// θ = 1 it is the split-step backward Euler scheme of Higham, Mao and Stuart.
type SplitStep struct {
	Implicitness
	Options
}

// Step implements Scheme.
func (s SplitStep) Step(sys *sde.System) (*sde.Step, error) {
	then := expr.Add(typedT, expr.Scale(s.Theta, typedH))
	move := expr.Mul(typedH, expr.Call("drift", typedY, then))
	d := stepwise.Definition{
		Solves:      []stepwise.Equation{{Name: "y", Equals: list(expr.Add(typedX, expr.Scale(s.Theta, move)))}},
		Next:        list(expr.Add(typedY, expr.Scale(1-s.Theta, move), expr.Call("diffusion", typedY, typedDW, then))),
		Independent: true,
	}
	return s.apply(sys, typed(func(sys *sde.System) (stepwise.Definition, float64, float64) {
		return d, orderIf(sys.Additive(), 1, 0.5), 1
	}))
}
