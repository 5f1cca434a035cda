package fourier

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/integrate/quad"
)

const (
	panelNodes = 24
	// slowPhase is the phase over half a panel below which Gauss's rule is enough.
	slowPhase = 8
	// maxEvaluations ends the splitting of panels, which leaves a larger error.
	maxEvaluations = 1 << 20
)

// legendre has Gauss's nodes, and the matrix from values there to the
// coefficients of the Legendre polynomials.
var legendre = func() (rule struct {
	nodes   [panelNodes]float64
	project [panelNodes][panelNodes]float64
},
) {
	var weights [panelNodes]float64
	quad.Legendre{}.FixedLocations(rule.nodes[:], weights[:], -1, 1)
	for j, x := range rule.nodes {
		previous, p := 0.0, 1.0
		for i := range panelNodes {
			n := float64(i)
			rule.project[i][j] = (n + 0.5) * weights[j] * p
			previous, p = p, ((2*n+1)*x*p-n*previous)/(n+1)
		}
	}
	return rule
}()

// filon integrates exp(h(u)) by Filon's idea: on each panel it takes out the
// mean frequency, expands the rest and integrates term by term. So a panel may
// hold any number of oscillations, and a tail that decays as a power costs only the
// logarithm of its length.
type filon struct {
	Result
	h         func(float64) complex128
	tolerance float64
}

// integrateOscillating returns Re ∫ exp(h(u)) du over u > 0, on panels that start
// with that width and double. The tolerance is absolute, for each panel.
func integrateOscillating(h func(float64) complex128, width, tolerance float64) Result {
	f := filon{h: h, tolerance: tolerance}
	a, b, tail := 0.0, width, math.Inf(1)
	for negligiblePanels := 0; negligiblePanels < 3 && b < 1e30; a, b = b, 2*b {
		tail = f.panel(a, b)
		if tail < tolerance {
			negligiblePanels++
		} else {
			negligiblePanels = 0
		}
	}
	f.Error += tail
	return f.Result
}

// panel adds the integral over [a, b], and returns a bound on its size.
func (f *filon) panel(a, b float64) float64 {
	middle, half := (a+b)/2, (b-a)/2
	var values [panelNodes]complex128
	for j, x := range legendre.nodes {
		values[j] = f.h(middle + half*x)
	}
	f.Terms += panelNodes
	const last = panelNodes - 1
	phase := imag(values[last]-values[0]) / (legendre.nodes[last] - legendre.nodes[0])
	if math.Abs(phase) < slowPhase {
		phase = 0
	}
	rounding := 0x1p-52 * (1 + cmplx.Abs(values[0]))
	var coefficients [panelNodes]complex128
	var peak float64
	for j, x := range legendre.nodes {
		v := cmplx.Exp(values[j] - complex(0, phase*x))
		peak = max(peak, cmplx.Abs(v))
		for i := range coefficients {
			coefficients[i] += complex(legendre.project[i][j], 0) * v
		}
	}
	length := 2 * half / max(1, math.Abs(phase)/slowPhase) // oscillations cancel most of the panel
	unresolved := cmplx.Abs(coefficients[last]) + cmplx.Abs(coefficients[last-1])
	if unresolved*length > f.tolerance && unresolved > 64*rounding*peak && f.Terms < maxEvaluations {
		return f.panel(a, middle) + f.panel(middle, b)
	}
	f.Value += half * real(integrateLegendre(&coefficients, phase))
	f.Error += unresolved * length
	return peak * length
}

// integrateLegendre returns ∫ exp(iωx)·Σ cₙPₙ(x) dx over [−1, 1] = 2·Σ cₙ·iⁿ·jₙ(ω),
// with the spherical Bessel functions jₙ, for ω = 0 or |ω| ≥ slowPhase.
func integrateLegendre(c *[panelNodes]complex128, omega float64) complex128 {
	if omega == 0 {
		return 2 * c[0]
	}
	sin, cos := math.Sincos(omega)
	previous, bessel := cos/omega, sin/omega
	var sum complex128
	power := complex(2, 0)
	for n := range c {
		if float64(n) > math.Abs(omega)+8 { // jₙ is negligible, and its recurrence unstable
			break
		}
		sum += c[n] * power * complex(bessel, 0)
		previous, bessel = bessel, float64(2*n+1)/omega*bessel-previous
		power *= 1i
	}
	return sum
}
