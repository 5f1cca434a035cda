// Package levy has the exponential Lévy models: their cumulants, their jumps as
// drivers of equations, and their martingale corrections.
//
// Whatever is sampled gives the same bits on every machine. So do the cumulants
// on the real axis, where complex products have nothing to fuse.
package levy

import (
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/fourier"
	"mcexp/numerics/model"
	"mcexp/numerics/sde"
	"mcexp/numerics/wienerhopf"
)

// Model is a model whose log price is a Lévy process.
type Model interface {
	model.JumpSource
	model.Parametric
	// Process returns that process.
	Process() Process
}

// Models lists the jump models. In each but Bates, the state X is the log price
// and S the price.
var Models = []spec.Type[model.Model]{
	{Name: "merton", Zero: Merton{}, Help: "Black-Scholes with normal jumps in the log price X. The price is S."},
	{Name: "bates", Zero: Bates{}, Help: "Heston's model with Merton's jumps in the price. The states are S and V."},
	{Name: "kou", Zero: Kou{}, Help: "Black-Scholes with exponential jumps up and down in the log price X."},
	{Name: "hyper_exponential", Zero: HyperExponential{}, Help: "Black-Scholes with a mixture of exponential jumps in the log price X."},
	{Name: "variance_gamma", Zero: VarianceGamma{}, Help: "The log price X is a Brownian motion with drift, run on a gamma clock."},
	{Name: "cgmy", Zero: CGMY{}, Help: "The log price X has jump density c·exp(−m·x)/x^(1+y) upwards, and the same with g for m downwards."},
	{Name: "tempered_stable", Zero: TemperedStable{}, Help: "The log price X has jump density scale·exp(−decay·|x|)/|x|^(1+index), with its own constants on each side."},
	{Name: "stable", Zero: Stable{}, Help: "The log price X has jump density scale/|x|^(1+index). The price has a mean only without upward jumps."},
	{Name: "beta", Zero: Beta{}, Help: "Kuznetsov's β-family: the log price X has jump density c·exp(−αβ|x|)/(1 − exp(−β|x|))^λ, with index 1 upwards and 2 downwards."},
}

// Market holds what all the jump models share.
type Market struct {
	model.Price
	Drift *float64 `attr:"drift,optional" help:"The mean of log(S) − log(spot) after one year. By default it is what makes the price grow at rate − dividend."`
}

// Process is the log return b·t + σ·W + J. The jumps J are compensated, so
// that b is its mean; where they have none, those below 1 in size are.
type Process struct {
	Market
	volatility float64
	jumps
}

// jumps describes J.
type jumps struct {
	// cumulant is log E[exp(zJ₁)], finite for lower < Re z < upper.
	cumulant     func(z complex128) complex128
	lower, upper float64
	// upperAttr is the attribute that sets the upper bound.
	upperAttr string
	compound  func() (Compound, error)
	// exact, if set, samples J on a grid without leaving out small jumps.
	exact sde.Driver
	// poles are set if the jump density is a mixture of exponentials.
	poles *[2]wienerhopf.Poles
}

// Of returns the process of a jump model, or of Black-Scholes with one asset.
func Of(m model.Model) (Process, bool) {
	switch m := m.(type) {
	case Model:
		return m.Process(), true
	case model.BlackScholes:
		spot, volatility, dividend := m.Asset(0)
		market := Market{Price: model.Price{Spot: spot, Rate: m.Rate, Dividend: dividend}}
		return HyperExponential{Market: market, Volatility: volatility}.Process(), len(m.Spot) == 1
	}
	return Process{}, false
}

// checkMean refuses a martingale correction that does not exist.
func (p Process) checkMean() error {
	if p.Drift != nil || p.upper > 1 {
		return nil
	}
	return spec.Errorf(p.upperAttr, "upward jumps decay at rate %g, so the price has no finite mean and no drift makes it a martingale", p.upper).
		In("model").Fix("make them decay at a rate above 1, or give the log price's drift yourself")
}

// exponent returns log E[exp(z·X₁)] for the whole process.
//
//samebits:exempt complex products; see TestBitsArePortable
func (p Process) exponent() (func(z complex128) complex128, error) {
	if err := p.checkMean(); err != nil {
		return nil, err
	}
	halfVariance := complex(p.volatility*p.volatility/2, 0)
	var drift float64
	if p.Drift != nil {
		drift = *p.Drift
	} else {
		drift = p.Rate - p.Dividend - float64(real(halfVariance)) - real(p.cumulant(1))
	}
	return func(z complex128) complex128 { return z*(complex(drift, 0)+halfVariance*z) + p.cumulant(z) }, nil
}

// Law returns the law of the log return up to time t.
//
//samebits:exempt complex products; see TestBitsArePortable
func (p Process) Law(t float64) (fourier.Law, error) {
	exponent, err := p.exponent()
	cumulant := func(z complex128) complex128 { return complex(t, 0) * exponent(z) }
	return fourier.Law{Cumulant: cumulant, Lower: p.lower, Upper: p.upper}, err
}

// Meromorphic returns the log return as the Wiener-Hopf method needs it.
func (p Process) Meromorphic() (wienerhopf.Process, error) {
	if p.poles == nil {
		return wienerhopf.Process{}, spec.Errorf("", "the Wiener-Hopf factors of this model are not known").
			In("model").Fix("use beta, hyper_exponential, kou or black_scholes; beta has the small jumps of cgmy, with λ = 1 + y")
	}
	exponent, err := p.exponent()
	return wienerhopf.Process{Cumulant: exponent, Up: p.poles[0], Down: p.poles[1]}, err
}

// system returns the equation of the log price. Where small jumps are left
// out, the martingale correction is that of the process that is sampled.
func (p Process) system(v *sde.Variation) (*sde.System, error) {
	if err := p.checkMean(); err != nil {
		return nil, err
	}
	sigma, driver := expr.Const(p.volatility), p.exact
	if _, subordinated := driver.(VarianceGamma); !subordinated { // whose volatility is in its jumps
		sigma = v.Of("volatility", p.volatility)
	}
	var convexity float64 // log E[exp(J₁)]
	if driver == nil {
		c, err := p.compound()
		if err != nil {
			return nil, err
		}
		if c.Volatility > 0 { // as part of W, so that a Brownian bridge sees it
			sigma, c.Volatility = expr.Sqrt(expr.Add(expr.Square(sigma), expr.Square(expr.Const(c.Volatility)))), 0
		}
		driver, convexity = c, c.relativeMean+c.Drift
	} else if p.upper > 1 {
		convexity = real(p.cumulant(1))
	}
	rate := v.Of("rate", p.Rate)
	correction := expr.Add(expr.Scale(0.5, expr.Square(sigma)), expr.Const(convexity))
	growth := []*expr.Node{expr.Sub(rate, v.Of("dividend", p.Dividend))}
	drift := expr.Sub(growth[0], correction)
	if p.Drift != nil {
		drift = v.Of("drift", *p.Drift)
		growth[0] = expr.Add(drift, correction)
		if p.upper <= 1 {
			growth = nil
		}
	}
	x := expr.Var("X")
	return &sde.System{
		States: []sde.State{{
			Name: x.Name(), Initial: expr.Log(v.Of("spot", p.Spot)), Drift: drift,
			Diffusion: []*expr.Node{sigma}, Jumps: []*expr.Node{expr.One},
		}},
		Drivers: []sde.Driver{driver}, Rate: rate, Growth: growth,
		Assets: []*expr.Node{expr.Exp(x)}, Names: expr.Bindings{"S": expr.Exp(x)},
		Exact: []*expr.Node{expr.Add(x, expr.Mul(drift, sde.H), expr.Mul(sigma, sde.DW(0)), sde.DL(0))},
	}, nil
}

// driver returns the jumps alone.
func (p Process) driver(relative, compensated bool) (sde.Driver, error) {
	if p.exact != nil && compensated && !relative {
		return p.exact, nil
	}
	c, err := p.compound()
	if err != nil {
		return nil, err
	}
	if relative {
		if compensated && p.upper <= 1 {
			return nil, spec.Errorf("relative", "upward jumps decay at rate %g, so that exp(y) − 1 has no mean to take away", p.upper).
				Fix("make them decay at a rate above 1, or set compensated = false")
		}
		c = c.relative()
	}
	if !compensated {
		if !c.summable {
			return nil, spec.Errorf("compensated", "these jumps have infinite variation, so that their plain sum does not converge").
				Fix("set compensated = true")
		}
		c.Drift = c.smallMean
	}
	return c, nil
}
