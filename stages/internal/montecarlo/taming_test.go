package montecarlo

import (
	"testing"

	"mcexp/numerics/expr"
	"mcexp/numerics/scheme"
)

// With a drift of 100, a tamed step moves by about 1 on every coarse grid.
func TestHeavyTamingIsNamed(t *testing.T) {
	x := expr.Var("X")
	run := func(drift, epsilon float64) result {
		m := equations(state("X", 0, expr.Const(drift), expr.Const(0.01)))
		return estimate(t, MLMC{Epsilon: epsilon, MaxLevel: 16, Ladder: Ladder{Steps: 1, Refinement: 2, Sampling: plain}}, problem(m, formula(x), scheme.TamedEuler{}))
	}
	run(100, 20).warns(t, "taming still distorts the drift")
	scaled := run(1, 0.01)
	scaled.quiet(t)
	scaled.agrees(t, 1, 0.01)
}
