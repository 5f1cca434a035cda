package quantize

import (
	"math"

	"mcexp/numerics/linear"
)

// Tree is a quantized Gaussian Markov chain. Transition k, of correlation
// Correlations[k], leads to date k+1. Date 0 has one point, and correlation 0.
type Tree struct {
	Grids        []*Grid
	Correlations []float64
	Transitions  []*Transition
}

// Sites returns where the recursion of that order reads a function, as a slice
// per coordinate. Order 0 reads it at each point. Order 1 reads it at 2d places
// about each point, one on each half-axis, which have the cell's mean and inertia.
func (g *Grid) Sites(order int) [][]float64 {
	each := max(1, 2*g.Dimension*order)
	sites := make([][]float64, g.Dimension)
	for k := range sites {
		sites[k] = make([]float64, each*g.Len())
		for s := range sites[k] {
			sites[k][s] = g.Point(s / each)[k]
		}
		for i := range order * g.Len() {
			radius := math.Sqrt(g.Inertia[i])
			sites[k][i*each+2*k] += radius
			sites[k][i*each+2*k+1] -= radius
		}
	}
	return sites
}

// Stop solves the optimal stopping problem. It returns the value of holding at
// date 0, and the value in each cell of date 1. Rewards[k] has the reward at the
// sites of date k, or is nil if stopping is barred then. Never stopping pays 0.
//
// Order 0 takes the value to be constant in each cell, and order 1 affine.
func (t *Tree) Stop(order int, rewards [][]float64) (held float64, first []float64) {
	last := len(t.Transitions)
	values, slopes := make([]float64, t.Grids[last].Len()), make([]float64, len(t.Grids[last].Points))
	for k := last; k > 0; k-- {
		first = values
		if order == 0 {
			for i, r := range rewards[k] {
				values[i] = max(values[i], r)
			}
			values = t.expect(k-1, values)
			continue
		}
		if rewards[k] != nil {
			t.Grids[k].raise(values, slopes, rewards[k])
		}
		values, slopes = t.expectAffine(k-1, values, slopes)
	}
	return values[0], first
}

// expect returns the expectation, from each cell of date k, of the next values.
func (t *Tree) expect(k int, next []float64) []float64 {
	tr, values := t.Transitions[k], make([]float64, t.Grids[k].Len())
	for e, p := range tr.Probability {
		values[tr.From[e]] += float64(p * next[tr.To[e]])
	}
	return values
}

// expectAffine is expect for a function v that is affine in each cell. The new
// slope is ρ times that of the regression of v(Z') on Z'. That is the mean of
// the next slopes, plus the regression of what they leave unexplained, which is
// the jumps of v between cells. Without the jumps, slopes drift from values.
func (t *Tree) expectAffine(k int, next, nextSlopes []float64) (values, slopes []float64) {
	from, to, tr, rho := t.Grids[k], t.Grids[k+1], t.Transitions[k], t.Correlations[k]
	d := from.Dimension
	values, slopes = make([]float64, from.Len()), make([]float64, len(from.Points))
	onEdge, mean, away, buffer := make([]float64, len(tr.To)), make([]float64, d), make([]float64, d), make([]float64, d)
	for lo, hi := 0, 0; lo < len(tr.From); lo = hi {
		i := tr.From[lo]
		clear(mean)
		for ; hi < len(tr.From) && tr.From[hi] == i; hi++ {
			j, p := tr.To[hi], tr.Probability[hi]
			onEdge[hi] = next[j] + linear.Dot(nextSlopes[j*d:(j+1)*d], tr.shift(hi, buffer))
			values[i] += float64(p * onEdge[hi])
			addScaled(mean, p, nextSlopes[j*d:(j+1)*d])
		}
		slope := slopes[i*d : (i+1)*d]
		addScaled(slope, rho, mean)
		variance := rho*rho*from.Inertia[i]/float64(d) + 1 - float64(rho*rho)
		for e := lo; e < hi; e++ {
			copy(away, to.Point(tr.To[e]))
			addScaled(away, 1, tr.shift(e, buffer))
			addScaled(away, -rho, from.Point(i))
			addScaled(slope, rho*tr.Probability[e]*(onEdge[e]-values[i]-linear.Dot(mean, away))/variance, away)
		}
	}
	return values, slopes
}

// raise replaces each cell's affine function by the affine function nearest, at
// the sites, to the larger of it and the reward.
func (g *Grid) raise(values, slopes, rewards []float64) {
	d := g.Dimension
	for i, mean := range values {
		radius, sum := math.Sqrt(g.Inertia[i]), 0.0
		for k := i * d; k < (i+1)*d; k++ {
			rise := float64(radius * slopes[k])
			up, down := max(mean+rise, rewards[2*k]), max(mean-rise, rewards[2*k+1])
			sum += up + down
			if radius > 0 {
				slopes[k] = (up - down) / (2 * radius)
			}
		}
		values[i] = sum / float64(2*d)
	}
}
