package scheme

import (
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// RungeKutta is Platen's derivative-free scheme. It replaces L^j b_k by
// (b_k(X + a·h + b_j·√h) − b_k(X))/√h.
type RungeKutta struct {
	Areas
	Options
}

// Step implements Scheme.
func (s RungeKutta) Step(sys *sde.System) (*sde.Step, error) {
	return s.apply(sys, func(sys *sde.System) (*sde.Step, error) {
		step, err := s.plan(sys)
		if err != nil {
			return nil, err
		}
		root := expr.Sqrt(sde.H)
		step.Next = euler(sys)
		for j := range sys.Noises() {
			support := sde.Plus(sde.Plus(sys.Vars(), sde.H, sys.Drift()), root, sys.Column(j))
			here := sys.Shock(sys.PerNoise(func(k int) *expr.Node { return doubleIntegral(j, k, step.Areas) }))
			there := expr.Map(here, sys.At(sde.Time, expr.Map(support, expr.Keep)))
			step.Next = sde.Plus(step.Next, expr.Div(expr.One, root), sde.Plus(there, expr.Const(-1), here))
		}
		return step, nil
	})
}

// doubleIntegral returns I_jk, or its symmetric part.
func doubleIntegral(j, k int, area bool) *expr.Node {
	symmetric := expr.Mul(half, sde.DW(j), sde.DW(k))
	switch {
	case j == k:
		return expr.Sub(symmetric, expr.Mul(half, sde.H))
	case !area:
		return symmetric
	case j < k:
		return expr.Add(symmetric, sde.Area(j, k))
	}
	return expr.Sub(symmetric, sde.Area(k, j))
}
