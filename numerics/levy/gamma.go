package levy

import (
	"math"

	"mcexp/numerics/portable"
	"mcexp/numerics/random"
	"mcexp/numerics/sde"
	"mcexp/numerics/vec"
)

// VarianceGamma is θ·G + σ·W(G), for a gamma process G of mean t and variance νt.
type VarianceGamma struct {
	Market
	Volatility float64 `attr:"volatility" range:"[1e-6,1e3]" usual:"[0,3]" help:"The volatility σ of the Brownian motion."`
	Theta      float64 `attr:"theta" range:"[-1e3,1e3]" usual:"[-3,3]" help:"Its drift θ, which sets the skew."`
	Nu         float64 `attr:"nu" range:"[1e-6,1e3]" help:"The variance ν of the gamma clock after one year."`
	Method     string  `attr:"method" default:"subordination" choices:"subordination,gamma_difference" help:"Sample the clock and then the Brownian motion, or the difference of two gamma processes. Both are exact."`
}

// scales returns those of the two gamma processes, whose shapes are t/ν.
func (m VarianceGamma) scales() (up, down float64) {
	skew, product := float64(m.Theta*m.Nu/2), float64(m.Volatility*m.Volatility*m.Nu/2)
	larger := math.Sqrt(float64(skew*skew)+product) + math.Abs(skew)
	if skew < 0 {
		return product / larger, larger
	}
	return larger, product / larger
}

// Process implements Model.
func (m VarianceGamma) Process() Process {
	up, down := m.scales()
	j := twoSided(temperedTail(1/m.Nu, 1/up, 0), temperedTail(1/m.Nu, 1/down, 0), SmallJumps{Treatment: "brownian"})
	j.exact = m
	return Process{Market: m.Market, jumps: j}
}

// System implements model.Model.
func (m VarianceGamma) System() (*sde.System, error) { return m.Vary(nil) }

// Vary implements model.Parametric.
func (m VarianceGamma) Vary(v *sde.Variation) (*sde.System, error) { return m.Process().system(v) }

// Driver implements model.JumpSource.
func (m VarianceGamma) Driver(relative, compensated bool) (sde.Driver, error) {
	return m.Process().driver(relative, compensated)
}

// Increments implements sde.Driver, for the process less its mean.
func (m VarianceGamma) Increments(dst []float64, s random.Stream, first uint64, index int, h float64) {
	step, clock, mean := s.Branch(index), newGamma(h/m.Nu), float64(m.Theta*h)
	up, down := m.scales()
	var buffer [block]float64
	for ; len(dst) > 0; dst, first = dst[min(block, len(dst)):], first+block {
		x := buffer[:min(block, len(dst))]
		clock.fill(dst[:len(x)], step, first)
		if m.Method == "gamma_difference" {
			clock.fill(x, step.Branch(0), first)
			for i := range x {
				dst[i] = math.FMA(up, dst[i], -math.FMA(down, x[i], mean))
			}
			continue
		}
		step.Branch(0).Normals(x, first, 0)
		for i, z := range x {
			g := m.Nu * dst[i]
			dst[i] = math.FMA(m.Volatility*math.Sqrt(g), z, math.FMA(m.Theta, g, -mean))
		}
	}
}

// gamma is the gamma distribution of scale 1, by Marsaglia and Tsang's rejection
// from d·(1 + cZ)³. A shape a below 1 is that of a + 1, times U^(1/a).
type gamma struct{ shape, d, c float64 }

func newGamma(shape float64) gamma {
	d := shape - 1.0/3
	if shape < 1 {
		d++
	}
	return gamma{shape, d, 1 / math.Sqrt(9*d)}
}

// fill samples at most a block of paths. Their first tries are drawn together.
func (g gamma) fill(dst []float64, s random.Stream, first uint64) {
	var buffer [block]float64
	u := buffer[:len(dst)]
	s.Normals(dst, first, 0)
	s.Uniforms(u, first, 1)
	for i, z := range dst {
		dst[i] = g.try(z, u[i])
		if dst[i] == 0 {
			for q := s.Path(first + uint64(i)); dst[i] == 0; {
				dst[i] = g.try(q.Normal(), q.Uniform())
			}
		}
	}
	if g.shape < 1 {
		s.Uniforms(u, first, 2)
		vec.Log(u, u)
		vec.Scale(u, 1/g.shape, u)
		vec.Exp(u, u)
		for i := range dst {
			dst[i] *= u[i]
		}
	}
}

// try returns the candidate from a normal number, or 0 if u rejects it.
func (g gamma) try(z, u float64) float64 {
	v, z2 := math.FMA(g.c, z, 1), float64(z*z)
	v = float64(v * v * v)
	if v > 0 && (u < math.FMA(-0.0331*z2, z2, 1) || portable.Log(u) < math.FMA(g.d, 1-v+portable.Log(v), z2/2)) {
		return g.d * v
	}
	return 0
}
