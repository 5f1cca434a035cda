package scheme

import (
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// QuadraticExponential is Andersen's QE scheme. The square-root state gets the
// exact conditional mean and variance, from a squared normal or, near 0, from
// an exponential with a mass at 0. The log-price takes the trapezoid rule.
type QuadraticExponential struct {
	Martingale bool `attr:"martingale_correction" default:"false" help:"Shift each step of the log-price so that the price has exactly the model's mean: Andersen's QE-M."`
}

// Step implements Scheme.
func (s QuadraticExponential) Step(sys *sde.System) (*sde.Step, error) {
	p, err := squareRootOf(sys, "quadratic_exponential")
	if err != nil {
		return nil, err
	}
	law, logPrice := matchMoments(p), p.trapezoid
	if s.Martingale && p.Growth == nil {
		return nil, spec.Errorf("martingale_correction", "the correction is of a price, and this model has none").Fix("remove it, or use the heston model")
	}
	if s.Martingale {
		logPrice = law.martingale
	}
	return p.complete(&sde.Step{Strong: 0.5, Weak: 2}, law.sample(), logPrice), nil
}

// matched is the law of the next value of the square-root state, with mean m. It
// is m·(b + Z)²/(1 + b²) where quadratic is 1. Elsewhere it is 0, or with
// probability 1/scale an exponential of mean m·scale.
type matched struct {
	squareRoot
	m, quadratic, b2, scale *expr.Node
}

func matchMoments(p squareRoot) matched {
	const critical = 1.5 // Andersen's ψ_c
	span, kept := p.decay()
	gained := expr.Mul(p.Mean, p.Speed, span)
	m := expr.Keep(expr.Add(kept, gained))
	variance := expr.Mul(p.Volatility, p.Volatility, span, expr.Add(kept, expr.Mul(half, gained)))
	psi := expr.Keep(expr.Div(variance, expr.Square(m)))
	inverse := expr.Div(expr.Const(2), psi)
	less := expr.Sub(inverse, expr.One)
	return matched{
		squareRoot: p, m: m, quadratic: expr.Less(psi, expr.Const(critical)),
		b2: expr.Add(less, expr.Sqrt(expr.Mul(inverse, less))), scale: expr.Mul(half, expr.Add(psi, expr.One)),
	}
}

// sample returns the next value, as an increasing function of the Brownian increment.
func (l matched) sample() *expr.Node {
	z := expr.Div(l.increment, expr.Sqrt(sde.H))
	quadratic := expr.Div(expr.Square(expr.Add(expr.Sqrt(l.b2), z)), expr.Add(expr.One, l.b2))
	exponential := expr.Mul(l.scale, expr.Positive(expr.Neg(expr.Log(expr.Mul(l.scale, expr.NormCDF(expr.Neg(z)))))))
	return expr.Select(l.m, expr.Mul(l.m, expr.Select(l.quadratic, quadratic, exponential)), expr.Zero)
}

// logMoment returns ln E exp(A·V′). It is NaN where that mean is infinite.
func (l matched) logMoment(a *expr.Node) *expr.Node {
	am := expr.Keep(expr.Mul(a, l.m))
	u := expr.Keep(expr.Div(am, expr.Add(expr.One, l.b2)))
	gap := expr.Keep(expr.Not(expr.Scale(2, u)))
	quadratic := expr.Sub(expr.Div(expr.Mul(u, l.b2), gap), expr.Mul(half, expr.Log(gap)))
	room := expr.Keep(expr.Not(expr.Mul(am, l.scale)))
	exponential := expr.Sub(expr.Log(expr.Add(room, am)), expr.Log(room))
	return expr.Select(l.m, expr.Select(l.quadratic, quadratic, exponential), expr.Zero)
}

// martingale returns the corrected log-price. Given V′, the trapezoid step has
// E S′ = S·exp(A·V′ + terms in V), with A = ρ/ξ·(1 + κh/2) − ρ²h/4. Those terms
// give way to the growth less ln E exp(A·V′).
func (l matched) martingale(next *expr.Node) *expr.Node {
	rho, mean := l.Correlation, expr.Keep(expr.Mul(half, expr.Add(l.v, next)))
	a := expr.Sub(expr.Mul(expr.Div(rho, l.Volatility), expr.Add(expr.One, expr.Mul(half, l.Speed, sde.H))), expr.Mul(expr.Const(0.25), rho, rho, sde.H))
	drift := expr.Sub(l.Growth, expr.Mul(half, expr.Not(expr.Square(rho)), mean))
	return expr.Add(l.sys.Vars()[0], expr.Mul(sde.H, drift), expr.Sub(expr.Mul(a, next), l.logMoment(a)), expr.Mul(l.rest, expr.Sqrt(mean), l.across))
}
