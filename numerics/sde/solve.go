package sde

import (
	"slices"

	"mcexp/numerics/expr"
)

// Solve is an implicit equation of a step, Unknowns = Equals. Its trees may read
// all that Next does, and the unknowns of earlier equations.
type Solve struct {
	Name string
	// Unknowns are variables, and Start is where Newton's method starts.
	Unknowns, Start, Equals []*expr.Node
}

// At returns a function that gives the unknowns the values y.
func (s Solve) At(y []*expr.Node) func(*expr.Node) *expr.Node {
	b := expr.Bindings{}
	for i, u := range s.Unknowns {
		b[u.Name()] = expr.Keep(y[i])
	}
	return expr.Substitute(b)
}

// Residual returns F = Unknowns − Equals.
func (s Solve) Residual() []*expr.Node {
	return expr.Map(Plus(s.Unknowns, expr.Const(-1), s.Equals), expr.Keep)
}

// jacobian returns the rows of J = ∂F/∂Unknowns.
func (s Solve) jacobian() [][]*expr.Node {
	residual := s.Residual()
	rows := make([][]*expr.Node, len(residual))
	for _, u := range s.Unknowns {
		for i, d := range expr.Map(residual, expr.Derivative(expr.Bindings{u.Name(): expr.One})) {
			rows[i] = append(rows[i], d)
		}
	}
	return rows
}

// Linear reports whether one step of Newton's method solves the equation.
func (s Solve) Linear() bool {
	// A choice has no derivative by its condition, so those count beside J.
	fixed := slices.Concat(s.jacobian()...)
	expr.Walk(func(n *expr.Node) {
		if n.Jumps() || n.Op() == expr.OpInterval {
			fixed = append(fixed, n)
		} else if n.Op() == expr.OpSelect {
			fixed = append(fixed, n.Args()[0])
		}
	}, s.Equals...)
	return !slices.ContainsFunc(s.Unknowns, func(u *expr.Node) bool { return Reads(u, fixed...) })
}

// Correction returns J⁻¹F, which Newton's method takes from the unknowns. It is
// Gaussian elimination on trees, in which each path chooses its own pivots.
func (s Solve) Correction() []*expr.Node {
	rows, n := s.jacobian(), len(s.Unknowns)
	for i, f := range s.Residual() {
		rows[i] = append(rows[i], f)
	}
	for k := range n {
		// A row with one unknown left is the pivot, so a triangular system stays one.
		alone := !slices.ContainsFunc(rows[k][k+1:n], func(e *expr.Node) bool { return !e.Is(0) })
		for i := k + 1; i < n && !alone; i++ {
			if rows[i][k].Is(0) {
				continue
			}
			swap := expr.Less(expr.Abs(rows[k][k]), expr.Abs(rows[i][k]))
			for j := k; j <= n; j++ {
				rows[k][j], rows[i][j] = expr.Select(swap, rows[i][j], rows[k][j]), expr.Select(swap, rows[k][j], rows[i][j])
			}
		}
		for i := k + 1; i < n; i++ {
			rows[i] = expr.Map(Plus(rows[i], expr.Neg(expr.Div(rows[i][k], rows[k][k])), rows[k]), expr.Keep)
		}
	}
	d := make([]*expr.Node, n)
	for k := n - 1; k >= 0; k-- {
		d[k] = expr.Keep(expr.Div(expr.Sub(rows[k][n], expr.Dot(rows[k][k+1:n], d[k+1:])), rows[k][k]))
	}
	return d
}

// Newton returns the result of one step of Newton's method from y.
func (s Solve) Newton(y []*expr.Node) []*expr.Node {
	return Plus(y, expr.Const(-1), expr.Map(s.Correction(), s.At(y)))
}

// Unrolled returns Next with each unknown replaced by that many steps of Newton's
// method. Each step doubles the order in h to which the two agree.
func (s *Step) Unrolled(iterations int) []*expr.Node {
	next := s.Next
	for _, solve := range slices.Backward(s.Solves) {
		y := solve.Start
		for range iterations {
			y = solve.Newton(y)
		}
		next = expr.Map(next, solve.At(y))
	}
	return next
}

// Trees returns Next and the trees of the implicit equations.
func (s *Step) Trees() []*expr.Node {
	trees := s.Next
	for _, solve := range s.Solves {
		trees = slices.Concat(trees, solve.Start, solve.Equals)
	}
	return trees
}

// Rewrite applies f to the step's Trees and Switches.
func (s *Step) Rewrite(f func(*expr.Node) *expr.Node) {
	s.Next, s.Switches = expr.Map(s.Next, f), expr.Map(s.Switches, f)
	for i, solve := range s.Solves {
		s.Solves[i].Start, s.Solves[i].Equals = expr.Map(solve.Start, f), expr.Map(solve.Equals, f)
	}
}

// ReadsIntegrals reports whether the step reads a time integral or a Lévy area
// of the system's Brownian motions.
func (s *Step) ReadsIntegrals(sys *System) bool {
	read := expr.Names(s.Trees()...)
	return s.Areas || slices.ContainsFunc(sys.PerNoise(DI), func(i *expr.Node) bool { return slices.Contains(read, i.Name()) })
}
