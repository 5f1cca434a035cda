package external

import (
	"math/bits"
	"slices"

	"mcexp/internal/spec"
	"mcexp/stages/stage"
)

// Batch is the run of paths that one call of a Sampler draws.
type Batch struct {
	stage.Range
	// Number tells it from the other batches of its level, and so gives its seed.
	Number uint32
}

// An address has the level in its top five bits, and a batch's Number below. The
// top bit of a Number marks a batch that starts where an earlier round ended.
const (
	numberBits = seedBits - 5
	afterRound = 1 << (numberBits - 1)
)

func address(level int, number uint32) uint32 { return uint32(level)<<numberBits | number }

// largest returns the paths of a full batch, a power of two, if each takes that
// many steps. To print and read a row takes about as long as 64 steps of NumPy.
func (s Sampler) largest(steps int) uint64 {
	const rowSteps = 64
	return 1 << (bits.Len64(max(1, uint64(s.BatchSteps)/uint64(steps+rowSteps))) - 1)
}

// CheckSize refuses more batches than there are seeds for.
func (s Sampler) CheckSize(paths uint64, steps int) error {
	if paths/s.largest(steps) > afterRound/2 {
		return spec.Errorf("batch_steps", "%d paths would take more than %d calls", paths, afterRound/2).In("model").Fix("raise batch_steps, or use fewer paths")
	}
	return nil
}

// Split returns the batches of paths 0 to paths − 1. They end at an eighth, a
// quarter and a half of a full batch, and then at each multiple of one. So few
// calls make a small sample, and a larger one reuses all of them but the last.
//
// A program need not start with the same rows when it is asked for more. An
// adaptive method that drew its last batch anew in each round would stop on a
// sample whose variance happened to be low, and that biases the mean. So batches
// also end at rounds, the rising totals of the earlier rounds.
func (s Sampler) Split(paths uint64, steps int, rounds []uint64) (batches []Batch) {
	largest := s.largest(steps)
	for first, number := uint64(0), uint32(0); first < paths; number++ {
		end := min(paths, first+min(max(first, largest/8, 1), largest))
		for next := number; first < end; {
			stop := end
			round, _ := slices.BinarySearch(rounds, first+1)
			if round < len(rounds) {
				stop = min(end, rounds[round])
			}
			batches = append(batches, Batch{stage.Range{First: first, Count: stop - first}, next})
			first, next = stop, afterRound|uint32(round)
		}
	}
	return batches
}
