package fourier

import (
	"errors"
	"math"
	"math/cmplx"
)

// ErrHeavyTail says that COS has no range to expand on.
var ErrHeavyTail = errors.New("the right tail of the log return falls only as a power, so no range holds it")

const (
	// tailMass is what a truncated range or a period may leave out.
	tailMass = 1e-13
	// targetError ends the doubling of an automatic size.
	targetError = 1e-12
)

// sizes returns the first and the last number of terms to try, with doubling in
// between. Both are n, unless that is 0.
func sizes(n int) (first, last int) {
	if n == 0 {
		return 64, 1 << 20
	}
	return n, n
}

// COS expands the density in cosines, after Fang and Oosterlee's "A novel pricing
// method for European options based on Fourier-cosine series expansions". The
// range comes from Chernoff's bound. With 0 terms it takes as many as it needs.
//
// It prices a bounded payoff, min(exp X, K) or the digital call, and the option
// by parity, so that a wide range does no harm. If the left tail is heavy it
// expands the density times exp(tilt·x), with the payoff divided by that.
func COS(l Law, o Option, terms int) (Result, error) {
	if err := l.Check(o); err != nil {
		return Result{}, err
	}
	if l.Upper == 0 {
		return Result{}, ErrHeavyTail
	}
	s := newCosineSeries(l, o)
	first, last := sizes(terms)
	// The error is the spread of the partial sums over the last half of the terms.
	var sum float64
	var r Result
	for n := first; ; n *= 2 {
		lowest, highest := math.Inf(1), math.Inf(-1)
		for ; r.Terms < n; r.Terms++ {
			if r.Terms >= n/2 {
				lowest, highest = min(lowest, sum), max(highest, sum)
			}
			sum += s.term(r.Terms)
		}
		r.Error = max(highest-sum, sum-lowest)
		if n == last || r.Error < targetError {
			break
		}
	}
	if !o.Digital {
		sum = -sum
	}
	r.Value = l.complete(o, 0.5, sum)
	return r, nil
}

// cosineSeries is the expansion of the density of X, times exp(tilt·x), on the
// range [from, to].
type cosineSeries struct {
	Law
	Option
	tilt     float64
	from, to float64
	kink     float64 // log strike, within the range
}

func newCosineSeries(l Law, o Option) cosineSeries {
	s := cosineSeries{Law: l, Option: o}
	if l.Lower > -1 {
		s.tilt = min(l.Upper, 1) / 2
	}
	s.from = -decayLength(l.logMoment, s.tilt, l.Lower)
	s.to = max(decayLength(l.logMoment, s.tilt, l.Upper), s.from+1e-9)
	s.kink = min(max(math.Log(o.Strike), s.from), s.to)
	return s
}

// term returns the product of the k-th coefficients of density and payoff.
func (s cosineSeries) term(k int) float64 {
	u := float64(k) * math.Pi / (s.to - s.from)
	density := 2 / (s.to - s.from) * real(cmplx.Exp(s.Cumulant(complex(s.tilt, u))-complex(0, u*s.from)))
	if k == 0 {
		density /= 2
	}
	above := s.cosineIntegral(-s.tilt, u, s.kink, s.to)
	if s.Digital {
		return density * above
	}
	return density * (s.cosineIntegral(1-s.tilt, u, s.from, s.kink) + s.Strike*above)
}

// cosineIntegral returns ∫ exp(px)·cos(u(x − from)) dx over [a, b].
func (s cosineSeries) cosineIntegral(p, u, a, b float64) float64 {
	if a == b || p == 0 && u == 0 {
		return b - a
	}
	at := func(x float64) complex128 { return cmplx.Exp(complex(p*x, u*(x-s.from))) }
	return real((at(b) - at(a)) / complex(p, u))
}
