package sde

import (
	"math"
	"math/rand/v2"
	"slices"

	"mcexp/numerics/expr"
)

// Additive reports whether the diffusion reads no state.
func (s *System) Additive() bool {
	return !slices.ContainsFunc(s.States, func(x State) bool {
		return slices.ContainsFunc(x.Diffusion, func(b *expr.Node) bool { return !b.Uniform() })
	})
}

// Commutative reports whether L^j b_k = L^k b_j for all j and k. The bracket
// of b·u and b·v is bilinear in u and v, so it is tested for random ones.
func (s *System) Commutative() bool {
	if s.Noises() < 2 {
		return true
	}
	u, v := s.Shock(s.PerNoise(DW)), s.Shock(s.PerNoise(DI))
	return s.Agree(s.Along(u, v), s.Along(v, u), 16)
}

// Agree reports whether f and g are equal, up to rounding, wherever both are
// finite among fixed pseudo-random points. The points lie around the initial
// state, up to reach times as far as its size, and on both sides.
func (s *System) Agree(f, g []*expr.Node, reach float64) bool {
	const probes, tolerance = 24, 1e-8
	gap, size := expr.Zero, expr.Zero
	for i := range f {
		if f[i].ID() != g[i].ID() {
			a, b := expr.Keep(f[i]), expr.Keep(g[i])
			gap, size = expr.Add(gap, expr.Abs(expr.Sub(a, b))), expr.Add(size, expr.Abs(a), expr.Abs(b))
		}
	}
	if gap.Is(0) {
		return true
	}
	excess := expr.Sub(gap, expr.Scale(tolerance, size))
	source := rand.NewPCG(1, 2)
	uniform := func() float64 { return float64(source.Uint64()>>11) / (1 << 53) }
	for probe := range probes {
		at := map[string]float64{Parameter.Name(): 0, Time.Name(): float64(probe) * uniform() / 4}
		for _, x := range s.States {
			x0, u := Value(x.Initial), uniform()
			scale := math.Abs(x0)
			if scale == 0 {
				scale = 1
			}
			// Cubing puts most points near the start.
			u = math.FMA(2, u, -1)
			at[x.Name] = math.FMA(u*u*u*reach, scale, x0)
		}
		lookup := func(name string) float64 {
			if v, ok := at[name]; ok {
				return v
			}
			return uniform() + 0.5
		}
		if e := expr.Eval(excess, lookup); e > 0 && !math.IsInf(e, 0) {
			return false
		}
	}
	return true
}

// Value evaluates a tree that reads no state, at time 0.
func Value(n *expr.Node) float64 {
	if v, ok := n.Value(); ok {
		return v
	}
	return expr.Eval(n, func(string) float64 { return 0 })
}
