package montecarlo

import (
	"context"

	"mcexp/internal/spec"
	"mcexp/numerics/portable"
	"mcexp/results"
	"mcexp/stages/stage"
)

// Romberg is Σ α_r·P(r·n steps), with the weights that cancel the first terms
// of the bias c₁/n^a + c₂/n^(a+p) + c₃/n^(a+2p) + …
type Romberg struct {
	Grids     int      `attr:"grids" default:"2" range:"[2,10]" help:"The number of grids, which have steps, 2·steps and so on."`
	Power     float64  `attr:"power" default:"1" range:"(0,4]" help:"The bias is a series in 1/n to this power: 1, or 0.5 for extremes taken on the grid."`
	WeakOrder *float64 `attr:"weak_order,optional" range:"(0,8]" help:"The order of the first term, if it is not power."`
	Coupling  string   `attr:"coupling" default:"consistent" choices:"consistent,independent" help:"Whether the grids share one Brownian path, which keeps the variance near that of one grid."`
	Average
}

// legs has α_r ∝ r^a/Π_{j≠r}(x_r − x_j), with x_r = r^(−p). These are the weights
// of a divided difference, which annuls 1, x, x² and so on.
func (e Romberg) legs() []leg {
	first := e.Power
	if e.WeakOrder != nil {
		first = *e.WeakOrder
	}
	x := func(i int) float64 { return portable.Pow(float64(i+1), -e.Power) }
	legs, total := make([]leg, e.Grids), 0.0
	for r := range legs {
		legs[r] = leg{Steps: r + 1, Weight: portable.Pow(float64(r+1), first)}
		for j := range legs {
			if j != r {
				legs[r].Weight /= x(r) - x(j)
			}
		}
		total += legs[r].Weight
		if e.Coupling == "independent" {
			legs[r].Copy = r
		}
	}
	for r := range legs {
		legs[r].Weight /= total
	}
	return legs
}

func (e Romberg) job(p stage.Problem) (job, error) {
	if e.Coupling == "independent" && !e.Random() {
		return job{}, spec.Errorf("coupling", "one sequence cannot drive independent paths").Fix("use consistent coupling, or random points")
	}
	return e.plan(p, e.legs())
}

var rombergKind = &stage.Kind{Name: "romberg", Version: 1, Uses: uses}

// Kind implements stage.Estimator.
func (Romberg) Kind() *stage.Kind { return rombergKind }

// Check implements stage.Estimator.
func (e Romberg) Check(p stage.Problem) error { return checked(e.job(p)) }

// Batches implements stage.Forecaster.
func (e Romberg) Batches(p stage.Problem) []stage.Batch { return forecast(e.job(p)) }

// Run implements stage.Estimator.
func (e Romberg) Run(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	return e.run(ctx, env, p, e.job)
}
