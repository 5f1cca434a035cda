package figures

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"mcexp/reports/check"
	"mcexp/reports/figure"
	"mcexp/reports/label"
)

// fit measures a series' slope as a check would, and adds it to the look's
// label. It returns the fitted line if the series has no line of its own.
func (d *drawing) fit(y *layer, all figure.Series, members []int, look *figure.Series) *figure.Series {
	chosen := d.rows[y.query].Values(y.fit).Numbers
	var points []check.Point
	asked, lo, hi := false, math.Inf(1), math.Inf(-1)
	for _, row := range members {
		asked = asked || chosen[row] == 1
		if x := all.X[row]; chosen[row] == 1 && all.Y[row] > 0 && !math.IsNaN(x-x) && (x > 0 || !d.out.X.Log) {
			p := check.Point{X: x, Y: all.Y[row]}
			if all.Error != nil && all.Error[row] > 0 {
				p.StdError = all.Error[row]
			}
			points, lo, hi = append(points, p), min(lo, x), max(hi, x)
		}
	}
	if !asked {
		return nil
	}
	// A linear x is fitted as the logarithm of a number from 1 to e.
	abscissa, unit := func(x float64) float64 { return x }, 1.0
	if !d.out.X.Log {
		abscissa = func(x float64) float64 { return math.Exp((x - lo) / (hi - lo)) }
		unit = (hi - lo) * math.Log(float64(cmp.Or(d.out.Y.Base, 10)))
	}
	for i := range points {
		points[i].X = abscissa(points[i].X)
	}
	fit, of := check.FitOrder(points), ""
	if look.Label != "" {
		of = " of “" + label.Plain(look.Label) + "”"
	}
	if math.IsNaN(fit.Order) {
		d.warnings = append(d.warnings, "the slope"+of+" needs two points that are positive and clear of their noise")
		return nil
	}
	used := 0
	for _, isUsed := range fit.Used {
		if isUsed {
			used++
		}
	}
	slope := strings.Replace(fmt.Sprintf("%.2f", fit.Order/unit), "-0.00", "0.00", 1)
	d.notes = append(d.notes, fmt.Sprintf("the slope%s is %.3f ± %.3f (95%%), from %d of %d points", of, fit.Order/unit, fit.Margin/unit, used, len(members)))
	look.Label = joined(look.Label, "slope $"+slope+"$")
	if y.kind != figure.Points {
		return nil
	}
	on := func(x float64) float64 { return math.Exp(fit.Intercept + fit.Order*math.Log(abscissa(x))) }
	style := y.adjust(figure.Series{Style: look.Style}, true)
	style.Marker, style.Width = figure.NoMarker, cmp.Or(y.LineWidth, 0.65)
	return &figure.Series{Style: style, X: []float64{lo, hi}, Y: []float64{on(lo), on(hi)}}
}
