package expr

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"mcexp/internal/seeded"
)

// twin is a tree, and the same formula in plain Go, which no rewrite touches.
type twin struct {
	tree  *Node
	plain func(x, y float64) float64
}

// formulas draws smooth formulas in the variable x and the scalar y. They are
// finite for all real x and y.
func formulas(t *rapid.T, depth int) twin {
	if depth == 0 {
		c := float64(rapid.IntRange(-4, 4).Draw(t, "constant")) / 2
		return rapid.SampledFrom([]twin{
			{Var("x"), func(x, _ float64) float64 { return x }},
			{Scalar("y"), func(_, y float64) float64 { return y }},
			{Const(c), func(_, _ float64) float64 { return c }},
		}).Draw(t, "leaf")
	}
	a, b := formulas(t, depth-1), formulas(t, rapid.IntRange(0, depth-1).Draw(t, "depth"))
	of := func(tree *Node, f func(a, b float64) float64) twin {
		return twin{tree, func(x, y float64) float64 { return f(a.plain(x, y), b.plain(x, y)) }}
	}
	above := Add(One, Square(b.tree))
	return rapid.SampledFrom([]twin{
		of(Add(a.tree, b.tree), func(a, b float64) float64 { return a + b }),
		of(Sub(a.tree, Mul(b.tree, a.tree)), func(a, b float64) float64 { return a - b*a }),
		of(Mul(a.tree, b.tree), func(a, b float64) float64 { return a * b }),
		of(Div(a.tree, above), func(a, b float64) float64 { return a / (1 + b*b) }),
		of(Div(Mul(above, a.tree), Scale(2, above)), func(a, _ float64) float64 { return a / 2 }),
		of(Pow(above, Const(-1.5)), func(_, b float64) float64 { return math.Pow(1+b*b, -1.5) }),
		of(Pow(above, Sin(a.tree)), func(a, b float64) float64 { return math.Pow(1+b*b, math.Sin(a)) }),
		of(Mul(Log(above), Cos(a.tree)), func(a, b float64) float64 { return math.Log(1+b*b) * math.Cos(a) }),
		of(NormPDF(a.tree), func(a, _ float64) float64 { return math.Exp(-a*a/2) / math.Sqrt(2*math.Pi) }),
		of(NormInv(NormCDF(Sin(Keep(a.tree)))), func(a, _ float64) float64 { return math.Sin(a) }),
	}).Draw(t, "operation")
}

func at(n *Node, x, y float64) float64 {
	return Eval(n, func(name string) float64 { return map[string]float64{"x": x, "y": y}[name] })
}

func TestRewritesKeepValuesAndDerivativesMatchDifferences(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		f := formulas(t, 3)
		x, y := rapid.Float64Range(-1, 1).Draw(t, "x"), rapid.Float64Range(-1, 1).Draw(t, "y")
		near := func(what string, got, want, tolerance float64) {
			if !(math.Abs(got-want) <= tolerance*(1+math.Abs(want))) {
				t.Fatalf("%s of %s: got %g, want %g", what, f.tree, got, want)
			}
		}
		near("value", at(f.tree, x, y), f.plain(x, y), 1e-11)
		swapped := Substitute(Bindings{"x": Scalar("y"), "y": Var("x")})(f.tree)
		near("substitution", at(swapped, x, y), f.plain(y, x), 1e-11)

		const h = 1e-6
		slope := (f.plain(x+h, y+2*h) - f.plain(x-h, y-2*h)) / (2 * h)
		near("derivative", at(Derivative(Bindings{"x": One, "y": Const(2)})(f.tree), x, y), slope, 1e-5)

		data, _ := f.tree.MarshalBinary()
		var back Node
		if err := back.UnmarshalBinary(data); err != nil || back.ID() != f.tree.ID() || back.Uniform() != f.tree.Uniform() {
			t.Fatalf("%s came back as %s, %v", f.tree, &back, err)
		}
	})
}

// Each derivative is held to differences of the one before it, and the first to
// differences of Go's own function.
func TestSpecialFunctionsToTheThirdDerivative(t *testing.T) {
	x, derive := Var("x"), Derivative(Bindings{"x": One})
	for tree, plain := range map[*Node]func(float64) float64{
		Expm1(x): math.Expm1, Log1p(x): math.Log1p, Sinh(x): math.Sinh, Cosh(x): math.Cosh, Tanh(x): math.Tanh,
		Tan(x): math.Tan, Atan(x): math.Atan, Erf(x): math.Erf, Gamma(x): math.Gamma,
	} {
		for range 3 {
			d := derive(tree)
			for _, x := range []float64{-0.6, 0.2, 1.1, 3.7} {
				const h = 1e-5
				if got, want := at(d, x, 0), (plain(x+h)-plain(x-h))/(2*h); !(math.Abs(got-want) < 1e-6*(1+math.Abs(want))) {
					t.Errorf("the derivative of %s at %g is %g, want %g", tree, x, got, want)
				}
			}
			tree, plain = d, func(x float64) float64 { return at(d, x, 0) }
		}
	}
	slope := derive(Tanh(x))
	if got, want := at(slope, 30, 0), 4*math.Exp(-60); !(math.Abs(got/want-1) < 1e-14) || at(derive(slope), 1000, 0) != 0 {
		t.Errorf("in its tail, tanh has the derivatives %g and %g", got, at(derive(slope), 1000, 0))
	}
}

func TestRootOfPositivePartHasFiniteDerivative(t *testing.T) {
	d := Derivative(Bindings{"x": One})(Sqrt(Positive(Var("x"))))
	for x, want := range map[float64]float64{-1: 0, 0: 0, 4: 0.25} {
		if got := at(d, x, 0); got != want {
			t.Errorf("at %g: got %g, want %g", x, got, want)
		}
	}
}

func TestComparisonsPassNaNOn(t *testing.T) {
	x := Var("x")
	for _, n := range []*Node{Max(x, Zero), Max(Zero, x), Min(x, Zero), Less(x, Zero), Select(x, One, Zero)} {
		if got := at(n, math.NaN(), 0); !math.IsNaN(got) {
			t.Errorf("%s hides NaN as %g", n, got)
		}
	}
}

func TestGeometricStepTakesTwoVectorOperations(t *testing.T) {
	s, h := Var("S"), Scalar("h")
	step := Add(s, Mul(Scale(0.05, s), h), Mul(Scale(0.2, s), Mul(Sqrt(h), Var("z"))))
	operations := 0
	Walk(func(n *Node) {
		if !n.Uniform() && len(n.Args()) > 0 {
			operations++
		}
	}, step)
	if operations != 2 {
		t.Errorf("%s takes %d", step, operations)
	}
}
