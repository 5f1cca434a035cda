package stage

import "math/bits"

// Range is a run of paths.
type Range struct{ First, Count uint64 }

// Split returns the batches of paths 0 to paths − 1, where a path takes about
// that many steps. The boundaries depend on the path indices and that cost
// alone, so more paths add batches and recompute at most the last one. Batches
// grow with the index, four to each doubling, up to a fraction of a second.
func Split(paths uint64, steps int) []Range {
	const block, least, most = 256, 1 << 20, 1 << 26 // paths; path steps
	cost := bits.Len(uint(max(steps, 4) - 1))
	smallest, largest := max(block, uint64(least)>>cost), max(block, uint64(most)>>cost)
	var ranges []Range
	for first := uint64(0); first < paths; {
		size := min(max(smallest, uint64(1)<<bits.Len64(first)/8), largest)
		ranges = append(ranges, Range{First: first, Count: min(size, paths-first)})
		first += size
	}
	return ranges
}
