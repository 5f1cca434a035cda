package program

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"mcexp/numerics/expr"
	"mcexp/numerics/vec"
)

var (
	vectorNames = []string{"a", "b", "c", "d", "e", "f"}
	scalarNames = []string{"h", "t"}
	unary       = []func(*expr.Node) *expr.Node{
		expr.Keep, expr.Neg, expr.Square, expr.Sqrt, expr.Abs, expr.Floor, expr.Exp, expr.Log,
		expr.Sin, expr.Cos, expr.NormCDF, expr.NormInv, expr.Tanh, expr.Erf, expr.Gamma,
	}
	binary = []func(a, b *expr.Node) *expr.Node{expr.Sub, expr.Div, expr.Min, expr.Max, expr.Less, expr.Pow}
)

func pick[T any](r *rand.Rand, from []T) T { return from[r.IntN(len(from))] }

// randomRoutine assigns trees that share subtrees, and may be bare leaves.
func randomRoutine(r *rand.Rand) []Assign {
	pool := []*expr.Node{expr.Const(0.3), expr.Scalar("h"), expr.Scalar("t")}
	for _, name := range vectorNames {
		pool = append(pool, expr.Var(name))
	}
	for range r.IntN(25) {
		a, b, c := pick(r, pool), pick(r, pool), pick(r, pool)
		pool = append(pool, pick(r, []*expr.Node{
			pick(r, unary)(a), pick(r, binary)(a, b), expr.Add(expr.Mul(a, b), c), expr.Select(expr.Floor(a), b, c),
		}))
	}
	var assigns []Assign
	for _, i := range r.Perm(len(vectorNames))[r.IntN(3):] {
		assigns = append(assigns, Assign{vectorNames[i], pick(r, pool)})
	}
	return assigns
}

func TestRunMatchesEval(t *testing.T) {
	for _, set := range vec.Available() {
		defer vec.Use(set)()
		r := rand.New(rand.NewPCG(3, 4))
		for range 400 {
			routines := [][]Assign{randomRoutine(r), randomRoutine(r)}
			m := mustCompile(t, routines...).NewMachine()
			for range 5 {
				if s := m.Scalar(pick(r, scalarNames)); s != nil && r.IntN(3) > 0 {
					*s = r.Float64()
				}
				i := r.IntN(len(routines))
				checkRun(t, r, m, i, routines[i])
			}
		}
	}
}

func checkRun(t *testing.T, r *rand.Rand, m *Machine, routine int, assigns []Assign) {
	t.Helper()
	lane, before, want := r.IntN(Lanes), map[string]float64{}, map[string]float64{}
	for _, name := range vectorNames {
		if v := m.Vector(name); v != nil {
			v[lane] = 2*r.Float64() - 0.3
			before[name], want[name] = v[lane], v[lane]
		}
	}
	for _, a := range assigns {
		want[a.Name] = expr.Eval(a.Value, func(name string) float64 {
			if s := m.Scalar(name); s != nil {
				return *s
			}
			return before[name]
		})
	}
	m.Run(routine)
	for name, w := range want {
		if got := m.Vector(name)[lane]; math.Float64bits(got) != math.Float64bits(w) && (!math.IsNaN(got) || !math.IsNaN(w)) {
			t.Fatalf("%s: %s is %v, want %v", vec.Active(), name, got, w)
		}
	}
}

func mustCompile(t testing.TB, routines ...[]Assign) *Program {
	t.Helper()
	p, err := Compile(routines...)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestSize(t *testing.T) {
	x, y, h := expr.Var("x"), expr.Var("y"), expr.Scalar("h")
	for name, c := range map[string]struct {
		assigns []Assign
		size    int
	}{
		"uniform work is free":      {[]Assign{{"x", expr.Mul(expr.Exp(expr.Sqrt(h)), x)}}, 1},
		"a subtree is shared":       {[]Assign{{"a", expr.Abs(expr.Exp(x))}, {"b", expr.Floor(expr.Exp(x))}}, 3},
		"a reader goes first":       {[]Assign{{"x", expr.Exp(x)}, {"y", expr.Add(y, x)}}, 2},
		"a new value is read again": {[]Assign{{"x", expr.Exp(x)}, {"y", expr.Add(y, expr.Exp(x))}}, 2},
		"nothing changes":           {[]Assign{{"x", x}}, 0},
		"a swap needs a temporary":  {[]Assign{{"x", y}, {"y", x}}, 3},
	} {
		if got := mustCompile(t, c.assigns).Size(0); got != c.size {
			t.Errorf("%s: %d operations, want %d", name, got, c.size)
		}
	}
}

func chain(n int) []Assign {
	x := expr.Var("x")
	for i := range n {
		x = expr.Max(expr.Abs(x), expr.Scalar(fmt.Sprint("s", i%100)))
	}
	return []Assign{{"x", x}}
}

func TestLongChain(t *testing.T) {
	p := mustCompile(t, chain(5000))
	if p.size != 2*Lanes {
		t.Errorf("a chain takes %d vectors, want 2", p.size/Lanes)
	}
	m := p.NewMachine()
	*m.Scalar("s70") = 3
	if allocations := testing.AllocsPerRun(2, func() { m.Run(0) }); allocations != 0 {
		t.Errorf("Run allocates %v times", allocations)
	}
	if !slices.Equal(m.Vector("x"), slices.Repeat([]float64{3}, Lanes)) || m.Vector("y") != nil || m.Scalar("x") != nil {
		t.Error("wrong variables after the run")
	}
}

func TestErrors(t *testing.T) {
	var wide []Assign
	for i := range maxVectors + 1 {
		wide = append(wide, Assign{fmt.Sprint("x", i), expr.One})
	}
	for want, assigns := range map[string][]Assign{
		"function average": {{"x", expr.Exp(expr.Call("average", expr.Var("x")))}},
		"assigned twice":   {{"x", expr.One}, {"x", expr.Zero}},
		"values at once":   wide,
	} {
		if _, err := Compile(assigns); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func BenchmarkCompile(b *testing.B) {
	assigns := chain(50000)
	for b.Loop() {
		mustCompile(b, assigns)
	}
}

// BenchmarkHeston runs an Euler step of Heston's model, without its normals.
func BenchmarkHeston(b *testing.B) {
	s, v, z, w, h := expr.Var("S"), expr.Var("V"), expr.Var("z"), expr.Var("w"), expr.Scalar("h")
	root := expr.Mul(expr.Sqrt(h), expr.Sqrt(expr.Positive(v)))
	m := mustCompile(b, []Assign{
		{"S", expr.Add(s, expr.Mul(expr.Const(0.05), s, h), expr.Mul(root, s, z))},
		{"V", expr.Add(v, expr.Mul(h, expr.Sub(expr.Const(0.04), expr.Positive(v))), expr.Mul(root, expr.Add(expr.Scale(-0.15, z), expr.Scale(0.26, w))))},
	}).NewMachine()
	*m.Scalar("h") = 1.0 / 64
	for _, set := range vec.Available() {
		b.Run(string(set), func(b *testing.B) {
			defer vec.Use(set)()
			for b.Loop() {
				m.Run(0)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/Lanes, "ns/value")
		})
	}
}
