package montecarlo

import (
	"context"
	"math"
	"testing"

	"mcexp/numerics/brownian"
	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/payoff"
	"mcexp/numerics/scheme"
	"mcexp/results"
	"mcexp/stages/internal/sequence"
	"mcexp/stages/stage"
)

var (
	blackScholes = model.BlackScholes{Spot: []float64{100}, Rate: 0.05, Volatility: []float64{0.2}}
	twoAssets    = model.BlackScholes{
		Spot: []float64{100, 90}, Rate: 0.05, Volatility: []float64{0.2, 0.3}, Dividend: []float64{0, 0.02}, Correlation: [][]float64{{0.4}},
	}
	heston = model.Heston{
		Price: model.Price{Spot: 100, Rate: 0.05}, Variance: 0.04, MeanReversion: 1.2, LongVariance: 0.04, VolOfVariance: 0.3, Correlation: -0.5,
	}
	oneYear    = payoff.Term{Maturity: 1}
	atTheMoney = payoff.Option{Strike: 100, Term: oneYear}
	call       = payoff.European{Option: atTheMoney}
	asian      = payoff.Asian{Option: atTheMoney, Treatment: "trapezoid"}
	plain      = Sampling{PilotPaths: 10000}
	sobol      = Sampling{PilotPaths: 8192, Spec: sequence.Spec{Sequence: "sobol", Randomization: "best"}, Construction: brownian.Bridge, Randomizations: 32}
)

// Prices on blackScholes and heston, from QuantLib 1.29 and, for the Asian
// call, the Geman-Yor transform.
const (
	callPrice   = 10.450583572
	asianPrice  = 5.763087903
	hestonPrice = 10.300858778
)

func problem(m model.Model, p payoff.Payoff, s scheme.Scheme) stage.Problem {
	return stage.Problem{Model: m, Payoff: p, Scheme: s, Seed: 1}
}

func average(paths int64, steps int, s Sampling) Average {
	return Average{Paths: paths, Steps: steps, Sampling: s}
}

func ladder(s Sampling) Ladder { return Ladder{Steps: 1, Refinement: 2, Sampling: s} }

func formula(amount *expr.Node) payoff.Formula {
	return payoff.Formula{Term: oneYear, Amount: amount, Treatment: "bridge"}
}

// equations returns a model whose states are each a name, an initial value,
// and the drift followed by the diffusion.
func equations(states ...model.State) model.SDE { return model.SDE{States: states, Rate: expr.Zero} }

func state(name string, initial float64, drift *expr.Node, diffusion ...*expr.Node) model.State {
	return model.State{Name: name, Initial: expr.Const(initial), Drift: drift, Diffusion: diffusion}
}

func try(e stage.Estimator, p stage.Problem) (*results.Table, error) {
	if err := e.Check(p); err != nil {
		return nil, err
	}
	return e.Run(context.Background(), stage.Direct{}, p)
}

// result gives the first row of a table by column.
type result struct{ *results.Table }

func (r result) get(column string) float64 { return r.Numbers(column)[0] }

func estimate(t *testing.T, e stage.Estimator, p stage.Problem) result {
	t.Helper()
	table, err := try(e, p)
	if err != nil {
		t.Fatal(err)
	}
	return result{table}
}

// agrees allows four standard errors and the given bias, but no more than 5%
// of the value, so that noise cannot pass.
func (r result) agrees(t *testing.T, want, bias float64) {
	t.Helper()
	got, allowed := r.get("estimate"), 4*r.get("std_error")+bias
	if !(math.Abs(got-want) <= allowed) || allowed > 0.05*math.Abs(want) {
		t.Errorf("got %.6g, want %.6g within %.2g", got, want, allowed)
	}
}

// slope returns the order between two sizes that are factor apart.
func slope(coarse, fine, factor float64) float64 {
	return math.Log(math.Abs(coarse/fine)) / math.Log(factor)
}
