package statistics

import (
	"math"
	"slices"
	"testing"

	"mcexp/numerics/portable"
	"mcexp/numerics/random"
)

// sketched returns the law of f(U) on n paths, which went through the tables of
// four batches, and the sorted values.
func sketched(replicate, n int, f func(u float64) float64) (Law, []float64) {
	values := make([]float64, n)
	random.Stream{Seed: 1, Replicate: replicate}.Uniforms(values, 0, 0)
	for i, u := range values {
		values[i] = f(u)
	}
	var batches []Sample
	for part := range slices.Chunk(values, n/4) {
		t := NewTally(1, Extras{Bins: 1024})
		for block := range slices.Chunk(part, 256) {
			t.Add([][]float64{block}, len(block))
		}
		batches = append(batches, Read(Sample{t}.Table(), 1))
	}
	slices.Sort(values)
	return Merged(batches)[0].Sketches[0].Law(), values
}

func TestASketchKeepsTheSamplesQuantiles(t *testing.T) {
	const n = 1 << 16
	for name, f := range map[string]func(float64) float64{
		"normal": portable.NormInv,
		"narrow": func(u float64) float64 { return 1e6 + u/100 },
		"Cauchy": func(u float64) float64 { return math.Tan(math.Pi * (u - 0.5)) },
		"atoms":  func(u float64) float64 { return min(max(200*u-60, 0), 100) },
	} {
		law, sorted := sketched(0, n, f)
		if len(law.bins) > 1024 {
			t.Errorf("%s: %d bins", name, len(law.bins))
		}
		for _, p := range []float64{0.001, 0.1, 0.45, 0.9, 0.999} {
			rank := int(math.Ceil(p*n)) - 1
			q, resolution := law.Quantile(p)
			if miss := math.Abs(q - sorted[rank]); miss > resolution || miss > law.QuantileError(p) {
				t.Errorf("%s at %g: got %v, want %v within %g", name, p, q, sorted[rank], resolution)
			}
			if below := law.Below(sorted[rank], true); name != "atoms" && math.Abs(below-p) > math.Sqrt(p*(1-p)/n) {
				t.Errorf("%s: P(X ≤ q) is %g at %g", name, below, p)
			}
		}
	}
}

// For the exponential law, the quantile is −ln(1 − p) and the shortfall one more.
func TestStandardErrorsAreTheRealOnes(t *testing.T) {
	const p, replicates = 0.95, 200
	var quantile, shortfall float64 // mean squares of error/std_error
	for r := range replicates {
		law, _ := sketched(r, 1<<13, func(u float64) float64 { return -math.Log(u) })
		q, _ := law.Quantile(p)
		s, stdError := law.Shortfall(p)
		quantile += math.Pow((q+math.Log(1-p))/law.QuantileError(p), 2) / replicates
		shortfall += math.Pow((s-1+math.Log(1-p))/stdError, 2) / replicates
	}
	// Each has the standard deviation √(2/200) = 0.1.
	if math.Abs(quantile-1) > 0.35 || math.Abs(shortfall-1) > 0.35 {
		t.Errorf("the squared errors are %.2f and %.2f times those stated", quantile, shortfall)
	}
}
