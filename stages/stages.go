// Package stages lists every block type and stage, and has the stage for one
// point of a study.
package stages

import (
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/exercise"
	"mcexp/numerics/levy"
	"mcexp/numerics/model"
	"mcexp/numerics/payoff"
	"mcexp/numerics/scheme"
	"mcexp/stages/internal/closedform"
	"mcexp/stages/internal/external"
	"mcexp/stages/internal/jumps"
	"mcexp/stages/internal/montecarlo"
	"mcexp/stages/internal/orders"
	"mcexp/stages/internal/sampling"
	"mcexp/stages/internal/sequence"
	"mcexp/stages/internal/solver"
	"mcexp/stages/internal/stopping"
	"mcexp/stages/stage"
)

// The block types.
var (
	Models     = slices.Concat(model.Types, levy.Models, exercise.Models, external.Models)
	Payoffs    = slices.Concat(payoff.Types, exercise.Payoffs)
	Schemes    = slices.Concat(scheme.Types, jumps.Schemes)
	Estimators = slices.Concat(montecarlo.Estimators, closedform.Estimators, orders.Estimators, sampling.Estimators, solver.Estimators, jumps.Estimators, stopping.Estimators, external.Estimators)
)

// Stages has the zero value of every stage.
var Stages = slices.Concat([]stage.Stage{Point{}}, montecarlo.Stages, sequence.Stages, sampling.Stages, solver.Stages, jumps.Stages, stopping.Stages, external.Stages)

// Kinds returns the kind of every estimator, stage and simulator.
func Kinds() []*stage.Kind {
	all := slices.Concat([]*stage.Kind{stage.Engine}, kindsOf(zeros(Estimators)), kindsOf(zeros(Schemes)), kindsOf(Stages))
	var distinct []*stage.Kind
	for _, k := range all {
		if !slices.Contains(distinct, k) {
			distinct = append(distinct, k)
		}
	}
	return distinct
}

func zeros[T any](types []spec.Type[T]) []T {
	var out []T
	for _, t := range types {
		out = append(out, t.Zero)
	}
	return out
}

func kindsOf[T any](values []T) []*stage.Kind {
	var kinds []*stage.Kind
	for _, v := range values {
		if k, ok := any(v).(interface{ Kind() *stage.Kind }); ok {
			kinds = append(kinds, k.Kind())
		}
	}
	return kinds
}
