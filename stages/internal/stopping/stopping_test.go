package stopping

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"mcexp/internal/spec"
	"mcexp/numerics/exercise"
	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/payoff"
	"mcexp/results"
	"mcexp/stages/internal/solver"
	"mcexp/stages/stage"
)

// memo is an Env that runs each stage once. A key holds addresses, so the stage
// is kept too, to stop them being reused.
type memo map[string]entry

type entry struct {
	stage stage.Stage
	table *results.Table
}

func (m memo) Need(ctx context.Context, stages ...stage.Stage) ([]*results.Table, error) {
	var tables []*results.Table
	for _, s := range stages {
		key := fmt.Sprintf("%T%+v", s, s)
		if m[key].table == nil {
			table, err := s.Run(ctx, m)
			if err != nil {
				return nil, err
			}
			m[key] = entry{s, table}
		}
		tables = append(tables, m[key].table)
	}
	return tables, nil
}

// row is the one row of a result.
type row struct{ *results.Table }

func (r row) get(name string) float64 { return r.Numbers(name)[0] }

func (m memo) run(t *testing.T, e stage.Estimator, p stage.Problem) row {
	t.Helper()
	if err := e.Check(p); err != nil {
		t.Fatal(err)
	}
	table, err := e.Run(t.Context(), m, p)
	if err != nil {
		t.Fatal(err)
	}
	return row{table}
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.6g, want %.6g ± %.2g", what, got, want, tolerance)
	}
}

// brackets checks that the bounds hold the value, and are no further apart than width.
func brackets(t *testing.T, r row, value, width float64) {
	t.Helper()
	lower, upper := r.get("lower"), r.get("upper")
	if lower-4*r.get("lower_std_error") > value || upper+4*r.get("upper_std_error") < value || !(upper-lower <= width) {
		t.Errorf("[%.5g ± %.2g, %.5g] should hold %.5g within a width of %g", lower, r.get("lower_std_error"), upper, value, width)
	}
}

func regression(paths int64, dualPaths int) Regression {
	return Regression{Paths: paths, Basis: exercise.Basis{Family: "polynomial", PayoffTerm: true}, DualPaths: dualPaths, InnerPaths: 500}
}

func quantization(points int) Quantization {
	return Quantization{Points: points, Sizes: "optimal", GridSamples: 500, TransitionSamples: 128}
}

func put(strike float64) payoff.Exercise {
	return payoff.Exercise{Strike: &strike, Term: payoff.Term{Maturity: 1}, Side: payoff.Side{Right: "put"}}
}

func on(m model.Model, p payoff.Payoff) stage.Problem {
	return stage.Problem{Model: m, Payoff: p, Seed: 1}
}

func bermudan(e payoff.Exercise, dates int) payoff.Bermudan {
	return payoff.Bermudan{Exercise: e, ExerciseDates: dates}
}

func swing(dates int, least, most float64) exercise.Swing {
	return exercise.Swing{Strike: 20, Term: payoff.Term{Maturity: 1}, ExerciseDates: dates, MaxDaily: 6, MinTotal: &least, MaxTotal: &most}
}

func solved(t *testing.T, p stage.Problem) row {
	t.Helper()
	return memo{}.run(t, solver.FiniteDifference{ThetaScheme: solver.ThetaScheme{Theta: 0.5, SpaceSteps: 1000, Rannacher: 2}, Output: "value"}, p)
}

var (
	stock    = model.BlackScholes{Spot: []float64{36}, Rate: 0.06, Volatility: []float64{0.2}}
	pair     = model.BlackScholes{Spot: []float64{40, 36}, Volatility: []float64{0.2}, Dividend: []float64{0.05, 0}}
	exchange = payoff.Exercise{Term: payoff.Term{Maturity: 1}, Amount: expr.Sub(expr.Var("S1"), expr.Var("S2"))}
	gas      = exercise.Forward{Curve: expr.Const(20), MeanReversion: 4, Volatility: 0.7}
)

// The put's value is in Table 1 of Longstaff and Schwartz (2001), and the
// exchange option's is from a binomial tree.
func TestRegressionBracketsPublishedValues(t *testing.T) {
	for _, family := range []string{"polynomial", "laguerre", "piecewise_linear"} {
		e := regression(30000, 40)
		e.Family = family
		brackets(t, memo{}.run(t, LongstaffSchwartz{e}, on(stock, bermudan(put(40), 50))), 4.478, 0.08)
	}
	brackets(t, memo{}.run(t, ValueIteration{regression(30000, 40)}, on(stock, bermudan(put(40), 50))), 4.478, 0.1)
	brackets(t, memo{}.run(t, LongstaffSchwartz{regression(30000, 60)}, on(pair, bermudan(exchange, 25))), 5.638, 0.12)
}

func TestAHugeBasisDoesNoHarm(t *testing.T) {
	e, p := regression(20000, 0), on(stock, bermudan(put(40), 5))
	want := memo{}.run(t, LongstaffSchwartz{e}, p).get("estimate")
	for _, family := range []string{"polynomial", "laguerre", "piecewise_linear"} {
		e.Family, e.Degree = family, new(64)
		near(t, family, memo{}.run(t, LongstaffSchwartz{e}, p).get("estimate"), want, 0.02)
	}
}

func TestAPoorRuleWidensTheInterval(t *testing.T) {
	e, p := regression(100000, 1000), on(stock, bermudan(put(40), 5))
	good, want := memo{}.run(t, LongstaffSchwartz{e}, p), solved(t, p).get("estimate")
	e.Basis = exercise.Basis{Degree: new(0)}
	poor := memo{}.run(t, LongstaffSchwartz{e}, p)
	brackets(t, good, want, 0.02)
	brackets(t, poor, want, 0.5)
	// The two share their pricing paths, so the loss is measured well.
	if loss := good.get("lower") - poor.get("lower"); loss < 0.01 || poor.get("gap") < loss {
		t.Errorf("a constant basis loses %g, and has the gap %g", loss, poor.get("gap"))
	}
}

func TestRegressionWithARandomRate(t *testing.T) {
	rates := model.OrnsteinUhlenbeck{Initial: 0.3, LongMean: 0.4, Reverting: model.Reverting{MeanReversion: 1, Volatility: 0.3}}
	p, e := on(rates, bermudan(put(0.4), 8)), regression(100000, 200)
	e.Steps, e.Antithetic = 32, true
	brackets(t, memo{}.run(t, LongstaffSchwartz{e}, p), solved(t, p).get("estimate"), 0.002)
}

func TestDegenerateOptions(t *testing.T) {
	still := model.BlackScholes{Spot: []float64{36}, Rate: 0.06, Volatility: []float64{0}}
	for _, e := range []stage.Estimator{LongstaffSchwartz{regression(500, 2)}, ValueIteration{regression(500, 0)}, RandomTree{Branches: 3, Trees: 2}, quantization(20)} {
		near(t, "no volatility", memo{}.run(t, e, on(still, bermudan(put(40), 4))).get("estimate"), 40*math.Exp(-0.015)-36, 1e-9)
		near(t, "never in the money", memo{}.run(t, e, on(stock, bermudan(put(1), 4))).get("estimate"), 0, 0)
	}
	now := on(stock, payoff.American{Exercise: put(80)})
	for _, e := range []stage.Estimator{LongstaffSchwartz{regression(20000, 0)}, RandomTree{Branches: 200, Trees: 4, Timing: Timing{2}}, quantization(20)} {
		near(t, "exercise at once", memo{}.run(t, e, now).get("estimate"), 44, 1e-9)
	}
}

func TestFewPathsInTheMoney(t *testing.T) {
	e, p := regression(200000, 0), on(stock, bermudan(put(24), 10))
	e.RegressionPaths = 1000
	r, want := memo{}.run(t, LongstaffSchwartz{e}, p), solved(t, p).get("estimate")
	near(t, "estimate", r.get("estimate"), want, 0.15*want)
	if len(r.Warnings) != 1 {
		t.Errorf("warnings: %q", r.Warnings)
	}
}

func TestRandomTreesCloseOnTheValue(t *testing.T) {
	p := on(stock, bermudan(put(40), 3))
	want := solved(t, p).get("estimate")
	few := memo{}.run(t, RandomTree{Branches: 3, Trees: 8000}, p)
	if few.get("lower")+4*few.get("lower_std_error") > want || few.get("upper")-4*few.get("upper_std_error") < want {
		t.Errorf("three branches should be clearly low and high: %g and %g about %g", few.get("lower"), few.get("upper"), want)
	}
	brackets(t, memo{}.run(t, RandomTree{Branches: 60, Trees: 60}, p), want, 0.1)
	p = on(stock, bermudan(put(40), 2))
	brackets(t, memo{}.run(t, RandomTree{Branches: 1500, Trees: 8}, p), solved(t, p).get("estimate"), 0.01)
}

func TestQuantizationOnTheLine(t *testing.T) {
	rate := 0.05
	reverting := model.OrnsteinUhlenbeck{Initial: 38, LongMean: 42, Reverting: model.Reverting{MeanReversion: 2, Volatility: 9, Rate: &rate}}
	for _, m := range []model.Model{stock, reverting} {
		p, env := on(m, bermudan(put(40), 20)), memo{}
		want := solved(t, p).get("estimate")
		for order, tolerance := range []float64{0.02, 0.001} {
			for _, nodes := range []*int{nil, new(0)} {
				e := quantization(200)
				e.Order, e.EuropeanPoints = &order, nodes
				near(t, fmt.Sprintf("%T, order %d", m, order), env.run(t, e, p).get("estimate"), want, tolerance)
			}
		}
	}
	e, p := quantization(100), on(stock, payoff.American{Exercise: put(40)})
	e.Extrapolate = true
	r := memo{}.run(t, e, p)
	near(t, "American put", r.get("estimate"), 4.486, 0.001) // QuantLib's binomial tree
	near(t, "delta", r.get("delta"), solved(t, p).get("delta"), 0.005)
}

func TestASecondContractBuildsNothing(t *testing.T) {
	env, e := memo{}, quantization(150)
	r := env.run(t, e, on(pair, bermudan(exchange, 25)))
	near(t, "exchange", r.get("estimate"), 5.638, 0.01)
	built, other, longer := len(env), pair, exchange
	other.Correlation, longer.Maturity = [][]float64{{0.75}}, 2
	ratio := model.BlackScholes{Spot: []float64{40}, Volatility: []float64{math.Sqrt(0.02)}, Dividend: []float64{0.05}}
	want := solved(t, on(ratio, bermudan(payoff.Exercise{Strike: new(36.0), Term: longer.Term}, 25)))
	r = env.run(t, e, on(other, bermudan(longer, 25)))
	near(t, "correlated exchange", r.get("estimate"), want.get("estimate"), 0.01)
	near(t, "its hedge", r.get("delta1"), want.get("delta"), 0.02)
	if len(env) != built {
		t.Errorf("another correlation and maturity ran %d more stages", len(env)-built)
	}
}

func TestSwingWithoutLimitsIsAStripOfCalls(t *testing.T) {
	// The sum of Black's formula over the dates.
	near(t, "strip", memo{}.run(t, quantization(50), on(gas, swing(365, 0, 2190))).get("estimate"), 3977.333, 4)
}

func TestSwingMethodsAgree(t *testing.T) {
	env, e := memo{}, regression(30000, 0)
	e.Antithetic = true
	for _, limits := range [][2]float64{{0, 30}, {70, 70}, {62, 117}, {150, 180}} {
		contract := swing(30, limits[0]+60, limits[1]+60)
		contract.MinDaily, contract.MaxDaily = 2, 8
		want := env.run(t, quantization(100), on(gas, contract)).get("estimate")
		for _, method := range []stage.Estimator{LongstaffSchwartz{e}, ValueIteration{e}} {
			r := env.run(t, method, on(gas, contract))
			near(t, fmt.Sprintf("%T within %v", method, limits), r.get("estimate"), want, 0.01*want+4*r.get("std_error"))
		}
	}
}

func TestRefusals(t *testing.T) {
	option, supply := on(stock, bermudan(put(40), 50)), on(gas, swing(10, 0, 30))
	with := func(change func(*Regression)) stage.Estimator {
		e := regression(1000, 0)
		change(&e)
		return LongstaffSchwartz{e}
	}
	for want, c := range map[string]struct {
		e stage.Estimator
		p stage.Problem
	}{
		"needs a model":       {quantization(50), stage.Problem{}},
		"no early exercise":   {with(func(*Regression) {}), on(stock, payoff.Bond{Term: payoff.Term{Maturity: 1}})},
		"50^50 leaves":        {RandomTree{Branches: 50, Trees: 10}, option},
		"not a swing":         {RandomTree{Branches: 2, Trees: 2}, supply},
		"not for a swing":     {with(func(e *Regression) { e.DualPaths = 10 }), supply},
		"would take 72 GB":    {with(func(e *Regression) { e.RegressionPaths = 1e9 }), option},
		"upper bound would":   {with(func(e *Regression) { e.DualPaths = 1e8 }), option},
		"makes 862 functions": {with(func(e *Regression) { e.Degree = new(40) }), on(pair, bermudan(exchange, 5))},
		`unknown name "V"`:    {with(func(e *Regression) { e.Functions = []*expr.Node{expr.Var("V")} }), option},
		"constant rate":       {quantization(50), on(model.OrnsteinUhlenbeck{Reverting: model.Reverting{Volatility: 1}}, option.Payoff)},
		"the tree would take": {quantization(20000), option},
	} {
		var refusal *spec.Error
		if err := c.e.Check(c.p); !errors.As(err, &refusal) || !strings.Contains(refusal.Problem, want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestAnUndefinedRewardStopsTheStage(t *testing.T) {
	p := on(stock, bermudan(payoff.Exercise{Term: payoff.Term{Maturity: 1}, Amount: expr.Log(expr.Sub(expr.Var("S"), expr.Const(35)))}, 3))
	for _, e := range []stage.Estimator{LongstaffSchwartz{regression(500, 0)}, RandomTree{Branches: 5, Trees: 2}, quantization(20)} {
		if _, err := e.Run(t.Context(), memo{}, p); err == nil || !strings.Contains(err.Error(), "not a finite number") {
			t.Errorf("%T: %v", e, err)
		}
	}
}
