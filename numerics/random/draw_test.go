package random

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"mcexp/numerics/portable"
	"mcexp/numerics/vec"
)

var stream = Stream{Seed: 1 << 40, Purpose: Pilot, Level: 3, Replicate: 5}

func uniform(s Stream, path uint64, draw int) float64 {
	var u [1]float64
	s.Uniforms(u[:], path, draw)
	return u[0]
}

func TestNumbersDependOnAddressAlone(t *testing.T) {
	for _, set := range vec.Available() {
		for _, first := range []uint64{0, 7, 256, 1<<32 - 64, 1<<33 - 64, 1<<33 - 21, MaxPaths - 300} {
			for _, n := range []int{0, 1, 15, 16, 100, 256, 300} {
				u, z := make([]float64, n), make([]float64, n)
				restore := vec.Use(set)
				stream.Uniforms(u, first, 9)
				stream.Normals(z, first, 9)
				restore()
				for i := range u {
					if want := uniform(stream, first+uint64(i), 9); u[i] != want || z[i] != portable.NormInv(want) {
						t.Fatalf("%s: path %d+%d of %d has %v and %v, want %v", set, first, i, n, u[i], z[i], want)
					}
				}
			}
		}
	}
}

// Stored results rest on this layout. Both numbers are the low 52 bits of the
// halves of Philox's known answer for a counter and key of zero.
func TestLayout(t *testing.T) {
	for path, m := range map[uint64]float64{0: 0x7e8d5_e169c58d, 8: 0x7ac4c_9b00dbd8} {
		if got, want := uniform(Stream{}, path, 0), (m+0.5)/(1<<52); got != want {
			t.Errorf("path %d has %v, want %v", path, got, want)
		}
	}
}

func TestEveryBitOfAnAddressCounts(t *testing.T) {
	var all []float64
	add := func(s Stream, path uint64, draw int) {
		all = append(all, uniform(s, path, draw))
		if q := s.Path(path); draw == 0 {
			all = append(all, q.Uniform(), q.Uniform(), q.Uniform())
		}
	}
	add(Stream{}, 0, 0)
	for bit := uint64(1); bit != 0; bit <<= 1 {
		add(Stream{Seed: bit}, 0, 0)
		if bit < MaxPaths {
			add(Stream{}, bit, 0)
			add(Stream{}.Branch(int(bit-1)), 0, 0)
		}
		if bit < MaxDraws {
			add(Stream{}, 0, int(bit))
		}
		if bit < MaxReplicates {
			add(Stream{Replicate: int(bit)}, 0, 0)
		}
		if bit < MaxLevels {
			add(Stream{Level: int(bit)}, 0, 0)
			add(Stream{Purpose: Purpose(bit)}, 0, 0)
		}
	}
	slices.Sort(all)
	if len(slices.Compact(all)) != len(all) {
		t.Error("two addresses have the same number")
	}
}

func TestAddressBeyondLimitsPanics(t *testing.T) {
	for i, f := range []func(){
		func() { uniform(Stream{Level: MaxLevels}, 0, 0) },
		func() { uniform(Stream{Replicate: -1}, 0, 0) },
		func() { uniform(Stream{}, MaxPaths, 0) },
		func() { uniform(Stream{}, 0, -1) },
		func() { Stream{}.Path(MaxPaths) },
	} {
		func() {
			defer func() {
				if recover() == nil {
					t.Errorf("case %d did not panic", i)
				}
			}()
			f()
		}()
	}
}

func TestNormalsAreIndependentAndNormal(t *testing.T) {
	const n = 1 << 17
	x, next, sequence := make([]float64, n+8), make([]float64, n), make([]float64, n+1)
	stream.Normals(x, 0, 0)
	stream.Normals(next, 0, 1)
	q := stream.Path(0)
	for i := range sequence {
		sequence[i] = q.Normal()
	}
	for name, pair := range map[string][2][]float64{
		"paths": {x, x[1:]}, "paths of one counter": {x, x[8:]}, "draws": {x, next}, "a sequence": {sequence, sequence[1:]},
	} {
		a, b := pair[0][:n], pair[1][:n]
		if r := stat.Correlation(a, b, nil); math.Abs(r) > 4/math.Sqrt(n) {
			t.Errorf("%s: correlation %v", name, r)
		}
		for i, z := range slices.Sorted(slices.Values(b)) { // Kolmogorov's test, at 0.1%
			if math.Abs(math.Erfc(-z/math.Sqrt2)/2-float64(i)/n) > 1.95/math.Sqrt(n) {
				t.Fatalf("%s: rank %d of %d is at %v", name, i, n, z)
			}
		}
	}
}

func TestNoAllocation(t *testing.T) {
	if n := testing.AllocsPerRun(5, func() {
		var z [100]float64
		stream.Normals(z[:], 3, 0)
		q := stream.Path(1)
		q.Normal()
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func BenchmarkNormals(b *testing.B) {
	z := make([]float64, 256)
	for _, set := range vec.Available() {
		b.Run(string(set), func(b *testing.B) {
			defer vec.Use(set)()
			for i := 0; b.Loop(); i++ {
				stream.Normals(z, 0, i)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(z)), "ns/value")
		})
	}
}
