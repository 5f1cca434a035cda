package quantize

import (
	"cmp"
	"math"
	"slices"
)

const leafSize = 8

// kdTree finds nearest points in few dimensions. It is implicit: a node is a
// range of the sorted points, and its cut is stored at the range's middle.
type kdTree struct {
	dimension int
	points    []float64 // in the order of index
	index     []int
	cuts      []cut
}

type cut struct {
	axis int
	at   float64
}

func newKDTree(g *Grid) *kdTree {
	t := &kdTree{dimension: g.Dimension, index: make([]int, g.Len()), cuts: make([]cut, g.Len())}
	for i := range t.index {
		t.index[i] = i
	}
	t.split(g, 0, g.Len())
	for _, i := range t.index {
		t.points = append(t.points, g.Point(i)...)
	}
	return t
}

// split cuts a range at the median of its widest axis.
func (t *kdTree) split(g *Grid, lo, hi int) {
	if hi-lo <= leafSize {
		return
	}
	axis, widest := 0, 0.0
	for k := range g.Dimension {
		least, most := math.Inf(1), math.Inf(-1)
		for _, i := range t.index[lo:hi] {
			least, most = min(least, g.Point(i)[k]), max(most, g.Point(i)[k])
		}
		if most-least > widest {
			axis, widest = k, most-least
		}
	}
	slices.SortFunc(t.index[lo:hi], func(i, j int) int {
		return cmp.Or(cmp.Compare(g.Point(i)[axis], g.Point(j)[axis]), i-j)
	})
	mid := (lo + hi) / 2
	t.cuts[mid] = cut{axis, g.Point(t.index[mid])[axis]}
	t.split(g, lo, mid)
	t.split(g, mid, hi)
}

func (t *kdTree) nearest(z []float64) int {
	at, _ := t.descend(z, 0, len(t.index), 0, math.Inf(1))
	return t.index[at]
}

// descend improves on the best place so far, whose squared distance is least.
func (t *kdTree) descend(z []float64, lo, hi, best int, least float64) (int, float64) {
	for hi-lo > leafSize {
		mid := (lo + hi) / 2
		gap := z[t.cuts[mid].axis] - t.cuts[mid].at
		if gap < 0 {
			best, least = t.descend(z, lo, mid, best, least)
			lo = mid
		} else {
			best, least = t.descend(z, mid, hi, best, least)
			hi = mid
		}
		if gap*gap >= least {
			return best, least
		}
	}
	for i := lo; i < hi; i++ {
		if s := squaredDistance(z, t.points[i*t.dimension:]); s < least {
			best, least = i, s
		}
	}
	return best, least
}
