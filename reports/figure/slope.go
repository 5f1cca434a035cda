package figure

import (
	"math"
	"slices"

	"mcexp/reports/figure/internal/canvas"
	"mcexp/reports/figure/internal/geom"
)

// reference is a Slope with its ends, in the axes' coordinates.
type reference struct {
	label string
	ends  geom.Path
	side  float64 // 1 if it lies above its data, and −1 if below
}

// placeSlopes lays each reference line beside the stretch of data that is most
// nearly parallel to it, on the side with more room, and widens the y axis.
func (p *plot) placeSlopes() {
	if len(p.Slopes) == 0 {
		return
	}
	curves := p.curves()
	span := max(p.y.extent.Hi-p.y.extent.Lo, 1e-9)
	obstacles := slices.Clone(curves)
	for _, slope := range p.Slopes {
		m := slope.Order
		if p.y.Log && !p.x.Log && p.Y.Base == 2 {
			m *= math.Log10(2)
		}
		stretch := mostParallel(curves, m)
		if stretch == nil {
			continue
		}
		// A steep line is cut short, and needs more height for the same distance.
		from, to := stretch[0].X, stretch[len(stretch)-1].X
		if excess := (to - from - 0.6*span/math.Abs(m)) / 2; excess > 0 {
			from, to = from+excess, to-excess
		}
		gap := 0.06 * span * min(math.Hypot(1, 0.7*m*(p.x.extent.Hi-p.x.extent.Lo)/span), 2.5)
		low, high := offsets(stretch, m)
		line := func(offset float64) geom.Path {
			return geom.Path{{X: from, Y: offset + m*from}, {X: to, Y: offset + m*to}}
		}
		r := reference{slope.Label, line(low - gap), -1}
		if above := line(high + gap); clearance(r.ends, -1, obstacles) < min(clearance(above, 1, obstacles), 2*gap) {
			r.ends, r.side = above, 1
		}
		p.references, obstacles = append(p.references, r), append(obstacles, r.ends)
		p.y.extent.Add(r.ends[0].Y)
		p.y.extent.Add(r.ends[1].Y)
		p.y.extent.Add(r.ends[0].Toward(r.ends[1], 0.5).Y + r.side*gap) // for the label
	}
}

// curves returns the coordinates of the lines and points that are in view.
func (p *plot) curves() []geom.Path {
	const most = 200 // points of each
	var curves []geom.Path
	for _, s := range p.Series {
		var curve geom.Path
		for i := 0; i < len(s.X) && s.Kind <= Points; i += len(s.X)/most + 1 {
			if p.shows(s, i) && within(p.X.Limits, s.X[i]) && within(p.Y.Limits, s.Y[i]) {
				curve = append(curve, geom.Pt(p.x.Coordinate(s.X[i]), p.y.Coordinate(s.Y[i])))
			}
		}
		slices.SortStableFunc(curve, func(a, b geom.Point) int { return int(math.Copysign(1, a.X-b.X)) })
		if len(curve) > 1 {
			curves = append(curves, curve)
		}
	}
	return curves
}

// mostParallel returns the half of a curve that strays least from the slope.
func mostParallel(curves []geom.Path, slope float64) (best geom.Path) {
	least := math.Inf(1)
	for _, curve := range curves {
		n := len(curve)/2 + 1
		for i := 0; i+n <= len(curve); i++ {
			low, high := offsets(curve[i:i+n], slope)
			if stray := (high - low) / (curve[i+n-1].X - curve[i].X); stray < least-1e-9 { // a tie goes to the first
				least, best = stray, curve[i:i+n]
			}
		}
	}
	return best
}

// offsets returns the range of y − slope·x.
func offsets(points geom.Path, slope float64) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, q := range points {
		offset := q.Y - float64(slope*q.X)
		low, high = min(low, offset), max(high, offset)
	}
	return low, high
}

// clearance returns the least vertical distance from a line to the curves.
// Those on its inner side count three times as far, as no label goes there.
func clearance(line geom.Path, side float64, curves []geom.Path) float64 {
	least := math.Inf(1)
	for t := 0.0; t <= 1; t += 1.0 / 16 {
		q := line[0].Toward(line[1], t)
		for _, curve := range curves {
			for i := 1; i < len(curve); i++ {
				if a, b := curve[i-1], curve[i]; a.X <= q.X && q.X <= b.X && a.X < b.X {
					d := side * (a.Toward(b, (q.X-a.X)/(b.X-a.X)).Y - q.Y)
					least = min(least, max(d, -3*d))
				}
			}
		}
	}
	return least
}

func (p *plot) onPage(r reference) geom.Path {
	a, b := r.ends[0], r.ends[1]
	return geom.Path{p.place(p.x.Share(a.X), p.y.Share(a.Y)), p.place(p.x.Share(b.X), p.y.Share(b.Y))}
}

func (p *plot) drawSlopes() {
	for _, r := range p.references {
		p.data.Shape(hairline(ruleColour, 0.55, p.clipped(p.onPage(r))...))
	}
}

func (p *plot) labelSlopes() {
	for _, r := range p.references {
		ends := p.onPage(r)
		if len(p.clipped(ends)) == 0 {
			continue
		}
		rise := math.Copysign(1, ends[1].Y-ends[0].Y)
		var choices []canvas.Text
		for _, side := range []float64{r.side, -r.side} {
			for _, t := range []float64{0.45, 0.3, 0.6, 0.15, 0.75, 0, 0.9} {
				// The text's corner touches the line, and the rest leans away.
				away := geom.Pt(-side*rise, side)
				at := ends[0].Toward(ends[1], t).Add(away.Times(0.7))
				choices = append(choices, p.small.put(r.label, at, (1-away.X)/2, (1-away.Y)/2))
			}
		}
		choices = append(choices, p.small.put(r.label, ends[1].Add(geom.Pt(2, 0)), 0, 0.5), p.small.put(r.label, ends[0].Sub(geom.Pt(2, 0)), 1, 0.5))
		p.writeClear(choices)
	}
}
