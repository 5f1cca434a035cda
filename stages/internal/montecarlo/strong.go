package montecarlo

import (
	"context"
	"math"

	"mcexp/internal/spec"
	"mcexp/numerics/payoff"
	"mcexp/results"
	"mcexp/stages/stage"
)

// The distances between two paths.
const (
	onSupremum = "supremum"
	onPayoff   = "payoff"
)

// StrongError is (E|X − reference|^p)^(1/p).
type StrongError struct {
	Paths    int64    `attr:"paths" default:"10000" range:"[2,1e13]" help:"The number of paths."`
	Steps    int      `attr:"steps" range:"[1,4194304]" help:"The number of time steps."`
	Maturity *float64 `attr:"maturity,optional" range:"[1e-12,1e6]" help:"The end of the paths. By default it is the payoff's maturity, or 1 if the study has no payoff."`
	Distance string   `attr:"distance" default:"terminal" choices:"terminal,supremum,payoff" help:"The Euclidean distance between the states at the end, its largest value on the grid, or the difference between the payoffs."`
	Norm     int      `attr:"norm" default:"2" range:"[1,2]" help:"1 for the mean distance, or 2 for its root mean square."`
	Against
	Divergence
}

// Columns implements stage.Estimator.
func (e StrongError) Columns(stage.Problem) []results.Field {
	return append([]results.Field{stage.Estimate, stage.StdError, stage.Paths, stage.Steps, stage.Step, stage.Cost}, e.fields()...)
}

func (e StrongError) job(p stage.Problem) (job, error) {
	if e.Distance == onPayoff && e.Maturity != nil {
		return job{}, spec.Errorf("maturity", "the payoff sets the maturity").Fix("remove it here")
	}
	if e.Maturity != nil {
		p.Payoff = payoff.Bond{Term: payoff.Term{Maturity: *e.Maturity}}
	} else if p.Payoff == nil && e.Distance != onPayoff {
		p.Payoff = payoff.Bond{Term: payoff.Term{Maturity: 1}}
	}
	j, err := newJob(p, e.Steps)
	if err != nil {
		return j, err
	}
	j.Distance, j.Power = e.Distance, e.Norm
	if e.Distance != onPayoff {
		j.Payoff = nil
	}
	j.Legs, err = e.legs(j)
	if err != nil {
		return j, err
	}
	return e.tolerate(j.withPaths(float64(e.Paths)), false)
}

var strongErrorKind = &stage.Kind{Name: "strong_error", Version: 1, Uses: uses}

// Kind implements stage.Estimator.
func (StrongError) Kind() *stage.Kind { return strongErrorKind }

// Check implements stage.Estimator.
func (e StrongError) Check(p stage.Problem) error { return checked(e.job(p)) }

// Batches implements stage.Forecaster.
func (e StrongError) Batches(p stage.Problem) []stage.Batch { return forecast(e.job(p)) }

// Run implements stage.Estimator.
func (e StrongError) Run(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	j, err := e.job(p)
	if err != nil {
		return nil, err
	}
	samples, err := run(ctx, env, j)
	if err != nil {
		return nil, err
	}
	m := samples[0].Pooled(0)
	diverged, estimate := j.diverged(samples[0])
	stdError, steps := m.StdError(), float64(j.firstSteps())
	if e.Norm == 2 && estimate > 0 { // by the delta method
		estimate = math.Sqrt(estimate)
		stdError /= 2 * estimate
	}
	table := results.NewTable(e.Columns(p)...)
	if diverged > 0 {
		table.AppendNumbers(math.NaN(), math.NaN(), m.N, steps, j.Maturity/steps, j.work(), diverged, estimate)
		return table, nil
	}
	table.AppendNumbers(estimate, stdError, m.N, steps, j.Maturity/steps, j.work(), diverged, estimate)
	warnDominated(table, m)
	return table, nil
}
