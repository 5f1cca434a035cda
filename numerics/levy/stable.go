package levy

import (
	"math"

	"mcexp/numerics/portable"
	"mcexp/numerics/sde"
)

// CGMY is the model of Carr, Geman, Madan and Yor.
type CGMY struct {
	Market
	C          float64 `attr:"c" range:"[0,inf)" help:"The overall activity."`
	G          float64 `attr:"g" range:"[1e-6,inf)" help:"The rate at which downward jumps decay."`
	M          float64 `attr:"m" range:"[1e-6,inf)" help:"The rate at which upward jumps decay."`
	Y          float64 `attr:"y" range:"[-1,2)" help:"The index of the small jumps: infinitely many from 0, and of infinite variation from 1."`
	Volatility float64 `attr:"volatility" default:"0" range:"[0,inf)" usual:"[0,3]" help:"The volatility of an added Brownian motion."`
	SmallJumps
}

// Process implements Model.
func (m CGMY) Process() Process {
	j := twoSided(temperedTail(m.C, m.M, m.Y), temperedTail(m.C, m.G, m.Y), m.SmallJumps)
	j.upperAttr = "m"
	return Process{m.Market, m.Volatility, j}
}

// System implements model.Model.
func (m CGMY) System() (*sde.System, error) { return m.Vary(nil) }

// Vary implements model.Parametric.
func (m CGMY) Vary(v *sde.Variation) (*sde.System, error) { return m.Process().system(v) }

// Driver implements model.JumpSource.
func (m CGMY) Driver(relative, compensated bool) (sde.Driver, error) {
	return m.Process().driver(relative, compensated)
}

// TemperedStable is CGMY with all three constants free on each side.
type TemperedStable struct {
	Market
	UpScale    float64 `attr:"up_scale" range:"[0,inf)" help:"The activity of upward jumps."`
	UpDecay    float64 `attr:"up_decay" range:"[1e-6,inf)" help:"The rate at which they decay."`
	UpIndex    float64 `attr:"up_index" range:"[-1,2)" help:"The index of the small ones."`
	DownScale  float64 `attr:"down_scale" range:"[0,inf)" help:"The activity of downward jumps."`
	DownDecay  float64 `attr:"down_decay" range:"[1e-6,inf)" help:"The rate at which they decay."`
	DownIndex  float64 `attr:"down_index" range:"[-1,2)" help:"The index of the small ones."`
	Volatility float64 `attr:"volatility" default:"0" range:"[0,inf)" usual:"[0,3]" help:"The volatility of an added Brownian motion."`
	SmallJumps
}

// Process implements Model.
func (m TemperedStable) Process() Process {
	j := twoSided(temperedTail(m.UpScale, m.UpDecay, m.UpIndex), temperedTail(m.DownScale, m.DownDecay, m.DownIndex), m.SmallJumps)
	j.upperAttr = "up_decay"
	return Process{m.Market, m.Volatility, j}
}

// System implements model.Model.
func (m TemperedStable) System() (*sde.System, error) { return m.Vary(nil) }

// Vary implements model.Parametric.
func (m TemperedStable) Vary(v *sde.Variation) (*sde.System, error) { return m.Process().system(v) }

// Driver implements model.JumpSource.
func (m TemperedStable) Driver(relative, compensated bool) (sde.Driver, error) {
	return m.Process().driver(relative, compensated)
}

// Stable has jumps whose density falls as a power.
type Stable struct {
	Market
	Index      float64 `attr:"index" range:"[0.2,2)" help:"The index α of stability. Up to 1 the jumps have no mean, and those below 1 in size are compensated."`
	UpScale    float64 `attr:"up_scale" range:"[0,inf)" help:"The activity of upward jumps."`
	DownScale  float64 `attr:"down_scale" range:"[0,inf)" help:"The activity of downward jumps."`
	Volatility float64 `attr:"volatility" default:"0" range:"[0,inf)" usual:"[0,3]" help:"The volatility of an added Brownian motion."`
	SmallJumps
}

// Process implements Model.
func (m Stable) Process() Process {
	j := twoSided(stableTail(m.UpScale, m.Index), stableTail(m.DownScale, m.Index), m.SmallJumps)
	j.upperAttr = "up_scale"
	return Process{m.Market, m.Volatility, j}
}

// System implements model.Model.
func (m Stable) System() (*sde.System, error) { return m.Vary(nil) }

// Vary implements model.Parametric.
func (m Stable) Vary(v *sde.Variation) (*sde.System, error) { return m.Process().system(v) }

// Driver implements model.JumpSource.
func (m Stable) Driver(relative, compensated bool) (sde.Driver, error) {
	return m.Process().driver(relative, compensated)
}

// near reports whether x is so close to a pole of a formula that the limit is
// the more accurate.
func near(x, pole float64) bool { return math.Abs(x-pole) < 1e-8 }

// temperedTail has density c·exp(−mx)/x^(1+y). With w = 1 − z/m its cumulant is
// c·Γ(−y)·m^y·(w^y − 1 − y(w − 1)), or the limit of that at y = 0 or 1.
//
//samebits:exempt complex products; see TestBitsArePortable
func temperedTail(c, m, y float64) tail {
	scale, shape := c*portable.Pow(m, y), func(w complex128) complex128 { return w - 1 - log(w) }
	switch {
	case near(y, 1):
		shape = func(w complex128) complex128 { return w*log(w) - (w - 1) }
	case !near(y, 0):
		scale *= gammaFunction(-y)
		shape = func(w complex128) complex128 { return exp(complex(y, 0)*log(w)) - 1 - complex(y, 0)*(w-1) }
	}
	return tail{
		scale: c, index: y, decay: m,
		damping:  func(x float64) float64 { return portable.Exp(-m * x) },
		cumulant: func(z complex128) complex128 { return complex(scale, 0) * shape(1-z*complex(1/m, 0)) },
	}
}

// eulerGamma is the Euler-Mascheroni constant.
const eulerGamma = 0.57721566490153286061

// stableTail has density c/x^(1+α). With s = −z its cumulant is c·Γ(−α)·s^α,
// plus c·s/(1 − α) for α < 1, and c·s·(log s + γ − 1) for α = 1.
//
//samebits:exempt complex products; see TestBitsArePortable
func stableTail(c, alpha float64) tail {
	shape := func(s complex128) complex128 { return s * (log(s) + eulerGamma - 1) }
	if near(alpha, 1) {
		alpha = 1
	} else {
		power, linear := complex(gammaFunction(-alpha), 0), complex(max(1/(1-alpha), 0), 0)
		shape = func(s complex128) complex128 { return power*exp(complex(alpha, 0)*log(s)) + linear*s }
	}
	return tail{
		scale: c, index: alpha,
		damping: func(float64) float64 { return 1 },
		cumulant: func(z complex128) complex128 {
			if z == 0 {
				return 0
			}
			return complex(c, 0) * shape(-z)
		},
	}
}
