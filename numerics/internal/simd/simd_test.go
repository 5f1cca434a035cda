package simd

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"mcexp/numerics/expr"
)

var arities = map[expr.Op]int{
	expr.OpKeep: 1, expr.OpAdd: 2, expr.OpMul: 2, expr.OpFMA: 3, expr.OpDiv: 2, expr.OpMin: 2, expr.OpMax: 2,
	expr.OpLess: 2, expr.OpSelect: 3, expr.OpPow: 2, expr.OpSqrt: 1, expr.OpAbs: 1, expr.OpFloor: 1,
	expr.OpExp: 1, expr.OpLog: 1, expr.OpSin: 1, expr.OpCos: 1, expr.OpNormCDF: 1, expr.OpNormInv: 1,
}

var specials = []float64{
	0, math.Copysign(0, -1), 1, -1, 0.5, math.Inf(1), math.Inf(-1), math.NaN(), math.MaxFloat64,
	5e-324, -5e-324, 0x1p-1022, 0x1p-54, 0x1p-53, 1 - 0x1p-53, 0.5 - 0x1p-54, 709.7, 709.9, -745.1, -746.5, 40.5, -38.4,
}

var generators = []func(*rand.Rand) float64{
	(*rand.Rand).Float64,
	(*rand.Rand).NormFloat64,
	func(r *rand.Rand) float64 { return math.Exp2(-54 * r.Float64()) },
	func(r *rand.Rand) float64 { return 90*r.Float64() - 45 },
	func(r *rand.Rand) float64 { return 1500*r.Float64() - 750 },
	func(r *rand.Rand) float64 { return math.Float64frombits(r.Uint64()) },
	func(r *rand.Rand) float64 { return specials[r.IntN(len(specials))] },
	func(r *rand.Rand) float64 { return specials[r.IntN(8)] },
	func(r *rand.Rand) float64 { // one special value among probabilities
		if r.IntN(80) == 0 {
			return specials[r.IntN(len(specials))]
		}
		return r.Float64()
	},
}

const guard = -12345.678

// guarded returns n values, unaligned, and a check of the cells around them.
func guarded(r *rand.Rand, n int, next func(*rand.Rand) float64) (x []float64, intact func() bool) {
	pad := 64 + r.IntN(8)
	all := slices.Repeat([]float64{guard}, n+2*pad)
	x = all[pad : pad+n : pad+n]
	for i := range x {
		x[i] = next(r)
	}
	return x, func() bool {
		return !slices.ContainsFunc(slices.Concat(all[:pad], all[pad+n:]), func(v float64) bool { return v != guard })
	}
}

func same(a, b float64) bool {
	return math.Float64bits(a) == math.Float64bits(b) || math.IsNaN(a) && math.IsNaN(b)
}

func eachSet(t *testing.T, test func(*testing.T, *rand.Rand)) {
	defer func(s Set) { Active = s }(Active)
	for _, Active = range Available {
		t.Run(fmt.Sprint("set", Active), func(t *testing.T) { test(t, rand.New(rand.NewPCG(1, 2))) })
	}
}

func TestApplyMatchesDefinition(t *testing.T) {
	eachSet(t, func(t *testing.T, r *rand.Rand) {
		for op := expr.OpKeep; op <= expr.OpNormInv; op++ {
			for shape := range Shape(1 << arities[op]) {
				for trial := range 300 {
					checkApply(t, r, op, shape, generators[trial%len(generators)])
				}
			}
		}
	})
}

func checkApply(t *testing.T, r *rand.Rand, op expr.Op, shape Shape, next func(*rand.Rand) float64) {
	n := r.IntN(150) << r.IntN(3) // often a multiple of four, and sometimes above Lanes
	dst, intact := guarded(r, n, next)
	var in, before [3][]float64
	for i := range in {
		switch {
		case shape>>i&1 == 0:
			in[i], _ = guarded(r, 1, next)
		case r.IntN(4) == 0:
			in[i] = dst
		default:
			in[i], _ = guarded(r, n, next)
		}
		before[i] = slices.Clone(in[i])
	}
	Apply(Elementwise(op, shape), dst, in[0], in[1], in[2])
	if !intact() {
		t.Fatalf("op %d, shape %d wrote outside %d elements", op, shape, n)
	}
	for i, got := range dst {
		a, b, c := before[0][i&shape.mask(A)], before[1][i&shape.mask(B)], before[2][i&shape.mask(C)]
		if want := op.Apply(a, b, c); !same(got, want) {
			t.Fatalf("op %d, shape %d on %v, %v, %v gave %v, want %v", op, shape, a, b, c, got, want)
		}
	}
}

// Equal results would not show that the twin had done all the work.
func TestAssemblyTakesWholeBlocks(t *testing.T) {
	eachSet(t, func(t *testing.T, _ *rand.Rand) {
		for op, arity := range arities {
			for shape := Shape(1); shape < 1<<arity && Active != Off && op != expr.OpSin && op != expr.OpCos; shape++ {
				x := slices.Repeat([]float64{0.3}, block)
				if left := elementwise(Elementwise(op, shape), &x[0], &x[0], &x[0], &x[0], block); left != 0 {
					t.Errorf("op %d, shape %d left %d elements", op, shape, left)
				}
			}
		}
	})
}

func TestShortOperandPanics(t *testing.T) {
	eachSet(t, func(t *testing.T, _ *rand.Rand) {
		defer func() {
			if recover() == nil {
				t.Error("read past the end of an operand")
			}
		}()
		x := make([]float64, 64)
		Apply(Elementwise(expr.OpAdd, A|B), x, x, x[:63], x)
	})
}

func TestSumsMatchTwin(t *testing.T) {
	eachSet(t, func(t *testing.T, r *rand.Rand) {
		set := Active
		for n := range 300 {
			x, _ := guarded(r, n, generators[n%len(generators)])
			y, _ := guarded(r, n, generators[1])
			sums := func(s Set) []float64 {
				Active = s
				second, third, fourth := Powers(x, 0.3)
				return []float64{Sum(x, 0.1), second, third, fourth, Cross(x, y, 0.2, -0.4)}
			}
			if want, got := sums(Off), sums(set); !slices.EqualFunc(got, want, same) {
				t.Fatalf("%d elements: got %v, want %v", n, got, want)
			}
		}
	})
}

func TestNearest(t *testing.T) {
	eachSet(t, func(t *testing.T, r *rand.Rand) {
		whole := func(r *rand.Rand) float64 { return float64(r.IntN(7) - 3) } // exact, with many ties
		for trial := range 120 {
			d, index := 1+trial%12, make([]int, r.IntN(100))
			rows, _ := guarded(r, (d+1)*(1+r.IntN(40)), whole)
			x := make([][]float64, d)
			for k := range x {
				x[k], _ = guarded(r, len(index), whole)
			}
			Nearest(index, x, rows)
			for q, got := range index {
				var scores []float64
				for row := range slices.Chunk(rows, d+1) {
					score := row[0]
					for k, a := range row[1:] {
						score += a * x[k][q]
					}
					scores = append(scores, score)
				}
				if want := slices.Index(scores, slices.Min(scores)); got != want {
					t.Fatalf("dimension %d: query %d chose %d, want %d", d, q, got, want)
				}
			}
		}
	})
}

// The known answers of the Random123 library.
func TestPhiloxKnownAnswers(t *testing.T) {
	const ones = math.MaxUint32
	for _, c := range []struct {
		in   Counter
		key  uint64
		want Counter
	}{
		{Counter{}, 0, Counter{0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8}},
		{Counter{ones, ones, ones, ones}, math.MaxUint64, Counter{0x408f276d, 0x41c83b0e, 0xa20bc7c6, 0x6d5451fd}},
		{Counter{0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344}, 0x299f31d0_a4093822, Counter{0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1}},
	} {
		var got Counter
		got.W0, got.W1, got.W2, got.W3 = Philox(c.in, c.key)
		if got != c.want {
			t.Errorf("Philox(%x, %x) = %x, want %x", c.in, c.key, got, c.want)
		}
	}
	if low, high := uniform(0), uniform(math.MaxUint64); low != 0x1p-53 || high != 1-0x1p-53 {
		t.Errorf("uniforms run from %v to %v", low, high)
	}
}

func TestUniformsMatchPairs(t *testing.T) {
	eachSet(t, func(t *testing.T, r *rand.Rand) {
		for groups := 1; groups < 40; groups++ {
			c, key := Counter{r.Uint32(), r.Uint32() / 2, r.Uint32(), r.Uint32()}, r.Uint64()
			if groups%3 == 0 {
				c.W1 = -uint32(8 * groups) // the last counters before the word overflows
			}
			dst, intact := guarded(r, groups*Group, generators[0])
			Uniforms(dst, c, key)
			if !intact() {
				t.Fatalf("wrote outside %d groups", groups)
			}
			for i, got := range dst {
				own := c
				own.W1 += uint32(i/Group*8 + i%8)
				first, second := Pair(own, key)
				if want := [2]float64{first, second}[i/8%2]; got != want {
					t.Fatalf("number %d of %d is %v, want %v", i, len(dst), got, want)
				}
			}
		}
	})
}

func BenchmarkKernels(b *testing.B) {
	defer func(s Set) { Active = s }(Active)
	memory := make([]float64, 4*Lanes)
	Uniforms(memory, Counter{}, 1)
	x, index := memory[Lanes:2*Lanes], make([]int, Lanes)
	run := func(op expr.Op, shape Shape) func() {
		code := []Instruction{{Elementwise(op, shape), 0, Lanes, 2 * Lanes, 3 * Lanes}}
		return func() { Run(code, memory) }
	}
	for _, Active = range Available {
		for _, c := range []struct {
			name string
			f    func()
		}{
			{"Uniforms", func() { Uniforms(memory[:Lanes], Counter{}, 1) }},
			{"NormInv", run(expr.OpNormInv, A)}, {"Add", run(expr.OpAdd, A|B)}, {"FMA", run(expr.OpFMA, B|C)},
			{"Max", run(expr.OpMax, A)}, {"Sqrt", run(expr.OpSqrt, A)}, {"Exp", run(expr.OpExp, A)},
			{"Log", run(expr.OpLog, A)}, {"NormCDF", run(expr.OpNormCDF, A)},
			{"Nearest5x100", func() { Nearest(index, [][]float64{x, x, x, x, x}, memory[Lanes:][:600]) }},
			{"Moments", func() { Powers(x, Sum(x, 0)) }},
		} {
			b.Run(fmt.Sprint("set", Active, "/", c.name), func(b *testing.B) {
				for b.Loop() {
					c.f()
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N)/Lanes, "ns/value")
			})
		}
	}
}
