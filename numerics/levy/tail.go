package levy

import (
	"math"

	"mcexp/internal/spec"
	"mcexp/numerics/portable"
)

// SmallJumps says how a model with infinitely many jumps is sampled.
type SmallJumps struct {
	Cutoff    *float64 `attr:"cutoff,optional" range:"[1e-12,1]" help:"The size below which jumps are not sampled. By default it is the largest power of two that leaves at least 64 jumps a year."`
	Treatment string   `attr:"small_jumps" default:"brownian" choices:"brownian,dropped" help:"Replace the jumps below the cutoff by a Brownian motion of their variance, after Asmussen and Rosiński, or by their mean alone."`
}

// The number of jumps in a year that the default cutoff leaves, and the most
// that any may.
const defaultIntensity, maxIntensity = 64, 1e6

// tail is the jump density scale·damping(x)/x^(1+index) on x > 0. It must not
// rise with x. There are no jumps if the scale is 0.
type tail struct {
	scale, index float64
	// damping is 1 at 0, and falls like exp(−decay·x).
	damping func(x float64) float64
	decay   float64
	// cumulant is ∫(exp(zx) − 1 − zx)·density(x) dx.
	cumulant func(z complex128) complex128
}

func (t tail) density(x float64) float64 {
	return float64(t.scale * t.damping(x) * portable.Pow(x, -1-t.index))
}

// twoSided joins the upward jumps and the downward ones.
//
//samebits:exempt complex products; see TestBitsArePortable
func twoSided(up, down tail, small SmallJumps) jumps {
	j := jumps{lower: math.Inf(-1), upper: math.Inf(1)}
	var sides []side
	if up.scale > 0 {
		sides, j.upper = append(sides, side{up, 1}), up.decay
	}
	if down.scale > 0 {
		sides, j.lower = append(sides, side{down, -1}), -down.decay
	}
	j.cumulant = func(z complex128) (sum complex128) {
		for _, s := range sides {
			sum += s.cumulant(complex(s.sign, 0) * z)
		}
		return sum
	}
	j.compound = func() (Compound, error) { return small.truncate(sides, j.upper > 1) }
	return j
}

// side is a tail with the sign of its jumps.
type side struct {
	tail
	sign float64
}

// truncate keeps the jumps above the cutoff.
func (o SmallJumps) truncate(sides []side, hasMean bool) (Compound, error) {
	cutoff := o.cutoff(sides)
	c := Compound{summable: true}
	var table sizeTable
	var variance float64
	for _, s := range sides {
		edges := s.edges(cutoff)
		table.add(s, edges)
		mean := float64(s.sign * s.compensator(edges))
		c.Intensity, c.Drift = c.Intensity+s.integrate(edges, 0), c.Drift-mean
		variance += s.small(cutoff, 2, func(float64) float64 { return 1 })
		c.summable = c.summable && s.index < 1
		if c.summable {
			c.smallMean += float64(s.sign * s.small(cutoff, 1, func(float64) float64 { return 1 }))
		}
		if hasMean { // the whole cumulant at 1, less the small jumps' part
			rest := s.small(cutoff, 2, func(x float64) float64 { return expRemainder(s.sign * x) })
			c.relativeMean += real(s.cumulant(complex(s.sign, 0))) - rest + mean
		}
	}
	if !(c.Intensity <= maxIntensity) {
		return Compound{}, spec.Errorf("cutoff", "a cutoff of %g leaves %.3g jumps a year, and the limit is %g", cutoff, c.Intensity, maxIntensity).
			In("model").Fix("raise the cutoff")
	}
	if o.Treatment != "dropped" {
		c.Volatility = math.Sqrt(variance)
	}
	c.size = table.sampler()
	return c, nil
}

func (o SmallJumps) cutoff(sides []side) float64 {
	if o.Cutoff != nil {
		return *o.Cutoff
	}
	cutoff, intensity := 1.0, 0.0
	for _, s := range sides {
		intensity += s.integrate(s.edges(cutoff), 0)
	}
	for ; intensity < defaultIntensity && cutoff > 0x1p-24; cutoff /= 2 {
		for _, s := range sides {
			intensity += s.integrate(geometric(cutoff/2, 0.99*cutoff), 0)
		}
	}
	return cutoff
}

// edges divides the jumps above the cutoff into narrow bins, up to a size that
// fewer than 2⁻⁶⁰ of them exceed.
func (t tail) edges(cutoff float64) []float64 {
	if t.decay > 0 {
		return geometric(cutoff, cutoff+48/t.decay)
	}
	return geometric(cutoff, cutoff*portable.Pow(2, 60/t.index))
}

// geometric returns eight points an octave, from the first until one is beyond.
func geometric(first, beyond float64) []float64 {
	const ratio = 1.0905077326652577 // 2^(1/8)
	edges := []float64{first}
	for x := first; x <= beyond; edges = append(edges, x) {
		x *= ratio
	}
	return edges
}

// integrate returns ∫ x^power·density(x) dx over the bins, by Gauss's rule of
// five points on each.
func (t tail) integrate(edges []float64, power float64) float64 {
	nodes := [...]float64{0.046910077030668004, 0.23076534494715845, 0.5, 0.7692346550528415, 0.953089922969332}
	weights := [...]float64{0.11846344252809454, 0.23931433524968324, 64.0 / 225, 0.23931433524968324, 0.11846344252809454}
	var sum float64
	for i, a := range edges[:len(edges)-1] {
		width := edges[i+1] - a
		for k, node := range nodes {
			x := math.FMA(node, width, a)
			sum = math.FMA(weights[k]*width*t.damping(x), portable.Pow(x, power-1-t.index), sum)
		}
	}
	return float64(t.scale * sum)
}

// compensator returns the part of the cumulant's linear term that belongs to
// the jumps in the bins.
func (t tail) compensator(edges []float64) float64 {
	if t.decay > 0 {
		return t.integrate(edges, 1)
	}
	if t.index == 1 {
		return -t.scale * portable.Log(edges[0])
	}
	mean := portable.Pow(edges[0], 1-t.index)
	if t.index < 1 {
		mean-- // only up to size 1
	}
	return t.scale * mean / (t.index - 1)
}

// small returns ∫ x^power·f(x)·density(x) dx below the cutoff, for power > index.
// With x = cutoff·v^(1/k) and k = power − index the power law is flat in v, and
// with v = 1/(1 + exp(s)) the trapezoid rule in s converges exponentially.
func (t tail) small(cutoff, power float64, f func(x float64) float64) float64 {
	const step, reach = 0.25, 36
	k := power - t.index
	var sum float64
	for s := -float64(reach); s <= reach; s += step {
		v := 1 / (1 + portable.Exp(s))
		x := cutoff * portable.Pow(v, 1/k)
		sum = math.FMA(v*(1-v), f(x)*t.damping(x), sum)
	}
	return t.scale * portable.Pow(cutoff, k) * step * sum / k
}

// expRemainder returns (exp(x) − 1 − x)/x² for |x| ≤ 1.
func expRemainder(x float64) float64 {
	sum := 1.0
	for n := 19.0; n > 2; n-- {
		sum = math.FMA(sum, x/n, 1)
	}
	return sum / 2
}
