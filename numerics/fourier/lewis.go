package fourier

import "math"

// Lewis evaluates the contour integral of Lewis's "A simple option formula for
// general jump-diffusion and other exponential Lévy processes", along the
// vertical line through the integrand's saddle point. It aims at 12 digits of
// the option that is out of the money.
func Lewis(l Law, o Option) (Result, error) {
	if err := l.Check(o); err != nil {
		return Result{}, err
	}
	c := l.saddle(o, farthest, 0.02)
	height := l.height(o, c.line)
	if height < -745 { // the integrand underflows everywhere
		return Result{Value: l.complete(o, c.line, 0), Terms: 1}, nil
	}
	logIntegrand := func(u float64) complex128 {
		return l.integrand(o, complex(c.line, u)) - complex(height, 0)
	}
	// The first panel is no wider than the integrand's peak at u = 0, nor than the
	// distance to the nearest singularity.
	width := min(c.line-c.left, c.right-c.line)
	for real(logIntegrand(width)) < -2 && width > 1e-9 {
		width /= 2
	}
	r := integrateOscillating(logIntegrand, width, 1e-13*width)
	scale := math.Exp(height) / math.Pi
	return Result{Value: l.complete(o, c.line, scale*r.Value), Error: scale * r.Error, Terms: r.Terms}, nil
}
