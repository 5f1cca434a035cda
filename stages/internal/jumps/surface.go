package jumps

import (
	"context"
	"math"
	"slices"
	"strings"

	"mcexp/internal/spec"
	"mcexp/numerics/payoff"
	"mcexp/numerics/sde"
	"mcexp/results"
	"mcexp/stages/internal/solver"
	"mcexp/stages/stage"
)

var surfaceKind = &stage.Kind{Name: "wiener_hopf_surface", Version: 1, Uses: []*stage.Kind{rootsKind, surfaceBatchKind, vanillasKind}}

// The limits of a surface, which bound the sums of a batch and the table.
const maxSurfaceSteps, maxSpots, maxMaturities = 4096, 500, 2000

// Surface prices a payoff over spots and maturities.
type Surface struct {
	Spots      []float64 `attr:"spots" range:"(0,inf)" help:"The spots, in place of the model's."`
	Maturities []float64 `attr:"maturities" range:"[1e-6,inf)" help:"The maturities, up to the payoff's."`
	Epsilon    float64   `attr:"epsilon" range:"(0,inf)" help:"The largest standard error on the surface."`
	Levels     int       `attr:"levels" default:"7" range:"[1,11]" help:"The finest level L. Each maturity has from refinement^L to twice as many steps."`
	Refinement int       `attr:"refinement" default:"2" range:"[2,64]" help:"The ratio of the steps on one level to those on the one before."`
	Factorisation
}

// Validate checks the sizes.
func (e Surface) Validate() error {
	finest := 2
	for range e.Levels {
		finest = min(finest*e.Refinement, maxSurfaceSteps+1)
	}
	switch {
	case len(e.Spots) == 0 || len(e.Spots) > maxSpots:
		return spec.Errorf("spots", "there are %d spots", len(e.Spots)).Fix("give 1 to %d", maxSpots)
	case len(e.Maturities) == 0 || len(e.Maturities) > maxMaturities:
		return spec.Errorf("maturities", "there are %d maturities", len(e.Maturities)).Fix("give 1 to %d", maxMaturities)
	case finest > maxSurfaceSteps:
		return spec.Errorf("levels", "the finest level has more than %d steps", maxSurfaceSteps).Fix("use fewer levels or a smaller refinement")
	}
	return nil
}

// Kind names the algorithm.
func (Surface) Kind() *stage.Kind { return surfaceKind }

// Columns declares the table.
func (Surface) Columns(stage.Problem) []results.Field {
	return []results.Field{
		{Name: "spot", Help: "The spot."}, {Name: "maturity", Help: "The maturity."},
		stage.Estimate, stage.StdError, stage.Bias,
		{Name: "truncation", Help: "A bound, measured and rounded up, on the error that merged roots cause in the characteristic function of the last log price."},
		stage.Cost,
		{Name: "knock_out", Help: "For a knock-in, the sampled value of the knock-out; otherwise missing."},
		{Name: "knock_out_std_error", Help: "Its standard error."},
		{Name: "knock_out_bias", Help: "Its bias."},
		{Name: "vanilla", Help: "For a knock-in, the Fourier price of the option without a barrier."},
	}
}

// sampled returns the payoff to simulate. For a knock-in, which may have
// infinite variance, it is the knock-out.
func sampled(p payoff.Payoff) (_ payoff.Payoff, knockIn bool) {
	b, ok := p.(payoff.Barrier)
	if !ok || !b.In() || b.Rebate != 0 {
		return p, false
	}
	b.Knock = strings.TrimSuffix(b.Knock, "in") + "out"
	return b, true
}

// vanillas returns the stage for a barrier option's plain counterpart. The spot
// enters as a weight on the model's.
func (e Surface) vanillas(p stage.Problem, spot float64) Vanillas {
	b := p.Payoff.(payoff.Barrier)
	market, _, _ := meromorphic(p.Model)
	weights, _ := b.Shares(1)
	scaled := payoff.Underlying{Weights: []float64{weights[0] * spot / market.Spot}}
	return Vanillas{p.Model, payoff.European{Option: b.Option, Underlying: scaled}, e.Maturities}
}

// Check refuses what the walk cannot price.
func (e Surface) Check(p stage.Problem) error {
	if p.Model == nil || p.Payoff == nil {
		return spec.Errorf("", "this estimator needs a model and a payoff").In("estimator").Fix("give the study both")
	}
	_, process, err := meromorphic(p.Model)
	if err != nil {
		return err
	}
	simulated, knockIn := sampled(p.Payoff)
	c, err := newClaim(simulated)
	switch {
	case err != nil:
		return err
	case p.Scheme != nil:
		return spec.Errorf("", "this estimator has its own scheme").In("scheme").Fix("remove the study's scheme")
	case slices.Max(e.Maturities) > c.Maturity*(1+1e-12):
		return spec.Errorf("maturities", "a maturity is beyond the payoff's, %g", c.Maturity).In("estimator").Fix("raise the payoff's maturity")
	case c.ReadsMaturity || sde.Reads(sde.Time, c.Events[len(c.Events)-1].Trees()...):
		return spec.Errorf("value", "the maturities share one amount, so it cannot read t").In("payoff").Fix("scale the results in the table or figure instead")
	case knockIn:
		if err := (solver.Lewis{}).Check(stage.Problem{Model: p.Model, Payoff: e.vanillas(p, e.Spots[0]).Payoff}); err != nil {
			return err
		}
	}
	return c.checkVariance(process, 2/c.Maturity)
}

// Run returns a row per spot and maturity.
func (e Surface) Run(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	market, process, err := meromorphic(p.Model)
	if err != nil {
		return nil, err
	}
	simulated, knockIn := sampled(p.Payoff)
	c, err := newClaim(simulated)
	if err != nil {
		return nil, err
	}
	plan := e.plan(p, simulated, func(t float64) float64 { return c.discount(market.Rate, t) })
	if err := plan.sample(ctx, env, e.Epsilon); err != nil {
		return nil, err
	}
	if err := plan.measure(ctx, env, process); err != nil {
		return nil, err
	}
	var vanillas []*results.Table
	if knockIn {
		var stages []stage.Stage
		for _, spot := range e.Spots {
			stages = append(stages, e.vanillas(p, spot))
		}
		vanillas, err = env.Need(ctx, stages...)
		if err != nil {
			return nil, err
		}
	}
	t := results.NewTable(e.Columns(p)...)
	for i, spot := range e.Spots {
		for j, maturity := range e.Maturities {
			o := plan.of[j]
			value, stdError, bias := o.estimate(i, maturity)
			parts := slices.Repeat([]float64{math.NaN()}, 4)
			if knockIn {
				vanilla := vanillas[i].Numbers(stage.Estimate.Name)[j]
				value, parts = vanilla-value, []float64{value, stdError, bias, vanilla}
			}
			t.AppendNumbers(append([]float64{spot, maturity, value, stdError, bias, o.truncation, o.cost()}, parts...)...)
		}
	}
	if worst := slices.Max(t.Numbers("truncation")); worst > 1e-3 {
		t.Warnf("the truncation error is up to %g; raise roots", worst)
	}
	return t, nil
}
