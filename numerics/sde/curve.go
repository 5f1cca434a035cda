package sde

import (
	"slices"

	"mcexp/numerics/expr"
)

// GridDates returns the dates up to a maturity that a grid must hold: those of
// the events, and the knots.
func (s *System) GridDates(maturity float64) []float64 {
	return append(s.EventDates(maturity), s.Knots(maturity)...)
}

// Knots returns the knots before a maturity of each curve in time, between which
// it is smooth.
func (s *System) Knots(maturity float64) (dates []float64) {
	trees := slices.DeleteFunc(append(s.Formulas(), s.Rate), func(n *expr.Node) bool { return n == nil })
	expr.Walk(func(n *expr.Node) {
		if n.Op() != expr.OpInterval || n.Args()[0].ID() != Time.ID() {
			return
		}
		for _, t := range n.Table().Numbers() {
			if t > 0 && t < maturity {
				dates = append(dates, t)
			}
		}
	}, trees...)
	return dates
}

// MeanOverStep returns the mean over the step of a tree that reads no state, by
// Gauss's rule with four points. That is exact for a polynomial of degree 7, and
// so for the square of a cubic curve whose knots are on the grid.
func MeanOverStep(f *expr.Node) *expr.Node {
	if !Reads(Time, f) {
		return f
	}
	nodes, weights := []float64{0.06943184420297371, 0.33000947820757187}, []float64{0.17392742256872692, 0.32607257743127305}
	mean := expr.Zero
	for i, u := range nodes {
		for _, share := range []float64{u, 1 - u} {
			at := expr.Substitute(expr.Bindings{Time.Name(): expr.Add(Time, expr.Scale(share, H))})
			mean = expr.Add(mean, expr.Scale(weights[i], expr.Keep(at(f))))
		}
	}
	return expr.Keep(mean)
}
