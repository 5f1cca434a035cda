// Package exercise values contracts in which a party makes decisions, by
// regression, random trees and quantization.
package exercise

import (
	"cmp"
	"math"
	"slices"

	"mcexp/internal/contract"
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/path"
	"mcexp/numerics/payoff"
	"mcexp/numerics/scheme"
	"mcexp/numerics/sde"
)

// defaultSteps is the number of dates of an American option, and the least
// number of steps of an inexact scheme, unless the estimator gives one.
const defaultSteps = 50

// Problem is a contract on a model, with the dates on which something happens.
// An option can be exercised on dates 1 to Dates, and a swing on dates 0 to
// Dates − 1.
type Problem struct {
	Step     *sde.Step
	Maturity float64
	Dates    int
	Substeps int // the mean number of steps from one date to the next, rounded up
	// Reward is an option's discounted exercise value, which is never negative, or
	// the discounted gain on one unit of a swing. It is 0 for any other contract.
	Reward *expr.Node
	// American says that exercise is allowed at any time: on every grid point.
	American bool
	// Swing is nil for an option.
	Swing *Swing
	// StandsIn says that the scheme's clock is jump-adapted, so that Step is the
	// model's default one. A rule is a function of the states, and fits on either.
	StandsIn bool

	payoff    contract.Definer
	contract  *contract.Contract
	gridSteps int
	gridDates []float64
	grid      path.Grid
	dates     []date
}

// NewProblem returns the problem on a grid of at least that many steps, or on a
// default grid if steps is 0. The scheme may be nil.
func NewProblem(m model.Model, s scheme.Scheme, product payoff.Payoff, steps int) (*Problem, error) {
	if m == nil || product == nil {
		return nil, spec.Errorf("", "this estimator needs a model and a payoff").In("estimator").Fix("give the study both")
	}
	step, err := scheme.On(s, m)
	if err != nil {
		return nil, err
	}
	p, exact := &Problem{StandsIn: step.Clock != nil}, math.IsInf(step.Weak, 1)
	if p.StandsIn {
		step, err = scheme.On(nil, m)
		if err != nil {
			return nil, err
		}
	}
	p.Step = step
	p.payoff, _ = product.(contract.Definer)
	p.contract, err = contract.Of(product, step.System)
	switch {
	case err != nil:
		return nil, err
	case p.contract == nil || !p.contract.Exercised():
		return nil, spec.Errorf("", "this payoff has no early exercise").In("payoff").
			Fix("use a bermudan, american or swing payoff, a contract with exercise, or the estimator monte_carlo")
	}
	if swing, ok := product.(Swing); ok {
		p.Swing = &swing
	}
	p.Reward = reward(p.contract, step.System)
	p.American = slices.ContainsFunc(p.contract.Events, func(e contract.Event) bool { return e.Anytime })
	if steps == 0 && (!exact || p.American || p.contract.Continuous()) {
		steps = defaultSteps
	}
	var dates []float64
	p.Maturity, dates = product.Horizon()
	if err := p.layGrid(steps, slices.Concat(dates, step.System.GridDates(p.Maturity))); err != nil {
		return nil, err
	}
	p.grid = path.NewGrid(p.Maturity, p.gridSteps, p.gridDates)
	p.layDates()
	return p, nil
}

// reward returns Problem.Reward on a system whose Discount is set.
func reward(c *contract.Contract, sys *sde.System) *expr.Node {
	switch {
	case c.Volumes:
		return expr.Mul(sys.Discount, expr.Keep(c.Events[0].Pay))
	case c.Plain():
		return expr.Mul(sys.Discount, expr.Keep(expr.Positive(c.Events[0].Pay)))
	}
	return expr.Zero
}

// amountOf returns what an event pays.
func amountOf(e contract.Event) *expr.Node { return cmp.Or(e.Pay, expr.Zero) }

// Plain reports whether the contract is an option and nothing else.
func (p *Problem) Plain() bool { return p.contract.Plain() }

// Revisits reports whether a fit follows its paths again from each date, as it
// must for a choice that does not stop the contract.
func (p *Problem) Revisits() bool {
	return !p.simple() && slices.ContainsFunc(p.contract.Events, func(e contract.Event) bool { return e.Exercise != contract.Nobody && !e.Stop })
}

// whole reports whether x is a whole number, up to rounding.
func whole(x float64) bool { return math.Abs(x-math.Round(x)) < 1e-9*max(1, math.Abs(x)) }

// Immediate returns what an option's exercise at time 0 pays, which is 0 where
// it is barred.
func (p *Problem) Immediate() float64 {
	if p.dates[0].event == noEvent || !p.Plain() {
		return 0
	}
	sys := p.Step.System
	return sde.Value(sys.At(expr.Zero, sys.Initial())(p.Reward))
}

// StartsAt reports whether a parameter of the model only sets where its states
// start. The best rule, as a function of the states, is then the same for all
// its values.
func (p *Problem) StartsAt(m model.Model, parameter string) bool {
	parametric, ok := m.(model.Parametric)
	if !ok {
		return false
	}
	sys, err := parametric.Vary(&sde.Variation{Name: parameter})
	if err != nil || !sde.Reads(sde.Parameter, sys.Initial()...) {
		return false
	}
	return !sde.Reads(sde.Parameter, slices.Concat(sys.Formulas(), sys.Assets, []*expr.Node{cmp.Or(sys.Rate, expr.Zero)})...)
}
