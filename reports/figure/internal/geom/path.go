package geom

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// Path is a chain of straight segments.
type Path []Point

// Placed returns the path scaled about the origin, and then moved.
func (p Path) Placed(scale float64, at Point) Path {
	placed := make(Path, len(p))
	for i, q := range p {
		placed[i] = q.Times(scale).Add(at)
	}
	return placed
}

// Runs splits a path at its invalid points.
func (p Path) Runs() []Path {
	var runs []Path
	start := 0
	for i := 0; i <= len(p); i++ {
		if i < len(p) && p[i].Valid() {
			continue
		}
		if i > start {
			runs = append(runs, p[start:i:i])
		}
		start = i + 1
	}
	return runs
}

// Encloses reports whether q lies inside the closed path.
func (p Path) Encloses(q Point) bool {
	inside := false
	for i, a := range p {
		b := p[(i+1)%len(p)]
		if (a.Y > q.Y) != (b.Y > q.Y) && (cross(b.Sub(a), q.Sub(a)) > 0) == (b.Y > a.Y) {
			inside = !inside
		}
	}
	return inside
}

// Simplified drops the points that move the path by less than the tolerance,
// by Douglas and Peucker's method. Working in stretches bounds its cost.
func (p Path) Simplified(tolerance float64) Path {
	const stretch = 512
	if len(p) < 3 {
		return p
	}
	p = p.thinned(2 * tolerance)
	kept := Path{p[0]}
	for i := 0; i < len(p)-1; i += stretch {
		kept = simplify(kept, p[i:min(i+stretch+1, len(p))], tolerance)
	}
	return kept
}

// thinned keeps the ends, the lowest and the highest of each run of points that
// stays within a width, so a long noisy series costs no more than its picture.
func (p Path) thinned(width float64) Path {
	var kept Path
	for first := 0; first < len(p); {
		last, low, high := first, first, first
		for last+1 < len(p) && math.Abs(p[last+1].X-p[first].X) <= width {
			last++
			if p[last].Y < p[low].Y {
				low = last
			} else if p[last].Y > p[high].Y {
				high = last
			}
		}
		for _, i := range slices.Compact([]int{first, min(low, high), max(low, high), last}) {
			kept = append(kept, p[i])
		}
		first = last + 1
	}
	return kept
}

// simplify appends what is kept of p, after its first point.
func simplify(kept, p Path, tolerance float64) Path {
	last := len(p) - 1
	worst, at := tolerance, 0
	for i := 1; i < last; i++ {
		if d := distance(p[i], p[0], p[last]); d > worst {
			worst, at = d, i
		}
	}
	if at == 0 {
		return append(kept, p[last])
	}
	return simplify(simplify(kept, p[:at+1], tolerance), p[at:], tolerance)
}

// distance is from q to the segment between a and b.
func distance(q, a, b Point) float64 {
	along, to := b.Sub(a), q.Sub(a)
	square := dot(along, along)
	if square == 0 {
		return to.Length()
	}
	return to.Sub(along.Times(min(max(dot(to, along)/square, 0), 1))).Length()
}

func dot(p, q Point) float64 { return float64(p.X*q.X) + float64(p.Y*q.Y) }

func (p Path) vg() []vg.Point {
	points := make([]vg.Point, len(p))
	for i, q := range p {
		points[i] = q.VG()
	}
	return points
}

func fromVG(points []vg.Point) Path {
	p := make(Path, len(points))
	for i, q := range points {
		p[i] = Pt(float64(q.X), float64(q.Y))
	}
	return p
}
