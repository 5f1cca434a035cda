package portable

import (
	"flag"
	"fmt"
	"math"
	"math/big"
	"os"
	"strings"
	"testing"
)

var reference = flag.String("reference", "testdata/reference.txt", "output of testdata/reference.py")

func TestAccuracy(t *testing.T) {
	functions := map[string]struct {
		f    func(float64) float64
		ulps float64 // 9 units in the last place are at most 2e-15
	}{
		"Exp": {Exp, 1}, "Log": {Log, 2}, "Sin": {Sin, 3}, "Cos": {Cos, 3},
		"NormCDF": {NormCDF, 9}, "NormInv": {NormInv, 9},
		"Expm1": {Expm1, 3}, "Log1p": {Log1p, 3}, "Sinh": {Sinh, 4}, "Cosh": {Cosh, 3}, "Tanh": {Tanh, 4}, "Sech": {Sech, 4},
		"Tan": {Tan, 5}, "Atan": {Atan, 2}, "Erf": {Erf, 3}, "Gamma": {Gamma, 20},
	}
	text, err := os.ReadFile(*reference)
	if err != nil {
		t.Fatal(err)
	}
	worst := map[string]float64{}
	for line := range strings.Lines(string(text)) {
		var name string
		var x float64
		want := new(big.Float).SetPrec(100)
		if _, err := fmt.Sscan(line, &name, &x, want); err != nil {
			t.Fatal(line, err)
		}
		got := functions[name].f(x)
		miss := new(big.Float).Sub(want, big.NewFloat(got))
		ulps, _ := miss.SetMantExp(miss.Abs(miss), -max(want.MantExp(nil)-53, -1074)).Float64()
		if ulps > functions[name].ulps {
			t.Errorf("%s(%v) = %v, want %v: %.2f units in the last place", name, x, got, want, ulps)
		}
		worst[name] = max(worst[name], ulps)
	}
	if len(worst) != len(functions) {
		t.Error("a function has no reference values")
	}
	t.Log("largest errors, in units in the last place:", worst)
}

func TestSpecialValues(t *testing.T) {
	inf, nan, minusZero := math.Inf(1), math.NaN(), math.Copysign(0, -1)
	for i, c := range [][2]float64{
		{Exp(0), 1}, {Exp(-inf), 0}, {Exp(inf), inf}, {Exp(nan), nan},
		{Exp(709.79), inf}, {Exp(-745.2), 0}, {Exp(-745.1), 5e-324},
		{Log(1), 0}, {Log(0), -inf}, {Log(minusZero), -inf}, {Log(-1), nan}, {Log(inf), inf}, {Log(nan), nan},
		{Pow(0, 0.3), 0}, {Pow(0, -1), inf}, {Pow(0, 0), 1}, {Pow(inf, 0), 1}, {Pow(1, inf), 1},
		{Pow(inf, -1), 0}, {Pow(0.5, inf), 0}, {Pow(-1, 0.5), nan}, {Pow(nan, 2), nan}, {Pow(2, nan), nan},
		{Sin(minusZero), minusZero}, {Sin(inf), nan}, {Sin(nan), nan}, {Cos(0), 1}, {Cos(-inf), nan},
		{NormCDF(0), 0.5}, {NormCDF(-inf), 0}, {NormCDF(inf), 1}, {NormCDF(-1e300), 0}, {NormCDF(nan), nan},
		{NormInv(0.5), 0}, {NormInv(0), -inf}, {NormInv(1), inf},
		{NormInv(-1e-300), nan}, {NormInv(1 + 0x1p-52), nan}, {NormInv(inf), nan}, {NormInv(nan), nan},
		{Expm1(0), 0}, {Expm1(-inf), -1}, {Expm1(inf), inf}, {Expm1(nan), nan},
		{Log1p(0), 0}, {Log1p(-1), -inf}, {Log1p(-2), nan}, {Log1p(inf), inf}, {Log1p(nan), nan},
		{Sinh(0), 0}, {Sinh(-inf), -inf}, {Sinh(nan), nan}, {Cosh(0), 1}, {Cosh(-inf), inf}, {Cosh(nan), nan},
		{Tanh(0), 0}, {Tanh(-inf), -1}, {Tanh(nan), nan}, {Sech(0), 1}, {Sech(inf), 0}, {Sech(nan), nan},
		{Tan(0), 0}, {Tan(inf), nan}, {Atan(0), 0}, {Atan(1), math.Pi / 4}, {Atan(-inf), -math.Pi / 2}, {Atan(nan), nan},
		{Erf(0), 0}, {Erf(-inf), -1}, {Erf(nan), nan},
		{Gamma(1), 1}, {Gamma(21), 2432902008176640000}, {Gamma(0), inf}, {Gamma(-2), nan}, {Gamma(171.7), inf},
		{Gamma(inf), inf}, {Gamma(-inf), nan}, {Gamma(-1001.5), 0}, {Gamma(nan), nan}, {Polygamma(-2, 0), nan}, {Polygamma(nan, 1), nan},
	} {
		if fmt.Sprint(c[0]) != fmt.Sprint(c[1]) {
			t.Errorf("case %d: got %v, want %v", i, c[0], c[1])
		}
	}
}

func TestPow(t *testing.T) {
	for x := 0.01; x < 1000; x *= 1.7 {
		for y := -3.1; y < 3; y += 0.37 {
			if got, want := Pow(x, y), math.Pow(x, y); !(math.Abs(got/want-1) < 1e-14) {
				t.Errorf("Pow(%v, %v) = %v, want %v", x, y, got, want)
			}
		}
	}
}

// The values at 1 and ½ are those of the zeta function, and the reflection
// formula ψ′(x) + ψ′(1 − x) = π²/sin²(πx) reaches negative arguments.
func TestPolygamma(t *testing.T) {
	const euler, zeta3, pi = 0.5772156649015329, 1.2020569031595942, math.Pi
	for i, c := range [][2]float64{
		{Polygamma(1, 0), -euler}, {Polygamma(0.5, 0), -euler - 2*math.Ln2}, {Polygamma(-0.5, 0), 2 - euler - 2*math.Ln2},
		{Polygamma(1, 1), pi * pi / 6}, {Polygamma(1, 2), -2 * zeta3}, {Polygamma(0.5, 3), pi * pi * pi * pi},
		{Polygamma(1, 5), 8 * math.Pow(pi, 6) / 63}, {Polygamma(1e6, 0), math.Log(1e6) - 0.5e-6 - 1e-12/12},
		{Polygamma(-7.25, 1) + Polygamma(8.25, 1), 2 * pi * pi},
	} {
		if !(math.Abs(c[0]/c[1]-1) < 1e-13) {
			t.Errorf("case %d: got %v, want %v", i, c[0], c[1])
		}
	}
}

// The reference points cannot reach every row of the quantile table; this does.
// An error δ in Φ⁻¹ moves Φ by about |z|·δ, relatively.
func TestNormInvInvertsErfc(t *testing.T) {
	for p := 0x1p-60; p < 0.5; p *= 1.003 {
		z := NormInv(p)
		if back := math.Erfc(-z/math.Sqrt2) / 2; !(math.Abs(back/p-1) < 1e-15*(1+z*z)) {
			t.Fatalf("Φ(NormInv(%v)) = %v", p, back)
		}
		if upper := 1 - p; NormInv(upper) != -NormInv(1-upper) {
			t.Fatalf("NormInv is not odd about ½ at %v", upper)
		}
	}
}
