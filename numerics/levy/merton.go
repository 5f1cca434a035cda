package levy

import (
	"math"

	"mcexp/numerics/portable"
	"mcexp/numerics/sde"
)

// Merton is Merton's jump diffusion.
type Merton struct {
	Market
	Volatility    float64 `attr:"volatility" range:"[0,inf)" usual:"[0,3]" help:"The volatility between jumps."`
	Intensity     float64 `attr:"intensity" range:"[0,1e6]" help:"The mean number of jumps in a year."`
	JumpMean      float64 `attr:"jump_mean" range:"[-20,20]" usual:"[-2,2]" help:"The mean of a jump in the log price."`
	JumpDeviation float64 `attr:"jump_deviation" range:"[0,20]" usual:"[0,2]" help:"Its standard deviation. With 0 and a mean of 1, the jumps are a Poisson process."`
}

// Process implements Model.
//
//samebits:exempt complex products; see TestBitsArePortable
func (m Merton) Process() Process {
	intensity, mean := complex(m.Intensity, 0), complex(m.JumpMean, 0)
	halfVariance := complex(m.JumpDeviation*m.JumpDeviation/2, 0)
	plain := func(z complex128) complex128 {
		if m.Intensity == 0 {
			return 0
		}
		return intensity * (exp(z*(mean+halfVariance*z)) - 1)
	}
	return Process{m.Market, m.Volatility, jumps{
		cumulant: func(z complex128) complex128 { return plain(z) - z*intensity*mean },
		lower:    math.Inf(-1), upper: math.Inf(1),
		compound: func() (Compound, error) {
			return Compound{
				Intensity: m.Intensity, Drift: -m.Intensity * m.JumpMean, relativeMean: real(plain(1)), summable: true,
				size: func(u float64, _ uniforms) float64 {
					return math.FMA(m.JumpDeviation, portable.NormInv(u), m.JumpMean)
				},
			}, nil
		},
	}}
}

// System implements model.Model.
func (m Merton) System() (*sde.System, error) { return m.Vary(nil) }

// Vary implements model.Parametric.
func (m Merton) Vary(v *sde.Variation) (*sde.System, error) { return m.Process().system(v) }

// Driver implements model.JumpSource.
func (m Merton) Driver(relative, compensated bool) (sde.Driver, error) {
	return m.Process().driver(relative, compensated)
}
