package moments

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func sample(n int, offset float64) []float64 {
	r, x := rand.New(rand.NewPCG(uint64(n), 1)), make([]float64, n)
	for i := range x {
		x[i] = offset + r.ExpFloat64()
	}
	return x
}

func near(t *testing.T, got, want Moments, tolerance float64) {
	t.Helper()
	for _, p := range [][2]float64{{got.N, want.N}, {got.Mean, want.Mean}, {got.M2, want.M2}, {got.M3, want.M3}, {got.M4, want.M4}} {
		if !(math.Abs(p[0]-p[1]) <= tolerance*(1+math.Abs(p[1]))) {
			t.Fatalf("got %+v, want %+v", got, want)
		}
	}
}

func TestOfMatchesGonum(t *testing.T) {
	for _, n := range []int{2, 15, 16, 17, 256, 1001} {
		x, size := sample(n, 3), float64(n)
		sum := func(k float64) float64 { return size * stat.Moment(k, x, nil) }
		m := Of(x)
		near(t, m, Moments{size, stat.Mean(x, nil), sum(2), sum(3), sum(4)}, 1e-13)
		y := sample(n+1, -1)[:n]
		for _, p := range [][2]float64{
			{m.StdError(), stat.StdErr(stat.StdDev(x, nil), size)},
			{m.Kurtosis(), size * sum(4) / (sum(2) * sum(2))},
			{Comoment(x, y, m.Mean, Of(y).Mean), (size - 1) * stat.Covariance(x, y, nil)},
		} {
			if !(math.Abs(p[0]/p[1]-1) < 1e-12) {
				t.Errorf("%d values: got %v, want %v", n, p[0], p[1])
			}
		}
	}
}

func TestMergeMatchesWhole(t *testing.T) {
	x := sample(500, 0)
	for _, cut := range []int{0, 1, 7, 250, 499, 500} {
		near(t, Of(x[:cut]).Merge(Of(x[cut:])), Of(x), 1e-13)
	}
}

func TestLargeMeanKeepsVariance(t *testing.T) {
	var m Moments
	for part := range slices.Chunk(sample(5000, 1e9), 256) {
		m = m.Merge(Of(part))
	}
	m.Mean -= 1e9
	near(t, m, Of(sample(5000, 0)), 1e-6)
}

func TestDegenerateSamples(t *testing.T) {
	constant := Of(slices.Repeat([]float64{0.1}, 77))
	if m := constant.Merge(constant).Merge(Of([]float64{0.1})); m != (Moments{N: 155, Mean: 0.1}) {
		t.Errorf("constant data have %+v", m)
	}
	for _, m := range []Moments{Of(nil), Of([]float64{2}), constant} {
		if m.Variance() != 0 || m.StdError() != 0 || m.Kurtosis() != 0 {
			t.Errorf("%+v has a spread", m)
		}
	}
	for _, bad := range []float64{math.NaN(), math.Inf(1)} {
		for _, at := range []int{0, 5, 39} {
			x := sample(40, 0)
			x[at] = bad
			if math.Abs(Of(x).Mean) <= math.MaxFloat64 {
				t.Errorf("%v at %d is hidden", bad, at)
			}
		}
	}
}
