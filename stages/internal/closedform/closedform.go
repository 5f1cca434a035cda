// Package closedform has the estimator that evaluates a formula, so that a
// study can report its errors without a typed-in number.
package closedform

import (
	"context"

	"mcexp/internal/spec"
	"mcexp/numerics/analytic"
	"mcexp/results"
	"mcexp/stages/stage"
)

// Kind is the version of package analytic. It belongs in the Uses of any kind
// whose numbers depend on that package.
var Kind = &stage.Kind{Name: "closed_form", Version: 1}

// Estimators lists the estimator types.
var Estimators = []spec.Type[stage.Estimator]{
	{Name: "closed_form", Zero: Estimator{}, Help: "The exact price, for most options under Black-Scholes, European options under CEV, bonds and caplets. It ignores the payoff's treatment."},
}

// Estimator gives an exact price or Greek.
type Estimator struct {
	Greek []string `attr:"greek,optional" choices:"spot,volatility,rate,dividend,strike,maturity" help:"Give the derivative in these parameters, in turn: spot for delta, and spot twice for gamma. For European and digital options under Black-Scholes."`
}

// maxGreek bounds the order of a derivative, whose tree grows exponentially.
const maxGreek = 4

// Kind names the algorithm.
func (Estimator) Kind() *stage.Kind { return Kind }

// Deterministic marks the estimator as free of seeds and schemes.
func (Estimator) Deterministic() {}

// Columns declares the table.
func (Estimator) Columns(stage.Problem) []results.Field {
	return []results.Field{stage.Estimate, stage.StdError}
}

// Validate bounds the order of a Greek.
func (e Estimator) Validate() error {
	if len(e.Greek) > maxGreek {
		return spec.Errorf("greek", "the derivative has order %d", len(e.Greek)).Fix("list at most %d parameters", maxGreek)
	}
	return nil
}

// Check refuses a problem that has no formula.
func (e Estimator) Check(p stage.Problem) error {
	if len(e.Greek) == 0 {
		return analytic.Check(p.Model, p.Payoff)
	}
	_, err := e.value(p)
	return err
}

func (e Estimator) value(p stage.Problem) (float64, error) {
	if len(e.Greek) == 0 {
		return analytic.Price(p.Model, p.Payoff)
	}
	return analytic.Greek(p.Model, p.Payoff, e.Greek)
}

// Run returns one row.
func (e Estimator) Run(_ context.Context, _ stage.Env, p stage.Problem) (*results.Table, error) {
	value, err := e.value(p)
	if err != nil {
		return nil, err
	}
	t := results.NewTable(e.Columns(p)...)
	t.AppendNumbers(value, 0)
	return t, nil
}
