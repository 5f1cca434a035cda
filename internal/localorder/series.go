package localorder

import "math"

// terms is the length of a series. Weak order 3 needs the powers up to ε⁷, and a
// division by h uses up two more.
const terms = 12

// exact is the end of a series that has no remainder.
const exact = 1 << 20

// series is Σ c[i]·ε^(low+i) + O(ε^end), with ε = √h. Unless it is 0, c[0] is not.
type series struct {
	low, end int
	c        [terms]float64
	// rough says that it has a kink or a jump in the noise.
	rough bool
}

// monomial returns c·ε^power.
func monomial(c float64, power int) series {
	if c == 0 {
		return series{low: exact, end: exact}
	}
	return series{low: power, end: exact, c: [terms]float64{c}}
}

func constant(c float64) series { return monomial(c, 0) }

// at returns the coefficient of a power.
func (s series) at(power int) float64 {
	if i := power - s.low; i >= 0 && i < terms {
		return s.c[i]
	}
	return 0
}

func (s series) zero() bool { return s.c[0] == 0 }

// length returns the number of coefficients up to the last that is not 0.
func (s series) length() int {
	n := terms
	for n > 0 && s.c[n-1] == 0 {
		n--
	}
	return n
}

// normalised drops what lies beyond the end, and then the leading zeros.
func (s series) normalised() series {
	clear(s.c[min(max(s.end-s.low, 0), terms):])
	for i, c := range s.c {
		if c != 0 {
			copy(s.c[:], s.c[i:])
			clear(s.c[terms-i:])
			s.low += i
			return s
		}
	}
	s.low = s.end
	return s
}

// plus returns s + o. Coefficients that cancel up to rounding become 0, so that a
// quotient can tell where its divisor starts.
func (s series) plus(o series) series {
	const rounding = 1e-13
	sum := series{low: min(s.low, o.low), end: min(s.end, o.end), rough: s.rough || o.rough}
	for _, term := range []series{s, o} {
		if !term.zero() && term.low+term.length() > sum.low+terms {
			sum.end = min(sum.end, sum.low+terms)
		}
	}
	for i := range sum.c {
		a, b := s.at(sum.low+i), o.at(sum.low+i)
		if !(math.Abs(a+b) <= rounding*math.Abs(a)) {
			sum.c[i] = a + b
		}
	}
	return sum.normalised()
}

func (s series) times(o series) series {
	p := series{low: min(s.low+o.low, exact), end: min(s.end+o.low, o.end+s.low, exact), rough: s.rough || o.rough}
	m, n := s.length(), o.length()
	if m+n-1 > terms {
		p.end = min(p.end, p.low+terms)
	}
	for i, a := range s.c[:m] {
		for j, b := range o.c[:min(n, terms-i)] {
			p.c[i+j] += a * b
		}
	}
	return p.normalised()
}

func (s series) minus(o series) series { return s.plus(o.times(constant(-1))) }

// power returns s^p, where that is a series in ε. From s·y′ = p·s′·y, the
// coefficients of y = (s/ε^low)^p are y_n = Σ_k (p·k − n + k)·c_k·y_(n−k)/(n·c_0).
func (s series) power(p float64) series {
	low := float64(s.low) * p
	switch {
	case s.zero() && p > 0:
		return series{low: exact, end: exact, rough: s.rough}
	case s.zero() || low != math.Round(low):
		return constant(math.NaN())
	}
	y := series{low: int(low), end: exact, rough: s.rough}
	if s.length() > 1 || s.end < exact {
		y.end = y.low + min(s.end-s.low, terms)
	}
	y.c[0] = math.Pow(s.c[0], p)
	for n := 1; n < terms; n++ {
		for k := 1; k <= n; k++ {
			y.c[n] += (p*float64(k) - float64(n-k)) * s.c[k] * y.c[n-k]
		}
		y.c[n] /= float64(n) * s.c[0]
	}
	return y.normalised()
}

// compose returns f(s), given the Taylor coefficients of f at the constant of s.
func (s series) compose(taylor []float64) series {
	if s.low < 0 {
		return constant(math.NaN())
	}
	rest := s.minus(constant(s.at(0)))
	sum := series{}
	if rest.zero() {
		sum = series{low: rest.end, end: rest.end}
		taylor = taylor[:1]
	}
	for k := len(taylor) - 1; k >= 0; k-- {
		sum = sum.times(rest).plus(constant(taylor[k]))
	}
	sum.rough = s.rough
	return sum
}

func (s series) finite() bool {
	for _, c := range s.c {
		if math.IsNaN(c) || math.IsInf(c, 0) {
			return false
		}
	}
	return true
}
