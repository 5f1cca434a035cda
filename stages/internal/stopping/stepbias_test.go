package stopping

import (
	"regexp"
	"strconv"
	"strings"
	"testing"

	"mcexp/numerics/model"
	"mcexp/numerics/payoff"
	"mcexp/numerics/scheme"
)

// statedBias returns the estimate less the limit, as a warning gives it, or 0.
func statedBias(r row) float64 {
	found := regexp.MustCompile(`too (low|high) by about ([^,]+),`).FindStringSubmatch(strings.Join(r.Warnings, "\n"))
	if found == nil {
		return 0
	}
	bias, _ := strconv.ParseFloat(found[2], 64)
	if found[1] == "low" {
		return -bias
	}
	return bias
}

func TestAnAmericanIsToldWhatItsDatesCost(t *testing.T) {
	long := put(120)
	long.Maturity = 10
	m := model.BlackScholes{Spot: []float64{100}, Rate: 0.1, Dividend: []float64{0.03}, Volatility: []float64{0.25}}
	p, e := on(m, payoff.American{Exercise: long}), LongstaffSchwartz{regression(40000, 0)}
	cost := solved(t, on(m, bermudan(long, 50))).get("estimate") - solved(t, p).get("estimate")
	near(t, "the stated cost of 50 dates", statedBias(memo{}.run(t, e, p)), cost, -cost/3)

	e.Steps = 50
	if r := (memo{}).run(t, e, p); len(r.Warnings) > 0 {
		t.Errorf("chosen steps got %q", r.Warnings)
	}
	e.Steps = 0
	if r := (memo{}).run(t, e, on(stock, payoff.American{Exercise: put(40)})); len(r.Warnings) > 0 {
		t.Errorf("dates that cost less than the standard error got %q", r.Warnings)
	}
	if r := (memo{}).run(t, RandomTree{4, 10, Timing{3}}, p); len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], "3 dates") {
		t.Errorf("a tree of three dates got %q", r.Warnings)
	}
}

// Without dividends or interest no call is exercised early, so the right value
// is the European's.
func TestABermudanIsToldWhatItsSchemeCosts(t *testing.T) {
	call := put(100)
	call.Right, call.Maturity = "call", 10
	m := model.Heston{Price: model.Price{Spot: 100}, Variance: 0.04, MeanReversion: 0.5, LongVariance: 0.04, VolOfVariance: 1, Correlation: -0.9}
	const right = 13.0847
	e := LongstaffSchwartz{regression(20000, 0)}
	for _, dates := range []int{2, 50} {
		r := memo{}.run(t, e, on(m, bermudan(call, dates)))
		if miss, stated := r.get("estimate")-right, statedBias(r); stated < miss/2 || stated > 2*miss {
			t.Errorf("%d dates: the error is %.3g, and the warnings are %q", dates, miss, r.Warnings)
		}
	}
	p := on(m, bermudan(call, 1))
	if r := (memo{}).run(t, RandomTree{Branches: 200, Trees: 100}, p); statedBias(r) <= 0 {
		t.Errorf("a tree got %q", r.Warnings)
	}
	p.Scheme = scheme.Euler{}
	if r := (memo{}).run(t, e, p); len(r.Warnings) > 0 {
		t.Errorf("a chosen scheme got %q", r.Warnings)
	}
}

func TestRegressionLimitsItsWork(t *testing.T) {
	p, many, wide := on(stock, payoff.American{Exercise: put(40)}), regression(1e12, 0), regression(1000, 0)
	wide.Steps, wide.RegressionPaths = 100000, 1e7
	for want, e := range map[string]Regression{"pricing the rule would take": many, "fitting the rule would take": wide} {
		if err := e.Check(p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
