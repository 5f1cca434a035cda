package scheme

import (
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// QuadraticExponential is Andersen's QE scheme. The square-root state gets the
// exact conditional mean and variance, from a squared normal or, near 0, from
// an exponential with a mass at 0. The log-price takes the trapezoid rule.
type QuadraticExponential struct{}

// Step implements Scheme.
func (QuadraticExponential) Step(sys *sde.System) (*sde.Step, error) {
	p := sys.SquareRoot
	if p == nil {
		return nil, spec.Errorf("", "quadratic_exponential needs a built-in square-root process").Fix("use it with a heston or square_root model; for a Greek in maturity, use another scheme")
	}
	if sde.Value(p.Volatility) == 0 {
		return nil, spec.Errorf("", "quadratic_exponential divides by the volatility of the square-root process, which is 0").Fix("use euler")
	}
	v := expr.Var(sys.States[p.State].Name)
	step := &sde.Step{Strong: 0.5, Weak: 2}
	if p.Growth == nil {
		step.Next = []*expr.Node{matchMoments(p, v, sde.DW(0))}
		return withRate(sys.Discounted(), step), nil
	}
	rho, rest := p.Correlation, expr.Sqrt(expr.Not(expr.Square(p.Correlation)))
	next := expr.Keep(matchMoments(p, v, expr.Add(expr.Mul(rho, sde.DW(0)), expr.Mul(rest, sde.DW(1)))))
	across := expr.Sub(expr.Mul(rest, sde.DW(0)), expr.Mul(rho, sde.DW(1)))
	mean := expr.Keep(expr.Mul(half, expr.Add(v, next)))
	// ξ·∫√V·dB = ΔV − κ·∫(θ − V)·dt
	along := expr.Div(expr.Sub(expr.Sub(next, v), expr.Mul(p.Speed, sde.H, expr.Sub(p.Mean, mean))), p.Volatility)
	logPrice := expr.Add(sys.Vars()[0], expr.Mul(sde.H, expr.Sub(p.Growth, expr.Mul(half, mean))),
		expr.Mul(rho, along), expr.Mul(rest, expr.Sqrt(mean), across))
	step.Next = []*expr.Node{logPrice, next}
	return withRate(sys.Discounted().Transform([]sde.Change{sys.Logarithm(0)}), step), nil
}

// matchMoments returns the next value of the square-root state, as an
// increasing function of its Brownian increment.
func matchMoments(p *sde.SquareRoot, v, increment *expr.Node) *expr.Node {
	const critical = 1.5 // Andersen's ψ_c
	z := expr.Div(increment, expr.Sqrt(sde.H))
	x := expr.Neg(expr.Mul(p.Speed, sde.H))
	span := expr.Mul(sde.H, sde.RelativeGrowth(x)) // (1 − e^(−κh))/κ
	kept, gained := expr.Mul(expr.Exp(x), v), expr.Mul(p.Mean, p.Speed, span)
	m := expr.Keep(expr.Add(kept, gained))
	variance := expr.Mul(p.Volatility, p.Volatility, span, expr.Add(kept, expr.Mul(half, gained)))
	psi := expr.Keep(expr.Div(variance, expr.Square(m)))

	inverse := expr.Div(expr.Const(2), psi)
	less := expr.Sub(inverse, expr.One)
	b2 := expr.Add(less, expr.Sqrt(expr.Mul(inverse, less)))
	quadratic := expr.Div(expr.Square(expr.Add(expr.Sqrt(b2), z)), expr.Add(expr.One, b2))

	scale := expr.Mul(half, expr.Add(psi, expr.One)) // 1/(1 − p), for a mass p at 0
	exponential := expr.Mul(scale, expr.Positive(expr.Neg(expr.Log(expr.Mul(scale, expr.NormCDF(expr.Neg(z)))))))
	return expr.Select(m, expr.Mul(m, expr.Select(expr.Less(psi, expr.Const(critical)), quadratic, exponential)), expr.Zero)
}
