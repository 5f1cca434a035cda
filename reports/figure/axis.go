package figure

import (
	"math"
	"slices"

	"mcexp/reports/figure/internal/scale"
)

// axis is an Axis fitted to its data.
type axis struct {
	given Axis
	scale.Scale
	extent scale.Extent
	swept  []float64 // the few whole numbers that the data take, if that is all
	// Whether the data meet the low or high end with no margin, as bars do.
	flushLow, flushHigh bool
	ticks               []scale.Tick
	title               []string // the label, wrapped
}

func newAxis(a Axis) axis {
	return axis{given: a, Scale: scale.Scale{Log: a.Log, Integers: true, Binary: a.Base != 10}}
}

// include widens the extent to hold data values.
func (a *axis) include(values ...float64) {
	for _, v := range values {
		c := a.Coordinate(v)
		if math.IsNaN(c) {
			continue
		}
		a.extent.Add(c)
		fraction, _ := math.Frexp(v)
		a.Binary = a.Binary && (fraction == 0.5 || a.given.Base == 2)
		a.Integers = a.Integers && v == math.Trunc(v)
	}
}

// noteSweep offers the values of a short sweep, such as 3, 6, 9 and 12 months,
// as ticks. They must be even on a linear axis, and span the whole of any.
func (a *axis) noteSweep(values []float64) {
	values = distinct(values)
	n := len(values)
	if !a.Integers || a.Log && a.Binary || a.given.Shared || n < 3 || n > 8 || values[n-1] > 1000 ||
		a.Coordinate(values[0]) != a.extent.Lo || a.Coordinate(values[n-1]) != a.extent.Hi ||
		slices.ContainsFunc(a.given.Limits, func(v float64) bool { return !math.IsInf(v, 0) }) {
		return
	}
	for i := 2; i < n && !a.Log; i++ {
		if values[i]-values[i-1] != values[1]-values[0] {
			return
		}
	}
	a.swept = values
}

// share pools what is known of two axes' data.
func (a *axis) share(other *axis) {
	if a.given.Shared && other.given.Shared && a.Log == other.Log {
		a.extent.Join(other.extent)
		a.Binary = a.Binary && other.Binary
		a.Integers = a.Integers && other.Integers
	}
}

// fit sets the range, with a margin at both ends and headroom at the top.
func (a *axis) fit(margin, headroom float64) {
	extent, below, above := a.extent, margin, margin
	if len(a.given.Categories) > 0 {
		extent.Add(-0.5)
		extent.Add(float64(len(a.given.Categories)) - 0.5)
		below, above = 0, 0
	}
	if a.flushLow {
		below = 0
	}
	if a.flushHigh {
		above = 0
	}
	// Two whole numbers are too few to show that the rest would be.
	a.Integers = a.Integers && extent.Hi-extent.Lo > 1
	a.Fit(extent, below, above+headroom, a.given.Limits)
}

// fitRound is fit, after moving the extent's ends to round values nearby.
func (a *axis) fitRound(margin float64) {
	data := a.extent
	a.fit(0, 0)
	if data.Lo < data.Hi && !a.flushHigh && len(a.given.Categories) == 0 {
		round := a.Rounded()
		a.extent.Lo, a.extent.Hi = round.Lo, round.Hi
	}
	a.fit(margin, 0)
	a.extent = data
}

// chooseTicks fills a length with ticks whose labels do not touch. The room
// function gives the length that one label takes.
func (a *axis) chooseTicks(length, spacing float64, room func(string) float64) {
	switch {
	case len(a.given.Categories) > 0:
		a.ticks = nil
		for i, name := range a.given.Categories {
			if at := a.At(float64(i)); at >= 0 && at <= 1 {
				a.ticks = append(a.ticks, scale.Tick{At: at, Label: name})
			}
		}
	case len(a.Marked(a.given.Ticks)) >= min(max(len(a.given.Ticks), 1), 2): // else too few are in range to give a scale
		a.ticks = a.Marked(a.given.Ticks)
	case a.swept != nil && len(crowded(a.Marked(a.swept), length, room, 1.25)) == 0:
		a.ticks = a.Marked(a.swept)
	default:
		if a.Integers && !a.Log && a.Hi-a.Lo < 10 {
			spacing *= 0.6 // levels, each of which deserves its number
		}
		for most := min(int(length/spacing)+1, 10); ; most-- {
			a.ticks = a.Ticks(most)
			if most <= 2 || len(crowded(a.ticks, length, room, 1.25)) == 0 {
				break
			}
		}
	}
	for _, i := range crowded(a.ticks, length, room, 1.05) {
		a.ticks[i].Label = ""
	}
}

// crowded returns the labels that must go for the rest to have their room,
// times a factor.
func crowded(ticks []scale.Tick, length float64, room func(string) float64, factor float64) (drop []int) {
	end := math.Inf(-1)
	for i, t := range ticks {
		if t.Label == "" {
			continue
		}
		half := room(t.Label) * factor / 2
		if t.At*length-half < end {
			drop = append(drop, i)
			continue
		}
		end = t.At*length + half
	}
	return drop
}

func (a *axis) tickLabels() []string {
	var labels []string
	for _, t := range a.ticks {
		labels = append(labels, t.Label)
	}
	return labels
}

// distinct returns the finite values, sorted and without repeats.
func distinct(values []float64) []float64 {
	values = slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return math.IsNaN(v - v) })
	slices.Sort(values)
	return slices.Compact(values)
}
