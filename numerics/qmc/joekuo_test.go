package qmc

import (
	"testing"

	"mcexp/numerics/random"
)

// The values are those of scipy.stats.qmc.Sobol.
func TestSobolAgreesWithSciPy(t *testing.T) {
	if len(joeKuo) != SobolDimensions*recordBytes {
		t.Fatalf("the table has %d bytes", len(joeKuo))
	}
	x := take(Sobol(SobolDimensions, None, random.Stream{}), 999, 1, SobolDimensions)
	for dim, want := range map[int]int{0: 225, 1: 99, 2: 531, 7: 921, 100: 787, 4095: 385, 21200: 85} {
		if got := int(1024 * x[dim][0]); got != want {
			t.Errorf("axis %d of point 1000 is %d/1024, want %d", dim, got, want)
		}
	}
	for _, c := range []struct {
		dim, j int
		want   uint64
	}{{1, 31, 4294967295}, {2, 31, 3305133397}, {100, 20, 704657408}, {4095, 31, 2713527013}, {21200, 17, 1414217728}, {21200, 31, 3646315741}} {
		var v [indexBits]uint64
		directions(v[:], c.dim)
		if v[c.j] != c.want<<32 {
			t.Errorf("direction %d of axis %d is %d, want %d", c.j, c.dim, v[c.j]>>32, c.want)
		}
	}
}
