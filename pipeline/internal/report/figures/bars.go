package figures

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"mcexp/reports/figure"
)

// warp returns the map to a coordinate in which an axis is even, and its inverse.
func warp(a figure.Axis) (forward, back func(float64) float64) {
	if a.Log {
		return math.Log, math.Exp
	}
	same := func(v float64) float64 { return v }
	return same, same
}

// binEdges returns even bins over the axis's limits, or else over the values.
// Whole numbers in a short range get a bin each.
func binEdges(values []float64, bins int, axis figure.Axis) []float64 {
	const mostByDefault = 60
	forward, back := warp(axis)
	lo, hi, n, whole := math.Inf(1), math.Inf(-1), 0, !axis.Log && bins == 0
	for _, v := range values {
		if c := forward(v); math.Abs(c) < 1e300 && axis.Limits[0] <= v && v <= axis.Limits[1] {
			lo, hi, n, whole = min(lo, v), max(hi, v), n+1, whole && v == math.Trunc(v)
		}
	}
	switch {
	case n == 0:
		return []float64{}
	case whole && hi-lo < mostByDefault:
		lo, hi, bins = lo-0.5, hi+0.5, int(hi-lo)+1
	default:
		if !math.IsInf(axis.Limits[0], 0) {
			lo = axis.Limits[0]
		}
		if !math.IsInf(axis.Limits[1], 0) {
			hi = axis.Limits[1]
		}
	}
	if lo == hi {
		room := cmp.Or(math.Abs(lo)/20, 0.5)
		return []float64{lo - room, hi + room}
	}
	bins = cmp.Or(bins, min(int(math.Ceil(2*math.Cbrt(float64(n)))), mostByDefault)) // Rice's rule
	edges := []float64{lo}
	for i := 1; i < bins; i++ {
		edges = append(edges, back(forward(lo)+(forward(hi)-forward(lo))*float64(i)/float64(bins)))
	}
	return append(edges, hi)
}

// histogram replaces a sample in X by bars. A density is that of the whole
// sample, so the bars' area is less than 1 if values lie beyond the limits.
func (d *drawing) histogram(s figure.Series, edges []float64, density bool) figure.Series {
	bins := max(len(edges)-1, 0)
	counts, present, binned := make([]float64, bins), 0, 0
	for _, v := range s.X {
		if math.IsNaN(v) {
			continue
		}
		present++
		if bins > 0 && edges[0] <= v && v <= edges[bins] {
			i, onEdge := slices.BinarySearch(edges, v)
			if !onEdge {
				i--
			}
			counts[min(i, bins-1)]++
			binned++
		}
	}
	if to := &d.notes; binned < len(s.X) {
		if binned == 0 {
			to = &d.warnings
		}
		*to = append(*to, fmt.Sprintf("the histogram leaves out %d of %d values: missing, or off the axis", len(s.X)-binned, len(s.X)))
	}
	for i := range counts {
		if density && counts[i] > 0 {
			counts[i] /= float64(present) * (edges[i+1] - edges[i])
		}
	}
	s.X, s.XEnd, s.Y = edges[:bins], edges[len(edges)-bins:], counts
	return s
}

// standAbreast gives bars their width, and moves bars, and points at
// categories, sideways so that those at one x do not hide each other.
func (d *drawing) standAbreast() {
	forward, back := warp(d.out.X)
	var positions []float64
	for _, i := range d.abreast {
		positions = append(positions, d.out.Series[i].X...)
	}
	count := len(positions)
	slices.Sort(positions)
	positions = slices.Compact(positions)
	if len(positions) <= 12 && d.out.X.Ticks == nil {
		d.out.X.Ticks = positions
	}
	gap := math.Inf(1)
	for i := 1; i < len(positions); i++ {
		if g := forward(positions[i]) - forward(positions[i-1]); g < gap {
			gap = g
		}
	}
	if math.IsInf(gap, 1) {
		gap = 1
	}
	for place, i := range d.abreast {
		s, n := &d.out.Series[i], float64(len(d.abreast))
		if count == len(positions) { // no two share an x
			place, n = 0, 1
		}
		width := 0.8 * gap / n
		if s.Kind == figure.Points {
			width /= 2
		}
		for k, x := range s.X {
			centre := forward(x) + width*(float64(place)-(n-1)/2)
			s.X[k] = back(centre)
			if s.Kind == figure.Bars {
				s.X[k], s.XEnd = back(centre-width/2), append(s.XEnd, back(centre+width/2))
			}
		}
	}
}
