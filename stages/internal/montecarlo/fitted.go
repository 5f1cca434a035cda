package montecarlo

import (
	"context"

	"mcexp/numerics/payoff"
	"mcexp/results"
	"mcexp/stages/stage"
)

// Fitted is a payoff that needs another stage's table, as an option does that is
// exercised by a fitted rule. Until it is loaded its trees have the right form
// and no meaning, which is enough to check a job.
type Fitted interface {
	payoff.Payoff
	Kind() *stage.Kind
	// Load returns the payoff to simulate.
	Load(ctx context.Context, env stage.Env) (payoff.Payoff, error)
	// Grid returns the steps and the dates of the grid that it was fitted on.
	Grid() (steps int, dates []float64)
}

// Uses lists the kinds that Price may ask for.
func Uses() []*stage.Kind { return uses }

// fitted plans the job of a Fitted payoff, on its own grid unless a control
// needs further dates.
func (a Average) fitted(p stage.Problem) (job, error) {
	var dates []float64
	a.Steps, dates = p.Payoff.(Fitted).Grid()
	j, err := a.plan(p, single)
	j.SameBridges = j.Antithetic
	if len(a.Controls) == 0 {
		j.Dates = dates
	}
	return j, err
}

// CheckPrice refuses what Price is sure to fail on.
func (a Average) CheckPrice(p stage.Problem) error { return checked(a.fitted(p)) }

// Price returns the table of monte_carlo for a problem with a Fitted payoff.
func (a Average) Price(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	return a.run(ctx, env, p, a.fitted, a.bumpDiagnostics()...)
}
