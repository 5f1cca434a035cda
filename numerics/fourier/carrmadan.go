package fourier

import (
	"errors"
	"math"
	"math/cmplx"

	dsp "gonum.org/v1/gonum/dsp/fourier"
)

// ErrDamping says that a damped price has no transform.
var ErrDamping = errors.New("the damping needs an exponential moment that the log return lacks, or lies on a pole")

// Grid sets up CarrMadan. What is left out is chosen from the law.
type Grid struct {
	Points  int      // a power of two
	Spacing float64  // between frequencies
	Damping *float64 // α: the price is multiplied by K^α
	// Reach is the distance in log strike, on each side of the option's own,
	// over which prices are wanted.
	Reach float64
}

// Quote is the value at one strike.
type Quote struct {
	Strike float64
	Result
}

// CarrMadan inverts the transform of the damped price by one FFT with the
// trapezoid's weights, after Carr and Madan's "Option valuation using the fast
// Fourier transform". It returns the strikes within reach, in rising order. The
// option's own strike is the middle one, so nothing is interpolated.
func CarrMadan(l Law, o Option, g Grid) ([]Quote, error) {
	if err := l.Check(o); err != nil {
		return nil, err
	}
	c, err := g.contour(l, o)
	if err != nil {
		return nil, err
	}
	// Sampling the transform makes the result periodic in the log strike, with the
	// period 2π/spacing. The error from the other periods, the aliasing, is small
	// if the damped price dies away within one, and Chernoff's bound measures it.
	height := func(p float64) float64 { return l.height(o, p) }
	if g.Spacing == 0 {
		period := max(decayLength(height, c.line, c.left), decayLength(height, c.line, c.right), 1)
		g.Spacing = 2 * math.Pi / (period + 2*g.Reach)
	}
	aliasing := 0.0
	for _, end := range []float64{c.left, c.right} {
		_, bound := minimise(func(p float64) float64 {
			return height(p) - math.Abs(p-c.line)*(2*math.Pi/g.Spacing-g.Reach)
		}, max(min(c.line, end), -farthest), min(max(c.line, end), farthest))
		aliasing += math.Exp(bound)
	}

	first, last := sizes(g.Points)
	var terms []complex128
	var truncation float64
	for n := first; len(terms) < last && (terms == nil || truncation > targetError); n *= 2 {
		for j := len(terms); j < n; j++ {
			z := complex(c.line, float64(j)*g.Spacing)
			terms = append(terms, complex(g.Spacing/math.Pi, 0)*cmplx.Exp(l.integrand(o, z)))
		}
		truncation = 0 // the last quarter stands in for what follows it
		for _, t := range terms[n-n/4:] {
			truncation += 3 * cmplx.Abs(t)
		}
	}
	terms[0] /= 2
	return g.quotes(l, o, c.line, dsp.CoefficientsRadix2(terms), truncation+aliasing), nil
}

// contour returns the line that the damping stands for.
func (g Grid) contour(l Law, o Option) (contour, error) {
	if g.Damping == nil {
		return l.saddle(o, 3, 0.25), nil
	}
	for _, c := range l.intervals(o) {
		c.line = *g.Damping + o.degree()
		if c.left < c.line && c.line < c.right {
			return c, nil
		}
	}
	return contour{}, ErrDamping
}

// degree returns the power of the spot with which the payoff scales.
func (o Option) degree() float64 {
	if o.Digital {
		return 0
	}
	return 1
}

// quotes undoes the damping at each strike within reach.
func (g Grid) quotes(l Law, o Option, line float64, sums []complex128, err float64) []Quote {
	n := len(sums)
	step := 2 * math.Pi / (float64(n) * g.Spacing)
	side := int(min(g.Reach/step, float64(n/2-1)))
	quotes := make([]Quote, 0, 2*side+1)
	for j := -side; j <= side; j++ {
		shift, at := float64(j)*step, o
		at.Strike *= math.Exp(shift)
		undamp := math.Exp((o.degree() - line) * shift)
		value := l.complete(at, line, undamp*real(sums[(j+n)%n]))
		quotes = append(quotes, Quote{at.Strike, Result{Value: value, Error: undamp * err, Terms: n}})
	}
	return quotes
}
