// Package wienerhopf samples a Lévy process with its extremes on a grid of
// exponential times, by the Wiener-Hopf factorisation.
//
// Let κ(z) = log E[exp(zX₁)] have simple poles ρ₁ < ρ₂ < … on the positive axis.
// The roots of κ(z) = q interlace with them, ζ₁ < ρ₁ < ζ₂ < …, and the supremum S
// up to an exponential time of rate q has
//
//	E[exp(zS)] = Π (1 − z/ρₙ)/(1 − z/ζₙ).
//
// The infimum is minus the supremum of −X. All but Process.Defect gives the
// same bits on every machine.
package wienerhopf

import "math"

// Process is a Lévy process whose jump density is a mixture of exponentials.
type Process struct {
	// Cumulant is κ, in its strip and on the whole real axis, where it must be
	// portable.
	Cumulant func(z complex128) complex128
	Up, Down Poles
}

// Poles are the rising distances of κ's poles from 0, on one side: those in the
// list and then, if the spacing is positive, infinitely many more.
type Poles struct {
	List    []float64
	Spacing float64
}

// at returns pole n, which is 0 for n = 0 and +Inf after the last.
func (p Poles) at(n int) float64 {
	switch beyond := n - len(p.List); {
	case n == 0:
		return 0
	case beyond <= 0:
		return p.List[n-1]
	case p.Spacing > 0:
		return p.List[len(p.List)-1] + float64(float64(beyond)*p.Spacing)
	}
	return math.Inf(1)
}

// Term is the factor (1 − z/Pole)/(1 − z/Root): the transform of a variable that
// is 0 with probability Root/Pole, and otherwise exponential with rate Root. Its
// mean is 1/Root − 1/Pole and its variance 1/Root² − 1/Pole².
type Term struct {
	Root, Pole float64
	// Weight is that of the exponential with rate Root in the whole product,
	// which is a mixture of these and of an atom at 0.
	Weight float64
}

// Factor is a product of interlacing terms, in rising order.
type Factor []Term

// Factors are those of the supremum and of minus the infimum.
type Factors struct{ Up, Down Factor }

// lastRoot is where the search ends. One term stands for the rest.
const lastRoot = 1 << 26

// Factorise returns the factors at rate q. Of infinitely many terms, the first
// exact ones are kept. The others are merged in groups of growing length, each
// into one term with the group's mean and variance.
func (p Process) Factorise(q float64, exact int) Factors {
	factor := func(sign float64, poles Poles) Factor {
		s := side{poles, func(z float64) float64 { return real(p.Cumulant(complex(sign*z, 0))) - q }}
		return s.factor(exact).weighed()
	}
	return Factors{Up: factor(1, p.Up), Down: factor(-1, p.Down)}
}

// side is the equation excess(z) = 0 on the positive axis.
type side struct {
	poles  Poles
	excess func(z float64) float64
}

func (s side) factor(exact int) Factor {
	var f Factor
	if s.poles.Spacing == 0 {
		for n := 1; n <= len(s.poles.List)+1; n++ {
			if t := s.term(n); t.Root < t.Pole {
				f = append(f, t)
			}
		}
		return f
	}
	n := 1
	for n < lastRoot {
		half := (n - 1) / exact
		f = s.appendGroup(f, n, half)
		n += 2*half + 1
	}
	// Later roots keep their place between the poles, so that they fill that
	// share of the values of 1/z that are left.
	share, left := s.share(n, s.term(n)), 1/s.poles.at(n-1)
	return appendMatch(f, float64(share*left), float64(share*left*left), math.Inf(1))
}

// term brackets root n between two poles, where the excess rises from below 0
// to +∞. After the last pole there may be no root, and then it is +Inf.
func (s side) term(n int) Term {
	below, pole := s.poles.at(n-1), s.poles.at(n)
	above := pole
	if math.IsInf(pole, 1) {
		for above = below + below + 1; !(s.excess(above) > 0); above += above {
			if above > 1e18 {
				return Term{Root: pole, Pole: pole}
			}
		}
	}
	for {
		middle := float64((below + above) / 2)
		if middle <= below || middle >= above {
			return Term{Root: above, Pole: pole}
		}
		if s.excess(middle) > 0 {
			above = middle
		} else {
			below = middle
		}
	}
}

// share returns the part of the gap between poles that lies above root n.
func (s side) share(n int, t Term) float64 { return (t.Pole - t.Root) / (t.Pole - s.poles.at(n-1)) }

// appendGroup merges the 2·half + 1 terms from first. It sums their means and
// variances along the parabolas through the ends and the middle, and splits a
// group in which the roots change their place abruptly.
func (s side) appendGroup(f Factor, first, half int) Factor {
	if half <= 1 {
		for n := first; n <= first+2*half; n++ {
			if t := s.term(n); t.Root < t.Pole {
				f = append(f, t)
			}
		}
		return f
	}
	var share, mean, variance [3]float64
	for i := range 3 {
		n := first + i*half
		t := s.term(n)
		share[i], mean[i] = s.share(n, t), (t.Pole-t.Root)/(t.Pole*t.Root)
		variance[i] = float64(mean[i] * (1/t.Root + 1/t.Pole))
	}
	bend := func(y [3]float64) float64 { return (y[0] - y[1]) + (y[2] - y[1]) }
	if math.Abs(bend(share)) > 1e-3 {
		third := (half - 1) / 3
		length := 2*third + 1
		f = s.appendGroup(f, first, third)
		f = s.appendGroup(f, first+length, half-length)
		return s.appendGroup(f, first+2*half+1-length, third)
	}
	h := float64(half)
	sum := func(y [3]float64) float64 { return float64((h + h + 1) * (y[1] + bend(y)*(h+1)/(6*h))) }
	return appendMatch(f, sum(mean), sum(variance), s.poles.at(first+2*half))
}

// appendMatch appends the term with that mean and variance. It lies within the
// span of the terms that it replaces, but for the error of their sums, which
// must not undo the interlacing.
func appendMatch(f Factor, mean, variance, lastPole float64) Factor {
	if !(mean > 0) {
		return f
	}
	width := (variance/mean + mean) / 2
	if len(f) > 0 {
		width = min(width, (1-0x1p-40)/f[len(f)-1].Pole)
	}
	if t := (Term{Root: 1 / width, Pole: min(1/max(float64(width)-mean, 0), lastPole)}); t.Root < t.Pole {
		f = append(f, t)
	}
	return f
}
