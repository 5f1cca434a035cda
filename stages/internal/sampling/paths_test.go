package sampling

import (
	"math"
	"slices"
	"strings"
	"testing"

	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/moments"
	"mcexp/numerics/scheme"
	"mcexp/results"
	"mcexp/stages/stage"
)

var stock = stage.Problem{Model: model.BlackScholes{Spot: []float64{100}, Rate: 0.05, Volatility: []float64{0.2}}}

func run(t *testing.T, e stage.Estimator, p stage.Problem) *results.Table {
	t.Helper()
	if err := e.Check(p); err != nil {
		t.Fatal(err)
	}
	table, err := e.Run(t.Context(), stage.Direct{}, p)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

// byLevel returns the values of S on each level of each path.
func byLevel(table *results.Table) (paths [][][]float64) {
	for i, s := range table.Numbers("S") {
		if table.Numbers("time")[i] == 0 {
			if table.Numbers("level")[i] == 0 {
				paths = append(paths, nil)
			}
			paths[len(paths)-1] = append(paths[len(paths)-1], nil)
		}
		levels := paths[len(paths)-1]
		levels[len(levels)-1] = append(levels[len(levels)-1], s)
	}
	return paths
}

func TestLevelsShareABrownianMotionWithTheRightLaw(t *testing.T) {
	var returns []float64
	for _, levels := range byLevel(run(t, Paths{Paths: 1000, Steps: 2, Levels: 2, Refinement: 3}, stock)) {
		for i, s := range levels[1] {
			if math.Abs(levels[2][3*i]/s-1) > 1e-13 || i%3 == 0 && math.Abs(levels[0][i/3]/s-1) > 1e-13 {
				t.Fatalf("the exact solution differs between levels: %v", levels)
			}
		}
		for i, s := range levels[2][1:] {
			returns = append(returns, math.Log(s/levels[2][i]))
		}
	}
	m := moments.Of(returns)
	if ratio := m.Variance() * 18 / 0.04; math.Abs(ratio-1) > 0.04 {
		t.Errorf("the finest steps have %v times their variance", ratio)
	}
	if c := moments.Comoment(returns[1:], returns[:len(returns)-1], m.Mean, m.Mean) / m.M2; math.Abs(c) > 0.03 {
		t.Errorf("neighbouring steps have the correlation %v", c)
	}
}

func TestATransformedSchemeListsThePrice(t *testing.T) {
	logarithmic := stock
	logarithmic.Scheme = scheme.Euler{Options: scheme.Options{Transform: "log"}}
	e := Paths{Paths: 1, Steps: 8}
	got, want := run(t, e, logarithmic).Numbers("S"), run(t, e, stock).Numbers("S")
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-10 }) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestConditionsPickTheFirstPathsThatMeetThem(t *testing.T) {
	low := expr.Call("minimum", expr.Var("S"))
	all := Paths{Paths: 2000, Steps: 4, Levels: 1, Refinement: 2, Search: 2000}
	var want [][][]float64
	for _, levels := range byLevel(run(t, all, stock)) {
		if slices.Min(levels[1]) < 85 && slices.Min(levels[0]) > 85 && levels[0][4] > 95 {
			want = append(want, levels)
		}
	}
	some := all
	some.Paths, some.Where = len(want), expr.Less(low, expr.Const(85))
	some.WhereCoarse = expr.Mul(expr.Less(expr.Const(85), low), expr.Less(expr.Const(95), expr.Var("S")))
	for i, levels := range byLevel(run(t, some, stock)) {
		if !slices.Equal(levels[1], want[i][1]) {
			t.Errorf("path %d is %v, want %v", i, levels, want[i])
		}
	}
	some.Paths++
	if _, err := some.Run(t.Context(), stage.Direct{}, stock); err == nil || !strings.Contains(err.Error(), "raise search") {
		t.Errorf("one path too many: %v", err)
	}
}
