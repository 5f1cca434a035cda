package pde

import (
	"errors"
	"math"
	"testing"
)

func solve(t *testing.T, p Problem, m Method) State {
	t.Helper()
	s, err := Solve(p, m, func(State) error { return nil })
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// heat is ∂u/∂τ = (1 + growth·τ)·∂²u/∂x² from sin πx, up to τ = ½.
func heat(steps int, growth float64) Problem {
	zero := func(float64) float64 { return 0 }
	p := Problem{Nodes: Nodes(0, 1, steps, false), Horizon: 0.5, Left: zero, Right: zero, Steady: growth == 0}
	for _, x := range p.Nodes {
		p.Initial = append(p.Initial, math.Sin(math.Pi*x))
	}
	p.Coefficients = func(tau float64, c Coefficients) {
		for i := range c.Variance {
			c.Variance[i] = 2 * (1 + growth*tau)
		}
	}
	return p
}

func TestOrders(t *testing.T) {
	exact := math.Exp(-math.Pi * math.Pi * (0.5 + 0.125))
	errorOf := func(space int, m Method) float64 { return solve(t, heat(space, 1), m).Values[space/2] - exact }
	for name, c := range map[string]struct{ coarse, fine, order float64 }{
		"implicit in time":       {errorOf(500, Method{Theta: 1, Steps: 400}), errorOf(500, Method{Theta: 1, Steps: 800}), 1},
		"Crank-Nicolson in time": {errorOf(2000, Method{Theta: 0.5, Steps: 50}), errorOf(2000, Method{Theta: 0.5, Steps: 100}), 2},
		"space":                  {errorOf(20, Method{Theta: 0.5, Steps: 4000}), errorOf(40, Method{Theta: 0.5, Steps: 4000}), 2},
	} {
		if got := math.Log2(c.coarse / c.fine); !(math.Abs(got-c.order) < 0.05) {
			t.Errorf("%s: order %.3f, want %g", name, got, c.order)
		}
	}
}

func TestExplicitScheme(t *testing.T) {
	// sin πx is an eigenvector, so the scheme's own value has a closed form.
	want := math.Sin(0.2*math.Pi) * math.Pow(1-0.1*(1-math.Cos(0.1*math.Pi)), 1000)
	if got := solve(t, heat(10, 0), Method{Steps: 1000}).Values[2]; math.Abs(got-want) > 1e-15 {
		t.Errorf("got %g, want %g", got, want)
	}
	if solve(t, heat(10, 0), Method{Steps: 100}).Unstable {
		t.Error("the step at the limit is stable")
	}
	_, err := Solve(heat(10, 0), Method{Steps: 99}, func(State) error { return nil })
	if e := (*UnstableError)(nil); !errors.As(err, &e) || math.Abs(e.Limit-0.005) > 1e-12 {
		t.Errorf("got %v, want the limit 0.005", err)
	}
	if s := solve(t, heat(10, 0), Method{Steps: 50, AllowUnstable: true}); !s.Unstable || math.Abs(s.Values[2]) < 1 {
		t.Errorf("an unstable grid gave %+v", s)
	}
}

// A long-lived American put is nearly the perpetual one, which has a closed form.
func TestPerpetualPut(t *testing.T) {
	const rate, variance = 0.1, 0.04
	p := Problem{Nodes: Nodes(0.2, 20, 1500, true), Horizon: 100, Steady: true}
	for _, x := range p.Nodes {
		p.Initial = append(p.Initial, max(1-x, 0))
	}
	p.Obstacle = func(float64) []float64 { return p.Initial }
	p.Coefficients = func(_ float64, c Coefficients) {
		for i, x := range p.Nodes {
			c.Drift[i], c.Variance[i], c.Rate[i] = rate*x, variance*x*x, rate
		}
	}
	s := solve(t, p, Method{Theta: 0.5, Steps: 300, Rannacher: 2})
	const power = 2 * rate / variance
	const boundary = power / (1 + power)
	want := (1 - boundary) * math.Pow(boundary, power)
	value, slope, curvature := Interpolate(p.Nodes, s.Values, 1)
	if math.Abs(value-want) > 1e-5 || math.Abs(slope+power*want) > 1e-4 || math.Abs(curvature-power*(power+1)*want) > 1e-3 {
		t.Errorf("got %g, %g and %g, want the value %g", value, slope, curvature, want)
	}
	if got := Boundaries(p.Nodes, p.Initial, s); len(got) != 1 || math.Abs(got[0]-boundary) > 3e-4 {
		t.Errorf("got the boundaries %v, want %g", got, boundary)
	}
}

func TestReach(t *testing.T) {
	lognormal := func(_, x float64) (float64, float64) { return 0, 0.04 * x * x }
	if got := math.Log(Reach(1, 1, 1, lognormal)); math.Abs(got-1.2) > 0.01 {
		t.Errorf("a lognormal reaches exp(%g), want exp(1.2)", got)
	}
	root := func(_, x float64) (float64, float64) { return 1 - x, max(x, 0) }
	if got := Reach(1, -1, 1, root); got != 0 {
		t.Errorf("a square root reaches down to %g", got)
	}
}

func TestSampleFindsAJump(t *testing.T) {
	step := func(x float64) float64 { return max(0, math.Copysign(1, x-1.2)) }
	if u := Sample(step, []float64{0, 1, 2, 3}); u[0] != 0 || math.Abs(u[1]-0.3) > 1e-6 || u[2] != 1 {
		t.Errorf("got %v", u)
	}
}
