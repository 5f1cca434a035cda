package sde

import "mcexp/numerics/expr"

// Shock returns b·w: each state's response to increments w of the independent
// Brownian motions.
func (s *System) Shock(w []*expr.Node) []*expr.Node {
	db := w
	if s.Factor != nil {
		db = s.PerNoise(func(j int) *expr.Node {
			sum := expr.Zero
			for k, l := range s.Factor[j][:j+1] {
				sum = expr.Add(sum, expr.Scale(l, w[k]))
			}
			return sum
		})
	}
	return s.Each(func(x State) *expr.Node { return expr.Dot(x.Diffusion, db) })
}

// Column returns b_k, each state's coefficient of the k-th independent
// Brownian motion.
func (s *System) Column(k int) []*expr.Node {
	db := Zeros(s.Noises())
	db[k] = expr.One
	for j := k; j < len(s.Factor); j++ {
		db[j] = expr.Const(s.Factor[j][k])
	}
	return s.Each(func(x State) *expr.Node { return expr.Dot(x.Diffusion, db) })
}

// Along returns the derivative of each tree in f along the vector v. Along a
// Column it is the operator L^k.
func (s *System) Along(v, f []*expr.Node) []*expr.Node {
	return expr.Map(f, expr.Derivative(s.Bind(v)))
}

// Generator returns L⁰f = ∂f/∂t + Σ a_i·∂_i f + ½ Σ_k b_kᵀ(∇²f)b_k for each
// tree in f. No Hessian is formed, so the result is about as large as f for
// each Brownian motion, whatever the number of states.
func (s *System) Generator(f []*expr.Node) []*expr.Node {
	direction := s.Bind(s.Drift())
	direction[Time.Name()] = expr.One
	out := expr.Map(f, expr.Derivative(direction))

	frozen := s.Each(func(x State) *expr.Node { return expr.Var("#along " + x.Name) })
	curvature := s.Along(frozen, s.Along(frozen, f))
	for k := range s.Noises() {
		column := expr.Bindings{}
		for i, b := range s.Column(k) {
			column[frozen[i].Name()] = b
		}
		out = Plus(out, expr.Const(0.5), expr.Map(curvature, expr.Substitute(column)))
	}
	return out
}

// ItoCorrection returns Σ_k L^k b_k. Half of it turns a Stratonovich drift
// into an Itô one.
func (s *System) ItoCorrection() []*expr.Node {
	sum := Zeros(len(s.States))
	for k := range s.Noises() {
		b := s.Column(k)
		sum = Plus(sum, expr.One, s.Along(b, b))
	}
	return sum
}

// Bracket returns the Lie bracket of two vector fields: v along u, less u
// along v.
func (s *System) Bracket(u, v []*expr.Node) []*expr.Node {
	return Plus(s.Along(u, v), expr.Const(-1), s.Along(v, u))
}

// Plus returns x + c·y.
func Plus(x []*expr.Node, c *expr.Node, y []*expr.Node) []*expr.Node {
	out := make([]*expr.Node, len(x))
	for i := range x {
		out[i] = expr.Add(x[i], expr.Mul(y[i], c))
	}
	return out
}

// RelativeGrowth returns (e^z − 1)/z, by its series near 0.
func RelativeGrowth(z *expr.Node) *expr.Node {
	series := expr.Add(expr.One, expr.Mul(z, expr.Add(expr.Const(0.5), expr.Scale(1.0/6, z))))
	return expr.Select(expr.Less(expr.Abs(z), expr.Const(1e-4)), series, expr.Div(expr.Sub(expr.Exp(z), expr.One), z))
}
