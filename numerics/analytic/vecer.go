package analytic

import (
	"math"

	"mcexp/numerics/portable"
)

// vecer solves Večeř's equation for a call on an arithmetic average, which
// asset.arithmetic states. Its state z is the value of a portfolio that ends as
// the average less the strike, in units of the asset.
//
// Package pde could solve it too, but a control variate's mean must have the
// same bits on every machine.
type vecer struct {
	periods    []period // the latest first
	volatility float64
	deviation  float64 // σ√T, up to the last fixing
	// top is γ(0), the upper end of the grid. From there up the call is sure to
	// end in the money, so u = z.
	top   float64
	dated bool // whether the average is over dates
}

// timeSteps is the number of steps over the whole time on the coarsest grid.
// Each period has one at least. A refinement multiplies the steps and the nodes.
const timeSteps = 32

// work returns roughly the number of nodes times that of steps.
func (e vecer) work(refinement int) int {
	return len(e.grid(1)) * (timeSteps + len(e.periods)) * refinement * refinement
}

// grid returns the nodes α·sinh(ih) for whole i. They are densest within α of
// z = 0, where the payoff has its kink, and 0 is one of them. They reach from
// top down seven deviations, where u is negligible. A refined grid keeps the
// nodes of the coarser ones, so the error is regular enough to extrapolate.
func (e vecer) grid(refinement int) []float64 {
	const density = 16 // nodes for each unit of ih, before refinement
	asinh := func(x float64) float64 { return portable.Log(x + math.Sqrt(float64(x*x)+1)) }
	alpha := e.top * min(e.deviation, 1) / 4
	if last := e.periods[0]; e.dated { // the kink is smoothed only over the last period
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
		// Over the last period γ is constant and γ − z is lognormal, so Black's
		// formula gives u at its start. The steps then begin from a smooth function.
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
			n = timeSteps * refinement // γ falls to 0 over the window, however short that is
		}
		for k := range n {
			dt := (p.end - p.start) / float64(n)
			crankNicolson(u, z, scratch, p.gamma(p.end-float64((float64(k)+0.5)*dt)), e.volatility*e.volatility*dt)
		}
	}
	return interpolate(z, u, at)
}

// crankNicolson takes u back one step, over which σ²·Δt is variance, and keeps
// its end values. If v is the result of an implicit half step, that of the whole
// step is 2v − u. Thomas's algorithm finds v: the first loop eliminates the
// unknown below each node, leaving v[i] + link[i]·v[i+1], and the second
// substitutes back.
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
