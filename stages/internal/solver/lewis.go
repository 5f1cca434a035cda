package solver

import (
	"context"

	"mcexp/numerics/fourier"
	"mcexp/results"
	"mcexp/stages/stage"
)

var lewisKind = &stage.Kind{Name: "lewis", Version: 1}

// Lewis prices by a contour integral.
type Lewis struct{}

// Kind names the algorithm.
func (Lewis) Kind() *stage.Kind { return lewisKind }

// Deterministic implements stage.Deterministic.
func (Lewis) Deterministic() {}

// Columns declares the table.
func (Lewis) Columns(stage.Problem) []results.Field { return transformFields }

// Check refuses a model or payoff without a transform.
func (Lewis) Check(p stage.Problem) error {
	_, err := newTransform(p)
	return err
}

// Run returns one row.
func (Lewis) Run(_ context.Context, _ stage.Env, p stage.Problem) (*results.Table, error) {
	t, err := newTransform(p)
	if err != nil {
		return nil, err
	}
	r, err := fourier.Lewis(t.law, t.option)
	if err != nil {
		return nil, explain(err)
	}
	return t.table(r, true)
}
