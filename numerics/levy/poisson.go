package levy

import (
	"math"
	"slices"

	"mcexp/numerics/portable"
	"mcexp/numerics/random"
)

// poisson is a Poisson distribution, as a sum of pieces small enough to invert.
type poisson struct {
	pieces int
	mean   float64 // of a piece
	none   float64 // the chance that a piece is 0
}

func newPoisson(mean float64) poisson {
	pieces := max(1, math.Ceil(mean/256))
	return poisson{pieces: int(pieces), mean: mean / pieces, none: portable.Exp(-(mean / pieces))}
}

// invert returns the quantile of one piece. Rounding may leave u above all the
// chances together, so it stops where they are negligible.
func (d poisson) invert(u float64) int {
	k := 0.0
	for p := d.none; u > p && (k < d.mean || p > 0x1p-60); {
		k++
		u, p = u-p, float64(p*(d.mean/k))
	}
	return int(k)
}

func (d poisson) draw(q *random.Sequence) (count int) {
	for range d.pieces {
		count += d.invert(q.Uniform())
	}
	return count
}

// Arrivals returns the times of a Poisson process up to the horizon, as sums of
// exponential waits.
func Arrivals(intensity, horizon float64, q *random.Sequence) []float64 {
	var times []float64
	for t := Wait(intensity, q); t < horizon; t += Wait(intensity, q) {
		times = append(times, t)
	}
	return times
}

// Wait returns an exponential time of that rate, which is +Inf for rate 0.
func Wait(rate float64, q *random.Sequence) float64 { return -portable.Log(q.Uniform()) / rate }

// OrderStatistics returns the times of a Poisson process up to the horizon, as
// a Poisson number of sorted uniform times.
func OrderStatistics(intensity, horizon float64, q *random.Sequence) []float64 {
	times := make([]float64, newPoisson(intensity*horizon).draw(q))
	for i := range times {
		times[i] = horizon * q.Uniform()
	}
	slices.Sort(times)
	return times
}

// Bridge returns a Poisson process at steps + 1 equally spaced times from 0 to
// the horizon. It draws the last count first, and then fills in midpoints: given
// the counts at two times, that at a time between them is binomial.
func Bridge(intensity, horizon float64, steps int, q *random.Sequence) []int {
	counts := make([]int, steps+1)
	counts[steps] = newPoisson(intensity * horizon).draw(q)
	var fill func(a, b int)
	fill = func(a, b int) {
		if b-a < 2 {
			return
		}
		middle := (a + b) / 2
		counts[middle] = counts[a]
		for range counts[b] - counts[a] {
			if q.Uniform()*float64(b-a) < float64(middle-a) {
				counts[middle]++
			}
		}
		fill(a, middle)
		fill(middle, b)
	}
	fill(0, steps)
	return counts
}
