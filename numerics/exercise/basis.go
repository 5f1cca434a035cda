package exercise

import (
	"cmp"
	"math"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/moments"
	"mcexp/numerics/portable"
	"mcexp/numerics/sde"
)

// maxFunctions bounds a basis, whose regression costs its square on each path.
const maxFunctions = 512

// Basis is the set of functions that continuation values are regressed on.
type Basis struct {
	Family     string       `attr:"basis" default:"polynomial" choices:"polynomial,laguerre,piecewise_linear" help:"The functions of each variable: powers, Laguerre polynomials weighted by exp(−x/2), or a broken line with degree pieces."`
	Degree     *int         `attr:"degree,optional" range:"[0,64]" help:"The highest total degree of a product of those functions. By default 5 for one variable, 4 for two, 3 for up to five, 2 for up to twenty, and then 1."`
	Variables  []*expr.Node `attr:"variables,optional" help:"Formulas in t and the states, which the basis is built on. By default they are the states."`
	Functions  []*expr.Node `attr:"functions,optional" help:"Formulas in t and the states, which join the basis as they are."`
	PayoffTerm bool         `attr:"payoff_term" default:"true" help:"Whether the exercise value joins the basis."`
}

func (b Basis) degree(variables int) int {
	if b.Degree != nil {
		return *b.Degree
	}
	for i, most := range []int{1, 2, 5, 20} {
		if variables <= most {
			return 5 - i
		}
	}
	return 1
}

// factors returns the family's functions 0 to degree of a variable, given its
// mean and standard deviation.
func (b Basis) factors(x, centre, scale *expr.Node, degree int) []*expr.Node {
	f := []*expr.Node{expr.One}
	u := expr.Keep(expr.Div(expr.Keep(expr.Sub(x, centre)), scale))
	y := expr.Keep(expr.Div(x, expr.Sqrt(expr.Add(expr.Square(centre), expr.Square(scale)))))
	for n := 1; n <= degree; n++ {
		next := expr.Mul(f[n-1], u)
		switch m := float64(n - 1); {
		case b.Family == "laguerre" && n == 1:
			next = expr.Exp(expr.Scale(-0.5, y))
		case b.Family == "laguerre": // m·L_m = (2m − 1 − y)·L_(m−1) − (m − 1)·L_(m−2)
			next = expr.Scale(1/m, expr.Sub(expr.Mul(expr.Sub(expr.Const(2*m-1), y), f[n-1]), expr.Scale(m-1, f[n-2])))
		case b.Family == "piecewise_linear" && n > 1:
			next = expr.Positive(expr.Sub(u, expr.Const(math.Sqrt2*portable.NormInv(m/float64(degree)))))
		}
		f = append(f, expr.Keep(next))
	}
	return f
}

// products returns the products of one factor per variable whose degrees sum to
// the given one.
func products(factors [][]*expr.Node, degree int) []*expr.Node {
	if degree == 0 {
		return []*expr.Node{expr.One}
	}
	var out []*expr.Node
	for v, f := range factors {
		for n := degree; n > 0; n-- {
			for _, rest := range products(factors[v+1:], degree-n) {
				out = append(out, expr.Keep(expr.Mul(f[n], rest)))
			}
		}
	}
	return out
}

// trees returns the variables and the functions on a problem, the constant
// first and then in rising degree. The functions read two scalars for each
// variable: its centre and its scale.
func (b Basis) trees(p *Problem) (variables, functions []*expr.Node, err error) {
	resolve := func(attr string, formulas []*expr.Node) []*expr.Node {
		return expr.Map(formulas, func(f *expr.Node) *expr.Node {
			tree, problem := sde.ResolvePlain(f, p.Step.System.Scope(), attr)
			err = cmp.Or(err, spec.Blame("estimator", problem))
			return tree
		})
	}
	variables, functions = p.states, []*expr.Node{expr.One}
	if b.Variables != nil {
		variables = resolve("variables", b.Variables)
	}
	if b.PayoffTerm {
		functions = append(functions, expr.Div(p.Reward, p.Step.System.Discount))
	}
	if functions = append(functions, resolve("functions", b.Functions)...); err != nil {
		return nil, nil, err
	}
	degree, count := b.degree(len(variables)), 1.0
	for n := 1; n <= degree; n++ {
		count = count * float64(len(variables)+n) / float64(n)
	}
	if count += float64(len(functions) - 1); count > maxFunctions {
		return nil, nil, spec.Errorf("degree", "degree %d in %d variables makes %.6g functions, and the limit is %d", degree, len(variables), count, maxFunctions).
			In("estimator").Fix("lower the degree, or name fewer variables")
	}
	norms := numbered(expr.Scalar, "norm", 2*len(variables))
	factors := make([][]*expr.Node, len(variables))
	for v, x := range variables {
		factors[v] = b.factors(x, norms[2*v], norms[2*v+1], degree)
	}
	for n := 1; n <= degree; n++ {
		functions = append(functions, products(factors, n)...)
	}
	return variables, functions, nil
}

// Size returns the number of functions on a problem, or says what is wrong.
func (b Basis) Size(p *Problem) (int, error) {
	_, functions, err := b.trees(p)
	return len(functions), err
}

// design evaluates a basis on the paths of a chain.
type design struct {
	*chain
	variables *formulas
	functions *formulas // the basis, then the reward
	norms     []*float64
	size      int
}

// newDesign compiles the basis, times the discount factor because the regressed
// values are discounted. If inTheMoney, it vanishes where the reward does.
func (p *Problem) newDesign(b Basis, inTheMoney bool) (*design, error) {
	variables, functions, err := b.trees(p)
	if err != nil {
		return nil, err
	}
	weight, states := p.Step.System.Discount, p.Step.System.Vars()
	if inTheMoney {
		weight = expr.Keep(expr.Mul(weight, expr.Less(expr.Zero, p.Reward)))
	}
	d := &design{size: len(functions)}
	functions = expr.Map(functions, func(f *expr.Node) *expr.Node { return expr.Mul(weight, expr.Keep(f)) })
	if d.chain, err = p.newChain(); err != nil {
		return nil, err
	}
	if d.variables, err = compile("a variable of the basis", states, variables); err != nil {
		return nil, err
	}
	if d.functions, err = compile("the exercise value or a basis function", states, append(functions, p.Reward)); err != nil {
		return nil, err
	}
	for _, norm := range numbered(expr.Scalar, "norm", 2*len(variables)) {
		d.norms = append(d.norms, d.functions.scalar(norm))
	}
	return d, nil
}

// measure returns the centre and the scale of each variable on the first paths.
func (d *design) measure(date int, x columns) ([]float64, error) {
	sample := make(columns, len(x))
	for i := range x {
		sample[i] = x[i][:min(len(x[i]), 4096)]
	}
	values, err := d.variables.all(d.time(date), sample)
	var norms []float64
	for _, v := range values {
		m := moments.Of(v)
		norms = append(norms, m.Mean, cmp.Or(math.Sqrt(m.Variance()), 1))
	}
	return norms, err
}

// evaluate returns the basis and the reward on a block of paths.
func (d *design) evaluate(date int, norms []float64, x columns, lo, hi int) (basis columns, reward []float64, err error) {
	for i, cell := range d.norms {
		*cell = norms[i]
	}
	values, err := d.functions.at(d.time(date), x, lo, hi)
	if err != nil {
		return nil, nil, err
	}
	return values[:d.size:d.size], values[d.size], nil
}
