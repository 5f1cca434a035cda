package exercise

import (
	"cmp"
	"math"
	"slices"

	"mcexp/internal/contract"
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/portable"
	"mcexp/numerics/sde"
)

// maxFunctions bounds a basis, whose regression costs its square on each path.
const maxFunctions = 512

// Basis is the set of functions that continuation values are regressed on.
type Basis struct {
	Family     string       `attr:"basis" default:"polynomial" choices:"polynomial,laguerre,piecewise_linear" help:"The functions of each variable: powers, Laguerre polynomials weighted by exp(−x/2), or a broken line with degree pieces."`
	Degree     *int         `attr:"degree,optional" range:"[0,64]" help:"The highest total degree of a product of those functions. By default 5 for one variable, 4 for two, 3 for up to five, 2 for up to twenty, and then 1."`
	Variables  []*expr.Node `attr:"variables,optional" help:"Formulas in t and the states, which the basis is built on. They may read a contract's memory too. By default they are the states, the memory and the functions of the path that the payoff reads."`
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

// variablesOf returns the default variables, or those given as they are written.
func (b Basis) variablesOf(sys *sde.System, c *contract.Contract) []*expr.Node {
	if b.Variables != nil {
		return b.Variables
	}
	var states []*expr.Node
	scope := sys.Scope()
	for _, x := range sys.States {
		if x.Name != sde.RateIntegral {
			states = append(states, scope[x.Name]) // the model's own, where the stepped one differs
		}
	}
	return slices.Concat(states, stateOf(c).Memory, statisticsOf(c))
}

// paymentTerm returns the event's payment as a function of the basis.
func paymentTerm(sys *sde.System, c *contract.Contract, e contract.Event) *expr.Node {
	if c.Plain() || c.Volumes {
		return expr.Div(reward(c, sys), sys.Discount)
	}
	return expr.Select(e.Condition(), amountOf(e), expr.Zero)
}

// trees returns the variables and the functions for an event, the constant
// first and then in rising degree. The functions read two scalars for each
// variable: its centre and its scale.
func (b Basis) trees(sys *sde.System, c *contract.Contract, e contract.Event) (variables, functions []*expr.Node, err error) {
	scope := sys.Scope()
	for _, m := range c.Memory {
		scope[m.Name] = m.Var()
	}
	resolve := func(attr string, formulas []*expr.Node) []*expr.Node {
		return expr.Map(formulas, func(f *expr.Node) *expr.Node {
			tree, problem := sde.ResolvePlain(f, scope, attr)
			err = cmp.Or(err, spec.Blame("estimator", problem))
			return tree
		})
	}
	variables, functions = b.variablesOf(sys, c), []*expr.Node{expr.One}
	if b.Variables != nil {
		variables = resolve("variables", b.Variables)
	}
	if b.PayoffTerm {
		functions = append(functions, paymentTerm(sys, c, e))
	}
	functions = append(functions, resolve("functions", b.Functions)...)
	if err != nil {
		return nil, nil, err
	}
	degree, count := b.degree(len(variables)), 1.0
	for n := 1; n <= degree; n++ {
		count = count * float64(len(variables)+n) / float64(n)
	}
	count += float64(len(functions) - 1)
	if count > maxFunctions {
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
	chosen := slices.IndexFunc(p.contract.Events, func(e contract.Event) bool { return e.Exercise != contract.Nobody })
	_, functions, err := b.trees(p.Step.System, p.contract, p.contract.Events[chosen])
	return len(functions), err
}
