package qmc

import (
	"math"
	"slices"
	"testing"

	"mcexp/numerics/random"
)

// testGenerator is small, and even in two dimensions.
var testGenerator = []uint32{1, 182667, 469891, 498753, 110447}

// sets opens every randomised set in five dimensions.
var sets = map[string]func(random.Stream) Points{
	"sobol scramble":  func(s random.Stream) Points { return Sobol(5, Scramble, s) },
	"sobol shift":     func(s random.Stream) Points { return Sobol(5, Shift, s) },
	"halton scramble": func(s random.Stream) Points { return Halton(5, Scramble, s) },
	"halton shift":    func(s random.Stream) Points { return Halton(5, Shift, s) },
	"faure scramble":  func(s random.Stream) Points { return Faure(5, Scramble, s) },
	"faure shift":     func(s random.Stream) Points { return Faure(5, Shift, s) },
	"lattice":         func(s random.Stream) Points { return Lattice(testGenerator, Shift, s) },
	"stratified":      func(s random.Stream) Points { return Stratified(100, s) },
	"latin hypercube": func(s random.Stream) Points { return LatinHypercube(100, s) },
}

func take(p Points, first uint64, n, dimensions int) [][]float64 {
	x := make([][]float64, dimensions)
	for k := range x {
		x[k] = make([]float64, n)
		p.Fill(x[k], first, k)
	}
	return x
}

func TestRandomAccess(t *testing.T) {
	for name, open := range sets {
		p := open(random.Stream{Seed: 1})
		for _, first := range []uint64{0, 5, 256, 123456789, MaxPoints - 300} {
			for dim, block := range take(p, first, 300, 5) {
				for i, want := range block {
					var got [1]float64
					open(random.Stream{Seed: 1}).Fill(got[:], first+uint64(i), dim)
					if got[0] != want || !(want > 0 && want < 1) {
						t.Fatalf("%s: point %d+%d is %v alone and %v in a block", name, first, i, got[0], want)
					}
				}
			}
		}
		block := make([]float64, 256)
		if testing.AllocsPerRun(5, func() { p.Fill(block, 512, 3) }) > 0 {
			t.Errorf("%s allocates", name)
		}
	}
}

func TestEachPartOfTheStreamChangesThePoints(t *testing.T) {
	for name, open := range sets {
		seen := map[float64]bool{}
		for _, s := range []random.Stream{{}, {Seed: 1}, {Level: 1}, {Replicate: 1}, {Purpose: random.Pilot}} {
			seen[take(open(s), 3, 1, 2)[1][0]] = true
		}
		if len(seen) != 5 {
			t.Errorf("%s: five streams gave %d points", name, len(seen))
		}
	}
}

// The product of 2x over five axes has mean 1 and variance (4/3)⁵ − 1.
func TestUnbiasedAndBetterThanRandom(t *testing.T) {
	const replicates, n = 400, 500
	for name, open := range sets {
		var sum, squares float64
		for r := range replicates {
			x := take(open(random.Stream{Seed: 2, Replicate: r}), 0, n, 5)
			var miss float64
			for i := range n {
				miss += (32*x[0][i]*x[1][i]*x[2][i]*x[3][i]*x[4][i] - 1) / n
			}
			sum, squares = sum+miss, squares+miss*miss
		}
		if z := sum / math.Sqrt(squares); math.Abs(z) > 4 {
			t.Errorf("%s is biased by %.1f standard errors", name, z)
		}
		limit := 0.25
		switch name {
		case "stratified": // removes 1/3 of 3.2; the rest is sampling error
			limit = 1.1
		case "latin hypercube": // removes 5/3
			limit = 0.6
		}
		if ratio := squares / replicates * n / (math.Pow(4.0/3, 5) - 1); ratio > limit {
			t.Errorf("%s has %.2f of the variance of random points", name, ratio)
		}
	}
}

// onePerBox reports whether each box of a grid holds exactly one point.
func onePerBox(x [][]float64, sides ...int) bool {
	seen := map[int]bool{}
	for i := range x[0] {
		box := 0
		for k, side := range sides {
			box = box*side + int(x[k][i]*float64(side))
		}
		seen[box] = true
	}
	return len(seen) == len(x[0])
}

func TestScramblingKeepsNets(t *testing.T) {
	s := random.Stream{Seed: 3}
	for m := range 11 {
		if !onePerBox(take(Sobol(2, Scramble, s), 2048, 1024, 2), 1<<m, 1024>>m) {
			t.Errorf("Sobol: no net on %d columns", 1<<m)
		}
	}
	for _, sides := range [][]int{{81, 1, 1}, {1, 1, 81}, {3, 9, 3}, {9, 1, 9}, {1, 27, 3}} {
		if !onePerBox(take(Faure(3, Scramble, s), 162, 81, 3), sides...) {
			t.Errorf("Faure: no net on %v", sides)
		}
	}
	if !onePerBox(take(Halton(3, Scramble, s), 7, 8*9*5, 3), 8, 9, 5) {
		t.Error("Halton: a box of 8×9×5 is empty")
	}
}

func TestStrataAreFilled(t *testing.T) {
	for _, n := range []int{1, 2, 3, 64, 65, 1000} {
		s := random.Stream{Seed: 4}
		if !onePerBox(take(Stratified(uint64(n), s), uint64(n), n, 1), n) {
			t.Errorf("%d strata: one is empty", n)
		}
		for dim, axis := range take(LatinHypercube(uint64(n), s), uint64(2*n), n, 4) {
			if !onePerBox([][]float64{axis}, n) {
				t.Errorf("hypercube of %d: axis %d has an empty stratum", n, dim)
			}
		}
	}
}

// Independent permutations give two axes a correlation of variance 1/(n − 1).
func TestHypercubeAxesAreIndependent(t *testing.T) {
	const replicates = 2000
	for _, n := range []int{8, 50, 256} {
		var squares float64
		for r := range replicates {
			x := take(LatinHypercube(uint64(n), random.Stream{Replicate: r}), 0, n, 2)
			var c float64
			for i := range n {
				c += 12 * (x[0][i] - 0.5) * (x[1][i] - 0.5) / float64(n)
			}
			squares += c * c
		}
		if ratio := squares / replicates * float64(n-1); math.Abs(ratio-1) > 0.15 {
			t.Errorf("%d points: the correlation has %.2f times its variance", n, ratio)
		}
	}
}

func TestPlainSequences(t *testing.T) {
	for name, c := range map[string]struct {
		points Points
		want   [][]float64
	}{
		"sobol":   {Sobol(2, None, random.Stream{}), [][]float64{{.5, .75, .25, .375}, {.5, .25, .75, .375}}},
		"halton":  {Halton(2, None, random.Stream{}), [][]float64{{.5, .25, .75, .125}, {1. / 3, 2. / 3, 1. / 9, 4. / 9}}},
		"faure":   {Faure(3, None, random.Stream{}), [][]float64{{1. / 3, 2. / 3, 1. / 9, 4. / 9}, {1. / 3, 2. / 3, 4. / 9, 7. / 9}, {1. / 3, 2. / 3, 7. / 9, 1. / 9}}},
		"lattice": {Lattice([]uint32{1, 3}, None, random.Stream{}), [][]float64{{.5, .25, .75, .125}, {.5, .75, .25, .375}}},
	} {
		for dim, got := range take(c.points, 0, 4, len(c.want)) {
			if !slices.EqualFunc(got, c.want[dim], func(a, b float64) bool { return math.Abs(a-b) < 1e-15 }) {
				t.Errorf("%s axis %d is %v, want %v", name, dim, got, c.want[dim])
			}
		}
	}
}

func BenchmarkFill(b *testing.B) {
	for name, open := range sets {
		b.Run(name, func(b *testing.B) {
			p, block := open(random.Stream{}), make([]float64, 256)
			for i := range b.N {
				p.Fill(block, uint64(i%4096)*256, i%5)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/256, "ns/number")
		})
	}
}

func BenchmarkOpenSobol(b *testing.B) {
	for b.Loop() {
		take(Sobol(256, Scramble, random.Stream{}), 0, 1, 256)
	}
}
