package sampling

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/moments"
	"mcexp/numerics/variate"
	"mcexp/stages/internal/sequence"
	"mcexp/stages/stage"
)

func TestPairsOfSuccessiveNumbers(t *testing.T) {
	toy := Source{Congruential: []Congruential{{Modulus: 8, Multiplier: 5, Increment: 1, Start: new(int64)}}}
	table := run(t, Points{Source: toy, Points: 4, Dimensions: 2, Where: expr.Less(expr.Var("u1"), expr.Const(0.9))}, stage.Problem{})
	// The states are 1 6, 7 4, 5 2, 3 0.
	if got := table.Numbers("u2"); !slices.Equal(got, []float64{6.5 / 8, 2.5 / 8, 0.5 / 8}) {
		t.Errorf("the generator gives %v", got)
	}
	plain := Source{Spec: sequence.Spec{Sequence: "van_der_corput", Randomization: "none"}, Successive: true}
	if got := run(t, Points{Source: plain, Points: 3, Dimensions: 2}, stage.Problem{}).Numbers("u1"); !slices.Equal(got, []float64{0.5, 0.75, 0.625}) {
		t.Errorf("van der Corput gives %v", got)
	}
}

func TestRandomPointsHaveTheirExpectedDiscrepancy(t *testing.T) {
	var ratios []float64
	for r := range 500 {
		table := run(t, Discrepancy{Points: 20, Dimensions: 3}, stage.Problem{Replicate: r})
		ratios = append(ratios, math.Pow(table.Numbers("discrepancy")[0]/table.Numbers("random_l2")[0], 2))
	}
	if m := moments.Of(ratios); math.Abs(m.Mean-1) > 4*m.StdError() {
		t.Errorf("the mean square is %v ± %v of the formula's", m.Mean, m.StdError())
	}
}

func TestNormalitySumsUpNormals(t *testing.T) {
	trials := Normals{Points: 5000, Method: variate.Polar}
	accepted := moments.Of(run(t, trials, stage.Problem{}).Numbers("accepted")).Mean
	summary := run(t, Normality{trials}, stage.Problem{})
	if got := summary.Numbers("acceptance")[0]; math.Abs(got-accepted) > 1e-12 || math.Abs(got-math.Pi/4) > 4*summary.Numbers("acceptance_std_error")[0] {
		t.Errorf("the summary accepts %v, and the list %v", got, accepted)
	}
}

func TestRefusals(t *testing.T) {
	generator := []Congruential{{Modulus: 8, Multiplier: 5}}
	for want, e := range map[string]stage.Estimator{
		"limit of 16777216 numbers": Points{Points: math.MaxInt64, Dimensions: 2},
		"u3 has no meaning":         Points{Points: 1, Dimensions: 2, Where: expr.Var("u3")},
		"both a sobol sequence":     Normals{Points: 1, Source: Source{Spec: sequence.Spec{Sequence: "sobol"}, Congruential: generator}},
		"need 20480 points":         Uniformity{Points: 1000, Dimensions: 3, Bins: 16},
		`norm = "l2"`:               Discrepancy{Points: 1000, Dimensions: 8, Norm: "star"},
		"fewer paths, steps":        Paths{Paths: 1, Steps: math.MaxInt, Levels: 22, Refinement: 1 << 22},
		`unknown name "X"`:          Paths{Paths: 1, Steps: 1, Where: expr.Call("minimum", expr.Var("X"))},
		"cannot use integral":       Paths{Paths: 1, Steps: 1, Where: expr.Call("integral", expr.Var("S"))},
		"no coarser level":          Paths{Paths: 1, Steps: 1, WhereCoarse: expr.One},
	} {
		var refusal *spec.Error
		if err := e.Check(stock); !errors.As(err, &refusal) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
