package eval

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"mcexp/numerics/expr"
	"mcexp/numerics/path"
)

var testScope = Context{NewContext(map[string]cty.Value{
	"var": cty.ObjectVal(map[string]cty.Value{"strike": cty.NumberIntVal(100)}),
})}

func parse(t *testing.T, src string) hcl.Expression {
	t.Helper()
	e, diags := hclsyntax.ParseExpression([]byte(src), "e", hcl.InitialPos)
	if diags != nil {
		t.Fatal(diags)
	}
	return e
}

func TestValues(t *testing.T) {
	cases := map[string]string{
		`1 + 2 * 3 - 4 / 8`:                           "6.5",
		`[7 % 3, -7 % 3, 7 % -3, -7.5 % 2, 1e17 % 3]`: "[1, -1, 1, -1.5, 1]",
		`[round(-2.5), round(pow(2, 52) + 1) % 2]`:    "[-2, 1]",
		`[0.1 + 0.2 == 0.3, 0.1 + 0.2 > 0.3, 0.3 >= 0.1 + 0.2, 1 + 1e-11 > 1, 1e15 + 1 > 1e15]`:      "[true, false, true, true, true]",
		`[[0.1 + 0.2] == [0.3], {a = 1} == {a = 2}, contains([0.3], 0.1 + 0.2), contains(["1"], 1)]`: "[true, false, true, false]",
		`[{0.3 = 1}[0.1 + 0.2], {"1e-5" = 2}[1e-5], {"true" = 3}[1 < 2]]`:                            "[1, 2, 3]",
		`"${0.1 + 0.2} ${1e-5} ${1e21}"`:              `"0.3 0.00001 1000000000000000000000"`,
		`format("%g %g %.3g", 1 / 3, 1234567, 2 / 3)`: `"0.333333 1.23457e+06 0.667"`,
		`[pow(-1, 101), pow(-1, 100), log10(1e-23)]`:  "[-1, 1, -23]",
		`1e6`:                                        "1000000",
		`"n = ${var.strike / 3}"`:                    `"n = 33.333333333333336"`,
		`"%{for x in [1, 2]}${x};%{endfor}"`:         `"1;2;"`,
		`1 < 2 && !(2 <= 1) ? "a" : 1 / 0`:           `"a"`,
		`false && 1 / 0 > 0`:                         "false",
		`["a" == "a", [1] != [1], null == 1]`:        "[true, false, false]",
		`[for i, x in [5, 6, 7] : i * x if x != 6]`:  "[0, 14]",
		`{for k, v in {a = 1, b = 2} : k => 2 * v}`:  "{a = 2, b = 4}",
		`{a = [1, {b = 2}]}.a[1]["b"]`:               "2",
		`max([1, 5]...)`:                             "5",
		`range(1e-20, 4e-20, 1e-20)`:                 "[1e-20, 2e-20, 3e-20]",
		`range(3)`:                                   "[0, 1, 2]",
		`range(0.3, -0.2, -0.1)`:                     "[0.3, 0.2, 0.1, 0, -0.1]",
		`linspace(0.1, 0.7, 7)`:                      "[0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]",
		`geomspace(1e-1, 1e-5, 5)`:                   "[0.1, 0.01, 0.001, 0.0001, 1e-05]",
		`geomspace(1, 1e6, 3)`:                       "[1, 1000, 1000000]",
		`geomspace(1, pow(2, -30), 31)[29] * 1024`:   Number(math.Ldexp(1, -19)),
		`geomspace(3, 3 * pow(2, 30), 31)[29] / 3`:   "536870912",
		`[for k in range(1, 4) : pow(10, -k)]`:       "[0.1, 0.01, 0.001]",
		`[pow(-2, 3), pow(0, 0.3), pow(9, 0.5)]`:     "[-8, 0, 3]",
		`format("%03d %s %.1e", 7, "a", 12345)`:      `"007 a 1.2e+04"`,
		`length([for x in range(1e4) : x if x < 9])`: "9",
	}
	for _, f := range Functions {
		cases[f.Example] = f.Result
	}
	for src, want := range cases {
		if v, d := Value(parse(t, src), testScope); d != nil || Text(v) != want {
			t.Errorf("%s = %#v, %v; want %s", src, v, d, want)
		}
	}
}

// Whatever is not refused has the value that HCL's own evaluator gives it.
func TestValuesAreThoseOfHCL(t *testing.T) {
	for _, src := range []string{
		`[7 % -3, -7 % 3, -7 % -3, 5.5 % -2]`,
		`{for i, v in ["a", "a", "b"] : v => i...}`,
		`{for x in [1, 2, 3] : x % 2 => x... if x > 0}`,
		`{1 = "a", 0.5 = "b"}[0.5]`,
		`[for k, v in {10 = 1, 9 = 2, 1e-7 = 3} : k]`,
		`"${1e-7} ${1e20} ${-0.25} ${true}"`,
		`"${[1, 2]}"`,
		`"%{if 1 > 2}a%{else}b%{endif} ${~ "c"}"`,
		`[[1, "a"] == [1, "a"], {a = [1]} != {a = [2]}, null == null, [] == [null]]`,
	} {
		want, diags := parse(t, src).Value(nil)
		if got, d := Value(parse(t, src), testScope); d != nil || diags != nil || Text(got) != Text(want) {
			t.Errorf("%s = %#v, %v; HCL has %#v, %v", src, got, d, want, diags)
		}
	}
}

// A grid has its point i at i·(T/n), which is often not the nearest number to i·T/n.
func TestTimeSwitchesAtItsGridPoint(t *testing.T) {
	for _, n := range []int{7, 10, 12, 49} {
		grid := path.NewGrid(1, n, nil)
		for k := 1; k < n; k++ {
			for form, want := range map[string]func(i int) bool{
				"t < K / N":                func(i int) bool { return i < k },
				"t <= K / N":               func(i int) bool { return i <= k },
				"K / N < t":                func(i int) bool { return i > k },
				"t == K / N":               func(i int) bool { return i == k },
				"t != K / N":               func(i int) bool { return i != k },
				"N * t >= K":               func(i int) bool { return i >= k },
				"t - K / N < 0":            func(i int) bool { return i < k },
				"t >= switch":              func(i int) bool { return i >= k },
				"sign(t - switch) == 0":    func(i int) bool { return i == k },
				"floor(N * t) == K":        func(i int) bool { return i == k },
				"ceil(t / switch) == 1":    func(i int) bool { return 0 < i && i <= k },
				"t % (K / N) == 0":         func(i int) bool { return i%k == 0 },
				"1 / t > N / K + 0 * S":    func(i int) bool { return i < k },
				"log(t) - log(switch) < S": func(int) bool { return true },
			} {
				src := strings.NewReplacer("K", strconv.Itoa(k), "N", strconv.Itoa(n)).Replace(form)
				v, _ := Symbolic(parse(t, src), testScope)
				formula, _ := AsFormula(v)
				for i := range n {
					time, _ := grid.At(i)
					names := map[string]float64{"t": time, "switch": float64(k) / float64(n), "S": 100}
					if got := expr.Eval(formula, func(name string) float64 { return names[name] }); got != map[bool]float64{true: 1}[want(i)] {
						t.Fatalf("%s is %g at point %d", src, got, i)
					}
				}
			}
		}
	}
}

func TestFormulasAgreeWithGo(t *testing.T) {
	indicator := map[bool]float64{true: 1}
	for src, want := range map[string]func(s float64) float64{
		`max(S - var.strike, 0)`: func(s float64) float64 { return max(s-100, 0) },
		`S > 90 && S <= 100 ? log(S) : -sqrt(S)`: func(s float64) float64 {
			return []float64{-math.Sqrt(s), math.Log(s)}[int(indicator[s > 90 && s <= 100])]
		},
		`(S == 100) + 2 * (S != 90) + 4 * !(S < 95)`: func(s float64) float64 { return indicator[s == 100] + 2*indicator[s != 90] + 4*indicator[s >= 95] },
		`S >= 110 || S < 95`:                         func(s float64) float64 { return indicator[s >= 110 || s < 95] },
		`sum([for k in range(3) : pow(S, k)]) / S`:   func(s float64) float64 { return (1 + s + s*s) / s },
		`S[1] * ceil(S / 7) + log10(S) + S % 7`:      func(s float64) float64 { return s*math.Ceil(s/7) + math.Log10(s) + math.Mod(s, 7) },
	} {
		v, d := Symbolic(parse(t, src), testScope)
		if d != nil {
			t.Fatal(d)
		}
		n, _ := AsFormula(v)
		for _, s := range []float64{90, 95, 100, 110} {
			if got := expr.Eval(n, func(string) float64 { return s }); !(math.Abs(got-want(s)) < 1e-10) {
				t.Errorf("%s at %g is %g, want %g", src, s, got, want(s))
			}
		}
	}
}

func TestMistakes(t *testing.T) {
	for src, want := range map[string]string{
		`"a${null}"`:              "cannot hold null",
		`{(null) = 1}`:            "cannot hold null",
		`join("", [null])`:        "not null",
		`format("%s", null)`:      "cannot write null",
		`{1 = 2}[3]`:              "unknown name 3",
		`gamma(-1)`:               "not a number",
		`1 / 0`:                   "division by zero",
		`1e308 * 10`:              "infinite",
		`90 < 200 < 120`:          "a < x && x < b",
		`log(0)`:                  "infinite",
		`sqrt(-1)`:                "not a number",
		`strike`:                  "write var.strike",
		`pi`:                      "write pi()",
		`var.strik`:               "did you mean strike",
		`ln(2)`:                   "write log",
		`Exp(2)`:                  "letter case",
		`pow(2)`:                  "pow(x, y)",
		`max()`:                   "number of arguments",
		`max([]...)`:              "number of arguments",
		`sum([])`:                 "empty",
		`2 * [1, 2]`:              "for x in list",
		`"1" == 1`:                "never equal",
		`[1][1]`:                  "first element is 0",
		`average(1)`:              "function of a path",
		`range(5, 1)`:             "does not lead",
		`range(0, 1, 1e-300)`:     "limit",
		`linspace(0, 1, 1e12)`:    "limit",
		`geomspace(0, 1, 3)`:      "one sign",
		`format("%999999d", 1)`:   "unknown % sequence",
		`repeat(range(1e3), 1e3)`: "elements",
		`[for a in [range(3e3)] : [for x in a : [for y in a : 0 if false]]]`: "operations",
	} {
		if _, d := Value(parse(t, src), testScope); d == nil || !strings.Contains(d.Error(), want) {
			t.Errorf("%s: got %v, want %s", src, d, want)
		}
	}
}
