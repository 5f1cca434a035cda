package check

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Z95 is the half-width of a 95% normal interval, in standard errors.
const Z95 = 1.959964

// resolved is how many standard errors |y| needs for its logarithm to mean
// something. With fewer, the points kept are those that noise has raised.
const resolved = 4

// Point is a measurement of y at x. A StdError of 0 marks an exact one.
type Point struct{ X, Y, StdError float64 }

// Lost reports whether y cannot be told from zero.
func (p Point) Lost() bool { return p.Y == 0 || math.Abs(p.Y) < resolved*p.StdError }

// Fit is the line log|y| = Intercept + Order·log x.
type Fit struct {
	Order, Intercept float64 // NaN unless the points used have two values of x
	// Margin is the half-width of the order's 95% interval. It is infinite
	// for two exact points, which leave nothing to measure it by.
	Margin float64
	// Misfit is the part of the margin that comes from a departure from a
	// straight line beyond chance, and so does not fall with more paths.
	Misfit float64
	Used   []bool // false for a point that is lost, not finite, or has x ≤ 0
}

// FitOrder fits by weighted least squares, and takes the errors for independent.
//
// Real convergence data bend a little, often by more than their errors. So the
// variance of each log|y| is (σ/y)² + τ², with the τ that brings χ² down to its
// degrees of freedom (the Paule-Mandel estimate). The share of τ in the margin
// has Student's quantile once χ² is beyond chance, and the normal one before.
// For exact points all this is ordinary least squares with a t interval.
func FitOrder(points []Point) Fit {
	fit := Fit{Order: math.NaN(), Intercept: math.NaN(), Margin: math.Inf(1), Used: make([]bool, len(points))}
	var s logPoints
	distinct, exact := false, false
	for i, p := range points {
		if !(p.X > 0) || math.IsInf(p.X, 0) || math.IsNaN(p.Y) || math.IsInf(p.Y, 0) || p.Lost() {
			continue
		}
		fit.Used[i] = true
		relative := p.StdError / p.Y
		if math.IsNaN(relative) {
			relative = 0
		}
		s = append(s, logPoint{math.Log(p.X), math.Log(math.Abs(p.Y)), relative * relative})
		distinct, exact = distinct || s[0].x != s[len(s)-1].x, exact || relative == 0
	}
	if !distinct {
		return fit
	}
	dof := float64(len(s) - 2)
	tau2 := s.excessVariance(dof)
	l := s.line(tau2)
	fit.Order, fit.Intercept = trim(l.slope), trim(l.intercept)
	if dof == 0 {
		if !exact {
			fit.Margin = trim(Z95 * math.Sqrt(l.sampling))
		}
		return fit
	}
	t := distuv.StudentsT{Sigma: 1, Nu: dof}.Quantile(0.975)
	chance := distuv.ChiSquared{K: dof}.Quantile(0.99)
	beyond := math.Max(0, 1-chance/s.line(rounding).chi2)
	misfit2 := (Z95*Z95 + beyond*(t*t-Z95*Z95)) * tau2 * l.leverage
	fit.Misfit, fit.Margin = trim(math.Sqrt(beyond*misfit2)), trim(math.Sqrt(Z95*Z95*l.sampling+misfit2))
	return fit
}

// trim rounds to nine places, and so drops the digits that differ between machines.
func trim(x float64) float64 { return math.Round(x*1e9) / 1e9 }

// rounding is the least variance that any logarithm has.
const rounding = 1e-30

type logPoint struct{ x, y, variance float64 }

type logPoints []logPoint

// line is a weighted fit, whose slope is Σ cᵢyᵢ.
type line struct {
	slope, intercept, chi2 float64
	sampling               float64 // Σ cᵢ²·varianceᵢ
	leverage               float64 // Σ cᵢ²
}

func (s logPoints) line(tau2 float64) line {
	var sw, mx, my, sxx, sxy float64
	for _, p := range s {
		w := 1 / (p.variance + tau2)
		sw, mx, my = sw+w, mx+w*(p.x-s[0].x), my+w*(p.y-s[0].y)
	}
	mx, my = s[0].x+mx/sw, s[0].y+my/sw
	for _, p := range s {
		wx := (p.x - mx) / (p.variance + tau2)
		sxx, sxy = sxx+wx*(p.x-mx), sxy+wx*(p.y-my)
	}
	l := line{slope: sxy / sxx}
	l.intercept = my - l.slope*mx
	for _, p := range s {
		r := p.y - my - l.slope*(p.x-mx)
		c := (p.x - mx) / (p.variance + tau2) / sxx
		l.chi2 += r * r / (p.variance + tau2)
		l.sampling += c * c * p.variance
		l.leverage += c * c
	}
	return l
}

// excessVariance solves χ²(τ²) = dof by bisection on a logarithmic scale.
func (s logPoints) excessVariance(dof float64) float64 {
	low, high := rounding, 1e8
	if dof == 0 || s.line(low).chi2 <= dof {
		return low
	}
	for range 45 {
		if middle := math.Sqrt(low * high); s.line(middle).chi2 > dof {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}
