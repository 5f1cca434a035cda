package montecarlo

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/path"
	"mcexp/numerics/payoff"
	"mcexp/numerics/scheme"
	"mcexp/stages/internal/jumps"
	"mcexp/stages/stage"
)

// Far from the Feller condition. The price is from Heston's formula.
var (
	wildHeston = model.Heston{Price: model.Price{Spot: 100}, Variance: 0.16, MeanReversion: 1, LongVariance: 0.16, VolOfVariance: 2, Correlation: -0.8}
	longCall   = payoff.European{Option: payoff.Option{Strike: 200, Term: payoff.Term{Maturity: 10}}}
)

const wildPrice = 4.95212

const lookbackPrice = 17.216802 // by Goldman, Sosin and Gatto's formula

func (r result) warns(t *testing.T, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(strings.Join(r.Warnings, "\n"), phrase) {
			t.Errorf("no warning has %q: %q", phrase, r.Warnings)
		}
	}
}

func (r result) quiet(t *testing.T) {
	t.Helper()
	if len(r.Warnings) > 0 {
		t.Errorf("needless warnings: %q", r.Warnings)
	}
}

// after returns the number that follows a phrase in the warnings.
func (r result) after(t *testing.T, phrase string) float64 {
	t.Helper()
	found := regexp.MustCompile(phrase + ` ([-+.e0-9]+)`).FindStringSubmatch(strings.Join(r.Warnings, "\n"))
	if found == nil {
		t.Fatalf("no warning has %q: %q", phrase, r.Warnings)
	}
	x, err := strconv.ParseFloat(found[1], 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// near allows four standard errors.
func (r result) near(t *testing.T, want float64) {
	t.Helper()
	if got, e := r.get("estimate"), r.get("std_error"); !(math.Abs(got-want) <= 4*e) {
		t.Errorf("got %.5g ± %.2g, want %.5g", got, e, want)
	}
}

func nearBarrier(spot float64) stage.Problem {
	m := blackScholes
	m.Spot = []float64{spot}
	return problem(m, payoff.Barrier{Option: atTheMoney, Trigger: payoff.Trigger{Barrier: 95, Knock: "down_and_out"}, Treatment: path.Survival}, nil)
}

// The right values are derivatives of the closed forms.
func TestAWideBumpIsToldAndItsRemedyWorks(t *testing.T) {
	oneDay := problem(blackScholes, payoff.European{Option: payoff.Option{Strike: 100, Term: payoff.Term{Maturity: 1.0 / 365}}}, nil)
	for name, c := range map[string]struct {
		problem stage.Problem
		method  string
		order   int
		want    float64
	}{
		"gamma across a barrier":  {nearBarrier(95.5), pathwise, 2, -0.029759},
		"by second differences":   {nearBarrier(95.5), "difference", 2, -0.029759},
		"delta beside a barrier":  {nearBarrier(95.002), "difference", 1, 1.19305},
		"gamma a day from expiry": {oneDay, pathwise, 2, 0.381025},
	} {
		t.Run(name, func(t *testing.T) {
			e := Greek{Sensitivity: Sensitivity{Parameter: "spot", Method: c.method, Order: c.order}, Average: average(100000, 4, plain)}
			wide := estimate(t, e, c.problem)
			bump := wide.after(t, "set bump =")
			e.Bump = &bump
			narrow := estimate(t, e, c.problem)
			narrow.near(t, c.want)
			if miss := math.Abs(wide.get("estimate") - c.want); narrow.get("std_error") > miss/4 {
				t.Errorf("the remedy trades an error of %.2g for a noise of %.2g", miss, narrow.get("std_error"))
			}
		})
	}
	e := Greek{Sensitivity: Sensitivity{Parameter: "spot", Method: "difference", Order: 1}, Average: average(100000, 4, plain)}
	estimate(t, e, nearBarrier(95)).warns(t, "no derivative")
}

func TestAGoodOrChosenBumpIsLeftAlone(t *testing.T) {
	e := Greek{Sensitivity: Sensitivity{Parameter: "spot", Method: pathwise, Order: 2}, Average: average(100000, 4, plain)}
	estimate(t, e, problem(blackScholes, call, nil)).quiet(t)
	estimate(t, e, nearBarrier(96.5)).quiet(t) // only twice the bump crosses the barrier
	bump := 1.0
	e.Bump = &bump
	estimate(t, e, nearBarrier(95.5)).quiet(t)
}

func TestDefaultStepsAreToldTheirBias(t *testing.T) {
	defaults, p := average(100000, 0, plain), problem(wildHeston, longCall, nil)
	r := estimate(t, MonteCarlo{defaults}, p)
	r.warns(t, "Feller", "quadratic_exponential")
	if stated, miss := r.after(t, "a bias of about"), r.get("estimate")-wildPrice; stated < miss/2 || stated > 2*miss {
		t.Errorf("the stated bias is %.2g, and the error %.2g", stated, miss)
	}
	estimate(t, MonteCarlo{average(100000, defaultSteps, plain)}, p).quiet(t)
	estimate(t, MonteCarlo{defaults}, problem(heston, call, nil)).quiet(t)
	p.Scheme = scheme.QuadraticExponential{}
	estimate(t, MonteCarlo{defaults}, p).near(t, wildPrice)

	defaults.Paths, p = 20000, problem(blackScholes, payoff.Lookback{Term: oneYear, Factor: 1, Treatment: path.OnGrid}, nil)
	r = estimate(t, MonteCarlo{defaults}, p)
	if stated, miss := r.after(t, "a bias of about"), r.get("estimate")-lookbackPrice; math.Abs(stated/miss-1) > 0.3 {
		t.Errorf("the stated bias is %.2g, and the error %.2g", stated, miss)
	}
	estimate(t, Romberg{Grids: 2, Power: 1, Average: defaults}, p).warns(t, "a bias of about")
	estimate(t, Romberg{Grids: 2, Power: 0.5, Average: defaults}, p).quiet(t)
	estimate(t, Greek{Sensitivity: Sensitivity{Parameter: "volatility", Method: pathwise, Order: 1}, Average: defaults}, p).warns(t, "a bias of about")
}

func TestDeclaredOrdersKeepAnError(t *testing.T) {
	j, err := newJob(problem(blackScholes, call, scheme.QuadraticExponential{}), 4)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := declaredOrders(j); err == nil {
		t.Error("a scheme that refuses the model has an order")
	}
}

// On 8 steps the corrections of a distant barrier have not begun to fall.
func TestBudgetIsToldWhenItsPilotMisleads(t *testing.T) {
	const price = 9.949270 // by Merton's formula
	knockOut := payoff.Barrier{Option: atTheMoney, Trigger: payoff.Trigger{Barrier: 85, Knock: "down_and_out"}, Treatment: path.OnGrid}
	e, p := Budget{Budget: 3e7, PilotSteps: 8, Sampling: plain}, problem(blackScholes, knockOut, nil)
	e.PilotSteps = int(estimate(t, e, p).after(t, "set pilot_steps ="))
	r := estimate(t, e, p)
	r.quiet(t)
	r.agrees(t, price, r.get("bias"))
}

// The gamma of a linear payoff is 0, and its estimate a rounding error.
func TestRoundingIsNoBias(t *testing.T) {
	s := expr.Var("S")
	linear := formula(expr.Add(s, expr.Call("at", s, expr.Const(0.3))))
	e := Greek{Sensitivity: Sensitivity{Parameter: "spot", Method: "difference", Order: 2}, Average: average(100000, 8, plain)}
	estimate(t, e, problem(blackScholes, linear, scheme.Euler{})).quiet(t)
	e.Paths, e.Steps = 10000, 0
	estimate(t, e, problem(heston, linear, nil)).quiet(t)
}

// An extreme on the grid has order ½ on any clock.
func TestBudgetKnowsThePayoffsOrderBetweenJumps(t *testing.T) {
	p := problem(blackScholes, payoff.Lookback{Term: oneYear, Factor: 1, Treatment: path.OnGrid}, jumps.JumpAdapted{})
	r := estimate(t, Budget{Budget: 1e7, PilotSteps: 8, Sampling: plain}, p)
	// The grid's minimum is too high by about 0.5826·σ·√h of itself.
	want := 0.5826 * 0.2 * math.Sqrt(r.get("step")) * (100 - lookbackPrice)
	if got := r.get("bias"); math.Abs(got/want-1) > 0.3 {
		t.Errorf("the stated bias is %.3g, want %.3g", got, want)
	}
	r.near(t, lookbackPrice-want)
}
