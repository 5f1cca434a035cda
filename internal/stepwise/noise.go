package stepwise

import (
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// noise relates the Brownian motions that a formula names to the independent
// ones that a step reads.
type noise struct {
	// factor[j] has the j-th motion's weight on each independent one.
	factor []vector
	// columns[j] has each state's coefficient of the j-th motion.
	columns []vector
}

// noiseOf returns the model's own motions, which may be correlated, or else the
// independent ones.
func noiseOf(sys *sde.System, independent bool) (n noise) {
	for j := range sys.Noises() {
		row := sde.Zeros(sys.Noises())
		row[j] = expr.One
		column := sys.Each(func(x sde.State) *expr.Node { return x.Diffusion[j] })
		if independent {
			column = sys.Column(j)
		} else if sys.Factor != nil {
			for k, weight := range sys.Factor[j][:j+1] {
				row[k] = expr.Const(weight)
			}
		}
		n.factor, n.columns = append(n.factor, row), append(n.columns, column)
	}
	if rho := sys.Folded; rho != nil && !independent {
		rest := expr.Sqrt(expr.Not(expr.Square(rho)))
		n.factor[1][0], n.factor[1][1] = rho, rest
		n.columns[1] = expr.Map(n.columns[1], func(b *expr.Node) *expr.Node { return expr.Div(b, rest) })
		n.columns[0] = sde.Plus(n.columns[0], expr.Neg(rho), n.columns[1])
	}
	return n
}

// mix returns, for each motion, what w is for the independent ones.
func (n noise) mix(w vector) vector {
	out := make(vector, len(w))
	for j, row := range n.factor {
		out[j] = expr.Dot(row, w)
	}
	return out
}

// area returns ½(I_jk − I_kj), which is bilinear in the two motions.
func (n noise) area(j, k int) *expr.Node {
	sum, u, v := expr.Zero, n.factor[j], n.factor[k]
	for b := 0; b < len(u) && j != k; b++ {
		for a := range b {
			sum = expr.Add(sum, expr.Mul(expr.Sub(expr.Mul(u[a], v[b]), expr.Mul(u[b], v[a])), sde.Area(a, b)))
		}
	}
	return sum
}

// correlation returns that of two motions.
func (n noise) correlation(j, k int) *expr.Node {
	if j == k {
		return expr.One
	}
	return expr.Dot(n.factor[j], n.factor[k])
}
