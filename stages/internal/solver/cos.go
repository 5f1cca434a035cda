package solver

import (
	"context"

	"mcexp/numerics/fourier"
	"mcexp/results"
	"mcexp/stages/stage"
)

var cosKind = &stage.Kind{Name: "cos", Version: 2}

// COS prices by a cosine expansion.
type COS struct {
	Terms int `attr:"terms,optional" range:"[1,16777216]" help:"The number of cosines. By default it doubles until the sum settles to 1e-12 of the spot, up to 2^20."`
}

// Kind names the algorithm.
func (COS) Kind() *stage.Kind { return cosKind }

// Deterministic implements stage.Deterministic.
func (COS) Deterministic() {}

// Columns declares the table.
func (COS) Columns(stage.Problem) []results.Field { return transformFields }

// Check refuses a model or payoff without a transform.
func (COS) Check(p stage.Problem) error {
	_, err := newTransform(p)
	return err
}

// Run returns one row.
func (e COS) Run(_ context.Context, _ stage.Env, p stage.Problem) (*results.Table, error) {
	t, err := newTransform(p)
	if err != nil {
		return nil, err
	}
	r, err := fourier.COS(t.law, t.option, e.Terms)
	if err != nil {
		return nil, explain(err)
	}
	r.Error = max(r.Error, t.lewisError(t.option.Strike, r))
	return t.table(r, e.Terms == 0)
}
