package montecarlo

import (
	"context"
	"math"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/model"
	"mcexp/results"
	"mcexp/stages/stage"
)

// The methods that differentiate a kernel.
const (
	pathwise        = "pathwise"
	likelihoodRatio = "likelihood_ratio"
)

// Greek is a derivative of the price.
type Greek struct {
	Parameter string   `attr:"parameter" help:"A number of the model or payoff, by its attribute's name: spot, volatility, strike, maturity and so on. Several assets have spot1, spot2; an sde model has its parameter blocks, and each state's name for its initial value. With maturity, the payoff's other dates move in proportion."`
	Method    string   `attr:"method" default:"pathwise" choices:"pathwise,likelihood_ratio,difference" help:"Differentiate the path, differentiate its density, or take a central difference with common random numbers."`
	Order     int      `attr:"order" default:"1" range:"[1,2]" help:"The first or the second derivative. For the second, pathwise and likelihood_ratio take a central difference of their first."`
	Bump      *float64 `attr:"bump,optional" range:"(0,inf)" help:"Half the width of a central difference. By default it is 1% of the parameter, or 0.001 if that is 0."`
	Average
}

func (e Greek) job(p stage.Problem) (job, error) {
	if len(e.Controls) > 0 {
		return job{}, spec.Errorf("control", "a control's known mean is a price, and a Greek needs its derivative").Fix("remove the control")
	}
	if e.Parameter == "" {
		return job{}, spec.Errorf("parameter", "the name is empty").Fix(`name a parameter, such as "spot"`)
	}
	j, err := e.plan(p, single)
	if err != nil {
		return j, err
	}
	j.Parameter = e.Parameter
	value, err := j.parameterValue()
	if err != nil {
		return j, err
	}
	bump, differences := math.Abs(value)/100, e.Order
	if e.Bump != nil {
		bump = *e.Bump
	} else if bump == 0 {
		bump = 0.001
	}
	if e.Method != "difference" {
		j.Derivative, differences = e.Method, e.Order-1
	}
	switch differences {
	case 1:
		j.Legs = []leg{{Steps: 1, Bump: bump, Weight: 0.5 / bump}, {Steps: 1, Bump: -bump, Weight: -0.5 / bump}}
	case 2:
		w := 1 / (bump * bump)
		j.Legs = []leg{{Steps: 1, Bump: bump, Weight: w}, {Steps: 1, Weight: -2 * w}, {Steps: 1, Bump: -bump, Weight: w}}
	}
	return j, nil
}

// parameterValue builds the job once to learn its parameters.
func (j job) parameterValue() (float64, error) {
	if _, ok := j.Model.(model.Parametric); !ok || j.simulated() {
		return 0, spec.Errorf("", "this model or scheme has no symbolic parameters").Fix("sweep the parameter with monte_carlo: all points use the same random numbers")
	}
	b, err := j.build()
	if err != nil {
		return 0, err
	}
	if _, err := b.outputs(j.contract); err != nil {
		return 0, err
	}
	v := b.variations[0]
	if !slices.Contains(v.Seen, j.Parameter) {
		return 0, spec.Errorf("parameter", "the model and payoff have no parameter %q", j.Parameter).Fix("%s", spec.Choose(j.Parameter, v.Seen))
	}
	return v.Value, nil
}

var greekKind = &stage.Kind{Name: "greek", Version: 1, Uses: uses}

// Kind implements stage.Estimator.
func (Greek) Kind() *stage.Kind { return greekKind }

// Check implements stage.Estimator.
func (e Greek) Check(p stage.Problem) error { return checked(e.job(p)) }

// Batches implements stage.Forecaster.
func (e Greek) Batches(p stage.Problem) []stage.Batch { return forecast(e.job(p)) }

// Run implements stage.Estimator.
func (e Greek) Run(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	if e.Bump != nil {
		return e.run(ctx, env, p, e.job)
	}
	return e.run(ctx, env, p, e.job, warnOfBump)
}
