package simd

import (
	"math"
	"unsafe"
)

// maxDimension is the largest that has assembly.
const maxDimension = 10

// Nearest is vec.Nearest. Scores are chains of fused multiply-adds from c; one
// that is NaN or +Inf is never chosen, and the index is 0 if all are.
func Nearest(index []int, x [][]float64, rows []float64) {
	d := len(x)
	if Active == Off || d == 0 || d > maxDimension || len(rows) == 0 {
		for q := range index {
			index[q] = nearest(x, q, rows)
		}
		return
	}
	// Loads that straddle cache lines would halve the speed.
	var room [maxDimension*block + 8]float64
	tile := room[-uintptr(unsafe.Pointer(&room))%64/8:]
	var found [block]float64
	queries := 4 * Active.lanes()
	for from := 0; from < len(index); from += queries {
		part := index[from:min(from+queries, len(index))]
		for k, column := range x {
			copy(tile[k*block:], column[from:from+len(part)])
		}
		call(nearestKernel+Kernel(d), &found[0], &tile[0], &rows[0], nil, len(rows))
		for q := range part {
			part[q] = int(found[q])
		}
	}
}

func nearest(x [][]float64, q int, rows []float64) (index int) {
	best := math.Inf(1)
	for i := 0; len(rows) > len(x); i, rows = i+1, rows[len(x)+1:] {
		score := rows[0]
		for k, column := range x {
			score = math.FMA(column[q], rows[k+1], score)
		}
		if score < best {
			best, index = score, i
		}
	}
	return index
}
