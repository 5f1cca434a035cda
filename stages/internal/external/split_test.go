package external

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mcexp/internal/seeded"
	"mcexp/numerics/random"
)

func TestEachRoundKeepsItsBatchesAndEachBatchHasItsOwnSeed(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		s := Sampler{BatchSteps: rapid.Float64Range(1, 1e6).Draw(t, "batch_steps")}
		steps, paths := rapid.IntRange(1, 500).Draw(t, "steps"), uint64(0)
		var rounds []uint64
		var batches []Batch
		for _, more := range rapid.SliceOfN(rapid.Uint64Range(1, 900), 1, 6).Draw(t, "rounds") {
			paths += more
			earlier := batches
			batches, rounds = s.Split(paths, steps, rounds), append(rounds, paths)
			if !slices.Equal(earlier, batches[:len(earlier)]) {
				t.Fatalf("%v became %v", earlier, batches)
			}
		}
		next, seeds := uint64(0), map[int64]bool{}
		for _, b := range batches {
			if b.First != next || b.Count == 0 || b.Count > s.largest(steps) {
				t.Fatalf("%v follows path %d", b, next)
			}
			next += b.Count
			for _, level := range []int{0, 1, 22} {
				seeds[seedOf(random.Stream{Seed: 1}, address(level, b.Number))] = true
			}
		}
		if next != paths || len(seeds) != 3*len(batches) {
			t.Fatalf("%d of %d paths, and %d seeds for 3 × %d batches", next, paths, len(seeds), len(batches))
		}
	})
}

// A hash to 31 bits would repeat about nine times in so many addresses.
func TestSeedsNeverRepeat(t *testing.T) {
	seen := map[int64]bool{}
	for address := range uint32(200_000) {
		seed := seedOf(random.Stream{Seed: 7}, address*10_007)
		if seen[seed] || seed < 0 || seed >= 1<<31 {
			t.Fatalf("the seed %d is out of range, or taken", seed)
		}
		seen[seed] = true
	}
}
