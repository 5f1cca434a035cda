// Package fourier prices European and digital options from the moment
// generating function of the log return: by Lewis's contour integral, by Carr
// and Madan's FFT and by the COS expansion.
//
// It uses math and gonum, so the last bits may differ between machines.
package fourier

import (
	"errors"
	"math"
	"math/cmplx"
)

// Law is the distribution of the log return X = log(S_T/S_0).
type Law struct {
	// Cumulant returns log E[exp(zX)], continuous along each vertical line.
	Cumulant func(z complex128) complex128
	// Lower ≤ 0 ≤ Upper bound the strip of Re z where that is finite. They may
	// be infinite.
	Lower, Upper float64
}

// Option is a call or put on exp(X). A digital one pays 1.
type Option struct {
	Strike  float64 // as a multiple of the spot
	Put     bool
	Digital bool
}

// Result is an undiscounted expected payoff, per unit of spot unless the option
// is digital.
type Result struct {
	Value float64
	Error float64 // an estimate of the absolute error
	Terms int     // the number of terms, or of values of the integrand
}

// The reasons why a law cannot price an option.
var (
	ErrNoMoments    = errors.New("the log return has no exponential moment, so there is no contour to integrate along")
	ErrInfiniteCall = errors.New("the price has no finite mean, so a call has no finite value")
)

// Check reports whether the methods can price the option.
func (l Law) Check(o Option) error {
	switch {
	case l.Lower == l.Upper:
		return ErrNoMoments
	case l.Upper <= 1 && !o.Put && !o.Digital:
		return ErrInfiniteCall
	}
	return nil
}

// logMoment returns log E[exp(pX)], or +Inf where it overflows.
func (l Law) logMoment(p float64) float64 {
	if v := real(l.Cumulant(complex(p, 0))); !math.IsNaN(v) {
		return v
	}
	return math.Inf(1)
}

// logTransform returns the logarithm of ∫ exp(−zx)·payoff(x) dx for the call:
// K^(1−z)/(z(z−1)), or K^(−z)/z if it is digital. Its imaginary part is
// continuous along a vertical line above the real axis.
func (o Option) logTransform(z complex128) complex128 {
	k := complex(math.Log(o.Strike), 0)
	if o.Digital {
		return -z*k - cmplx.Log(z)
	}
	return (1-z)*k - cmplx.Log(z) - cmplx.Log(z-1)
}

// complete turns the integral along Re z = line into the option's value. To the
// right of the poles at 0 and 1 the integral is the call, and to their left it
// is the put, negated if digital; each pole in between adds its residue.
func (l Law) complete(o Option, line, integral float64) float64 {
	atZero, atOne := -o.Strike, 0.0
	if o.Digital {
		atZero = 1
	} else if o.Put == (line > 1) {
		atOne = math.Exp(l.logMoment(1))
	}
	switch {
	case !o.Put && line < 0:
		return integral + atOne + atZero
	case !o.Put:
		return integral + atOne
	case line > 0:
		integral -= atOne + atZero
	}
	if o.Digital {
		return -integral
	}
	return integral
}
