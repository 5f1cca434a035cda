package vec

import (
	"math"
	"slices"
	"testing"

	"mcexp/numerics/portable"
)

func TestFunctions(t *testing.T) {
	x, y, dst := make([]float64, 75), make([]float64, 75), make([]float64, 75)
	for i := range x {
		x[i], y[i] = float64(i+1)/77, float64(i)
	}
	for name, c := range map[string]struct {
		apply func()
		want  func(i int) float64
	}{
		"Exp":     {func() { Exp(dst, x) }, func(i int) float64 { return portable.Exp(x[i]) }},
		"Log":     {func() { Log(dst, x) }, func(i int) float64 { return portable.Log(x[i]) }},
		"NormCDF": {func() { NormCDF(dst, x) }, func(i int) float64 { return portable.NormCDF(x[i]) }},
		"NormInv": {func() { NormInv(dst, x) }, func(i int) float64 { return portable.NormInv(x[i]) }},
		"AXPY":    {func() { AXPY(dst, 0.3, x, y) }, func(i int) float64 { return math.FMA(0.3, x[i], y[i]) }},
		"Scale":   {func() { Scale(dst, 0.3, x) }, func(i int) float64 { return 0.3 * x[i] }},
	} {
		if n := testing.AllocsPerRun(1, c.apply); n != 0 {
			t.Errorf("%s allocates", name)
		}
		for i, got := range dst {
			if got != c.want(i) {
				t.Errorf("%s: element %d is %v, want %v", name, i, got, c.want(i))
			}
		}
	}
}

func TestFinite(t *testing.T) {
	x := slices.Repeat([]float64{math.MaxFloat64}, 50)
	if !Finite(nil) || !Finite(x) {
		t.Error("finite values are refused")
	}
	for i := range x {
		clear(x)
		x[i] = []float64{math.NaN(), math.Inf(1), math.Inf(-1)}[i%3]
		if Finite(x) {
			t.Errorf("missed %v at %d", x[i], i)
		}
	}
}

func TestChoiceOfSet(t *testing.T) {
	sets := Available()
	for _, s := range sets {
		restore := Use(s)
		if Active() != s {
			t.Errorf("asked for %s, got %s", s, Active())
		}
		restore()
	}
	defer Use(AVX512)()
	if Active() != sets[len(sets)-1] {
		t.Errorf("the widest cap gives %s of %s", Active(), sets)
	}
	for value, valid := range map[string]bool{"": true, "off": true, "avx512": true, "sse": false} {
		t.Setenv(variable, value)
		if (CheckEnvironment() == nil) != valid {
			t.Errorf("%q: %v", value, CheckEnvironment())
		}
	}
}
