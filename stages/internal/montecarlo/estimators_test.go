package montecarlo

import (
	"math"
	"strings"
	"testing"

	"mcexp/numerics/expr"
	"mcexp/numerics/payoff"
	"mcexp/numerics/scheme"
	"mcexp/stages/internal/sequence"
)

func with(s Sampling, change func(*Sampling)) Sampling {
	change(&s)
	return s
}

func controls(c ...Control) Sampling { return Sampling{PilotPaths: 10000, Controls: c} }

// Each method must keep the mean, and reduce the variance by what it reports.
func TestVarianceReduction(t *testing.T) {
	const paths = 1 << 16
	p := payoff.Asian{Option: atTheMoney, Monitoring: payoff.Monitoring{MonitoringDates: 8}}
	problem, want := problem(blackScholes, p, scheme.Exact{}), closedForm(t, blackScholes, p)
	crude := estimate(t, MonteCarlo{average(paths, 8, plain)}, problem)
	parity, geometric := Control{Type: "parity"}, Control{Type: "geometric"}
	for name, c := range map[string]struct {
		sampling Sampling
		least    float64
	}{
		"antithetic": {Sampling{Antithetic: true}, 1.5},
		"parity":     {controls(parity), 4},
		"geometric":  {controls(geometric), 500},
		"redundant":  {controls(parity, geometric, parity, Control{Type: "payoff", Payoff: call}), 500},
		"shift":      {Sampling{Shift: []*expr.Node{expr.Scale(2, expr.Not(expr.Var("t")))}}, 5},
		"best shift": {Sampling{OptimizeShift: true, PilotPaths: 10000}, 2},
		"stratified": {with(sobol, func(s *Sampling) { s.Spec = sequence.Spec{Sequence: "stratified"} }), 2},
		"hypercube":  {with(sobol, func(s *Sampling) { s.Spec = sequence.Spec{Sequence: "latin_hypercube"} }), 5},
		"sobol":      {sobol, 500},
		"all":        {with(sobol, func(s *Sampling) { s.Antithetic, s.OptimizeShift, s.Controls = true, true, []Control{geometric} }), 2000},
	} {
		t.Run(name, func(t *testing.T) {
			r := estimate(t, MonteCarlo{average(paths, 8, c.sampling)}, problem)
			r.agrees(t, want, 1e-6)
			ratio := crude.get("variance") / r.get("variance")
			if c.sampling.Antithetic {
				ratio /= 2
			}
			if reported := r.get("variance_ratio"); ratio < c.least || math.Abs(reported/ratio-1) > 0.1 {
				t.Errorf("the variance falls by %.3g, and %.3g is reported; want %g or more", ratio, reported, c.least)
			}
		})
	}
}

func TestAdaptiveControlMendsAPoorPilot(t *testing.T) {
	a := average(1<<21, 1, Sampling{PilotPaths: 100, Controls: []Control{{Type: "parity"}}})
	static := estimate(t, MonteCarlo{a}, problem(blackScholes, call, nil))
	a.Adaptive = true
	adaptive := estimate(t, MonteCarlo{a}, problem(blackScholes, call, nil))
	adaptive.agrees(t, callPrice, 0)
	// Cov(call, S)/Var(S), from the lognormal law's partial moments.
	phi := func(d float64) float64 { return math.Erfc(-d/math.Sqrt2) / 2 }
	best := (1e4*math.Exp(0.04)*phi(0.55) - 1e4*math.Exp(-0.05)*phi(0.35) - 100*callPrice) / (1e4 * (math.Exp(0.04) - 1))
	if math.Abs(adaptive.get("coefficient")-best) > 0.002 || adaptive.get("variance") >= static.get("variance") {
		t.Errorf("coefficient %g, want %g; variance %g against %g", adaptive.get("coefficient"), best, adaptive.get("variance"), static.get("variance"))
	}
}

func TestShiftFindsAnOptionThatNoPilotPathPays(t *testing.T) {
	far := payoff.European{Option: payoff.Option{Strike: 350, Term: oneYear}}
	p := problem(blackScholes, far, nil)
	estimate(t, MonteCarlo{average(1<<16, 1, Sampling{OptimizeShift: true, PilotPaths: 10000})}, p).agrees(t, closedForm(t, blackScholes, far), 0)
	if r := estimate(t, MonteCarlo{average(1<<16, 1, plain)}, p); len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], "zero on all") {
		t.Errorf("warnings: %q", r.Warnings)
	}
}

func TestTargetError(t *testing.T) {
	for _, s := range []Sampling{plain, sobol} {
		a, epsilon := average(1024, 1, s), 0.01
		a.Epsilon = &epsilon
		r := estimate(t, MonteCarlo{a}, problem(blackScholes, call, nil))
		r.agrees(t, callPrice, 0)
		if r.get("std_error") > epsilon || r.get("std_error") < epsilon/3 {
			t.Errorf("std_error %g", r.get("std_error"))
		}
	}
}

func TestIntervalsCover(t *testing.T) {
	const seeds = 400
	for _, s := range []Sampling{plain, sobol} {
		covered, p := 0, problem(blackScholes, call, nil)
		for p.Seed = range seeds {
			if r := estimate(t, MonteCarlo{average(4096, 1, s)}, p); math.Abs(r.get("estimate")-callPrice) < 1.96*r.get("std_error") {
				covered++
			}
		}
		if share := float64(covered) / seeds; share < 0.90 || share > 0.985 {
			t.Errorf("sequence %q covers %g", s.Sequence, share)
		}
	}
}

func TestMultilevelReachesItsError(t *testing.T) {
	const seeds, epsilon = 30, 0.05
	for name, e := range map[string]MLMC{
		"plain":      {Ladder: ladder(plain)},
		"richardson": {Ladder: Ladder{Steps: 1, Refinement: 4}, Richardson: true},
		"sobol":      {Ladder: ladder(sobol)},
		"control":    {Ladder: ladder(with(controls(Control{Type: "parity"}), func(s *Sampling) { s.Antithetic = true }))},
	} {
		e.Epsilon, e.MaxLevel = epsilon, 16
		square, p := 0.0, problem(blackScholes, asian, scheme.Milstein{})
		for p.Seed = range seeds {
			square += math.Pow(estimate(t, e, p).get("estimate")-asianPrice, 2) / seeds
		}
		if rms := math.Sqrt(square) / epsilon; rms > 1.1 || rms < 0.1 {
			t.Errorf("%s: the root-mean-square error is %.2f ε", name, rms)
		}
	}
}

func TestMultilevelWarnsWhenItStopsShort(t *testing.T) {
	r := estimate(t, MLMC{Epsilon: 0.02, MaxLevel: 2, Ladder: ladder(plain)}, problem(blackScholes, asian, scheme.Milstein{}))
	if len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], "not converged") {
		t.Errorf("warnings: %q", r.Warnings)
	}
}

func TestAntitheticCouplingNeedsNoAreas(t *testing.T) {
	eq := testEquations()[4]
	p := problem(eq.model, formula(expr.Cos(x)), scheme.Milstein{Areas: scheme.Areas{NoLevyAreas: true}})
	for coupling, want := range map[string]float64{"consistent": 1, "antithetic": 2} {
		v := estimate(t, Levels{Levels: 3, Paths: 1 << 14, Ladder: Ladder{Steps: 32, Refinement: 2, Coupling: coupling}}, p).Numbers("variance")
		if got := slope(v[1], v[3], 4); math.Abs(got-want) > 0.2 {
			t.Errorf("%s: variance order %.2f, want %g", coupling, got, want)
		}
	}
}

func TestRombergWeights(t *testing.T) {
	// From Pagès, Introduction to Numerical Methods in Probability for Finance.
	for _, c := range []struct {
		power float64
		want  []float64
	}{{1, []float64{0.5, -4, 4.5}}, {0.5, []float64{-(1 + math.Sqrt2), 2 + math.Sqrt2}}} {
		for r, l := range (Romberg{Grids: len(c.want), Power: c.power}).legs() {
			if math.Abs(l.Weight-c.want[r]) > 1e-13 {
				t.Errorf("power %g: weight %d is %g, want %g", c.power, r, l.Weight, c.want[r])
			}
		}
	}
	e, p := Romberg{Grids: 3, Power: 1, Average: average(1<<18, 4, plain)}, problem(blackScholes, call, scheme.Euler{})
	consistent := estimate(t, e, p)
	e.Coupling = "independent"
	// Independent paths multiply the variance by Σα² = 36.5.
	if ratio := estimate(t, e, p).get("variance") / consistent.get("variance"); ratio < 20 || ratio > 36.5 {
		t.Errorf("independent increments have %g times the variance", ratio)
	}
	consistent.agrees(t, callPrice, 0.005)
}

func TestBudgetBalancesBiasAndNoise(t *testing.T) {
	for _, budget := range []float64{1e5, 1e7} {
		r := estimate(t, Budget{Budget: budget, PilotSteps: 8, Sampling: plain}, problem(blackScholes, asian, scheme.Milstein{}))
		// At the optimum for order 1, the variance is twice the squared bias.
		if ratio := r.get("std_error") / r.get("bias"); math.Abs(ratio/math.Sqrt2-1) > 0.3 || r.get("cost") > budget || r.get("cost") < 0.99*budget {
			t.Errorf("budget %g: cost %g, and noise over bias %g", budget, r.get("cost"), ratio)
		}
	}
}
