package solver

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"mcexp/numerics/analytic"
	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/payoff"
	"mcexp/stages/stage"
)

var stock, clock = expr.Var("S"), expr.Var("t")

func paying(rate, dividend, volatility float64) model.BlackScholes {
	return model.BlackScholes{Spot: []float64{100}, Rate: rate, Volatility: []float64{volatility}, Dividend: []float64{dividend}}
}

func exact(t *testing.T, m model.Model, p payoff.Payoff) float64 {
	t.Helper()
	value, err := analytic.Price(m, p)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func between(e FiniteDifference, from, to float64) FiniteDifference {
	e.Lower, e.Upper = &from, &to
	return e
}

func anyTime(amount *expr.Node) payoff.American {
	return payoff.American{Exercise: payoff.Exercise{Term: payoff.Term{Maturity: 1}, Amount: amount}}
}

// oneTouch is Reiner and Rubinstein's value of 1, paid when a price of 100 first
// reaches the level within a year.
func oneTouch(rate, carry, volatility, level float64) float64 {
	mu := carry/(volatility*volatility) - 0.5
	lambda, away := math.Sqrt(mu*mu+2*rate/(volatility*volatility)), math.Copysign(1, 100-level)
	z := math.Log(level/100)/volatility + lambda*volatility
	return math.Pow(level/100, mu+lambda)*distuv.UnitNormal.CDF(away*z) + math.Pow(level/100, mu-lambda)*distuv.UnitNormal.CDF(away*(z-2*lambda*volatility))
}

// truth is a problem with a known value.
type truth struct {
	estimator FiniteDifference
	model     model.Model
	payoff    payoff.Payoff
	want      float64
	// maxBias keeps a huge bias from passing for a true one.
	maxBias float64
	// warning is a part of the only warning, or empty if there must be none.
	warning string
}

func (c truth) check(t *testing.T) {
	t.Helper()
	table := run(t, c.estimator, c.model, c.payoff)
	got, bias := table.Numbers("estimate")[0], table.Numbers("bias")[0]
	if !(math.Abs(got-c.want) <= bias+1e-10*math.Abs(c.want) && bias <= c.maxBias) {
		t.Errorf("got %.9g with the bias %.2g, want %.9g", got, bias, c.want)
	}
	if warnings := strings.Join(table.Warnings, "\n"); len(table.Warnings) != min(len(c.warning), 1) || !strings.Contains(warnings, c.warning) {
		t.Errorf("got the warnings %q, want %q", warnings, c.warning)
	}
}

func TestBiasCoversTheError(t *testing.T) {
	usual, futures, vanilla := differences(100, 600), paying(0, 0, 0.25), exact(t, standard, call)
	below := func(level *expr.Node) *expr.Node { return expr.Less(stock, level) }
	during := expr.Mul(expr.Less(expr.Const(0.303), clock), expr.Less(clock, expr.Const(0.307)))
	announcement := model.LocalVolatility{Price: model.Price{Spot: 100, Rate: 0.05}, Volatility: expr.Select(during, expr.Const(2), expr.Const(0.2))}
	band := payoff.Formula{Term: call.Term, Discounted: true, Amount: expr.Less(expr.Abs(expr.Sub(stock, expr.Const(103))), expr.Const(0.004))}
	strikeAt := func(k float64) payoff.Digital { return payoff.Digital{Option: option(k, "call"), Cash: 1} }
	// S is the inverse of a Bessel process of dimension 3, so E S(1) = S(0)·(2Φ(1/σS(0)) − 1).
	bubble := model.SDE{Rate: expr.Zero, States: []model.State{{Name: "S", Initial: expr.One, Drift: expr.Zero, Diffusion: []*expr.Node{expr.Square(stock)}}}}
	forward, bubbleMean := payoff.Formula{Term: call.Term, Amount: stock}, 2*distuv.UnitNormal.CDF(1)-1
	wide := model.CEV{Price: model.Price{Spot: 100}, Volatility: 3 * math.Pow(100, 0.1), Elasticity: 0.9}
	soon := barrierCall(99.5, "down_and_out")
	soon.MonitoringTimes = []float64{0.002}
	// Without interest, a capped call is exercised at its cap.
	capped := exact(t, futures, barrierCall(120, "up_and_out")) + 20*oneTouch(0, 0, 0.25, 120)
	for name, c := range map[string]truth{
		"a narrow range":                 {between(usual, 85, 115), standard, call, vanilla, 5, "remove lower and upper"},
		"a range that is wide enough":    {between(usual, 0, 400), standard, call, vanilla, 0.01, ""},
		"a range that is far too wide":   {between(usual, 0, 1e10), standard, call, vanilla, 150, "remove lower, upper and mesh"},
		"a coarse grid is no fault":      {differences(4, 20), standard, call, vanilla, 5, ""},
		"a strict local martingale":      {differences(100, 1500), bubble, forward, bubbleMean, 2e-3, "strict local martingale"},
		"the same on a given range":      {between(usual, 0, 20), bubble, forward, bubbleMean, 0.5, "remove lower and upper"},
		"a one-touch":                    {usual, standard, anyTime(below(expr.Const(93))), oneTouch(0.05, 0.05, 0.2, 93), 5e-4, ""},
		"a one-touch beside the spot":    {usual, standard, anyTime(below(expr.Const(99.9))), oneTouch(0.05, 0.05, 0.2, 99.9), 1e-4, ""},
		"a one-touch whose level moves":  {usual, standard, anyTime(below(expr.Scale(93, expr.Exp(expr.Scale(0.002, clock))))), oneTouch(0.05, 0.048, 0.2, 93), 0.05, ""},
		"a capped call":                  {usual, futures, anyTime(expr.Min(expr.Positive(expr.Sub(stock, expr.Const(100))), expr.Const(20))), capped, 0.2, ""},
		"a right that lapses":            {usual, standard, anyTime(expr.Mul(expr.Less(clock, expr.Const(0.437)), expr.Positive(expr.Sub(stock, expr.Const(100))))), exact(t, standard, payoff.European{Option: payoff.Option{Strike: 100, Term: payoff.Term{Maturity: 0.437}}}), 0.01, ""},
		"volatility between two steps":   {usual, announcement, call, exact(t, paying(0.05, 0, math.Sqrt(0.04+0.004*3.96)), call), 5, ""},
		"a payment between two nodes":    {usual, standard, band, exact(t, standard, strikeAt(102.996)) - exact(t, standard, strikeAt(103.004)), 2e-6, ""},
		"a period of one step":           {usual, standard, soon, afterOneDate(t, 99.5, 0.002), 2, ""},
		"a volatility of 10,000%":        {usual, paying(0.01, 0.05, 100), call, 100 * math.Exp(-0.05), 0.05, ""},
		"a range of many thousand spots": {usual, wide, call, exact(t, wide, call), 0.05, ""},
		"a right is no duty":             {usual, standard, payoff.Bermudan{Exercise: anyTime(expr.Sub(stock, expr.Const(100))).Exercise, ExerciseDates: 2}, vanilla, 0.01, ""},
		"an American call on a future":   {usual, futures, payoff.American{Exercise: exercise(100, "call")}, exact(t, futures, call), 0.01, ""},
		"an American put on a future":    {usual, futures, payoff.American{Exercise: exercise(100, "put")}, exact(t, futures, call), 0.01, ""},
	} {
		t.Run(name, c.check)
	}
}

// With the rate equal to the dividend yield, the American call and put at the
// money are worth the same, by McDonald and Schroder's symmetry.
func TestAmericanSymmetry(t *testing.T) {
	for _, rate := range []float64{0.01, 0.08} {
		m := paying(rate, rate, 0.3)
		put := estimate(t, differences(200, 1200), m, payoff.American{Exercise: exercise(100, "put")})
		truth{differences(100, 600), m, payoff.American{Exercise: exercise(100, "call")}, put, 0.01, ""}.check(t)
	}
}

func TestBlownUpSolutionIsRefused(t *testing.T) {
	infinite := payoff.Formula{Term: call.Term, Amount: expr.Exp(expr.Scale(0.5, stock))}
	for name, c := range map[string]truth{
		"a cell of a million spots": {estimator: between(differences(50, 100), -1e10, 1e10), payoff: call},
		"no finite mean":            {estimator: differences(50, 100), payoff: infinite},
	} {
		if table, err := c.estimator.Run(t.Context(), stage.Direct{}, stage.Problem{Model: standard, Payoff: c.payoff}); err == nil {
			t.Errorf("%s: got %v", name, table.Numbers("estimate"))
		}
	}
}

func TestProfileBiasCoversTheEnds(t *testing.T) {
	e := between(differences(50, 200), 60, 160)
	e.Output = "profile"
	table := run(t, e, standard, call)
	for i, x := range table.Numbers("state") {
		got, bias := table.Numbers("estimate")[i], table.Numbers("bias")[i]
		if want := exact(t, blackScholes(x, 0.05, 0.2), call); math.Abs(got-want) > 1.1*bias {
			t.Errorf("at %g: got %g with the bias %.2g, want %g", x, got, bias, want)
		}
	}
}

// Whatever the problem and the grid, the error is within the bias. For the
// implicit scheme the two are about equal.
func TestBiasOfRandomProblems(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	spread := func(low, high float64) float64 { return low * math.Pow(high/low, r.Float64()) }
	for range 120 {
		volatility, maturity := spread(0.02, 2), spread(0.01, 10)
		m, deviation := paying(0.15*r.Float64()-0.03, 0.05*r.Float64(), volatility), min(volatility*math.Sqrt(maturity), 1)
		near := func() float64 { return 100 * math.Exp(deviation*r.NormFloat64()) }
		o := payoff.Option{Strike: near(), Term: payoff.Term{Maturity: maturity}, Side: payoff.Side{Right: []string{"call", "put"}[r.IntN(2)]}}
		knock := payoff.Trigger{Barrier: near(), Knock: []string{"up_and_out", "up_and_in", "down_and_out", "down_and_in"}[r.IntN(4)]}
		p := []payoff.Payoff{payoff.European{Option: o}, payoff.Digital{Option: o, Cash: 100}, payoff.Barrier{Option: o, Trigger: knock}}[r.IntN(3)]
		e := differences(20+r.IntN(40), 100+r.IntN(200))
		if r.IntN(4) == 0 {
			e.Theta = 1
		}
		if r.IntN(4) == 0 {
			e = between(e, 100*math.Exp(-deviation*spread(0.3, 4)), 100*math.Exp(deviation*spread(0.3, 4)))
		}
		table, want := run(t, e, m, p), exact(t, m, p)
		if got, bias := table.Numbers("estimate")[0], table.Numbers("bias")[0]; math.Abs(got-want) > 1.2*bias+1e-8 {
			t.Errorf("got %g with the bias %.2g, want %g: %+v on %+v by %+v", got, bias, want, p, m, e)
		}
	}
}
