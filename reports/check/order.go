package check

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"mcexp/reports/internal/digits"
)

// leastPoints is how many values of x it takes to see that a line is straight.
const leastPoints = 3

// Range is where a quantity is claimed to lie. Either end may be infinite.
type Range struct{ Low, High float64 }

func (r Range) String() string {
	switch {
	case math.IsInf(r.High, 1):
		return "at least " + digits.Short(r.Low, 6)
	case math.IsInf(r.Low, -1):
		return "at most " + digits.Short(r.High, 6)
	}
	return digits.Short((r.Low+r.High)/2, 6) + " ± " + digits.Short((r.High-r.Low)/2, 6)
}

// depth is how far x lies inside the range; it is negative outside.
func (r Range) depth(x float64) float64 { return math.Min(x-r.Low, r.High-x) }

// Order passes if the 95% interval of the slope of log|y| against log x lies
// within the range, and fails if it lies outside.
func Order(points []Point, want Range, rows Rows) Verdict {
	v := Verdict{Claim: "order " + want.String(), Status: Inconclusive}
	for row, p := range points {
		switch {
		case !finite(p.X):
			return unusable(v.Claim, "x", p.X, rows.at(row))
		case !finite(p.Y):
			return unusable(v.Claim, "y", p.Y, rows.at(row))
		case p.X <= 0:
			v.Status, v.Finding = Error, "x is "+digits.Short(p.X, 6)+rows.at(row)+", which has no logarithm"
			v.notef("use a step size or a count as x, not a level")
			return v
		}
	}
	if n := distinctX(points, func(int) bool { return true }); n < leastPoints {
		v.Status, v.Finding = Error, fmt.Sprintf("an order needs %d values of x, and the rows have %d", leastPoints, n)
		return v
	}
	fit := FitOrder(points)
	v.nameLost(points, rows)
	used := distinctX(points, func(row int) bool { return fit.Used[row] })
	if used < leastPoints {
		v.Finding = fmt.Sprintf("%d of %d points can be told from zero, and %d are needed", used, len(points), leastPoints)
		v.advise(points, fit, want, rows)
		return v
	}
	v.Measured = &Interval{fit.Order, fit.Margin}
	shown := math.Max(fit.Margin, 1e-3)
	v.Finding = fmt.Sprintf("order %s, 95%% interval [%s, %s], from %d points", digits.Beside(fit.Order, shown),
		digits.Beside(fit.Order-fit.Margin, shown), digits.Beside(fit.Order+fit.Margin, shown), used)
	switch depth := want.depth(fit.Order); {
	case depth >= fit.Margin:
		v.Status = Pass
		return v
	case depth < -fit.Margin:
		v.Status = Fail
		if want.depth(-fit.Order) >= 0 {
			v.notef("the sign is the other way: an error that falls as x grows has a negative order")
		}
	default:
		v.advise(points, fit, want, rows)
	}
	kept := slices.DeleteFunc(slices.Clone(points), Point.Lost)
	if n := len(kept); n > used {
		v.notef("%d rows share %d values of x; if they are different curves, name them with series", n, used)
	} else if fit.Misfit > fit.Margin/2 {
		slices.SortFunc(kept, func(a, b Point) int { return cmp.Compare(a.X, b.X) })
		v.notef("the slope is %s at the smallest x, and %s at the largest", digits.Short(FitOrder(kept[:2]).Order, 3), digits.Short(FitOrder(kept[n-2:]).Order, 3))
	}
	return v
}

func distinctX(points []Point, keep func(row int) bool) int {
	seen := map[float64]bool{}
	for row, p := range points {
		if keep(row) {
			seen[p.X] = true
		}
	}
	return len(seen)
}

func (v *Verdict) nameLost(points []Point, rows Rows) {
	var lost []int
	for row, p := range points {
		if p.Lost() {
			lost = append(lost, row)
		}
	}
	v.list(lost, func(row int) string {
		p := points[row]
		if p.StdError == 0 {
			return "left out" + rows.at(row) + ": y is exactly 0"
		}
		return "left out" + rows.at(row) + ": " + measured(p.Y, p.StdError) + " is lost in noise"
	})
}

// advise says what would settle an inconclusive order.
func (v *Verdict) advise(points []Point, fit Fit, want Range, rows Rows) {
	if !slices.ContainsFunc(points, func(p Point) bool { return p.StdError > 0 }) && v.Measured == nil {
		return
	}
	// Aim for a margin that clears the nearer end. The estimate is itself
	// uncertain, so it is not trusted to be very close to that end, or far.
	slack := math.Min((want.High-want.Low)/2, 0.25)
	target, claimed := slack/3, (want.Low+want.High)/2
	if !finite(claimed) {
		claimed = math.Max(want.Low, math.Min(want.High, 0))
	}
	fitted := claimed
	if v.Measured != nil {
		fitted = fit.Order
		target = math.Max(slack/4, math.Min(math.Abs(want.depth(fitted)), target))
	}
	if fit.Misfit > target && fit.Misfit > fit.Margin*0.75 {
		v.notef("the points are not on a straight line, so more paths will not help; add finer points, or leave out coarse ones with where")
	} else if factor := math.Max(pathsToResolve(points, fitted, target), pathsToResolve(points, claimed, target)); factor > 0 {
		v.needs(factor, rows)
	}
}

// pathsToResolve returns the factor on the paths that brings the margin down
// to the target, if the points lie on a line of that order through the one
// that is measured best. Lost points come back as their errors fall.
func pathsToResolve(points []Point, order, target float64) float64 {
	anchor := points[0]
	for _, p := range points {
		if !(math.Abs(p.Y)/p.StdError <= math.Abs(anchor.Y)/anchor.StdError) && (p.Y != 0 || p.StdError != 0) {
			anchor = p
		}
	}
	size := math.Max(math.Abs(anchor.Y), anchor.StdError)
	future := make([]Point, len(points))
	for factor := 2.0; factor < 1e12; factor *= 1.5 {
		for i, p := range points {
			future[i] = Point{p.X, size * math.Pow(p.X/anchor.X, order), p.StdError / math.Sqrt(factor)}
		}
		if fit := FitOrder(future); fit.Margin <= target && distinctX(future, func(row int) bool { return fit.Used[row] }) >= leastPoints {
			return factor
		}
	}
	return 0
}
