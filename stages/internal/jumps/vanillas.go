package jumps

import (
	"context"

	"mcexp/numerics/model"
	"mcexp/numerics/payoff"
	"mcexp/results"
	"mcexp/stages/internal/solver"
	"mcexp/stages/stage"
)

var vanillasKind = &stage.Kind{Name: "vanillas", Version: 1, Uses: []*stage.Kind{stage.Engine, solver.Lewis{}.Kind()}}

// Vanillas is the stage that prices a plain option at several maturities, by
// Lewis's integral.
type Vanillas struct {
	Model      model.Model
	Payoff     payoff.European
	Maturities []float64
}

// Kind names the algorithm.
func (Vanillas) Kind() *stage.Kind { return vanillasKind }

// Run returns a row per maturity.
func (v Vanillas) Run(ctx context.Context, env stage.Env) (*results.Table, error) {
	t := results.NewTable(stage.Estimate)
	for _, v.Payoff.Maturity = range v.Maturities {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		price, err := solver.Lewis{}.Run(ctx, env, stage.Problem{Model: v.Model, Payoff: v.Payoff})
		if err != nil {
			return nil, err
		}
		t.AppendNumbers(price.Numbers(stage.Estimate.Name)[0])
	}
	return t, nil
}
