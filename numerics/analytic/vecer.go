package analytic

import (
	"math"

	"mcexp/numerics/portable"
)

// vecer is the equation of asset.arithmetic. From top = γ(0) up, u = z.
type vecer struct {
	periods                    []period
	volatility, deviation, top float64
	dated                      bool
}

// timeSteps cover the whole time before refinement, with one a period at least.
const timeSteps = 32

// work returns about the nodes times the steps of a refinement.
func (e vecer) work(refinement int) int {
	return len(e.grid(1)) * (timeSteps + len(e.periods)) * refinement * refinement
}

// grid returns nodes α·sinh(ih), which crowd round the kink at the node 0. They
// reach from top down to where u is negligible, and each refinement nests.
func (e vecer) grid(refinement int) []float64 {
	const density = 16 // nodes for each unit of ih, before refinement
	asinh := func(x float64) float64 { return portable.Log(x + math.Sqrt(float64(x*x)+1)) }
	alpha := e.top * min(e.deviation, 1) / 4
	if last := e.periods[0]; e.dated { // resolve the last date's part too
		alpha = min(alpha, 2*last.gamma(0)*e.volatility*math.Sqrt(last.end-last.start))
	}
	depth := e.top * (portable.Exp(e.deviation*(7+float64(e.deviation/2))) - 1)
	reach := asinh(e.top / alpha)
	above := math.Ceil(density * reach)
	below := int(math.Ceil(asinh(depth/alpha)/reach*above)) * refinement
	z := make([]float64, below+int(above)*refinement+1)
	for i := range z {
		x := portable.Exp(float64(i-below) / float64(refinement) * reach / above)
		z[i] = alpha * (x - 1/x) / 2
	}
	return z
}

// solve returns u(0, at) by the Crank-Nicolson scheme.
func (e vecer) solve(at float64, refinement int) float64 {
	z, periods := e.grid(refinement), e.periods
	u, scratch := make([]float64, len(z)), make([]float64, 2*len(z))
	for i := range u {
		u[i] = max(z[i], 0)
	}
	if e.dated {
		// With one date left, γ − z is lognormal. This smooths the kink.
		last := periods[0]
		gamma, deviation := last.gamma(0), e.volatility*math.Sqrt(last.end-last.start)
		for i := range u {
			u[i] = lognormal{gamma - z[i], deviation}.option(-1, gamma)
		}
		periods = periods[1:]
	}
	for _, p := range periods {
		n := int(math.Ceil(timeSteps*(p.end-p.start)/e.periods[0].end)) * refinement
		if !e.dated && n > 0 {
			n = timeSteps * refinement // γ changes as fast as the window is short
		}
		for k := range n {
			dt := (p.end - p.start) / float64(n)
			crankNicolson(u, z, scratch, p.gamma(p.end-float64((float64(k)+0.5)*dt)), e.volatility*e.volatility*dt)
		}
	}
	return interpolate(z, u, at)
}

// crankNicolson takes u back over a step of that variance, with its ends fixed:
// an implicit half step v, by Thomas's algorithm, and then 2v − u.
func crankNicolson(u, z, scratch []float64, gamma, variance float64) {
	n := len(u) - 1
	link, v := scratch[:n+1], scratch[n+1:]
	link[0], v[0], v[n] = 0, u[0], u[n]
	for i := 1; i < n; i++ {
		weight := variance / 2 * (gamma - z[i]) * (gamma - z[i]) / (z[i+1] - z[i-1])
		down, up := weight/(z[i]-z[i-1]), weight/(z[i+1]-z[i])
		pivot := 1 + up + float64(down*(1-link[i-1]))
		link[i], v[i] = up/pivot, (u[i]+float64(down*v[i-1]))/pivot
	}
	for i := n - 1; i > 0; i-- {
		v[i] += float64(link[i] * v[i+1])
		u[i] = v[i] + (v[i] - u[i])
	}
}

// interpolate evaluates the polynomial through the six nodes nearest to at.
// Below the grid it gives the first value.
func interpolate(z, u []float64, at float64) float64 {
	const nodes = 6
	if at <= z[0] {
		return u[0]
	}
	first := 0
	for first+nodes < len(z) && z[first+nodes/2] < at {
		first++
	}
	var sum float64
	for i := first; i < first+nodes; i++ {
		term := u[i]
		for j := first; j < first+nodes; j++ {
			if j != i {
				term = term * (at - z[j]) / (z[i] - z[j])
			}
		}
		sum += term
	}
	return sum
}
