// Package exercise values contracts whose holder makes decisions: Bermudan,
// American and swing options, by regression, random trees and quantization.
package exercise

import (
	"cmp"
	"math"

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

// Problem is a contract on a model. Date k is at Maturity·k/Dates. An option
// can be exercised on dates 1 to Dates, and a swing on dates 0 to Dates − 1.
type Problem struct {
	Step     *sde.Step
	Maturity float64
	Dates    int
	Substeps int // the steps from one date to the next
	// Reward is the discounted exercise value, which is never negative, or the
	// discounted gain on one unit of a swing.
	Reward *expr.Node
	// American says that date 0 is an exercise date too.
	American bool
	// Swing is nil for an option.
	Swing *Swing

	states []*expr.Node // the model's own states, in terms of the stepped ones
}

// NewProblem returns the problem on a grid of at least that many steps, or on a
// default grid if steps is 0. The scheme may be nil.
func NewProblem(m model.Model, s scheme.Scheme, contract payoff.Payoff, steps int) (*Problem, error) {
	if m == nil || contract == nil {
		return nil, spec.Errorf("", "this estimator needs a model and a payoff").In("estimator").Fix("give the study both")
	}
	step, err := scheme.On(s, m)
	if err != nil {
		return nil, err
	}
	if steps == 0 && !math.IsInf(step.Weak, 1) {
		steps = defaultSteps
	}
	sys, p := step.System, &Problem{Step: step}
	if p.Reward, err = reward(contract, sys); err != nil {
		return nil, err
	}
	switch c := contract.(type) {
	case payoff.Bermudan:
		p.Dates = c.ExerciseDates
	case Swing:
		p.Dates, p.Swing = c.ExerciseDates, &c
	default:
		p.Dates, p.American = cmp.Or(steps, defaultSteps), true
	}
	p.Maturity, _ = contract.Horizon()
	p.Substeps = max(1, (steps+p.Dates-1)/p.Dates)
	if h := p.Maturity / float64(p.Steps()); sys.Tenor > 0 && !whole(sys.Tenor/h) {
		return nil, spec.Errorf("steps", "steps of %g miss the reset dates, which are %g apart", h, sys.Tenor).In("estimator").
			Fix("choose steps so that a whole number of them makes one tenor")
	}
	scope := sys.Scope()
	for _, x := range sys.States {
		if x.Name != sde.RateIntegral {
			p.states = append(p.states, scope[x.Name])
		}
	}
	return p, nil
}

// reward returns Problem.Reward on a system whose Discount is set.
func reward(contract payoff.Payoff, sys *sde.System) (*expr.Node, error) {
	c, ok := contract.(interface {
		Intrinsic(*sde.System) (*expr.Node, error)
	})
	if !ok {
		return nil, spec.Errorf("", "this payoff has no early exercise").In("payoff").
			Fix("use a bermudan, american or swing payoff, or the estimator monte_carlo")
	}
	amount, err := c.Intrinsic(sys)
	if err != nil {
		return nil, err
	}
	if _, firm := contract.(Swing); !firm {
		amount = expr.Positive(amount)
	}
	return expr.Mul(sys.Discount, expr.Keep(amount)), nil
}

// whole reports whether x is a whole number, up to rounding.
func whole(x float64) bool { return math.Abs(x-math.Round(x)) < 1e-9*max(1, math.Abs(x)) }

// Steps returns the number of steps to maturity.
func (p *Problem) Steps() int { return p.Dates * p.Substeps }

// Immediate returns what exercise at time 0 pays, which is 0 where it is barred.
func (p *Problem) Immediate() float64 {
	if !p.American {
		return 0
	}
	sys := p.Step.System
	return sde.Value(sys.At(expr.Zero, sys.Initial())(p.Reward))
}

func (p *Problem) time(date int) float64 { return p.Maturity * float64(date) / float64(p.Dates) }

func (p *Problem) grid() path.Grid { return path.NewGrid(p.Maturity, p.Steps(), nil) }
