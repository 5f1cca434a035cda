package stepwise

import (
	"math"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// checkWhole refuses a step that ignores a part of the model: a state, its jumps,
// its noise, or the parameter that a Greek varies.
func checkWhole(sys *sde.System, step *sde.Step) error {
	var draws vector
	for i := range max(step.Coins, step.Normals) {
		draws = append(draws, sde.Coin(i), sde.Normal(i))
	}
	next, w := step.Unrolled(1), sys.PerNoise(sde.DW)
	for i, x := range sys.States {
		if !x.Drift.Is(0) && next[i].ID() == expr.Var(x.Name).ID() {
			return spec.Errorf("next", "the scheme never moves state %q, which has a drift", x.Name).Fix("add its terms, as in h * drift(x)[%d]", i+1)
		}
		for j := range sys.Drivers {
			if !x.Jumps[j].Is(0) && !sde.Reads(sde.DL(j), next[i]) {
				return spec.Errorf("next", "the scheme leaves out the jumps of state %q", x.Name).Fix("add jumps(x) to the step, or wrap the scheme in jump_adapted")
			}
		}
		ownDraws, shock := readsAny(draws, next[i]), sys.Shock(w)[i]
		for k := range w {
			if !ownDraws && !sys.Column(k)[i].Is(0) && !sde.Reads(w[k], next[i]) {
				return spec.Errorf("next", "the scheme leaves out Brownian motion %d, which drives state %q", k+1, x.Name).Fix("add its term, or diffusion(x, dW) for all of them")
			}
		}
		if !sde.Reads(sde.Parameter, x.Drift, shock) {
			continue
		}
		if !sde.Reads(sde.Parameter, next[i]) || !ownDraws && !followsParameter(sys, step, i) {
			return spec.Errorf("next", "the step of state %q does not move with the Greek's parameter as the model does", x.Name).
				Fix("write it with drift() and diffusion(), or with the parameter's name in place of its value; the maturity needs the first")
		}
	}
	return nil
}

// followsParameter reports whether, over a very short step from the initial
// state, the derivative T of the new value by the parameter has the model's mean
// ∂a·h and the model's slopes ∂b_k in the increments. It takes T at the 2m points
// ±√(m·h) on each axis, which have the first three moments of the increments.
// Stiff formulas need a shorter step, and those that cancel a longer one.
func followsParameter(sys *sde.System, step *sde.Step, state int) bool {
	next := step.Unrolled(4)[state]
	return slices.ContainsFunc([]float64{1e-10, 1e-14, 1e-7}, func(h float64) bool { return followsOver(h, sys, state, next) })
}

func followsOver(h float64, sys *sde.System, state int, next *expr.Node) bool {
	const tolerance = 1e-3
	derive, m := expr.Derivative(expr.Bindings{sde.Parameter.Name(): expr.One}), sys.Noises()
	start := expr.Substitute(expr.Bindings{sde.H.Name(): expr.Const(h)})
	atStart := sys.At(expr.Zero, sys.Initial())
	value := func(f *expr.Node, k int, w float64) float64 {
		return expr.Eval(start(atStart(derive(f))), func(name string) float64 {
			if name == sde.DW(k).Name() {
				return w
			}
			return 0
		})
	}
	got, want := []float64{value(next, 0, 0) / h}, []float64{value(sys.States[state].Drift, 0, 0)}
	centre, w := got[0], math.Sqrt(float64(m)*h)
	for k := range m {
		up, down := value(next, k, w), value(next, k, -w)
		got[0] += (float64((up+down)/h/2) - centre) / float64(m)
		got, want = append(got, (up-down)/w/2), append(want, value(sys.Column(k)[state], 0, 0))
	}
	size := max(slices.Max(want), -slices.Min(want))
	for i := range got {
		if size > 0 && math.Abs(got[i]-want[i]) > tolerance*size {
			return false
		}
	}
	return true
}
