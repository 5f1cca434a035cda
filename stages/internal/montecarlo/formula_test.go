package montecarlo

import (
	"math"
	"slices"
	"testing"
	"time"

	. "mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/path"
	"mcexp/numerics/program"
	"mcexp/numerics/scheme"
)

// typedMilstein is x + h·a + b·ΔW + ½·L¹b·(ΔW² − h).
func typedMilstein() scheme.Formula {
	x, h, w := Var("x"), Var("h"), Var("dW")
	correction := Mul(Const(0.5), Call("L", One, Call("column", x, One)), Sub(Square(w), h))
	return scheme.Formula{Next: []*Node{Add(x, Mul(h, Call("drift", x)), Call("diffusion", x, w), correction)}}
}

func TestTypedMilsteinHasTheBuiltInErrors(t *testing.T) {
	e := StrongError{Paths: 1000, Steps: 32, Distance: "supremum", Norm: 2, Against: Against{Refinement: 2}}
	own, builtIn := estimate(t, e, problem(blackScholes, nil, typedMilstein())), estimate(t, e, problem(blackScholes, nil, scheme.Milstein{}))
	if got, want := own.get("estimate"), builtIn.get("estimate"); !(math.Abs(got/want-1) < 1e-10) {
		t.Errorf("typed %v, built in %v", got, want)
	}
}

// BenchmarkTypedMilstein reports the time of the typed scheme over that of the
// built-in one. The two take turns, and each counts with its fastest run.
func BenchmarkTypedMilstein(b *testing.B) {
	for name, m := range map[string]model.Model{"black_scholes": blackScholes, "sinh": testEquations()[0].model} {
		b.Run(name, func(b *testing.B) {
			fastest := []time.Duration{time.Hour, time.Hour}
			for b.Loop() {
				for i, s := range []scheme.Scheme{typedMilstein(), scheme.Milstein{}} {
					start := time.Now()
					if _, err := try(MonteCarlo{average(4096, 256, plain)}, problem(m, call, s)); err != nil {
						b.Fatal(err)
					}
					fastest[i] = min(fastest[i], time.Since(start))
				}
			}
			b.ReportMetric(float64(fastest[0])/float64(fastest[1]), "typed/built-in")
		})
	}
}

// stiffPair has a cubic drift, and a Jacobian whose first pivot is 0 at the start
// of a step of ¼.
func stiffPair() model.SDE {
	m := equations(
		state("X", 0, Sub(Sub(Scale(4, x), Pow(x, Const(3))), Scale(30, y)), Var("s"), Zero),
		state("Y", 1, Sub(Scale(30, x), Pow(y, Const(3))), Zero, Scale(20, Var("s"))),
	)
	m.Parameters = []model.Parameter{{Name: "s", Value: 1}}
	return m
}

var backward = scheme.DriftImplicit{Implicitness: scheme.Implicitness{Theta: 1}}

func TestARootDoesNotDependOnOtherPaths(t *testing.T) {
	step, err := scheme.On(backward, stiffPair())
	if err != nil {
		t.Fatal(err)
	}
	g := path.NewGraph(path.NewGrid(1, 2, nil), []int{2}, nil)
	kernel, err := g.Compile(g.Leg(step, path.View{Steps: 2}).Final(y))
	if err != nil {
		t.Fatal(err)
	}
	simulate := func(first, count int) []float64 {
		outputs, err := kernel.Run(&path.Source{}, uint64(first), count)
		if err != nil {
			t.Fatal(err)
		}
		return slices.Clone(outputs[0][:count])
	}
	for i, together := range simulate(0, program.Lanes) {
		if alone := simulate(i, 1)[0]; alone != together {
			t.Fatalf("path %d ends at %v alone, and at %v in a block", i, alone, together)
		}
	}
}

func TestPathwiseGreekThroughAnImplicitStep(t *testing.T) {
	greek := func(method string, bump *float64) float64 {
		e := Greek{Sensitivity{Parameter: "s", Method: method, Order: 1, Bump: bump}, average(512, 4, plain)}
		return estimate(t, e, problem(stiffPair(), formula(Add(Square(x), Square(y))), backward)).get("estimate")
	}
	if got, want := greek("pathwise", nil), greek("difference", new(1e-5)); !(math.Abs(got/want-1) < 1e-7) {
		t.Errorf("pathwise %v, by differences %v", got, want)
	}
}
