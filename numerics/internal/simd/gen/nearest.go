package main

import (
	"fmt"
	"math"
)

const (
	maxDimension = 10
	tile         = 32 // queries in a column of operand a
)

// nearest builds the search of the records at b, n numbers in all, for four
// registers of queries from a. It stores each query's best record in dst.
func nearest(s set, d int) *kernel {
	const streams = 4
	k := newKernel(s, fmt.Sprintf("nearest%d_", d), fmt.Sprintf("nearestKernel + %d", d))
	var best, index wide
	for range streams {
		best, index = append(best, k.number(math.Inf(1))...), append(index, k.number(0)...)
	}
	record := k.number(0)
	k.loop(d+1, []pointer{inB}, func() {
		score := k.scalar(inB, 0)
		for j := range d {
			a, next := k.scalar(inB, j+1), wide{}
			for r := range streams {
				next = append(next, k.do(fma, k.load(inA, j*tile+r*k.lanes, 1), a, wide{score[r%len(score)]})...)
			}
			score = next
		}
		for r := range streams {
			score, best, index := score[r:r+1], best[r:r+1], index[r:r+1]
			k.update(index, k.do(blend, k.do(less, score, best), record, index))
			k.update(best, k.do(minimum, score, best))
		}
		k.update(record, k.do(add, record, k.number(1)))
	})
	k.store(dst, 0, index)
	return k
}
