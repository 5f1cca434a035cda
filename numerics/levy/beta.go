package levy

import (
	"mcexp/numerics/portable"
	"mcexp/numerics/sde"
	"mcexp/numerics/wienerhopf"
)

// Beta is Kuznetsov's β-family. Its jump density is an infinite mixture of
// exponentials, with rates β(α + n), so its Wiener-Hopf factors are known.
type Beta struct {
	Market
	Volatility float64 `attr:"volatility" default:"0" range:"[0,inf)" usual:"[0,3]" help:"The volatility of the Brownian part."`
	C1         float64 `attr:"c1" range:"[0,inf)" help:"The activity of upward jumps."`
	Alpha1     float64 `attr:"alpha1" range:"[1e-3,1e4]" help:"Large upward jumps decay at rate alpha1·beta1."`
	Beta1      float64 `attr:"beta1" range:"[1e-3,1e4]" help:"One over the size below which upward jumps follow a power law."`
	Lambda1    float64 `attr:"lambda1" range:"(0,3)" help:"That power: infinitely many jumps from 1, and infinite variation from 2."`
	C2         float64 `attr:"c2" range:"[0,inf)" help:"The activity of downward jumps."`
	Alpha2     float64 `attr:"alpha2" range:"[1e-3,1e4]" help:"Large downward jumps decay at rate alpha2·beta2."`
	Beta2      float64 `attr:"beta2" range:"[1e-3,1e4]" help:"One over the size below which downward jumps follow a power law."`
	Lambda2    float64 `attr:"lambda2" range:"(0,3)" help:"That power."`
	SmallJumps
}

// Process implements Model.
func (m Beta) Process() Process {
	up, upPoles := betaTail(m.C1, m.Alpha1, m.Beta1, m.Lambda1)
	down, downPoles := betaTail(m.C2, m.Alpha2, m.Beta2, m.Lambda2)
	j := twoSided(up, down, m.SmallJumps)
	j.upperAttr, j.poles = "alpha1", &[2]wienerhopf.Poles{upPoles, downPoles}
	return Process{m.Market, m.Volatility, j}
}

// System implements model.Model.
func (m Beta) System() (*sde.System, error) { return m.Vary(nil) }

// Vary implements model.Parametric.
func (m Beta) Vary(v *sde.Variation) (*sde.System, error) { return m.Process().system(v) }

// Driver implements model.JumpSource.
func (m Beta) Driver(relative, compensated bool) (sde.Driver, error) {
	return m.Process().driver(relative, compensated)
}

// betaTail has density c·exp(−αβx)/(1 − exp(−βx))^λ. Its cumulant is
//
//	(c/β)·(F(α − z/β) − F(α) + F′(α)·z/β),  F(a) = B(a, 1 − λ).
//
// The beta function has poles at λ = 1 and 2, whose residues are linear in a and
// so cancel. What is left of F there is −ψ(a) and (a − 1)·ψ(a).
//
//samebits:exempt complex products; see TestBitsArePortable
func betaTail(c, alpha, beta, lambda float64) (tail, wienerhopf.Poles) {
	if c == 0 {
		return tail{}, wienerhopf.Poles{}
	}
	f := func(a complex128) complex128 { return -digamma(a) }
	switch {
	case near(lambda, 2):
		f = func(a complex128) complex128 { return (a - 1) * digamma(a) }
	case !near(lambda, 1):
		constant := complex(gammaFunction(1-lambda), 0)
		f = func(a complex128) complex128 { return constant * gammaRatio(a, 1-lambda) }
	}
	at, slope := f(complex(alpha, 0)), derivative(f, alpha, alpha/32)
	decay := float64(alpha * beta)
	return tail{
		scale: c * portable.Pow(beta, -lambda), index: lambda - 1, decay: decay,
		damping: func(x float64) float64 {
			return portable.Exp(-float64(decay*x) - float64(lambda*portable.Log(expRatio(float64(beta*x)))))
		},
		cumulant: func(z complex128) complex128 {
			z *= complex(1/beta, 0)
			return complex(c/beta, 0) * (f(complex(alpha, 0)-z) - at + slope*z)
		},
	}, wienerhopf.Poles{List: []float64{decay}, Spacing: beta}
}
