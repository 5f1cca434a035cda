package path

import (
	"math"
	"slices"
	"sort"
)

// MaxSteps bounds the steps of one path.
const MaxSteps = 1 << 22

// Grid is a time grid: stretches of equal steps between dates.
type Grid struct {
	stretches []stretch
	maturity  float64
}

type stretch struct {
	start, end   float64
	first, steps int
}

// sameDate is the relative distance within which two dates are one.
const sameDate = 1e-9

// NewGrid returns a grid on [0, maturity] that holds the dates, with no step
// longer than maturity/steps. If the dates lie on the uniform grid, it is that.
func NewGrid(maturity float64, steps int, dates []float64) Grid {
	g := Grid{maturity: maturity}
	start, first, margin := 0.0, 0, float64(sameDate*maturity)
	for _, end := range append(slices.Sorted(slices.Values(dates)), math.Inf(1)) {
		if end > maturity-margin {
			end = maturity
		}
		if end-start > margin {
			n := max(1, int(math.Ceil((end-start-margin)/maturity*float64(steps))))
			g.stretches = append(g.stretches, stretch{start: start, end: end, first: first, steps: n})
			start, first = end, first+n
		}
	}
	return g
}

// Refine splits each step in factor equal ones.
func (g Grid) Refine(factor int) Grid {
	g.stretches = slices.Clone(g.stretches)
	for i := range g.stretches {
		g.stretches[i].first *= factor
		g.stretches[i].steps *= factor
	}
	return g
}

// Maturity returns the end of the grid.
func (g Grid) Maturity() float64 { return g.maturity }

// Steps returns the number of steps.
func (g Grid) Steps() int {
	last := g.stretches[len(g.stretches)-1]
	return last.first + last.steps
}

// At returns the start and the length of step i.
func (g Grid) At(i int) (t, h float64) {
	s := g.stretches[sort.Search(len(g.stretches), func(k int) bool { return g.stretches[k].first > i })-1]
	h = (s.end - s.start) / float64(s.steps)
	return math.FMA(float64(i-s.first), h, s.start), h
}

// Index returns the number of steps up to the grid point nearest to t.
func (g Grid) Index(t float64) int {
	s := g.stretches[sort.Search(len(g.stretches)-1, func(k int) bool { return g.stretches[k].end >= t })]
	return s.first + int(math.Round((t-s.start)/(s.end-s.start)*float64(s.steps)))
}

// Holds reports whether t is a grid point.
func (g Grid) Holds(t float64) bool {
	point := g.maturity
	if i := g.Index(t); i < g.Steps() {
		point, _ = g.At(max(i, 0))
	}
	return math.Abs(t-point) <= 4*sameDate*g.maturity
}

// Spaced returns the count dates start + k·(end − start)/count, k = 1 to count.
func Spaced(start, end float64, count int) []float64 {
	dates := make([]float64, count)
	for k := range dates {
		dates[k] = math.FMA(float64(k+1)/float64(count), end-start, start)
	}
	return dates
}
