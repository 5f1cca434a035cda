package variate

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"mcexp/numerics/portable"
	"mcexp/numerics/random"
)

var (
	minimalStandard = Congruential{Modulus: 1<<31 - 1, Multiplier: 16807}
	randu           = Congruential{Modulus: 1 << 31, Multiplier: 65539}
)

// The C++ standard requires this of minstd_rand0.
func TestTenThousandthState(t *testing.T) {
	if x := minimalStandard.Fill(make([]float64, 10000), 1); x != 1043618065 {
		t.Errorf("got %d", x)
	}
}

// byTrial tries every h with small h₂, …, hₜ.
func byTrial(g Congruential, t int, reach, residue, square int64) int64 {
	m := int64(g.Modulus)
	if t == 1 {
		h := (residue*int64(g.Multiplier)%m + m) % m
		if square == 0 {
			return m * m
		}
		return square + min(h, m-h)*min(h, m-h)
	}
	least := int64(math.MaxInt64)
	for h := -reach; h <= reach; h++ {
		least = min(least, byTrial(g, t-1, reach, (residue*int64(g.Multiplier)+h)%m, square+h*h))
	}
	return least
}

func TestSpectralAgreesWithTrial(t *testing.T) {
	for _, g := range []Congruential{{251, 33, 0}, {256, 137, 187}, {1009, 1, 1}, {4096, 0, 1}, {10007, 1234, 0}} {
		for dimensions := 2; dimensions <= 5; dimensions++ {
			distance, merit := g.Spectral(dimensions)
			want := byTrial(g, dimensions, int64(1/distance)+1, 0, 0)
			if got := math.Round(1 / distance / distance); got != float64(want) || merit <= 0 || merit > 1 {
				t.Errorf("%v in %d dimensions: |h|² = %v with merit %v, want %d", g, dimensions, got, merit, want)
			}
		}
	}
	// RANDU has 9x − 6y + z ≡ 0, and the minimal standard 16807x − y ≡ 0.
	if d, _ := randu.Spectral(3); math.Round(1/d/d) != 81+36+1 {
		t.Errorf("RANDU's planes are %v apart", d)
	}
	if d, _ := minimalStandard.Spectral(2); math.Round(1/d/d) != 16807*16807+1 {
		t.Errorf("the minimal standard's lines are %v apart", d)
	}
	if _, merit := (Congruential{1 << 48, 25214903917, 11}).Spectral(maxSpectralDimensions); merit < 0.3 || merit > 1 {
		t.Errorf("drand48 has merit %v", merit)
	}
}

func TestSerialTestCatchesRANDU(t *testing.T) {
	u := make([]float64, 300000)
	randu.Fill(u, 1)
	if one, three := ChiSquare(u, 1, 20), ChiSquare(u, 3, 20); one.P < 1e-4 || three.P > 1e-100 {
		t.Errorf("RANDU has the chances %v alone and %v in threes", one.P, three.P)
	}
}

func TestChiSquareTail(t *testing.T) {
	for _, freedom := range []int{1, 2, 3, 10, 99, 4096, 99999} {
		for _, z := range []float64{-0.5, 0, 1, 5} {
			x := float64(freedom) + z*math.Sqrt(2*float64(freedom))
			got, want := chiSquareTail(x, freedom), distuv.ChiSquared{K: float64(freedom)}.Survival(x)
			if math.Abs(got/want-1) > 1e-7 {
				t.Errorf("%d degrees at %v: %v, want %v", freedom, x, got, want)
			}
		}
	}
}

func TestChancesAreUniform(t *testing.T) {
	var chi, ks []float64
	u := make([]float64, 400)
	for r := range 1000 {
		random.Stream{Replicate: r}.Uniforms(u, 0, 0)
		chi = append(chi, ChiSquare(u, 2, 5).P)
		ks = append(ks, KolmogorovSmirnov(u).P)
	}
	if a, b := KolmogorovSmirnov(chi), KolmogorovSmirnov(ks); a.P < 1e-4 || b.P < 1e-4 {
		t.Errorf("the chances are not uniform: %v and %v", a, b)
	}
}

func TestMethodsGiveNormals(t *testing.T) {
	const trials = 50000
	for m, rate := range map[Method]float64{Inversion: 2, BoxMuller: 2, Polar: math.Pi / 2, Rejection: math.Sqrt(math.Pi / 2 / math.E)} {
		q := random.Stream{}.Path(0)
		var z []float64
		for range trials {
			z = m.Append(z, q.Uniform(), q.Uniform())
		}
		for i := range z {
			z[i] = portable.NormCDF(z[i])
		}
		got := float64(len(z)) / trials
		if pairs, each := ChiSquare(z, 2, 10), KolmogorovSmirnov(z); math.Abs(got/rate-1) > 0.01 || pairs.P < 1e-4 || each.P < 1e-4 {
			t.Errorf("%s: %v normals a trial, want %v; tests %v and %v", m, got, rate, pairs, each)
		}
	}
}
