package path

import (
	"math"
	"testing"

	"mcexp/numerics/expr"
	"mcexp/numerics/moments"
	"mcexp/numerics/program"
	"mcexp/numerics/random"
	"mcexp/numerics/sde"
)

var motion = expr.Var("W")

// brownianStep returns the exact step of a standard Brownian motion.
func brownianStep() *sde.Step {
	return &sde.Step{Next: []*expr.Node{expr.Add(motion, sde.DW(0))}, System: &sde.System{
		Discount: expr.One, States: []sde.State{{Name: "W", Initial: expr.Zero, Drift: expr.Zero, Diffusion: []*expr.Node{expr.One}}},
	}}
}

func sample(t *testing.T, g *Graph, outputs ...*expr.Node) []moments.Moments {
	t.Helper()
	kernel, err := g.Compile(outputs...)
	all := make([]moments.Moments, len(outputs))
	for first := uint64(0); first < 1<<16 && err == nil; first += program.Lanes {
		var values [][]float64
		values, err = kernel.Run(&Source{Stream: random.Stream{Seed: 1}}, first, program.Lanes)
		for i, v := range values {
			all[i] = all[i].Merge(moments.Of(v))
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func near(t *testing.T, what string, m moments.Moments, want float64) {
	t.Helper()
	if !(math.Abs(m.Mean-want) <= 4*m.StdError()+1e-12) {
		t.Errorf("%s: got %.5f ± %.5f, want %.5f", what, m.Mean, m.StdError(), want)
	}
}

// stays returns the chance that a leg never leaves the corridor.
func stays(r *Reader, c Corridor) *expr.Node {
	alive := r.Variable("alive")
	next := alive
	for _, p := range r.Passages(motion, c) {
		next = expr.Mul(next, p.Stays)
	}
	r.Carry(alive, expr.One, next)
	return next
}

func TestBridgesAreExactOnEveryLeg(t *testing.T) {
	// By Fourier series, P(|W| < a up to time 1) = (4/π)·Σ (−1)^k/(2k + 1)·exp(−(2k + 1)²π²/(8a²)).
	const a = 0.9
	corridor := 4 / math.Pi * (math.Exp(-math.Pi*math.Pi/(8*a*a)) - math.Exp(-9*math.Pi*math.Pi/(8*a*a))/3)
	for _, steps := range []int{1, 3} {
		g := NewGraph(NewGrid(1, 1, nil), []int{3, 1}, nil)
		leg := g.Leg(brownianStep(), View{Steps: steps})
		m := sample(t, g,
			leg.Read(nil).Extreme(motion, Watch{Up: true, Treatment: Bridge}),
			expr.Square(leg.Read(nil).Integral(motion, 0, 1, Bridge)),
			stays(leg.Read(nil), Corridor{Upper: expr.Const(a), Treatment: Survival}),
			stays(leg.Read(nil), Corridor{Lower: expr.Const(-a), Upper: expr.Const(a), Treatment: Survival}),
			stays(leg.Read(nil), Corridor{Lower: expr.Const(-a), Upper: expr.Const(a), Treatment: Bridge}))
		near(t, "maximum", m[0], math.Sqrt(2/math.Pi))
		near(t, "squared integral", m[1], 1.0/3)
		near(t, "one level", m[2], math.Erf(a/math.Sqrt2))
		near(t, "two levels", m[3], corridor)
		near(t, "two levels, drawn", m[4], corridor)
	}
}

func TestEventsActOnceOnTheirDates(t *testing.T) {
	step := brownianStep()
	step.System.Events = []sde.Event{{Dates: []float64{0.3, 1, 2}, Next: []*expr.Node{expr.Add(motion, sde.Time)}}}
	g := NewGraph(NewGrid(1, 2, []float64{0.3}), []int{2, 1}, nil)
	fine, coarse := g.Leg(step, View{Steps: 2}), g.Leg(step, View{Steps: 1})
	r := fine.Read(nil)
	m := sample(t, g, expr.Sub(fine.Final(motion), fine.Brownian(0)), expr.Sub(coarse.Final(motion), fine.Final(motion)),
		r.Record(r.Current(motion), []float64{0.3})[0])
	near(t, "the events' sum", m[0], 1.3)
	near(t, "coarse less fine", m[1], 0)
	near(t, "the record", m[2], 0.3)

	g = NewGraph(NewGrid(1, 2, nil), []int{1}, nil)
	if _, err := g.Compile(g.Leg(step, View{Steps: 1}).Final(motion)); err == nil {
		t.Error("a grid without an event's date was accepted")
	}
}

func TestLegsOnAJumpAdaptedClockShareOnePath(t *testing.T) {
	step := brownianStep()
	step.System.Drivers = make([]sde.Driver, 1)
	step.Next[0] = expr.Add(step.Next[0], sde.DL(0))
	step.Clock = &sde.Clock{Jumps: []sde.Arrivals{{Intensity: 3, Size: func(*random.Sequence) float64 { return 2 }}}}
	g := NewGraph(NewGrid(1, 2, []float64{0.3}), []int{3, 2, 1}, nil)
	var ends []*expr.Node
	for steps := 1; steps <= 3; steps++ {
		ends = append(ends, g.Leg(step, View{Steps: steps}).Final(motion))
	}
	m := sample(t, g, ends[0], expr.Square(expr.Sub(ends[0], expr.Const(6))), expr.Abs(expr.Sub(ends[0], ends[1])), expr.Abs(expr.Sub(ends[0], ends[2])))
	near(t, "mean", m[0], 6)
	near(t, "variance", m[1], 1+3*4)
	near(t, "one step and two", m[2], 0)
	near(t, "one step and three", m[3], 0)
}
