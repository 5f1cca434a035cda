package montecarlo

import (
	"cmp"
	"math"
	"testing"

	. "mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/payoff"
	"mcexp/numerics/scheme"
	"mcexp/numerics/sde"
)

var x, y, clock = Var("X"), Var("Y"), Var("t")

// testEquation has a smooth function of the final state with a known mean.
type testEquation struct {
	name   string
	model  model.Model
	moment *Node
	mean   float64
}

func testEquations() []testEquation {
	const c = 0.5
	root := Sqrt(Add(One, Square(x)))
	return []testEquation{
		// X = sinh(W + t), so E X = sinh(1)·e^½.
		{"scalar", equations(state("X", 0, Add(Scale(0.5, x), root), root)), x, math.Sinh(1) * math.Exp(0.5)},
		// m = E X² has m′ = −2m + b², and Y is its integral.
		{"additive", equations(state("X", 0, Neg(x), Add(One, clock)), state("Y", 0, Square(x))), y, (13.0/12 + 0.25*math.Exp(-2)) / 2},
		{"constant noise", equations(state("X", 2, Neg(x), One), state("Y", 0, Square(x))), y, (4.5 - 3.5*math.Exp(-2)) / 2},
		{
			"commutative",
			model.BlackScholes{Spot: []float64{1, 1}, Rate: 0.4, Volatility: []float64{0.6, 0.5}, Correlation: [][]float64{{0.5}}},
			Mul(Var("S1"), Var("S2")), math.Exp(0.8 + 0.15),
		},
		// u = E[X² + Y²] has u′ = (2·0.5 + c²)·u.
		{
			"non-commutative",
			equations(state("X", 1, Scale(0.5, x), Scale(c, y), Zero), state("Y", 1, Scale(0.5, y), Zero, Scale(c, x))),
			Add(Square(x), Square(y)), 2 * math.Exp(1+c*c),
		},
	}
}

// limitOnly lists the cases whose rates a quick sample cannot show, with the steps
// on which their limit is held.
var limitOnly = map[string]int{
	// Taming matters while h·|a| is not small, and this drift has a heavy tail.
	"tamed_euler/scalar": 512, "tamed_milstein/scalar": 512,
	// The drift commutes with the noise, so only the error of the flows is left.
	"ninomiya_victoir/scalar": 8, "ninomiya_victoir/commutative": 8,
	// The bias is far below the noise of the coupling.
	"ninomiya_victoir/non-commutative": 8, "drift_implicit/scalar": 32, "exact_square_root/square root": 8,
}

// TestSchemesHaveTheirOrders holds every scheme to what it declares.
func TestSchemesHaveTheirOrders(t *testing.T) {
	schemes := map[string]scheme.Scheme{
		"milstein without areas": scheme.Milstein{Areas: scheme.Areas{NoLevyAreas: true}},
		"two points":             scheme.Euler{Options: scheme.Options{Increments: "two_point"}},
	}
	for _, s := range scheme.Types {
		schemes[s.Name] = s.Zero
	}
	delete(schemes, "formula") // these two have no step until one is typed
	delete(schemes, "solution")
	schemes["drift_implicit"] = scheme.DriftImplicit{Implicitness: scheme.Implicitness{Theta: 0.5}}
	schemes["split_step"] = scheme.SplitStep{Implicitness: scheme.Implicitness{Theta: 1}}
	for name, s := range schemes {
		held := 0
		for _, eq := range append(testEquations(), squareRootEquation()) {
			step, err := scheme.On(s, eq.model)
			if err != nil || eq.name == "square root" && held > 0 {
				continue
			}
			held++
			t.Run(name+"/"+eq.name, func(t *testing.T) {
				t.Parallel()
				steps, hidden := limitOnly[name+"/"+eq.name]
				holdLimit(t, s, eq, step.Weak, cmp.Or(steps, 32))
				if hidden {
					return
				}
				holdStrong(t, s, eq, step.Strong)
				holdWeak(t, s, eq, step)
			})
		}
		if held == 0 {
			t.Errorf("%s applies to no test equation", name)
		}
	}
}

// squareRootEquation is for the schemes that apply to nothing else.
func squareRootEquation() testEquation {
	m := heston
	m.Spot, m.Rate, m.Variance, m.LongVariance, m.MeanReversion, m.VolOfVariance = 1, 0, 0.2, 1, 2, 0.5
	return testEquation{"square root", m, Log(Var("S")), -(1 - 0.8*(1-math.Exp(-2))/2) / 2}
}

func holdStrong(t *testing.T, s scheme.Scheme, eq testEquation, order float64) {
	if order == 0 {
		return
	}
	distance := func(steps int) float64 {
		e := StrongError{Paths: 4096, Steps: steps, Distance: "terminal", Norm: 1, Against: Against{Against: "finer", Refinement: 4}}
		return estimate(t, e, problem(eq.model, nil, s)).get("estimate")
	}
	if math.IsInf(order, 1) {
		if d := distance(4); d > 1e-13 {
			t.Errorf("an exact scheme depends on its grid by %g", d)
		}
	} else if got := slope(distance(32), distance(256), 8); math.Abs(got-order) > 0.15 {
		t.Errorf("strong order %.2f, declared %g", got, order)
	}
}

// holdLimit extrapolates, which leaves a bias far below the first term's.
func holdLimit(t *testing.T, s scheme.Scheme, eq testEquation, order float64, steps int) {
	first := math.Min(order, 2)
	limit := Romberg{Grids: 2, Power: 1, WeakOrder: &first, Average: average(1<<15, steps, Sampling{Antithetic: true})}
	estimate(t, limit, problem(eq.model, formula(eq.moment), s)).agrees(t, eq.mean, 0.001*math.Abs(eq.mean))
}

func holdWeak(t *testing.T, s scheme.Scheme, eq testEquation, step *sde.Step) {
	p, order := problem(eq.model, formula(eq.moment), s), step.Weak
	if math.IsInf(order, 1) {
		return
	}
	// The noise falls at the strong order and the bias at the weak one. So fine
	// grids are free if the two are equal, and poor coupling needs many paths.
	coarsest, paths := 4, int64(1<<17)
	if step.Strong >= order {
		coarsest, paths = 16, 1<<14
	} else if step.Strong == 0 || step.Coins > 0 {
		paths = 1 << 20
	} else if order == 1 {
		coarsest, paths = 8, 1<<18
	}
	// The rate, from the bias against a grid twice as fine, or against the mean.
	bias := func(steps int) result {
		if step.Strong > 0 {
			return estimate(t, WeakError{Against{Against: "finer", Refinement: 2}, average(paths, steps, sobol)}, p)
		}
		r := estimate(t, MonteCarlo{average(paths, steps, sobol)}, p)
		r.Numbers("estimate")[0] -= eq.mean
		return r
	}
	// A bias that changes sign is small by chance on some grid, so coarser ones
	// count too, scaled by the order. One of a lower order gains nothing by that.
	coarse, fine := 0.0, bias(4*coarsest)
	for k := 1; k <= 4; k *= 2 {
		coarse = max(coarse, math.Abs(bias(coarsest/k).get("estimate"))/math.Pow(float64(k), order))
	}
	if noise := fine.get("std_error") / math.Abs(fine.get("estimate")); noise > 0.15 {
		t.Errorf("the bias is lost in noise: %g ± %g", fine.get("estimate"), fine.get("std_error"))
	}
	if got := slope(coarse, fine.get("estimate"), 4); got < order-0.3 {
		t.Errorf("weak order %.2f, declared %g", got, order)
	}
}

// One step must give Lévy's law, E cos(λA) = 1/cosh(λ/2), and the joint law
// with the time integral: E[A·W₂·∫W₁dt] = 1/12.
func TestLevyAreaHasItsLaw(t *testing.T) {
	m := equations(state("X", 0, Zero, One, Zero), state("Y", 0, Zero, Zero, One), state("A", 0, Zero, Scale(-0.5, y), Scale(0.5, x)))
	for _, steps := range []int{1, 3} {
		p := problem(m, formula(Cos(Scale(3, Var("A")))), scheme.Milstein{})
		estimate(t, MonteCarlo{average(1<<19, steps, plain)}, p).agrees(t, 1/math.Cosh(1.5), 0)
	}
	// The average of X with bridge integrals is exact, and so is the correction 0.
	m.Assets = []*Node{x}
	p := problem(m, payoff.Asian{Option: payoff.Option{Term: oneYear}, Treatment: "bridge"}, scheme.Milstein{})
	levels := estimate(t, Levels{Levels: 1, Paths: 1 << 16, Ladder: ladder(plain)}, p)
	if want := math.Sqrt(1.0/3) / math.Sqrt(2*math.Pi); math.Abs(levels.get("mean")-want) > 4*levels.get("mean_std_error") || levels.Numbers("variance")[1] > 1e-28 {
		t.Errorf("E(∫W)⁺ is %g, want %g; the correction has variance %g", levels.get("mean"), want, levels.Numbers("variance")[1])
	}
}

func TestChangesOfVariableKeepTheLimit(t *testing.T) {
	// A Jacobi process on (0, 1), with E X = ½ − 0.3·e⁻².
	m := equations(state("X", 0.2, Scale(2, Sub(Const(0.5), x)), Scale(0.5, Mul(x, Not(x)))))
	own := scheme.Change{State: "X", Forward: Mul(Add(One, clock), Sqrt(x)), Inverse: Square(Div(y, Add(One, clock)))}
	for _, o := range []scheme.Options{{Transform: "log"}, {Transform: "logit"}, {Transform: "probit"}, {Changes: []scheme.Change{own}}, {Increments: "three_point"}} {
		p := problem(m, formula(x), scheme.SimplifiedSecondOrder{Options: o})
		estimate(t, MonteCarlo{average(1<<15, 64, plain)}, p).agrees(t, 0.5-0.3*math.Exp(-2), 1e-4)
	}
}

func TestStratonovichInput(t *testing.T) {
	m := equations(state("X", 1, Zero, Scale(0.5, x))) // X = exp(W/2)
	m.Calculus = "stratonovich"
	estimate(t, MonteCarlo{average(1<<16, 1, plain)}, problem(m, formula(x), scheme.Exact{})).agrees(t, math.Exp(0.125), 0)
}

// Andersen's first test case violates the Feller condition by a factor of 25.
// The price is from his paper, Efficient Simulation of the Heston Model.
func TestQuadraticExponentialFarFromFeller(t *testing.T) {
	m := model.Heston{Price: model.Price{Spot: 100}, Variance: 0.04, MeanReversion: 0.5, LongVariance: 0.04, VolOfVariance: 1, Correlation: -0.9}
	p := payoff.European{Option: payoff.Option{Strike: 100, Term: payoff.Term{Maturity: 10}}}
	e := MonteCarlo{average(1<<17, 80, plain)}
	estimate(t, e, problem(m, p, scheme.QuadraticExponential{})).agrees(t, 13.08467, 0.02)
	if euler := estimate(t, e, problem(m, p, scheme.Euler{})).get("estimate"); euler < 13.08467+0.5 {
		t.Errorf("Euler gives %g, so the case is too easy", euler)
	}
}

func TestTypedHestonHasTheBuiltInBits(t *testing.T) {
	s, v := Var("S"), Positive(Var("V"))
	typed := equations(
		state("S", 100, Scale(0.05, s), Mul(Sqrt(v), s), Zero),
		state("V", 0.04, Scale(1.2, Sub(Const(0.04), v)), Zero, Scale(0.3, Sqrt(v))),
	)
	typed.Rate, typed.Correlation = Const(0.05), [][]float64{{-0.5}}
	e := MonteCarlo{average(1<<17, 64, plain)}
	own, builtIn := estimate(t, e, problem(typed, call, scheme.Euler{})), estimate(t, e, problem(heston, call, scheme.Euler{}))
	if own.get("estimate") != builtIn.get("estimate") {
		t.Errorf("typed %v, built in %v", own.get("estimate"), builtIn.get("estimate"))
	}
	builtIn.agrees(t, hestonPrice, 0.01)
}
