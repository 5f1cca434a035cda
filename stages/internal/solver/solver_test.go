package solver

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/levy"
	"mcexp/numerics/model"
	"mcexp/numerics/payoff"
	"mcexp/results"
	"mcexp/stages/stage"
)

func blackScholes(spot, rate, volatility float64) model.Model {
	return model.BlackScholes{Spot: []float64{spot}, Rate: rate, Volatility: []float64{volatility}}
}

func option(strike float64, right string) payoff.Option {
	return payoff.Option{Strike: strike, Term: payoff.Term{Maturity: 1}, Side: payoff.Side{Right: right}}
}

func barrierCall(level float64, knock string) payoff.Barrier {
	return payoff.Barrier{Option: option(100, "call"), Trigger: payoff.Trigger{Barrier: level, Knock: knock}}
}

func exercise(strike float64, right string) payoff.Exercise {
	return payoff.Exercise{Strike: &strike, Term: payoff.Term{Maturity: 1}, Side: payoff.Side{Right: right}}
}

func differences(steps, space int) FiniteDifference {
	return FiniteDifference{ThetaScheme: ThetaScheme{Theta: 0.5, Steps: steps, SpaceSteps: space, Rannacher: 2}}
}

var (
	standard = blackScholes(100, 0.05, 0.2)
	call     = payoff.European{Option: option(100, "call")}
	digital  = payoff.Digital{Option: option(100, "call"), Cash: 1}
)

// Values from QuantLib 1.29.
const callValue, digitalValue = 10.450583572, 0.532324815

func run(t *testing.T, e stage.Estimator, m model.Model, p payoff.Payoff) *results.Table {
	t.Helper()
	problem := stage.Problem{Model: m, Payoff: p}
	if err := e.Check(problem); err != nil {
		t.Fatal(err)
	}
	table, err := e.Run(t.Context(), stage.Direct{}, problem)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func estimate(t *testing.T, e stage.Estimator, m model.Model, p payoff.Payoff) float64 {
	t.Helper()
	return run(t, e, m, p).Numbers("estimate")[0]
}

func TestFourier(t *testing.T) {
	heston := model.Heston{Price: model.Price{Spot: 1, Rate: 0.05}, Variance: 0.04, MeanReversion: 5, LongVariance: 0.04, VolOfVariance: 0.25, Correlation: -0.5}
	bates := levy.Bates{
		Heston:    model.Heston{Price: model.Price{Spot: 100, Rate: 0.05}, Variance: 0.04, MeanReversion: 1.2, LongVariance: 0.04, VolOfVariance: 0.3, Correlation: -0.5},
		Intensity: 0.5, JumpMean: -0.1, JumpDeviation: 0.2,
	}
	doubled := digital
	doubled.Cash = 2
	for _, e := range []stage.Estimator{Lewis{}, COS{}, CarrMadan{}} {
		for _, c := range []struct {
			model  model.Model
			payoff payoff.Payoff
			want   float64 // QuantLib 1.29
		}{
			{standard, call, callValue},
			{standard, payoff.European{Option: option(100, "put")}, 5.573526022},
			{standard, doubled, 2 * digitalValue},
			{blackScholes(70, 0, 0.2), call, 0.248109897},
			{heston, payoff.European{Option: option(1, "call")}, 0.104596717},
			{bates, call, 12.122583265},
		} {
			if got := estimate(t, e, c.model, c.payoff); !(math.Abs(got-c.want) < 2e-9) {
				t.Errorf("%s: got %.10f, want %.9f", e.Kind().Name, got, c.want)
			}
		}
	}
}

func TestFourierBiasCoversTheError(t *testing.T) {
	// With jumps of one size, the characteristic function falls to nothing and then
	// rises again. The value is Merton's series.
	const intensity, size, volatility = 40, -0.1, 0.007
	lattice := levy.Merton{Market: levy.Market{Price: model.Price{Spot: 100}}, Volatility: volatility, Intensity: intensity, JumpMean: size}
	var series float64
	for n := range 150 {
		spot := 100 * math.Exp(float64(n)*size-intensity*math.Expm1(size))
		series += distuv.Poisson{Lambda: intensity}.Prob(float64(n)) * exact(t, blackScholes(spot, 0, volatility), digital)
	}
	wild, damping := blackScholes(100, 0, 6), 3.0
	for name, c := range map[string]struct {
		estimator stage.Estimator
		model     model.Model
		want      float64
		warnings  int
	}{
		"lewis, one jump size":      {Lewis{}, lattice, series, 0},
		"cos, one jump size":        {COS{}, lattice, series, 1},
		"carr_madan, one jump size": {CarrMadan{}, lattice, series, 1},
		"cos, few terms":            {COS{Terms: 4}, standard, exact(t, standard, digital), 0},
		"carr_madan, cancellation":  {CarrMadan{Damping: &damping}, wild, exact(t, wild, digital), 1},
	} {
		table := run(t, c.estimator, c.model, digital)
		got, bias := table.Numbers("estimate")[0], table.Numbers("bias")[0]
		if miss := math.Abs(got - c.want); miss > bias+1e-11 || c.warnings == 0 && bias > 10*miss+1e-9 || len(table.Warnings) != c.warnings {
			t.Errorf("%s: got %g with the bias %.2g and the warnings %q, want %g", name, got, bias, table.Warnings, c.want)
		}
	}
}

// afterOneDate returns the value of the standard call if it is lost when the
// price is below the level on one date. On that date it is a plain call or nothing.
func afterOneDate(t *testing.T, level, date float64) float64 {
	deviation, rest := 0.2*math.Sqrt(date), call
	rest.Maturity -= date
	return math.Exp(-0.05*date) * quad.Fixed(func(z float64) float64 {
		return distuv.UnitNormal.Prob(z) * exact(t, blackScholes(100*math.Exp(0.03*date+deviation*z), 0.05, 0.2), rest)
	}, (math.Log(level/100)-0.03*date)/deviation, 8, 40, nil, 0)
}

func TestFiniteDifference(t *testing.T) {
	price := model.Price{Spot: 100, Rate: 0.05}
	rising := expr.Sqrt(expr.Scale(0.08, expr.Var("t"))) // its mean square is 0.04
	x := expr.Var("x")
	shortRate := model.SDE{Rate: x, States: []model.State{{
		Name: "x", Initial: expr.Const(0.04), Drift: expr.Scale(0.8, expr.Sub(expr.Const(0.05), x)), Diffusion: []*expr.Node{expr.Scale(0.15, expr.Sqrt(x))},
	}}}
	once := barrierCall(95, "down_and_out")
	once.MonitoringTimes = []float64{0.5}
	for name, c := range map[string]struct {
		model           model.Model
		payoff          payoff.Payoff
		want, tolerance float64 // QuantLib 1.29 unless the name says otherwise
	}{
		"call":               {standard, call, callValue, 1e-4},
		"digital":            {standard, digital, digitalValue, 1e-5},
		"high volatility":    {blackScholes(100, 0.15, 1), call, 42.957113387, 1e-3},
		"no volatility":      {blackScholes(100, 0.05, 0), call, 100 - 100*math.Exp(-0.05), 1e-4},
		"nothing moves":      {blackScholes(110, 0, 0), call, 10, 1e-9},
		"down and out":       {standard, barrierCall(85, "down_and_out"), 9.949270309, 1e-4},
		"down and in":        {standard, barrierCall(85, "down_and_in"), callValue - 9.949270309, 1e-4},
		"up and out":         {blackScholes(100, 0.15, 1), barrierCall(300, "up_and_out"), 8.543614515, 2e-4},
		"knocked out":        {standard, barrierCall(90, "up_and_out"), 0, 0},
		"knocked in":         {standard, barrierCall(100, "down_and_in"), callValue, 1e-4},
		"out of reach":       {standard, barrierCall(1e4, "up_and_out"), callValue, 1e-4},
		"American put":       {blackScholes(36, 0.06, 0.2), payoff.American{Exercise: exercise(40, "put")}, 4.4867, 1e-4},
		"American call":      {standard, payoff.American{Exercise: exercise(100, "call")}, callValue, 1e-4},
		"local volatility":   {model.LocalVolatility{Price: price, Volatility: rising}, call, callValue, 2e-4},
		"bond, closed form":  {shortRate, payoff.Bond{Term: payoff.Term{Maturity: 2}}, 0.914328601, 1e-6},
		"square, lognormal":  {standard, payoff.Formula{Term: payoff.Term{Maturity: 1}, Amount: expr.Square(expr.Var("S"))}, 1e4 * math.Exp(0.14), 0.02},
		"a date, quadrature": {standard, once, afterOneDate(t, 95, 0.5), 1e-4},
		"Bermudan put, Longstaff and Schwartz": {
			blackScholes(36, 0.06, 0.2), payoff.Bermudan{Exercise: exercise(40, "put"), ExerciseDates: 50}, 4.478, 5e-4,
		},
	} {
		table := run(t, differences(0, 2000), c.model, c.payoff)
		if got := table.Numbers("estimate")[0]; !(math.Abs(got-c.want) <= c.tolerance) {
			t.Errorf("%s: got %.7f with bias %.2g, want %.7f", name, got, table.Numbers("bias")[0], c.want)
		}
	}
}

func TestGreeksAndBias(t *testing.T) {
	table := run(t, differences(50, 400), standard, call)
	if delta, gamma := table.Numbers("delta")[0], table.Numbers("gamma")[0]; math.Abs(delta-0.636830651) > 1e-4 || math.Abs(gamma-0.018762017) > 1e-5 {
		t.Errorf("got delta %g and gamma %g", delta, gamma)
	}
	if ratio := table.Numbers("bias")[0] / math.Abs(table.Numbers("estimate")[0]-callValue); ratio < 2 || ratio > 4 {
		t.Errorf("the bias is %g times the error", ratio)
	}
}

func TestRannacherRestoresTheOrder(t *testing.T) {
	order := func(rannacher int) float64 {
		errorOf := func(steps int) float64 {
			e := differences(steps, 100*steps)
			e.Rannacher = rannacher
			return math.Abs(estimate(t, e, standard, call) - callValue)
		}
		return math.Log2(errorOf(10)/errorOf(40)) / 2
	}
	if with, without := order(2), order(0); math.Abs(with-2) > 0.1 || math.Abs(without-1) > 0.1 {
		t.Errorf("the order is %.2f with the start-up and %.2f without", with, without)
	}
}

func TestExerciseBoundary(t *testing.T) {
	e, put := differences(100, 1000), payoff.American{Exercise: exercise(40, "put")}
	e.Output = "boundary"
	table := run(t, e, blackScholes(36, 0.06, 0.2), put)
	times, boundary := table.Numbers("time"), table.Numbers("boundary")
	if table.Rows() != 100 || times[0] != 0 || boundary[99] < 39.5 || boundary[99] > 40 {
		t.Fatalf("got %v at %v", boundary, times)
	}
	premium := func(spot float64) float64 {
		return estimate(t, differences(100, 1000), blackScholes(spot, 0.06, 0.2), put) - (40 - spot)
	}
	if below, above := premium(boundary[0]-0.1), premium(boundary[0]+0.1); below > 1e-9 || above < 1e-4 {
		t.Errorf("waiting is worth %g below %g, and %g above it", below, boundary[0], above)
	}
}

func TestRefusals(t *testing.T) {
	explicit, narrow, top, damping := differences(100, 400), differences(10, 10), 90.0, -1.0
	explicit.Theta, narrow.Upper = 0, &top
	merton := levy.Merton{Market: levy.Market{Price: model.Price{Spot: 1}}}
	heat := HeatEquation{Initial: expr.One, Left: expr.Zero, Right: expr.Zero, Upper: 1, Diffusivity: 1, Time: 0.5, ThetaScheme: ThetaScheme{Steps: 50, SpaceSteps: 10}}
	for name, c := range map[string]struct {
		estimator   stage.Estimator
		problem     stage.Problem
		block, attr string
	}{
		"unstable":      {explicit, stage.Problem{Model: standard, Payoff: call}, "estimator", "steps"},
		"unstable heat": {heat, stage.Problem{}, "estimator", "steps"},
		"spot off grid": {narrow, stage.Problem{Model: standard, Payoff: call}, "estimator", "upper"},
		"jumps":         {differences(10, 10), stage.Problem{Model: merton, Payoff: call}, "model", ""},
		"lookback":      {differences(10, 10), stage.Problem{Model: standard, Payoff: payoff.Lookback{Factor: 1}}, "payoff", ""},
		"no payoff":     {Lewis{}, stage.Problem{Model: standard}, "estimator", ""},
		"barrier":       {COS{}, stage.Problem{Model: standard, Payoff: barrierCall(85, "down_and_out")}, "payoff", ""},
		"formula":       {COS{}, stage.Problem{Model: standard, Payoff: payoff.Formula{Amount: expr.Var("S")}}, "payoff", ""},
		"CEV":           {COS{}, stage.Problem{Model: model.CEV{}, Payoff: call}, "model", ""},
		"no strike":     {COS{}, stage.Problem{Model: standard, Payoff: payoff.European{Option: option(0, "call")}}, "payoff", "strike"},
		"on a pole":     {CarrMadan{Damping: &damping}, stage.Problem{Model: standard, Payoff: call}, "estimator", "damping"},
	} {
		err := c.estimator.Check(c.problem)
		if err == nil {
			_, err = c.estimator.Run(t.Context(), stage.Direct{}, c.problem)
		}
		if e := (*spec.Error)(nil); !errors.As(err, &e) || e.Block != c.block || e.Attr != c.attr {
			t.Errorf("%s: got %#v", name, err)
		}
	}
}
