package interpolate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"mcexp/numerics/expr"
	"mcexp/numerics/program"
)

var x, y = expr.Var("x"), expr.Var("y")

func valueAt(f *expr.Node, atX, atY float64) float64 {
	return expr.Eval(f, func(name string) float64 { return map[string]float64{"x": atX, "y": atY}[name] })
}

func curve(t *testing.T, knots, values []float64, m Method) *expr.Node {
	t.Helper()
	f, err := Curve(x, knots, values, m)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestCurveByHand(t *testing.T) {
	// The cubic's slopes are 2, 9/(5/2 + 4/0.5) = 6/7 and 0.5, so at the middle of
	// the first interval it is 2 + (2 − 6/7)/8.
	for m, want := range map[Method][]float64{
		Steps: {1, 1, 1, 3, 4, 4}, Linear: {1, 1, 2, 3, 4, 4}, MonotoneCubic: {1, 1, 2 + 1.0/7, 3, 4, 4},
	} {
		f := curve(t, []float64{0, 1, 3}, []float64{1, 3, 4}, m)
		for i, at := range []float64{-5, 0, 0.5, 1, 3, math.Inf(1)} {
			if got := valueAt(f, at, 0); !(math.Abs(got-want[i]) < 1e-14) {
				t.Errorf("%s at %g is %g, not %g", m, at, got, want[i])
			}
		}
		if got := valueAt(f, math.NaN(), 0); !math.IsNaN(got) {
			t.Errorf("%s turns a NaN into %g", m, got)
		}
	}
}

func TestCubicIsMonotoneAndHasItsDerivative(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	knots, values := []float64{0}, []float64{0}
	for i := range 20 {
		knots, values = append(knots, knots[i]+0.01+math.Pow(r.Float64(), 3)), append(values, values[i]+math.Pow(r.Float64(), 6))
	}
	f := curve(t, knots, values, MonotoneCubic)
	slope := expr.Derivative(expr.Bindings{"x": expr.One})(f)
	const bump = 1e-7
	for range 500 {
		at := knots[20] * r.Float64()
		got, want := valueAt(slope, at, 0), (valueAt(f, at+bump, 0)-valueAt(f, at-bump, 0))/(2*bump)
		if got < 0 || !(math.Abs(got-want) < 1e-6) {
			t.Fatalf("the slope at %g is %g, and the difference quotient %g", at, got, want)
		}
	}
}

// surface interpolates g on n by n knots in the unit square.
func surface(t testing.TB, n int, m Method, g func(x, y float64) float64) *expr.Node {
	var columnX, columnY, column []float64
	for _, cell := range rand.New(rand.NewPCG(1, 1)).Perm(n * n) {
		u, v := float64(cell/n)/float64(n-1), math.Pow(float64(cell%n)/float64(n-1), 1.5)
		columnX, columnY, column = append(columnX, u), append(columnY, v), append(column, g(u, v))
	}
	xs, ys, values, err := Grid(columnX, columnY, column)
	if err != nil {
		t.Fatal(err)
	}
	f, err := Surface(x, y, xs, ys, values, m)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func smooth(x, y float64) float64 { return math.Exp(x - 2*y + x*y/2) }

// machine returns one that has f at random points of the unit square.
func machine(t testing.TB, f *expr.Node) *program.Machine {
	p, err := program.Compile([]program.Assign{{Name: "f", Value: f}})
	if err != nil {
		t.Fatal(err)
	}
	m, r := p.NewMachine(), rand.New(rand.NewPCG(2, 2))
	for i := range program.Lanes {
		m.Vector("x")[i], m.Vector("y")[i] = r.Float64(), r.Float64()
	}
	m.Run(0)
	return m
}

func TestSurfaceConverges(t *testing.T) {
	for method, order := range map[Method]float64{Steps: 1, Linear: 2, MonotoneCubic: 2} {
		meanError := func(n int) (sum float64) {
			f := surface(t, n+1, method, smooth)
			m := machine(t, f)
			for i, got := range m.Vector("f") {
				u, v := m.Vector("x")[i], m.Vector("y")[i]
				if tree := valueAt(f, u, v); got != tree {
					t.Fatalf("%s: the program gives %g, and the tree %g", method, got, tree)
				}
				sum += math.Abs(got - smooth(u, v))
			}
			return sum / program.Lanes
		}
		coarse, fine := meanError(8), meanError(64)
		if got := math.Log2(coarse/fine) / 3; !(got > order-0.2 && fine < 2*math.Pow(64, -order)) {
			t.Errorf("%s has order %.2f and the error %g", method, got, fine)
		}
	}
}

// BenchmarkSurface compares look-ups in a small and a large surface.
func BenchmarkSurface(b *testing.B) {
	for _, method := range Methods {
		for _, n := range []int{2, 50} {
			b.Run(fmt.Sprint(method, "/", n), func(b *testing.B) {
				m := machine(b, surface(b, n, method, smooth))
				for b.Loop() {
					m.Run(0)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N)/program.Lanes, "ns/value")
			})
		}
	}
}
