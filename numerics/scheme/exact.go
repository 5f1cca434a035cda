package scheme

import (
	"math"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// Exact samples the transition law. A geometric state is stepped as its
// logarithm, so that bridges and conditional expectations are exact too.
type Exact struct{}

// Step implements Scheme.
func (Exact) Step(sys *sde.System) (*sde.Step, error) {
	step := &sde.Step{Next: slices.Clone(sys.Exact), Strong: math.Inf(1), Weak: math.Inf(1)}
	if sys.Exact != nil {
		return withRate(sys.Discounted(), step), nil
	}
	if len(sys.Drivers) > 0 {
		return nil, spec.Errorf("", "these equations with jumps have no exact step").Fix("use euler or jump_adapted")
	}
	var geometric []sde.Change
	for i, x := range sys.States {
		perUnit := expr.Map(append([]*expr.Node{x.Drift}, x.Diffusion...), func(c *expr.Node) *expr.Node { return expr.Div(c, expr.Var(x.Name)) })
		// A state that only a bound or an event moves may be a count, or go below 0.
		ledger := sys.Resets(i) && !slices.ContainsFunc(x.Diffusion, func(b *expr.Node) bool { return !b.Is(0) })
		if known(sys, perUnit...) && sde.Value(x.Initial) > 0 && !ledger {
			geometric = append(geometric, sys.Logarithm(i))
		}
	}
	states := len(sys.States)
	step.Bounded = sys.BoundedStates()
	sys = sys.Discounted().Transform(geometric)
	if sys.Curves && len(geometric) == states && step.Bounded == nil {
		return alongCurves(sys, step), nil
	}
	shock, noisy, reverting := sys.Shock(sys.PerNoise(sde.DW)), 0, false
	for i, x := range sys.States[:states] {
		slope := expr.Derivative(expr.Bindings{x.Name: expr.One})(x.Drift)
		level := expr.Substitute(expr.Bindings{x.Name: expr.Zero})(x.Drift)
		linear := sde.Constant(slope, level) && (sde.Constant(x.Drift) || !slope.Is(0))
		isGeometric := slices.ContainsFunc(geometric, func(c sde.Change) bool { return c.State == i })
		if !linear || !sde.Constant(x.Diffusion...) || x.Bound != nil && !isGeometric {
			return nil, spec.Errorf("", "state %s has no exact step", x.Name).
				Fix("use milstein or euler; a square-root process also has exact_square_root and quadratic_exponential")
		}
		if !shock[i].Is(0) {
			noisy++
			reverting = reverting || !slope.Is(0)
		}
		// X + (e^(κh) − 1)/κ·a(X), and variance (e^(2κh) − 1)/(2κ)·b².
		z := expr.Mul(slope, sde.H)
		step.Next = append(step.Next, expr.Add(expr.Var(x.Name),
			expr.Mul(sde.H, sde.RelativeGrowth(z), x.Drift), expr.Mul(expr.Sqrt(sde.RelativeGrowth(expr.Scale(2, z))), shock[i])))
	}
	if reverting && noisy > 1 {
		return nil, spec.Errorf("", "a mean-reverting state has an exact step only as the one state with noise").Fix("use second_order or euler")
	}
	if reverting {
		step.Strong = 1 // the law is exact, but the noise is ΔW rescaled
	}
	if step.Bounded != nil {
		step.Strong, step.Weak = 0.5, 1 // a bound acts on the grid alone
	}
	return bounded(sys, withRate(sys, step)), nil
}

// withRate completes a step of the model's own states. The integral of a
// varying rate, which comes last, takes the trapezoid rule.
func withRate(sys *sde.System, step *sde.Step) *sde.Step {
	if n := len(step.Next); n < len(sys.States) {
		integral, rate := sys.Vars()[n], sys.Drift()[n:]
		end := atEnd(sys, append(slices.Clone(step.Next), integral), rate)
		gain := expr.Mul(half, sde.H, expr.Add(rate[0], end[0]))
		if sys.Curves && rate[0].Uniform() { // which may jump at the end of the step
			gain = expr.Mul(sde.H, sde.MeanOverStep(rate[0]))
		}
		step.Next = append(step.Next, expr.Add(integral, gain))
		step.Strong, step.Weak = min(step.Strong, 1), min(step.Weak, 2)
	}
	step.System = sys
	return step
}

// known reports whether the trees are constants, or curves that a step may integrate.
func known(sys *sde.System, trees ...*expr.Node) bool {
	return sde.Constant(trees...) || sys.Curves && !slices.ContainsFunc(trees, func(n *expr.Node) bool { return !n.Uniform() })
}

// alongCurves steps logarithms whose coefficients are curves. Each gains the
// integral of its drift, and its mean noise, scaled to the integral of its
// variance. So the law of each is exact, and their correlations are to order h².
func alongCurves(sys *sde.System, step *sde.Step) *sde.Step {
	shocks, columns := sys.Shock(sys.PerNoise(sde.DW)), make([][]*expr.Node, sys.Noises())
	for k := range columns {
		columns[k] = sys.Column(k)
	}
	for i, x := range sys.States {
		loadings := sys.PerNoise(func(k int) *expr.Node { return columns[k][i] })
		shock, variance := shocks[i], expr.Dot(loadings, loadings)
		if sde.Reads(sde.Time, shock) {
			// The mean loadings give the direction, and are 0 only where the variance is.
			mean := expr.Map(loadings, sde.MeanOverStep)
			size := expr.Dot(mean, mean)
			shock = expr.Mul(expr.Select(size, expr.Sqrt(expr.Div(sde.MeanOverStep(variance), size)), expr.Zero), expr.Dot(mean, sys.PerNoise(sde.DW)))
		}
		step.Next = append(step.Next, expr.Add(expr.Var(x.Name), expr.Mul(sde.H, sde.MeanOverStep(x.Drift)), shock))
	}
	step.System, step.Strong, step.Weak = sys, 1, 2
	return step
}
