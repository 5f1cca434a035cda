// Package scale chooses an axis's range and ticks.
package scale

import "math"

// Scale maps values to coordinates, and an interval of those to [0, 1]. A
// coordinate is the value itself, or its decimal logarithm on a log scale.
type Scale struct {
	Log      bool
	Binary   bool    // log ticks are powers of two
	Integers bool    // linear ticks are whole numbers
	Lo, Hi   float64 // coordinates
}

// largest keeps differences of values finite.
const largest = 1e300

// Coordinate returns NaN for a value that the scale cannot show.
func (s Scale) Coordinate(v float64) float64 {
	switch {
	case s.Log && v > 0 && v <= math.MaxFloat64:
		return math.Log10(v)
	case !s.Log && math.Abs(v) <= largest:
		return v
	}
	return math.NaN()
}

// Share returns how far along the axis a coordinate lies. Far outside the
// axis it stops growing, so that clipping stays accurate.
func (s Scale) Share(coordinate float64) float64 {
	return min(max((coordinate-s.Lo)/(s.Hi-s.Lo), -1e6), 1e6)
}

// At returns how far along the axis a value lies.
func (s Scale) At(v float64) float64 { return s.Share(s.Coordinate(v)) }

// Extent is the range of a set of coordinates.
type Extent struct {
	Lo, Hi float64
	Count  int
}

// Add widens the extent, unless the coordinate is NaN.
func (e *Extent) Add(coordinate float64) {
	if math.IsNaN(coordinate) {
		return
	}
	e.Count++
	if e.Count == 1 {
		e.Lo, e.Hi = coordinate, coordinate
	}
	e.Lo, e.Hi = min(e.Lo, coordinate), max(e.Hi, coordinate)
}

// Join widens the extent to hold another.
func (e *Extent) Join(other Extent) {
	if other.Count > 0 {
		e.Add(other.Lo)
		e.Add(other.Hi)
	}
}

// Fit sets the range to the extent, with a share of its length added below
// and above. A finite limit replaces that end. The range is never empty.
func (s *Scale) Fit(e Extent, below, above float64, limits []float64) {
	lo, hi := math.NaN(), math.NaN()
	if len(limits) == 2 && limits[0] < limits[1] {
		lo, hi = s.Coordinate(limits[0]), s.Coordinate(limits[1])
	}
	if e.Count == 0 {
		e.Lo, e.Hi = 0, 1
	}
	reach := largest
	if s.Log {
		reach = 330 // beyond the logarithm of every float
	}
	e.Lo, e.Hi = min(max(e.Lo, -reach), reach), min(max(e.Hi, -reach), reach)
	if !math.IsNaN(lo) {
		e.Lo, e.Hi = lo, max(e.Hi, lo)
	}
	if !math.IsNaN(hi) {
		e.Lo, e.Hi = min(e.Lo, hi), hi
	}
	span := e.Hi - e.Lo
	s.Lo, s.Hi = e.Lo-below*span, e.Hi+above*span
	constant := span <= max(1e-13*math.Abs(e.Lo), 1e-290) || s.Log && span < 1e-12
	if constant {
		room := 1.0
		if !s.Log && math.Abs(e.Lo) > 1e-280 {
			room = math.Abs(e.Lo) / 10
		}
		s.Lo, s.Hi = e.Lo-room, e.Hi+room*(1+2*above)
		if !math.IsNaN(lo + hi) {
			return
		}
	}
	if lo < s.Hi {
		s.Lo = lo
	}
	if hi > s.Lo {
		s.Hi = hi
	}
}
