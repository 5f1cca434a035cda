package montecarlo

import (
	"fmt"
	"math"
	"testing"

	"mcexp/numerics/analytic"
	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/path"
	"mcexp/numerics/payoff"
	"mcexp/numerics/scheme"
)

var put = payoff.Option{Strike: 100, Term: oneYear, Side: payoff.Side{Right: "put"}}

func barrier(o payoff.Option, knock string, treatment path.Treatment) payoff.Barrier {
	b := payoff.Barrier{Option: o, Trigger: payoff.Trigger{Barrier: 88, Knock: knock}, Treatment: treatment}
	if b.Up() {
		b.Barrier = 118
	}
	return b
}

func closedForm(t *testing.T, m model.Model, p payoff.Payoff) float64 {
	t.Helper()
	price, err := analytic.Price(m, p)
	if err != nil {
		t.Fatal(err)
	}
	return price
}

// With the exact scheme these treatments have no bias on any grid.
func TestExactSchemeGivesClosedForms(t *testing.T) {
	strike, geometric := 105.0, payoff.Mean{Average: "geometric"}
	payoffs := []payoff.Payoff{
		call, payoff.European{Option: put, Treatment: path.Conditional},
		payoff.Digital{Option: put, Cash: 3}, payoff.Digital{Option: atTheMoney, Cash: 1, Treatment: path.OnGrid},
		payoff.Asian{Option: atTheMoney, Mean: geometric, Treatment: path.Bridge},
		payoff.Asian{Option: put, Mean: geometric, Window: []float64{0.3, 0.9}, Treatment: path.Bridge},
		payoff.Asian{Option: atTheMoney, Monitoring: payoff.Monitoring{MonitoringTimes: []float64{0, 0.1, 0.37, 0.9}}},
		payoff.ForwardStart{Start: 0.3, Factor: 1.05, Term: oneYear},
	}
	for _, side := range []payoff.Option{atTheMoney, put} {
		payoffs = append(payoffs,
			payoff.Lookback{Term: oneYear, Side: side.Side, Factor: 1, Treatment: path.Bridge},
			payoff.Lookback{Term: oneYear, Side: side.Side, Factor: 1.1, Treatment: path.Bridge},
			payoff.Lookback{Strike: &strike, Term: oneYear, Side: side.Side, Factor: 1, Treatment: path.Bridge})
		for _, knock := range []string{"up_and_out", "up_and_in", "down_and_out", "down_and_in"} {
			payoffs = append(payoffs, barrier(side, knock, path.Survival), barrier(side, knock, path.Bridge))
		}
	}
	hold := func(m model.Model, payoffs ...payoff.Payoff) {
		for i, p := range payoffs {
			t.Run(fmt.Sprintf("%T %d", p, i), func(t *testing.T) {
				estimate(t, MonteCarlo{average(1<<19, 2, plain)}, problem(m, p, scheme.Exact{})).agrees(t, closedForm(t, m, p), 1e-4)
			})
		}
	}
	hold(blackScholes, payoffs...)
	hold(twoAssets, payoff.Basket{Option: atTheMoney}, payoff.Basket{Option: put, Mean: geometric},
		payoff.Spread{Option: payoff.Option{Strike: 5, Term: oneYear}}, payoff.BestOf{Option: atTheMoney}, payoff.BestOf{Option: put, Worst: true})
}

// Each treatment must telescope, reach the right limit, and give the variance
// order of Schrei's Table 5.1.
func TestCouplings(t *testing.T) {
	lookback := func(treatment path.Treatment, logarithm bool) payoff.Lookback {
		return payoff.Lookback{Term: oneYear, Factor: 1, Treatment: treatment, Extremes: payoff.Extremes{Logarithm: logarithm}}
	}
	for i, c := range []struct {
		payoff     payoff.Payoff
		scheme     scheme.Scheme
		refinement int
		order      float64
	}{
		{call, scheme.Euler{}, 2, 1},
		{payoff.European{Option: atTheMoney, Treatment: path.Conditional}, scheme.Milstein{}, 2, 2},
		{asian, scheme.Milstein{}, 3, 2},
		{payoff.Asian{Option: atTheMoney, Treatment: path.Bridge}, scheme.Milstein{}, 2, 2},
		{payoff.Asian{Option: atTheMoney, Treatment: path.Taylor}, scheme.Exact{}, 2, 3},
		{lookback(path.Bridge, false), scheme.Milstein{}, 3, 2},
		{lookback(path.Bridge, true), scheme.Milstein{}, 2, 2},
		{lookback(path.Shift, false), scheme.Euler{}, 2, 1},
		{barrier(atTheMoney, "down_and_out", path.Survival), scheme.Milstein{}, 2, 1.5},
		{barrier(atTheMoney, "down_and_out", path.Shift), scheme.Euler{}, 2, 0.5},
		{payoff.Digital{Option: atTheMoney, Cash: 1}, scheme.Milstein{}, 2, 1.5},
		{payoff.Digital{Option: atTheMoney, Cash: 1, Treatment: path.OnGrid}, scheme.Euler{}, 2, 0.5},
	} {
		t.Run(fmt.Sprintf("%T %d", c.payoff, i), func(t *testing.T) {
			t.Parallel()
			e := Levels{Levels: 3, Paths: 1 << 16, Ladder: Ladder{Steps: 16 / c.refinement, Refinement: c.refinement}}
			r := estimate(t, e, problem(blackScholes, c.payoff, c.scheme))
			v, sum, variance := r.Numbers("variance"), 0.0, 0.0
			if got := slope(v[1], v[3], float64(c.refinement*c.refinement)); math.Abs(got-c.order) > 0.25 {
				t.Errorf("variance order %.2f, want %g", got, c.order)
			}
			for l, mean := range r.Numbers("mean") {
				sum, variance = sum+mean, variance+v[l]/float64(e.Paths)
				if r.Numbers("consistency")[l] > 1 {
					t.Errorf("level %d does not telescope", l)
				}
			}
			if want := closedForm(t, blackScholes, c.payoff); math.Abs(sum-want) > 4*math.Sqrt(variance)+0.003*want {
				t.Errorf("the levels sum to %g, want %g", sum, want)
			}
		})
	}
}

// A coarse leg that interpolates the fine Brownian path must keep the law of a
// plain path, here for a basket, where the two are not the same formula.
func TestCoarseLegKeepsItsLaw(t *testing.T) {
	for _, p := range []payoff.Payoff{
		barrier(atTheMoney, "down_and_out", path.Survival),
		payoff.Lookback{Term: oneYear, Factor: 1, Treatment: path.Bridge},
		payoff.Digital{Option: atTheMoney, Cash: 1},
		payoff.Asian{Option: atTheMoney, Treatment: path.Bridge},
	} {
		e := Levels{Levels: 2, Paths: 1 << 19, Ladder: Ladder{Steps: 1, Refinement: 3}}
		for l, c := range estimate(t, e, problem(twoAssets, p, scheme.Milstein{})).Numbers("consistency")[1:] {
			if !(c < 1) {
				t.Errorf("%T on level %d: consistency %g", p, l+1, c)
			}
		}
	}
}

func TestFormulaMatchesBuiltIns(t *testing.T) {
	s := expr.Var("S")
	e := MonteCarlo{average(2000, 10, plain)}
	for _, c := range []struct {
		builtIn payoff.Payoff
		amount  *expr.Node
	}{
		{asian, expr.Positive(expr.Sub(expr.Call("average", s), expr.Const(100)))},
		{asian, expr.Positive(expr.Sub(expr.Call("integral", s), expr.Const(100)))},
		{payoff.Lookback{Term: oneYear, Factor: 1, Treatment: path.Bridge}, expr.Sub(s, expr.Call("minimum", s))},
		{payoff.ForwardStart{Start: 0.25, Factor: 1, Term: oneYear}, expr.Positive(expr.Sub(s, expr.Call("at", s, expr.Const(0.25))))},
	} {
		own := formula(c.amount)
		own.Discounted = true
		got, want := estimate(t, e, problem(heston, own, nil)).get("estimate"), estimate(t, e, problem(heston, c.builtIn, nil)).get("estimate")
		if math.Abs(got-want) > 1e-12*want {
			t.Errorf("%s gives %v, and %T gives %v", c.amount, got, c.builtIn, want)
		}
	}
}

// For a Brownian motion, the time above 0 has the arcsine law, and an excursion
// of one step is a barrier on the grid.
func TestParisian(t *testing.T) {
	m := equations(state("X", 0, expr.Zero, expr.One), state("One", 1, expr.Zero))
	m.Assets = []*expr.Node{expr.Scale(1e-6, expr.Var("X"))}
	p := payoff.Parisian{Option: payoff.Option{Strike: -1, Term: oneYear}, Trigger: payoff.Trigger{Knock: "up_and_out"}, Duration: 0.25, Clock: "cumulative"}
	e := MonteCarlo{average(1<<15, 256, plain)}
	cumulative := estimate(t, e, problem(m, p, nil))
	cumulative.agrees(t, 2/math.Pi*math.Asin(0.5), 0.003)
	p.Clock = "consecutive"
	if estimate(t, e, problem(m, p, nil)).get("estimate") < cumulative.get("estimate")+0.05 {
		t.Error("a clock that restarts must knock less often")
	}

	onGrid := barrier(atTheMoney, "down_and_in", path.OnGrid)
	p = payoff.Parisian{Option: atTheMoney, Trigger: onGrid.Trigger, Duration: 1.0 / 256, Clock: "consecutive"}
	if a, b := estimate(t, e, problem(blackScholes, p, nil)), estimate(t, e, problem(blackScholes, onGrid, nil)); a.get("estimate") != b.get("estimate") {
		t.Errorf("Parisian %v, barrier %v", a.get("estimate"), b.get("estimate"))
	}
}

func TestInterestRateModels(t *testing.T) {
	reverting, bond := model.Reverting{MeanReversion: 0.8, Volatility: 0.15}, payoff.Bond{Term: payoff.Term{Maturity: 2}}
	root, gaussian := model.SquareRoot{Initial: 0.04, LongMean: 0.05, Reverting: reverting}, model.OrnsteinUhlenbeck{Initial: 0.04, LongMean: 0.05, Reverting: reverting}
	e := MonteCarlo{average(1<<16, 32, plain)}
	for _, s := range []scheme.Scheme{scheme.SecondOrder{}, scheme.QuadraticExponential{}} {
		estimate(t, e, problem(root, bond, s)).agrees(t, 0.914328601, 1e-5)
	}
	estimate(t, e, problem(gaussian, bond, scheme.Exact{})).agrees(t, closedForm(t, gaussian, bond), 1e-5)

	libor := model.LIBOR{
		Forwards: []float64{0.1, 0.11, 0.12, 0.13, 0.14, 0.15, 0.16}, Tenor: 0.5,
		Volatility: []*expr.Node{expr.Const(0.3), expr.Scale(0.1, expr.Var("tau"))},
	}
	caplet := payoff.Caplet{Option: payoff.Option{Strike: 0.15, Term: payoff.Term{Maturity: 3}}}
	for _, s := range []scheme.Scheme{scheme.Euler{Options: scheme.Options{Transform: "log"}}, scheme.SimplifiedSecondOrder{}} {
		estimate(t, MonteCarlo{average(1<<16, 24, sobol)}, problem(libor, caplet, s)).agrees(t, closedForm(t, libor, caplet), 3e-5)
	}
}
