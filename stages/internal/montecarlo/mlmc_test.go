package montecarlo

import (
	"math"
	"testing"

	"mcexp/numerics/model"
	"mcexp/numerics/path"
	"mcexp/numerics/payoff"
	"mcexp/numerics/scheme"
)

func TestRarePayoffsReachEpsilon(t *testing.T) {
	const runs, epsilon, price = 40, 0.05, 0.158954 // by Black and Scholes's formula
	far := payoff.European{Option: payoff.Option{Strike: 160, Term: oneYear}}
	e, squares := MLMC{Epsilon: epsilon, MaxLevel: 16, Ladder: ladder(sobol)}, 0.0
	for r := range runs {
		p := problem(blackScholes, far, scheme.Milstein{})
		p.Replicate = r
		squares += math.Pow(estimate(t, e, p).get("estimate")-price, 2)
	}
	if rms := math.Sqrt(squares / runs); rms > epsilon {
		t.Errorf("the root-mean-square error is %.2f epsilon", rms/epsilon)
	}
}

// Each limit is held to the decay of the corrections on a scheme of order 2.
func TestPayoffsLimitTheWeakOrder(t *testing.T) {
	lookback := func(treatment path.Treatment) payoff.Payoff {
		return payoff.Lookback{Term: oneYear, Factor: 1, Treatment: treatment}
	}
	parisian := func(clock string) payoff.Payoff {
		return payoff.Parisian{
			Option: payoff.Option{Strike: 90, Term: oneYear}, Trigger: payoff.Trigger{Barrier: 95, Knock: "down_and_out"},
			Duration: 0.125, Clock: clock,
		}
	}
	for name, p := range map[string]payoff.Payoff{
		"grid": lookback(path.OnGrid), "shift": lookback(path.Shift),
		"consecutive": parisian("consecutive"), "cumulative": parisian("cumulative"),
	} {
		e, on := Levels{Levels: 3, Paths: 200000, Ladder: ladder(plain)}, problem(blackScholes, p, scheme.Taylor{})
		e.Steps = 32
		base, err := e.base(on)
		if err != nil {
			t.Fatal(err)
		}
		means := estimate(t, e, on).Numbers("mean")
		orders, err := declaredOrders(base)
		if err != nil {
			t.Fatal(err)
		}
		if declared, measured := orders.weak(), slope(means[1], means[3], 4); math.Abs(declared-measured) > 0.25 {
			t.Errorf("%s: declares order %g, and has %.2f", name, declared, measured)
		}
	}
}

// On level 0, one step of Euler's takes the price below 0 on some paths.
func TestMLMCTakesAGeometricAverageOnHeston(t *testing.T) {
	m := model.Heston{Price: model.Price{Spot: 100, Rate: 0.05}, Variance: 0.09, MeanReversion: 1.15, LongVariance: 0.348, VolOfVariance: 0.39, Correlation: -0.64}
	geometric := asian
	geometric.Maturity, geometric.Average = 1.5, "geometric"
	e, p := MLMC{Epsilon: 0.1, MaxLevel: 16, Ladder: ladder(plain)}, problem(m, geometric, nil)
	r := estimate(t, e, p)
	r.agrees(t, 11.3374, r.get("bias"))
	r.warns(t, "logarithm")
	p.Scheme = scheme.Euler{}
	if _, err := try(e, p); !refused(err) {
		t.Errorf("a chosen scheme was replaced: %v", err)
	}
}

func TestMLMCEndsWhereLevelsDoNotCouple(t *testing.T) {
	e := MLMC{Epsilon: 0.01, MaxLevel: 16, Ladder: ladder(plain)}
	e.Steps = 32
	r := estimate(t, e, problem(wildHeston, longCall, nil))
	r.warns(t, "not converged", "Feller", "monte_carlo with the scheme quadratic_exponential")
}

// The textbook rule stops here at level 3 or 4, where the corrections change
// sign, with a bias above epsilon.
func TestABarrierOnTheGridReachesEpsilon(t *testing.T) {
	const runs, epsilon, price = 16, 0.2, 9.949270 // by Merton's formula
	knockOut := payoff.Barrier{Option: atTheMoney, Trigger: payoff.Trigger{Barrier: 85, Knock: "down_and_out"}, Treatment: path.OnGrid}
	e, squares := MLMC{Epsilon: epsilon, MaxLevel: 16, Ladder: ladder(plain)}, 0.0
	for r := range runs {
		p := problem(blackScholes, knockOut, scheme.Milstein{})
		p.Replicate = r
		squares += math.Pow(estimate(t, e, p).get("estimate")-price, 2)
	}
	if rms := math.Sqrt(squares / runs); rms > epsilon {
		t.Errorf("the root-mean-square error is %.2f epsilon", rms/epsilon)
	}
}
