package query

import (
	"math"
	"strings"
	"testing"
)

func TestImpliedVolatilityOfColumns(t *testing.T) {
	// At the money the price is F·erf(σ/√8), and the vega is F·φ(σ/2).
	vega := 100 * math.Exp(-0.005) / math.Sqrt(2*math.Pi)
	tables := Tables{{"study", "a"}: literalTable("estimate std_error right", `[[7.965567455405797, 0.5, "put"], [0, 0, "call"]]`)}
	const implied = "implied_volatility(estimate > 0 ? estimate : null, 100, 100, 1, 1, right)"
	for source, want := range map[string]float64{
		implied:                      0.2,
		"std_error(" + implied + ")": 0.5 / vega,
		"std_error(black(" + implied + ", 100, 100, 1, 1))":            0.5,
		"std_error(black(" + implied + ", 100, 100, 1, 1) - estimate)": 0,
	} {
		v, diags := evaluate(tables, source)
		if diags.HasErrors() || !(math.Abs(v.Numbers[0]-want) < 1e-14) || source == implied && !math.IsNaN(v.Numbers[1]) {
			t.Errorf("%s is %v, want %v; %v", source, v.Numbers, want, diags)
		}
	}
	for source, want := range map[string]string{
		"implied_volatility(estimate, 100, 100, 1, 1)": "more than 0 and less than 100",
		"implied_volatility(101, 100, 100, 1, 1)":      "more than 0 and less than 100",
		"black(0.2, 100, estimate, 1, 1)":              "the strike must be positive",
		`black(estimate, 100, 100, 1, 1, "cal")`:       `not "cal"`,
		"black(estimate, 100, 100, 1, 1, 1)":           "names no right",
	} {
		if _, diags := evaluate(tables, source); !diags.HasErrors() || !strings.Contains(diags.Error(), want) {
			t.Errorf("%s: got %v, want %q", source, diags, want)
		}
	}
}
