package scheme

import (
	"math"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// squareRoot is the square-root state V of a system.
type squareRoot struct {
	*sde.SquareRoot
	sys *sde.System
	v   *expr.Node
	// increment is that of V's Brownian motion. In Heston's model the price's is
	// ρ·increment + rest·across.
	increment, rest, across *expr.Node
}

// squareRootOf returns that state, for the named scheme.
func squareRootOf(sys *sde.System, name string) (squareRoot, error) {
	p := squareRoot{SquareRoot: sys.SquareRoot, sys: sys, increment: sde.DW(0)}
	if p.SquareRoot == nil {
		return p, spec.Errorf("", "%s needs a built-in square-root process", name).Fix("use it with a heston or square_root model; for a Greek in maturity, use another scheme")
	}
	if len(sys.Drivers) > 0 {
		return p, spec.Errorf("", "%s has no terms for jumps", name).Fix("wrap it in jump_adapted")
	}
	if sde.Value(p.Volatility) == 0 {
		return p, spec.Errorf("", "%s divides by the volatility of the square-root process, which is 0", name).Fix("use euler")
	}
	p.v = expr.Var(sys.States[p.State].Name)
	if rho := p.Correlation; p.Growth != nil {
		p.rest = expr.Sqrt(expr.Not(expr.Square(rho)))
		p.increment = expr.Add(expr.Mul(rho, sde.DW(0)), expr.Mul(p.rest, sde.DW(1)))
		p.across = expr.Sub(expr.Mul(p.rest, sde.DW(0)), expr.Mul(rho, sde.DW(1)))
	}
	return p, nil
}

// decay returns (1 − e^(−κh))/κ and e^(−κh)·V.
func (p squareRoot) decay() (span, kept *expr.Node) {
	x := expr.Neg(expr.Mul(p.Speed, sde.H))
	return expr.Mul(sde.H, sde.RelativeGrowth(x)), expr.Mul(expr.Exp(x), p.v)
}

// dimension returns 4κθ/ξ². The Feller condition is that it is at least 2.
func (p squareRoot) dimension() *expr.Node {
	return expr.Div(expr.Mul(expr.Const(4), p.Speed, p.Mean), expr.Square(p.Volatility))
}

// complete gives a step the next V and, in Heston's model, the next log-price.
func (p squareRoot) complete(step *sde.Step, next *expr.Node, logPrice func(next *expr.Node) *expr.Node) *sde.Step {
	if p.Growth == nil {
		step.Next = list(next)
		return withRate(p.sys.Discounted(), step)
	}
	next = expr.Keep(next)
	step.Next = list(logPrice(next), next)
	return withRate(p.sys.Discounted().Transform([]sde.Change{p.sys.Logarithm(0)}), step)
}

// trapezoid returns the next log-price, with the trapezoid rule for ∫V·dt.
func (p squareRoot) trapezoid(next *expr.Node) *expr.Node {
	mean := expr.Keep(expr.Mul(half, expr.Add(p.v, next)))
	// ξ·∫√V·dB = ΔV − κ·∫(θ − V)·dt
	along := expr.Div(expr.Sub(expr.Sub(next, p.v), expr.Mul(p.Speed, sde.H, expr.Sub(p.Mean, mean))), p.Volatility)
	return expr.Add(p.sys.Vars()[0], expr.Mul(sde.H, expr.Sub(p.Growth, expr.Mul(half, mean))),
		expr.Mul(p.Correlation, along), expr.Mul(p.rest, expr.Sqrt(mean), p.across))
}

// ImplicitSquareRoot is Alfonsi's scheme: the backward Euler step of Y = √V,
//
//	Y′ = Y + ((4κθ − ξ²)/(8Y′) − κY′/2)·h + ξ·ΔW/2,
//
// which is a quadratic with one positive root. The log-price takes Euler's step.
type ImplicitSquareRoot struct{}

// Step implements Scheme.
func (ImplicitSquareRoot) Step(sys *sde.System) (*sde.Step, error) {
	p, err := squareRootOf(sys, "implicit_square_root")
	if err != nil {
		return nil, err
	}
	if d := sde.Value(p.dimension()); d < 1-1e-12 {
		return nil, spec.Errorf("", "implicit_square_root has a real root only if 4κθ ≥ ξ², and here 4κθ/ξ² is %.3g", d).Fix("use exact_square_root or quadratic_exponential")
	}
	a := expr.Add(expr.One, expr.Mul(half, p.Speed, sde.H))
	b := expr.Keep(expr.Add(expr.Sqrt(p.v), expr.Mul(half, p.Volatility, p.increment)))
	c := expr.Mul(expr.Const(0.125), expr.Square(p.Volatility), expr.Sub(p.dimension(), expr.One), sde.H)
	root := expr.Div(expr.Add(b, expr.Sqrt(expr.Positive(expr.Add(expr.Square(b), expr.Mul(expr.Const(4), a, c))))), expr.Scale(2, a))
	return p.complete(&sde.Step{Strong: orderIf(p.Growth == nil, 1, 0.5), Weak: 1}, expr.Square(expr.Keep(root)), func(*expr.Node) *expr.Node {
		return expr.Add(sys.Vars()[0], expr.Mul(sde.H, expr.Sub(p.Growth, expr.Mul(half, p.v))), expr.Mul(expr.Sqrt(p.v), sde.DW(0)))
	}), nil
}

// ExactSquareRoot samples V′ = c·χ²(d, λ), with c = ξ²(1 − e^(−κh))/(4κ), the
// dimension d and the noncentrality λ = e^(−κh)·V/c.
//
// For d ≥ 1, χ²(d, λ) = (Z + √λ)² + χ²(d − 1). Below that it is χ²(d + 2N), for a
// Poisson N of mean λ/2. The first arrival E = −ln U of its process leaves
// λ′ = λ − 2E: N is 0 if that is negative, and otherwise χ²(2N) is χ²(2, λ′).
// Z is the Brownian increment, so that levels couple.
type ExactSquareRoot struct{}

// Step implements Scheme.
func (ExactSquareRoot) Step(sys *sde.System) (*sde.Step, error) {
	p, err := squareRootOf(sys, "exact_square_root")
	if err != nil {
		return nil, err
	}
	step := &sde.Step{Strong: 0.5, Weak: orderIf(p.Growth == nil, math.Inf(1), 2)}
	span, kept := p.decay()
	c := expr.Mul(expr.Const(0.25), expr.Square(p.Volatility), span)
	shifted := func(centre *expr.Node) *expr.Node {
		return expr.Square(expr.Add(expr.Sqrt(centre), expr.Mul(expr.Sqrt(expr.Div(c, sde.H)), p.increment)))
	}
	d := p.dimension()
	if sde.Value(d) >= 1 {
		return p.complete(step, expr.Add(shifted(kept), expr.Mul(c, chiSquare(step, expr.Sub(d, expr.One)))), p.trapezoid), nil
	}
	left := expr.Keep(expr.Add(kept, expr.Mul(expr.Scale(2, c), expr.Log(uniform(step)))))
	step.Switches = append(step.Switches, left)
	arrived := expr.Add(shifted(left), expr.Mul(c, expr.Square(expr.NormInv(uniform(step)))))
	return p.complete(step, expr.Add(expr.Select(expr.Less(expr.Zero, left), arrived, expr.Zero), expr.Mul(c, chiSquare(step, d))), p.trapezoid), nil
}

// uniform returns a new uniform of the step.
func uniform(step *sde.Step) *expr.Node {
	step.Coins++
	return sde.Coin(step.Coins - 1)
}

// chiSquare returns a central χ² variable, as 2·G·U^(2/degrees) for a gamma
// variable G of shape 1 + degrees/2, by Marsaglia and Tsang's rejection. Over 95%
// of its proposals are accepted, so all twelve fail less than once in 10¹⁵ times.
func chiSquare(step *sde.Step, degrees *expr.Node) *expr.Node {
	const proposals = 12
	if degrees.Is(0) {
		return expr.Zero
	}
	d, cube := expr.Add(expr.Mul(half, degrees), expr.Const(2.0/3)), expr.One
	for range proposals {
		z := expr.NormInv(uniform(step))
		side := expr.Max(expr.Add(expr.One, expr.Div(z, expr.Sqrt(expr.Scale(9, d)))), expr.Const(1e-100)) // which is then rejected
		v := expr.Keep(expr.Pow(side, expr.Const(3)))
		bound := expr.Add(expr.Mul(half, z, z), expr.Mul(d, expr.Add(expr.Not(v), expr.Log(v))))
		cube, step.Switches = expr.Select(expr.Less(expr.Log(uniform(step)), bound), v, cube), append(step.Switches, bound)
	}
	return expr.Mul(expr.Scale(2, d), cube, expr.Exp(expr.Div(expr.Scale(2, expr.Log(uniform(step))), degrees)))
}
