package levy

import (
	"math"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/portable"
	"mcexp/numerics/sde"
	"mcexp/numerics/wienerhopf"
)

// Kou is Kou's double exponential jump diffusion.
type Kou struct {
	Market
	Volatility    float64 `attr:"volatility" range:"[0,inf)" usual:"[0,3]" help:"The volatility between jumps."`
	Intensity     float64 `attr:"intensity" range:"[0,1e6]" help:"The mean number of jumps in a year."`
	UpProbability float64 `attr:"up_probability" range:"[0,1]" help:"The chance that a jump is upwards."`
	UpDecay       float64 `attr:"up_decay" range:"(0,inf)" help:"One over the mean size of an upward jump in the log price."`
	DownDecay     float64 `attr:"down_decay" range:"(0,inf)" help:"One over the mean size of a downward jump."`
}

// Process implements Model.
func (m Kou) Process() Process {
	return HyperExponential{
		Market: m.Market, Volatility: m.Volatility,
		UpIntensity: []float64{m.Intensity * m.UpProbability}, UpDecay: []float64{m.UpDecay},
		DownIntensity: []float64{m.Intensity * (1 - m.UpProbability)}, DownDecay: []float64{m.DownDecay},
	}.Process()
}

// System implements model.Model.
func (m Kou) System() (*sde.System, error) { return m.Vary(nil) }

// Vary implements model.Parametric.
func (m Kou) Vary(v *sde.Variation) (*sde.System, error) { return m.Process().system(v) }

// Driver implements model.JumpSource.
func (m Kou) Driver(relative, compensated bool) (sde.Driver, error) {
	return m.Process().driver(relative, compensated)
}

// HyperExponential has several kinds of exponential jump on each side.
type HyperExponential struct {
	Market
	Volatility    float64   `attr:"volatility" range:"[0,inf)" usual:"[0,3]" help:"The volatility between jumps."`
	UpIntensity   []float64 `attr:"up_intensity,optional" range:"[0,1e6]" help:"The mean number in a year of each kind of upward jump."`
	UpDecay       []float64 `attr:"up_decay,optional" range:"(0,inf)" help:"One over the mean size of each kind, in the log price."`
	DownIntensity []float64 `attr:"down_intensity,optional" range:"[0,1e6]" help:"The mean number in a year of each kind of downward jump."`
	DownDecay     []float64 `attr:"down_decay,optional" range:"(0,inf)" help:"One over the mean size of each kind."`
}

// maxKinds bounds the kinds of jump on a side; finding the roots costs its square.
const maxKinds = 500

// Validate checks the lengths of the lists.
func (m HyperExponential) Validate() error {
	check := func(side string, intensities, decays []float64) error {
		if len(intensities) != len(decays) || len(decays) > maxKinds {
			return spec.Errorf(side+"_decay", "%s_intensity has %d entries and %[1]s_decay %[3]d", side, len(intensities), len(decays)).
				Fix("give one of each per kind of jump, for at most %d kinds", maxKinds)
		}
		return nil
	}
	if err := check("up", m.UpIntensity, m.UpDecay); err != nil {
		return err
	}
	return check("down", m.DownIntensity, m.DownDecay)
}

// exponentials are kinds of jump. A downward one has a negative decay.
type exponentials []struct{ intensity, decay float64 }

// add appends the kinds of one side, and returns their poles and the nearest.
func (e *exponentials) add(sign float64, intensities, decays []float64) (wienerhopf.Poles, float64) {
	var poles []float64
	nearest := math.Inf(1)
	for i, intensity := range intensities {
		if intensity > 0 {
			*e = append(*e, exponentials{{intensity, sign * decays[i]}}...)
			poles, nearest = append(poles, decays[i]), min(nearest, decays[i])
		}
	}
	slices.Sort(poles)
	return wienerhopf.Poles{List: slices.Compact(poles)}, nearest
}

// Process implements Model.
func (m HyperExponential) Process() Process {
	var e exponentials
	up, upper := e.add(1, m.UpIntensity, m.UpDecay)
	down, lower := e.add(-1, m.DownIntensity, m.DownDecay)
	return Process{m.Market, m.Volatility, jumps{
		cumulant: e.cumulant, lower: -lower, upper: upper, upperAttr: "up_decay", poles: &[2]wienerhopf.Poles{up, down},
		compound: func() (Compound, error) { return e.compound(upper > 1), nil },
	}}
}

// System implements model.Model.
func (m HyperExponential) System() (*sde.System, error) { return m.Vary(nil) }

// Vary implements model.Parametric.
func (m HyperExponential) Vary(v *sde.Variation) (*sde.System, error) { return m.Process().system(v) }

// Driver implements model.JumpSource.
func (m HyperExponential) Driver(relative, compensated bool) (sde.Driver, error) {
	return m.Process().driver(relative, compensated)
}

// cumulant returns Σ λ·(η/(η − z) − 1 − z/η) = Σ λz²/(η(η − z)).
//
//samebits:exempt complex products; see TestBitsArePortable
func (e exponentials) cumulant(z complex128) complex128 {
	var sum complex128
	for _, k := range e {
		sum += complex(k.intensity/k.decay, 0) * z * z / (complex(k.decay, 0) - z)
	}
	return sum
}

func (e exponentials) compound(hasMean bool) Compound {
	c := Compound{summable: true}
	for _, k := range e {
		c.Intensity, c.Drift = c.Intensity+k.intensity, c.Drift-k.intensity/k.decay
		if hasMean {
			c.relativeMean += k.intensity / (k.decay - 1)
		}
	}
	total := c.Intensity
	c.size = func(u float64, _ uniforms) float64 {
		// What is left of u after choosing the kind is uniform again.
		i := 0
		for u = float64(u * total); i < len(e)-1 && u > e[i].intensity; i++ {
			u -= e[i].intensity
		}
		return -portable.Log(min(u/e[i].intensity, 1)) / e[i].decay
	}
	return c
}
