package montecarlo

import (
	"math"
	"strings"
	"testing"

	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/path"
	"mcexp/numerics/payoff"
	"mcexp/numerics/scheme"
)

func TestGreeks(t *testing.T) {
	// The first three are from QuantLib 1.29; the others follow from the formula.
	discounted := 100 * 0.532324815
	for _, c := range []struct {
		parameter string
		order     int
		want      float64
	}{
		{"spot", 1, 0.636830651}, {"spot", 2, 0.018762017}, {"volatility", 1, 37.524034692},
		{"rate", 1, discounted}, {"maturity", 1, 37.524034692*0.1 + 0.05*discounted},
	} {
		for _, method := range []string{pathwise, likelihoodRatio, "difference"} {
			for _, s := range []scheme.Scheme{scheme.Exact{}, scheme.Euler{}} {
				e := Greek{Sensitivity: Sensitivity{Parameter: c.parameter, Method: method, Order: c.order}, Average: average(1<<17, 2, sobol)}
				bias := 1e-3
				if s != (scheme.Scheme)(scheme.Exact{}) {
					e.Steps, e.Paths, bias = 16, 1<<19, 1e-2 // the bias is up to 0.14·h
				}
				t.Run(c.parameter+" "+method, func(t *testing.T) { estimate(t, e, problem(blackScholes, call, s)).agrees(t, c.want, bias*c.want) })
			}
		}
	}
}

// On the same grid, all methods estimate the same derivative.
func TestGreekMethodsAgree(t *testing.T) {
	calm := heston
	calm.VolOfVariance, calm.Variance = 0.1, 0.09
	rate := model.OrnsteinUhlenbeck{Initial: 0.04, LongMean: 0.05, Reverting: model.Reverting{MeanReversion: 0.8, Volatility: 0.15}}
	for _, c := range []struct {
		model     model.Model
		payoff    payoff.Payoff
		parameter string
	}{
		{calm, asian, "spot"}, {calm, call, "variance"}, {twoAssets, payoff.Basket{Option: atTheMoney}, "correlation"},
		{blackScholes, barrier(atTheMoney, "down_and_out", path.Survival), "spot"}, {blackScholes, barrier(put, "up_and_out", path.Survival), "barrier"},
		{blackScholes, payoff.Digital{Option: atTheMoney, Cash: 1}, "volatility"}, {rate, payoff.Bond{Term: oneYear}, "long_mean"},
	} {
		e, p := Greek{Sensitivity: Sensitivity{Parameter: c.parameter, Method: "difference", Order: 1}, Average: average(1<<18, 4, sobol)}, problem(c.model, c.payoff, scheme.Euler{})
		want := estimate(t, e, p)
		for _, e.Method = range []string{pathwise, likelihoodRatio} {
			t.Run(c.parameter+" "+e.Method, func(t *testing.T) {
				estimate(t, e, p).agrees(t, want.get("estimate"), 4*want.get("std_error")+0.003*math.Abs(want.get("estimate")))
			})
		}
	}
}

func TestPathwiseRefusesJumps(t *testing.T) {
	e := Greek{Sensitivity: Sensitivity{Parameter: "spot", Method: pathwise, Order: 1}, Average: average(1<<17, 1, sobol)}
	digital := payoff.Digital{Option: atTheMoney, Cash: 1, Treatment: path.OnGrid}
	above := expr.Less(expr.Const(100), expr.Var("S"))
	for _, p := range []payoff.Payoff{
		digital, formula(above), formula(expr.Call("average", above)), barrier(put, "up_and_out", path.OnGrid), barrier(put, "up_and_out", path.Bridge),
		payoff.Parisian{Option: put, Trigger: payoff.Trigger{Barrier: 110, Knock: "up_and_out"}, Duration: 0.1},
	} {
		if _, err := try(e, problem(blackScholes, p, nil)); err == nil || !strings.Contains(err.Error(), "likelihood_ratio") {
			t.Errorf("%T: %v", p, err)
		}
	}
	e.Method = likelihoodRatio // the remedy works: a digital's delta is gamma·S/K
	estimate(t, e, problem(blackScholes, digital, nil)).agrees(t, 0.018762017, 0)
}

func TestLikelihoodRatioNeedsADensity(t *testing.T) {
	wild := heston
	wild.VolOfVariance = 1
	e := Greek{Sensitivity: Sensitivity{Parameter: "rate", Method: likelihoodRatio, Order: 1}, Average: average(1000, 16, plain)}
	if _, err := try(e, problem(wild, call, scheme.Euler{})); err == nil || !strings.Contains(err.Error(), "no density") {
		t.Error(err)
	}
}

func TestLikelihoodRatioNamesABrokenPayoff(t *testing.T) {
	broken := formula(expr.Positive(expr.Log(expr.Sub(expr.Var("S"), expr.Const(100)))))
	e := Greek{Sensitivity: Sensitivity{Parameter: "rate", Method: likelihoodRatio, Order: 1}, Average: average(1000, 8, plain)}
	if _, err := try(e, problem(blackScholes, broken, scheme.Euler{})); err == nil || !strings.Contains(err.Error(), "the payoff is NaN") {
		t.Error(err)
	}
}
