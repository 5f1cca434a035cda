package qmc

import (
	"context"
	"math"
	"slices"
	"sort"
)

// L2Discrepancy returns the root mean square, over boxes [0, u), of the share
// of the points in the box less its volume. x[k][i] is coordinate k of point i.
// Warnock's formula takes dN²/2 operations:
//
//	3⁻ᵈ − (2/N) Σᵢ Πₖ (1 − xᵢₖ²)/2 + (1/N²) Σᵢⱼ Πₖ (1 − max(xᵢₖ, xⱼₖ)).
func L2Discrepancy(ctx context.Context, x [][]float64) (float64, error) {
	// Each factor is multiplied by 3, so that the terms do not underflow, and
	// each pair is centred, so that the sum does not cancel.
	n, scale := len(x[0]), 1.0
	single, pair := make([]float64, n), make([]float64, n)
	for i := range single {
		single[i] = 1
		for _, axis := range x {
			single[i] = float64(single[i] * 1.5 * (1 - float64(axis[i]*axis[i])))
		}
	}
	var total float64
	for i := range n {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		row := pair[:i+1]
		for j := range row {
			row[j] = 1
		}
		for _, axis := range x {
			for j, v := range axis[:i+1] {
				row[j] = float64(row[j] * 3 * (1 - max(v, axis[i])))
			}
		}
		var sum, term float64
		for j, p := range row {
			term = (p - single[i]) - (single[j] - 1)
			sum += term
		}
		total += sum + sum - term // the diagonal counts once
	}
	for range x {
		scale /= math.Sqrt(3)
	}
	return math.Sqrt(max(total, 0)) / float64(n) * scale, nil
}

// StarWork returns about how many boxes StarDiscrepancy visits: Nᵈ/d!.
func StarWork(points, dimensions int) float64 {
	work := 1.0
	for k := 1; k <= dimensions; k++ {
		work *= float64(points+k) / float64(k)
	}
	return work
}

// StarDiscrepancy returns the largest gap, over boxes [0, u), between the share
// of the points in the box and its volume. It is exact: it visits each box,
// open and closed, whose faces touch points. In one dimension it is the
// Kolmogorov-Smirnov statistic.
func StarDiscrepancy(ctx context.Context, x [][]float64) (float64, error) {
	s := star{x: x, share: 1 / float64(len(x[0])), held: make([][]int, len(x))}
	all := make([]int, len(x[0]))
	for i := range all {
		all[i] = i
	}
	sort.Slice(all, func(i, j int) bool { return x[0][all[i]] < x[0][all[j]] })
	s.sweep(ctx, 0, all, 1, 1)
	return s.gap, ctx.Err()
}

type star struct {
	x          [][]float64
	share, gap float64
	held       [][]int // a buffer for each axis
}

// sweep moves one face of the box across the points, which are inside on the
// earlier axes and sorted along this one. Over those axes, the least box that
// holds them has the volume tight, and the greatest that holds no more, loose.
func (s *star) sweep(ctx context.Context, dim int, points []int, tight, loose float64) {
	axis := s.x[dim]
	if dim == len(s.x)-1 {
		gap := max(s.gap, loose-float64(float64(len(points))*s.share))
		for k, i := range points {
			if g := float64(float64(k+1)*s.share) - float64(tight*axis[i]); g > gap {
				gap = g
			}
			if g := float64(loose*axis[i]) - float64(float64(k)*s.share); g > gap {
				gap = g
			}
		}
		s.gap = gap
		return
	}
	next, held, face := s.x[dim+1], s.held[dim][:0], 0.0
	for _, i := range points {
		if dim == 0 && ctx.Err() != nil {
			return
		}
		if axis[i] > face {
			s.sweep(ctx, dim+1, held, tight*face, loose*axis[i])
		}
		at := sort.Search(len(held), func(k int) bool { return next[held[k]] > next[i] })
		held, face = slices.Insert(held, at, i), axis[i]
	}
	s.sweep(ctx, dim+1, held, tight*face, loose)
	s.held[dim] = held
}
