package montecarlo

import (
	"cmp"
	"context"
	"math"
	"slices"

	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
	"mcexp/results"
	"mcexp/stages/stage"
)

// warnOfTimeSwitch is the diagnostic of a coefficient that switches in time
// between two grid points. The scheme then switches at the next one. That point
// may be the same on several grids in a row, so no comparison of grids is sure
// to show the bias.
func warnOfTimeSwitch(_ context.Context, _ stage.Env, j job, table *results.Table) error {
	if j.simulated() {
		return nil
	}
	sys, err := j.Model.System()
	if err != nil {
		return err
	}
	grid := j.grid()
	for _, t := range switchTimes(sys, j.Maturity) {
		if !grid.Holds(t) {
			table.Warnf("the model switches at t = %.6g, between two grid points, and no stated error includes the bias of switching late; "+
				"choose steps that put it on the grid, or give the model an event at that very time, with set = { %s = %[2]s }", t, sys.States[0].Name)
			break
		}
	}
	return nil
}

// switchTimes returns times before the maturity at which a comparison or a floor
// in the coefficients changes, if it reads the time alone. It looks in 256 equal
// intervals, and finds at most one time in each by bisection.
func switchTimes(sys *sde.System, maturity float64) (times []float64) {
	const intervals, halvings = 256, 40
	trees := []*expr.Node{cmp.Or(sys.Rate, expr.Zero)}
	for _, x := range sys.States {
		trees = slices.Concat(trees, []*expr.Node{x.Drift}, x.Diffusion, x.Jumps)
	}
	expr.Walk(func(n *expr.Node) {
		if !n.Jumps() || !slices.Equal(expr.Names(n), []string{sde.Time.Name()}) {
			return
		}
		at := func(t float64) float64 { return expr.Eval(n, func(string) float64 { return t }) }
		for i := range intervals {
			low, high := maturity*float64(i)/intervals, maturity*float64(i+1)/intervals
			before := at(low)
			if before == at(high) || math.IsNaN(before) {
				continue
			}
			for range halvings {
				if middle := (low + high) / 2; at(middle) == before {
					low = middle
				} else {
					high = middle
				}
			}
			times = append(times, high)
		}
	}, trees...)
	return times
}
