package scheme

import (
	"slices"

	"mcexp/internal/spec"
	"mcexp/internal/stepwise"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// Formula is a user's own scheme.
type Formula struct {
	Next        []*expr.Node `attr:"next,optional" kind:"step formula" help:"The new vector of states, in t, h, x, dW, drift(y) and diffusion(y, w)."`
	States      []StateStep  `block:"state" help:"The step of the named state, in place of its element of next."`
	Solves      []Solve      `block:"solve" help:"An implicit equation, solved by Newton's method. The other formulas read its solution by the block's name."`
	Independent bool         `attr:"independent_noise" default:"false" help:"Whether dW stands for the independent Brownian motions behind the model's correlated ones. The coefficients then hold the correlation."`
	StrongOrder *float64     `attr:"strong_order,optional" range:"[0,10]" help:"The strong order that you claim; by default ½."`
	WeakOrder   *float64     `attr:"weak_order,optional" range:"(0,10]" help:"The weak order that you claim, for mlmc, romberg and budget to use; by default 1."`
	Options
}

// StateStep is the step of one state.
type StateStep struct {
	State string     `label:"state"`
	Next  *expr.Node `attr:"next" kind:"step formula" help:"The state's new value. It may name the model's states and parameters, and next(V) is the new value of another state."`
}

// Solve is an implicit equation of a step.
type Solve struct {
	Name   string       `label:"name"`
	Equals []*expr.Node `attr:"equals" kind:"step formula" help:"What the unknown equals, as a formula that may read it."`
	Start  []*expr.Node `attr:"start,optional" kind:"step formula" help:"Where Newton's method starts, which also sets the number of unknowns. By default it is x."`
}

// Validate checks what does not depend on the model.
func (s Formula) Validate() error {
	if len(s.Next) == 0 && len(s.States) == 0 {
		return spec.Errorf("next", "the scheme has no step").Fix(`add next = x + h * drift(x) + diffusion(x, dW), or a block such as state "S" { next = … } for each state`)
	}
	for i, x := range s.States {
		if slices.ContainsFunc(s.States[:i], func(y StateStep) bool { return y.State == x.State }) {
			return spec.Errorf("", "state %q has two steps", x.State).Fix("remove one")
		}
	}
	for _, e := range s.Solves {
		if e.Name == "" || e.Name[0] == '#' {
			return spec.Errorf("", "%q cannot name an unknown", e.Name).Fix(`write solve "y" { … }`)
		}
	}
	return nil
}

// Step implements Scheme.
func (s Formula) Step(sys *sde.System) (*sde.Step, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	d := stepwise.Definition{Next: s.Next, Independent: s.Independent}
	for _, x := range s.States {
		d.States = append(d.States, spec.Assign{Name: x.State, Value: x.Next})
	}
	for _, e := range s.Solves {
		d.Solves = append(d.Solves, stepwise.Equation(e))
	}
	strong, weak := 0.5, 1.0
	if s.StrongOrder != nil {
		strong = *s.StrongOrder
	}
	if s.WeakOrder != nil {
		weak = *s.WeakOrder
	}
	return s.applyWithJumps(sys, typed(func(*sde.System) (stepwise.Definition, float64, float64) { return d, strong, weak }))
}

// typed returns the rule of a definition with its orders. The definition sees
// the model's own states, and the integral of a rate takes the trapezoid rule.
func typed(define func(own *sde.System) (d stepwise.Definition, strong, weak float64)) rule {
	return func(sys *sde.System) (*sde.Step, error) {
		own := *sys
		own.States = slices.DeleteFunc(slices.Clone(sys.States), func(x sde.State) bool { return x.Name == sde.RateIntegral })
		d, strong, weak := define(&own)
		step, err := d.Step(&own)
		if err != nil {
			return nil, err
		}
		if step.Areas && sys.Noises() > maxAreaNoises {
			return nil, spec.Errorf("", "Lévy areas are limited to %d Brownian motions, and the model has %d", maxAreaNoises, sys.Noises()).Fix("leave the areas out of the step, or set drop_levy_areas = true in a built-in scheme")
		}
		step.Strong, step.Weak = strong, weak
		return withRate(sys, step), nil
	}
}
