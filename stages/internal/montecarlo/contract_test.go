package montecarlo

import (
	"math"
	"testing"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/path"
	"mcexp/numerics/payoff"
	"mcexp/stages/stage"
)

// BenchmarkManyDates prices one Asian option on 1,260 dates in three forms.
func BenchmarkManyDates(b *testing.B) {
	const dates = 1260
	s, sum, term := expr.Var("S"), expr.Var("sum"), payoff.Term{Maturity: 5}
	times, fixings := path.Spaced(0, 5, dates), expr.Zero
	for _, t := range times {
		fixings = expr.Add(fixings, expr.Call("at", s, expr.Const(t)))
	}
	call := func(total *expr.Node) *expr.Node {
		return expr.Positive(expr.Sub(expr.Scale(1.0/dates, total), expr.Const(100)))
	}
	for name, p := range map[string]payoff.Payoff{
		"asian":   payoff.Asian{Option: payoff.Option{Strike: 100, Term: term}, Monitoring: payoff.Monitoring{MonitoringDates: dates}},
		"formula": payoff.Formula{Term: term, Discounted: true, Amount: call(fixings)},
		"contract": payoff.Contract{Term: term, Discounted: true, Memory: []payoff.Memory{{Name: "sum", Initial: expr.Zero}}, Events: []payoff.Event{
			{Times: times, Set: []spec.Assign{{Name: "sum", Value: expr.Add(sum, s)}}}, {Times: []float64{5}, Pay: call(sum)},
		}},
	} {
		problem := stage.Problem{Model: model.BlackScholes{Spot: []float64{100}, Rate: 0.05, Volatility: []float64{0.2}}, Payoff: p}
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := (MonteCarlo{Average{Paths: 1 << 13, Steps: dates}}).Run(b.Context(), stage.Direct{}, problem); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// The maximum of a Brownian motion up to t has the law of √t·|Z|.
func TestDistributionOverTime(t *testing.T) {
	w := expr.Var("W")
	m := model.SDE{Rate: expr.Zero, States: []model.State{{Name: "W", Initial: expr.Zero, Drift: expr.Zero, Diffusion: []*expr.Node{expr.One}}}}
	e := Distribution{Of: expr.Call("maximum", w), Times: []float64{0, 0.3, 2}, Probabilities: []float64{0.5, 0.99}, Paths: 100000, Steps: 2}
	table, err := e.Run(t.Context(), stage.Direct{}, stage.Problem{Model: m, Seed: 1})
	if err != nil || table.Rows() != 6 {
		t.Fatal(err)
	}
	for row, time := range table.Numbers("time") {
		p := table.Numbers("probability")[row]
		z := math.Sqrt2 * math.Erfinv(p)
		for column, want := range map[string]float64{
			"estimate": math.Sqrt(time) * z, "shortfall": math.Sqrt(2*time/math.Pi) * math.Exp(-z*z/2) / (1 - p),
			"mean": math.Sqrt(2 * time / math.Pi), "variance": time * (1 - 2/math.Pi),
		} {
			spread := table.Numbers(column + "_std_error")
			if column == "estimate" {
				spread = table.Numbers("std_error")
			}
			if got := table.Numbers(column)[row]; !(math.Abs(got-want) <= 4*spread[row]) {
				t.Errorf("%s at t = %g, p = %g: got %g ± %g, want %g", column, time, p, got, spread[row], want)
			}
		}
	}
}
