package fourier

import "math"

// contour is a vertical line in an interval where the integrand is analytic.
type contour struct{ left, line, right float64 }

// integrand returns the logarithm of E[exp(zX)] times the payoff's transform.
// The value is (1/π)·Re ∫ exp(integrand(line + iu)) du over u > 0.
func (l Law) integrand(o Option, z complex128) complex128 {
	return l.Cumulant(z) + o.logTransform(z)
}

// height returns the logarithm of the integrand's largest modulus on the line
// Re z = p, which it has on the real axis.
func (l Law) height(o Option, p float64) float64 {
	return l.logMoment(p) + real(o.logTransform(complex(p, 0)))
}

// intervals splits the strip at the poles of the payoff's transform.
func (l Law) intervals(o Option) []contour {
	ends := []float64{math.Inf(-1), 0, 1, math.Inf(1)}
	if o.Digital {
		ends = []float64{math.Inf(-1), 0, math.Inf(1)}
	}
	var out []contour
	for i := range len(ends) - 1 {
		if c := (contour{left: max(ends[i], l.Lower), right: min(ends[i+1], l.Upper)}); c.left < c.right {
			out = append(out, c)
		}
	}
	return out
}

// saddle returns the line with |Re z| ≤ reach on which the integrand is lowest.
// There it hardly oscillates or cancels, so that a far strike keeps its digits;
// this is the choice of Lord and Kahl's "Optimal Fourier inversion in
// semi-analytical option pricing". Clearance is the share of its interval's
// length that the line keeps from either end, where the integrand is singular.
func (l Law) saddle(o Option, reach, clearance float64) contour {
	best, lowest := contour{}, math.Inf(1)
	for i, c := range l.intervals(o) {
		a, b := max(c.left, -reach), min(c.right, reach)
		gapA, gapB := clearance*(b-a), clearance*(b-a)
		if a == 0 || a == 1 { // a pole keeps the line away by itself
			gapA = min(gapA, clearance)
		}
		if b == 0 {
			gapB = min(gapB, clearance)
		}
		var height float64
		c.line, height = minimise(func(p float64) float64 { return l.height(o, p) }, a+gapA, b-gapB)
		if i == 0 || height < lowest {
			best, lowest = c, height
		}
	}
	return best
}

// minimise finds the minimum inside (a, b) of a function that falls and then
// rises, by golden sections. The function may overflow away from 0.
func minimise(f func(float64) float64, a, b float64) (x, value float64) {
	const ratio = math.Phi - 1
	x, y := b-ratio*(b-a), a+ratio*(b-a)
	fx, fy := f(x), f(y)
	for b-a > 1e-4*(math.Abs(x)+1e-3) {
		if fx < fy || fx == fy && x > 0 {
			b, y, fy = y, x, fx
			x = b - ratio*(b-a)
			fx = f(x)
		} else {
			a, x, fx = x, y, fy
			y = a + ratio*(b-a)
			fy = f(y)
		}
	}
	return x, fx
}

// farthest is the largest |Re z| tried. It suits a deviation down to 1e-6.
const farthest = 1e7

// decayLength returns a distance d with exp(height(p) − |p − from|·d) ≤ tailMass
// for some p between from and to. This is Chernoff's bound on a tail.
func decayLength(height func(float64) float64, from, to float64) float64 {
	side := math.Copysign(1, to-from)
	_, d := minimise(func(s float64) float64 {
		return (height(from+side*s) - math.Log(tailMass)) / s
	}, 0, min(math.Abs(to-from), farthest))
	return d
}
