package localorder

import (
	"fmt"
	"math"
	"slices"

	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// The moments of a step's increment Δ are taken along a generic direction λ, so
// that E[(λ·Δ)^k] stands for all those of degree k. For the solution,
//
//	E[f(X_h)] = f + h·L⁰f + h²·L⁰L⁰f/2 + h³·L⁰L⁰L⁰f/6 + O(h⁴).

// highest is the greatest degree of a moment, and power of ε, that weak order 3 needs.
const highest = 7

// moments has E[(λ·Δ)^k] by k and by the power of ε.
type moments [highest + 1][highest + 1]float64

// stepMoments integrates the step over its noise.
func (a *analysis) stepMoments(p probe) (m moments, means []series, err error) {
	means, started := slices.Repeat([]series{constant(0)}, len(p.direction)), false
	overGrid(a.axes, 1, func(weight float64) {
		increments, wrong := a.increments(p, a.draw, started)
		started = true
		if wrong != nil {
			err = wrong
			return
		}
		along, power := constant(0), constant(weight)
		for i, increment := range increments {
			along, means[i] = along.plus(increment.times(constant(p.direction[i]))), means[i].plus(increment.times(constant(weight)))
		}
		for k := 1; k <= highest; k++ {
			power = power.times(along)
			for n := range m[k] {
				m[k][n] += power.at(n)
			}
		}
	})
	return m, means, err
}

// solutionMoments gives the moments of the solution's increment. With
// f = exp(s·λ·(x − x₀)), Itô's product rule gives
//
//	L⁰(c·f)/f = L⁰c + s·(c·λ·a + Σ_j Lʲc·λ·b_j) + s²·c·Σ_j (λ·b_j)²/2.
//
// So each L⁰ⁿf/f is a polynomial in s, whose coefficients are trees.
type solutionMoments struct {
	system *sde.System
	// polynomials[n][k] is the coefficient of s^k in L⁰ⁿf/f.
	polynomials [][]*expr.Node
}

func direction(i int) *expr.Node { return expr.Scalar(fmt.Sprint("#direction ", i)) }

// at returns the coefficient of ε^power in E[(λ·Δ)^k].
func (s *solutionMoments) at(p probe, k, power int) float64 {
	n := power / 2
	if power%2 == 1 || k > 2*n {
		return 0
	}
	for len(s.polynomials) <= n {
		s.extend()
	}
	return p.value(s.polynomials[n][k]) * math.Gamma(float64(k+1)) / math.Gamma(float64(n+1))
}

// extend applies L⁰ once more.
func (s *solutionMoments) extend() {
	sys := s.system
	if s.polynomials == nil {
		s.polynomials = [][]*expr.Node{{expr.One}}
		return
	}
	lambda := make([]*expr.Node, len(sys.States))
	for i := range lambda {
		lambda[i] = direction(i)
	}
	last := s.polynomials[len(s.polynomials)-1]
	next := append(sys.Generator(last), expr.Zero, expr.Zero)
	add := func(shift int, factor *expr.Node, coefficients []*expr.Node) {
		for k, c := range coefficients {
			next[k+shift] = expr.Add(next[k+shift], expr.Mul(factor, c))
		}
	}
	add(1, expr.Dot(lambda, sys.Drift()), last)
	for j := range sys.Noises() {
		loading := expr.Keep(expr.Dot(lambda, sys.Column(j)))
		add(1, loading, sys.Along(sys.Column(j), last))
		add(2, expr.Scale(0.5, expr.Square(loading)), last)
	}
	s.polynomials = append(s.polynomials, expr.Map(next, expr.Keep))
}

// weakly returns the first power of ε, below limit, at which a moment of the step
// is not the solution's, and says which. It is limit if there is none.
func (a *analysis) weakly(p probe, m moments, limit int) (int, string) {
	for power := range limit {
		for k := 1; k <= highest; k++ {
			got, want := m[k][power], a.solution.at(p, k, power)
			if math.Abs(got-want) <= tolerance*(1+math.Abs(want)) {
				continue
			}
			what := fmt.Sprintf("the increment's moments of degree %d, E[Δ%s], differ", k, superscript(k-1))
			if k == 1 {
				what = "the increment's mean, E[Δ], differs"
			}
			return power, fmt.Sprintf("at order %s, %s", powerOfH(power), what)
		}
	}
	return limit, ""
}

// inTheMean returns the first power of ε, up to 4, at which the mean of a state's
// step is not a·h + L⁰a·h²/2, and says so. It is 5 if there is none.
func (a *analysis) inTheMean(p probe, means []series) (int, string) {
	for power := range 5 {
		for i, state := range a.system.States {
			want, term := 0.0, "0"
			switch power {
			case 2:
				want, term = p.value(state.Drift), "a·h"
			case 4:
				want, term = p.value(a.secondDrift[i])/2, "L⁰a·h²/2"
			}
			if got := means[i].at(power); math.Abs(got-want) > tolerance*(p.scale[i]+math.Abs(want)) {
				return power, fmt.Sprintf("at order %s in %s, the step's mean is not %s", powerOfH(power), name(state), term)
			}
		}
	}
	return 5, ""
}
