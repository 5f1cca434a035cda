package jumps

import (
	"errors"
	"math"
	"testing"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/levy"
	"mcexp/numerics/model"
	"mcexp/numerics/moments"
	"mcexp/numerics/path"
	"mcexp/numerics/payoff"
	"mcexp/numerics/program"
	"mcexp/numerics/random"
	"mcexp/numerics/scheme"
	"mcexp/results"
	"mcexp/stages/internal/solver"
	"mcexp/stages/stage"
)

var (
	market       = levy.Market{Price: model.Price{Spot: 100, Rate: 0.05}}
	blackScholes = model.BlackScholes{Spot: []float64{100}, Rate: 0.05, Volatility: []float64{0.2}}
	merton       = levy.Merton{Market: market, Volatility: 0.2, Intensity: 1, JumpMean: -0.1, JumpDeviation: 0.15}
	kou          = levy.Kou{Market: market, Volatility: 0.16, Intensity: 3, UpProbability: 0.4, UpDecay: 12, DownDecay: 8}
	cgmy         = levy.CGMY{Market: market, C: 0.05, G: 5, M: 8, Y: 1.3}
	beta         = levy.Beta{Market: market, C1: 2, Alpha1: 2, Beta1: 6, Lambda1: 2, C2: 3, Alpha2: 1.5, Beta2: 5, Lambda2: 1.5}

	year     = payoff.Term{Maturity: 1}
	option   = payoff.Option{Strike: 100, Term: year}
	call     = payoff.European{Option: option}
	lookback = payoff.Lookback{Term: year, Factor: 1, Treatment: "bridge"}

	wienerHopf = WienerHopf{Factorisation{64}, 1e-4}
)

// Under blackScholes, from QuantLib 1.29; and the call under merton, by his series.
const lookbackValue, downAndOutValue, mertonValue = 17.216802237, 9.949270309, 12.761288594

func barrier(level float64, knock string) payoff.Barrier {
	return payoff.Barrier{Option: option, Trigger: payoff.Trigger{Barrier: level, Knock: knock}, Treatment: "survival"}
}

// sample returns the moments of the fine payoff, and of that less the coarse one.
func sample(t *testing.T, s stage.Simulator, m model.Model, p payoff.Payoff, steps, refinement, paths int) (fine, correction moments.Moments) {
	t.Helper()
	if err := s.Check(m, p); err != nil {
		t.Fatal(err)
	}
	sampler, err := s.Open(t.Context(), stage.Direct{}, m, []payoff.Payoff{p}, steps, refinement)
	if err != nil {
		t.Fatal(err)
	}
	f, c := make([]float64, paths), make([]float64, paths)
	if err := sampler.Sample(random.Stream{Seed: 1}, 0, [][]float64{f}, [][]float64{c}); err != nil {
		t.Fatal(err)
	}
	one, other := []float64{0}, []float64{0}
	if err := sampler.Sample(random.Stream{Seed: 1}, 300, [][]float64{one}, [][]float64{other}); err != nil || one[0] != f[300] || other[0] != c[300] {
		t.Errorf("a path depends on its block: %v", err)
	}
	fine = moments.Of(f)
	for i := range f {
		f[i] -= c[i]
	}
	return fine, moments.Of(f)
}

func near(t *testing.T, what string, m moments.Moments, want, slack float64) {
	t.Helper()
	if !(math.Abs(m.Mean-want) <= 4*m.StdError()+slack) {
		t.Errorf("%s: got %.4f ± %.4f, want %.4f", what, m.Mean, m.StdError(), want)
	}
}

func run(t *testing.T, e stage.Estimator, m model.Model, p payoff.Payoff) *results.Table {
	t.Helper()
	problem := stage.Problem{Model: m, Payoff: p, Seed: 1}
	if err := e.Check(problem); err != nil {
		t.Fatal(err)
	}
	table, err := e.Run(t.Context(), stage.Direct{}, problem)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func lewis(t *testing.T, m model.Model, p payoff.Payoff) float64 {
	t.Helper()
	return run(t, solver.Lewis{}, m, p).Numbers("estimate")[0]
}

func TestWienerHopfLimits(t *testing.T) {
	faint := levy.Beta{Market: market, Volatility: 0.2, C1: 1e-6, Alpha1: 2, Beta1: 6, Lambda1: 1.5, C2: 1e-6, Alpha2: 2, Beta2: 6, Lambda2: 1.5}
	digital := payoff.Digital{Option: option, Cash: 10}
	highest := payoff.Formula{Term: year, Discounted: true, Amount: expr.Sub(expr.Call("maximum", expr.Var("S")), expr.Var("S"))}
	for name, c := range map[string]struct {
		model  model.Model
		payoff payoff.Payoff
		want   float64
	}{
		"barrier, no jumps":    {blackScholes, barrier(85, "down_and_out"), downAndOutValue},
		"knock-in, no jumps":   {blackScholes, barrier(85, "down_and_in"), 10.450583572 - downAndOutValue},
		"lookback, faint":      {faint, lookback, lookbackValue},
		"formula, closed form": {blackScholes, highest, 14.290567707},
		"call, Kou":            {kou, call, lewis(t, kou, call)},
		"call, β":              {beta, call, lewis(t, beta, call)},
		"digital, β":           {beta, digital, lewis(t, beta, digital)},
	} {
		fine, _ := sample(t, wienerHopf, c.model, c.payoff, 64, 0, 100000)
		near(t, name, fine, c.want, 0.03) // the random maturity has a bias of order 1/steps
	}
}

func TestWienerHopfVarianceOrder(t *testing.T) {
	_, few := sample(t, wienerHopf, beta, lookback, 16, 2, 20000)
	_, many := sample(t, wienerHopf, beta, lookback, 256, 2, 20000)
	if order := math.Log2(few.Variance()/many.Variance()) / 4; math.Abs(order-0.5) > 0.07 {
		t.Errorf("the variance has order %.3f", order)
	}
}

// geometric is dS = 0.05·S·dt + volatility·S·dW + S·dL, for the relative jumps of a model.
func geometric(volatility float64, sources ...model.JumpSource) model.SDE {
	s := expr.Var("S")
	m := model.SDE{Rate: expr.Const(0.05), States: []model.State{{
		Name: "S", Initial: expr.Const(100), Drift: expr.Scale(0.05, s), Diffusion: []*expr.Node{expr.Scale(volatility, s)},
	}}}
	for _, source := range sources {
		m.Jumps = append(m.Jumps, model.Jump{Process: source, Coefficient: []*expr.Node{s}, Relative: true, Compensated: true})
	}
	return m
}

func TestJumpAdaptedLimits(t *testing.T) {
	third, rest := merton, merton
	third.Intensity, rest.Intensity = 1.0/3, 2.0/3
	gamma := levy.VarianceGamma{Market: market, Volatility: 0.12, Theta: -0.14, Nu: 0.2}
	dated := payoff.Formula{Term: year, Discounted: true, Amount: expr.Call("at", expr.Var("S"), expr.Const(0.3))}
	for name, c := range map[string]struct {
		inner  scheme.Scheme
		model  model.Model
		payoff payoff.Payoff
		steps  int
		want   float64
	}{
		"Merton":             {nil, merton, call, 2, mertonValue},
		"as an equation":     {nil, geometric(0.2, merton), call, 2, mertonValue},
		"two drivers":        {scheme.Milstein{}, geometric(0.2, third, rest), call, 16, mertonValue},
		"Runge-Kutta":        {scheme.RungeKutta{}, geometric(0.2, merton), call, 16, mertonValue},
		"small jumps":        {nil, geometric(0, cgmy), call, 2, lewis(t, cgmy, call)},
		"variance gamma":     {nil, gamma, call, 2, lewis(t, gamma, call)},
		"a date":             {nil, merton, dated, 4, 100 * math.Exp(-0.05*0.7)},
		"lookback, no jumps": {nil, blackScholes, lookback, 2, lookbackValue},
	} {
		fine, coarse, _ := adapted(t, JumpAdapted{c.inner}, c.model, c.payoff, c.steps, 2, 40000)
		near(t, name, fine, c.want, 0)
		near(t, name+", coarse", coarse, c.want, 0)
	}
}

// The two schemes share no code that samples, so each tests the other.
func TestExtremesWithJumps(t *testing.T) {
	for name, p := range map[string]payoff.Payoff{"barrier": barrier(130, "up_and_out"), "lookback": lookback} {
		exact, _, _ := adapted(t, JumpAdapted{}, kou, p, 1, 0, 400000)
		walked, _ := sample(t, wienerHopf, kou, p, 256, 0, 50000)
		near(t, name, walked, exact.Mean, 2*exact.StdError())
	}
}

func TestJumpAdaptedKeepsTheOrderOfItsScheme(t *testing.T) {
	for order, inner := range map[float64]scheme.Scheme{1: scheme.Euler{}, 2: scheme.Milstein{}} {
		_, _, few := adapted(t, JumpAdapted{inner}, geometric(0.2, merton), call, 16, 2, 10000)
		_, _, many := adapted(t, JumpAdapted{inner}, geometric(0.2, merton), call, 128, 2, 10000)
		if got := math.Log2(few.Variance()/many.Variance()) / 3; math.Abs(got-order) > 0.15 {
			t.Errorf("%T: the variance has order %.3f, want %g", inner, got, order)
		}
	}
}

func TestSurface(t *testing.T) {
	for _, refinement := range []int{2, 3} {
		e := Surface{
			Spots: []float64{80, 100, 125}, Maturities: []float64{1, 0.77, 0.5, 0.13}, Epsilon: 0.05,
			Levels: 10 - 2*refinement, Refinement: refinement, Factorisation: Factorisation{64},
		}
		table := run(t, e, blackScholes, barrier(120, "up_and_in"))
		for row, got := range table.Numbers("estimate") {
			m, p := blackScholes, barrier(120, "up_and_in")
			m.Spot, p.Maturity = table.Numbers("spot")[row:row+1], table.Numbers("maturity")[row]
			want := run(t, solver.FiniteDifference{ThetaScheme: solver.ThetaScheme{Theta: 0.5, Steps: 50, SpaceSteps: 300, Rannacher: 2}}, m, p).Numbers("estimate")[0]
			stdError := table.Numbers("std_error")[row]
			if stdError > e.Epsilon || !(math.Abs(got-want) < 4*stdError+0.02) {
				t.Errorf("spot %g, maturity %g: got %.4f ± %.4f, want %.4f", m.Spot[0], p.Maturity, got, stdError, want)
			}
		}
	}
}

// Between knots, the standard error comes from the products of neighbours.
func TestSurfaceErrorsMatchTheSpreadOverSeeds(t *testing.T) {
	e := Surface{Spots: []float64{100}, Maturities: []float64{0.8}, Epsilon: 10, Levels: 2, Refinement: 2, Factorisation: Factorisation{64}}
	estimates, stated := make([]float64, 300), 0.0
	for seed := range estimates {
		table, err := e.Run(t.Context(), stage.Direct{}, stage.Problem{Model: blackScholes, Payoff: barrier(120, "up_and_out"), Seed: uint64(seed)})
		if err != nil {
			t.Fatal(err)
		}
		estimates[seed], stated = table.Numbers("estimate")[0], table.Numbers("std_error")[0]
	}
	if ratio := math.Sqrt(moments.Of(estimates).Variance()) / stated; math.Abs(ratio-1) > 0.15 {
		t.Errorf("the spread is %.2f times the stated error", ratio)
	}
}

func TestTrajectories(t *testing.T) {
	for _, method := range []string{"arrivals", "order_statistics", "bridge"} {
		table := run(t, Trajectories{Maturity: 1, Steps: 3, Paths: 20000, Method: method}, merton, nil)
		var calls, counts []float64
		for row, time := range table.Numbers("time") {
			if time == 1 {
				calls, counts = append(calls, math.Exp(-0.05)*max(table.Numbers("S")[row]-100, 0)), append(counts, table.Numbers("jumps")[row])
			}
		}
		near(t, method, moments.Of(calls), mertonValue, 0)
		near(t, method+", jumps", moments.Of(counts), merton.Intensity, 0)
	}
}

func TestRefusals(t *testing.T) {
	heavy, wild, dated := kou, blackScholes, barrier(85, "down_and_out")
	heavy.UpDecay, wild.Volatility, dated.MonitoringDates = 1.5, []float64{1.5}, 12
	s := expr.Var("S")
	open := func(s WienerHopf, m model.Model, steps int) error {
		_, err := s.Open(t.Context(), stage.Direct{}, m, []payoff.Payoff{call}, steps, 0)
		return err
	}
	if err := wienerHopf.Check(heavy, barrier(130, "up_and_out")); err != nil {
		t.Errorf("a bounded payoff is refused: %v", err)
	}
	_, nested := scheme.On(JumpAdapted{wienerHopf}, merton)
	for name, c := range map[string]struct {
		err         error
		block, attr string
	}{
		"no factors":        {wienerHopf.Check(cgmy, call), "model", ""},
		"infinite variance": {wienerHopf.Check(heavy, barrier(130, "up_and_in")), "payoff", ""},
		"so, from below":    {wienerHopf.Check(heavy, barrier(80, "down_and_out")), "payoff", ""},
		"dates":             {wienerHopf.Check(kou, dated), "payoff", ""},
		"average":           {wienerHopf.Check(kou, payoff.Asian{Option: option}), "payoff", ""},
		"both extremes":     {wienerHopf.Check(kou, payoff.Formula{Term: year, Amount: expr.Sub(expr.Call("maximum", s), expr.Call("minimum", s))}), "payoff", "value"},
		"long steps":        {open(wienerHopf, wild, 1), "estimator", "steps"},
		"few roots":         {open(WienerHopf{Factorisation{4}, 1e-8}, beta, 256), "scheme", "roots"},
		"nested":            {nested, "scheme", ""},
	} {
		if e := (*spec.Error)(nil); !errors.As(c.err, &e) || e.Block != c.block || e.Attr != c.attr {
			t.Errorf("%s: got %#v", name, c.err)
		}
	}
}

// adapted is sample for a scheme that steps the path graph.
func adapted(t *testing.T, s JumpAdapted, m model.Model, p payoff.Payoff, steps, refinement, paths int) (fine, coarse, correction moments.Moments) {
	t.Helper()
	step, err := scheme.On(s, m)
	if err != nil {
		t.Fatal(err)
	}
	refinement = max(1, refinement)
	maturity, dates := p.Horizon()
	g := path.NewGraph(path.NewGrid(maturity, steps/refinement, dates), []int{refinement, 1}, nil)
	var outputs []*expr.Node
	for _, n := range []int{refinement, 1} {
		value, err := p.Value(g.Leg(step, path.View{Steps: n}).Read(nil))
		if err != nil {
			t.Fatal(err)
		}
		outputs = append(outputs, expr.Keep(value))
	}
	kernel, err := g.Compile(outputs[0], outputs[1], expr.Sub(outputs[0], outputs[1]))
	for first := 0; first < paths && err == nil; first += program.Lanes {
		var values [][]float64
		values, err = kernel.Run(&path.Source{Stream: random.Stream{Seed: 1}}, uint64(first), program.Lanes)
		if err == nil {
			fine, coarse, correction = fine.Merge(moments.Of(values[0])), coarse.Merge(moments.Of(values[1])), correction.Merge(moments.Of(values[2]))
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return fine, coarse, correction
}
