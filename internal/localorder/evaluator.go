package localorder

import (
	"math"

	"mcexp/numerics/expr"
)

// evaluator computes trees as series in ε.
type evaluator struct {
	nodes  []node // operands first
	roots  []int
	values []series
	// taylor has a function's Taylor coefficients at the last point that its node saw.
	taylor map[int]expansion
}

type node struct {
	*expr.Node
	args []int
	// noisy nodes read a random number. Pure ones read no state.
	noisy, pure bool
}

type expansion struct {
	at           float64
	coefficients []float64
	derivatives  []*expr.Node
}

// newEvaluator prepares trees. Noise has the names of the random numbers.
func newEvaluator(trees []*expr.Node, noise map[string]bool) *evaluator {
	e, index := &evaluator{taylor: map[int]expansion{}}, map[expr.ID]int{}
	expr.Walk(func(n *expr.Node) {
		v := node{Node: n, noisy: noise[n.Name()], pure: n.Op() != expr.OpVar || noise[n.Name()]}
		for _, a := range n.Args() {
			i := index[a.ID()]
			v.args, v.noisy, v.pure = append(v.args, i), v.noisy || e.nodes[i].noisy, v.pure && e.nodes[i].pure
		}
		index[n.ID()], e.nodes = len(e.nodes), append(e.nodes, v)
	}, trees...)
	for _, n := range trees {
		e.roots = append(e.roots, index[n.ID()])
	}
	e.values = make([]series, len(e.nodes))
	return e
}

// run returns the trees' values. With onlyNoise, nothing else has changed since
// the last run.
func (e *evaluator) run(leaves map[string]series, onlyNoise bool) []series {
	for i, n := range e.nodes {
		if n.noisy || !onlyNoise {
			e.values[i] = e.apply(i, leaves)
		}
	}
	out := make([]series, len(e.roots))
	for i, root := range e.roots {
		out[i] = e.values[root]
	}
	return out
}

func (e *evaluator) apply(i int, leaves map[string]series) series {
	n := e.nodes[i]
	arg := func(k int) series { return e.values[n.args[k]] }
	switch n.Op() {
	case expr.OpConst:
		value, _ := n.Value()
		return constant(value)
	case expr.OpVar, expr.OpScalar:
		if value, ok := leaves[n.Name()]; ok {
			return value
		}
		return constant(0)
	case expr.OpKeep:
		return arg(0)
	case expr.OpAdd:
		return arg(0).plus(arg(1))
	case expr.OpMul:
		return arg(0).times(arg(1))
	case expr.OpFMA:
		return arg(0).times(arg(1)).plus(arg(2))
	case expr.OpDiv:
		return arg(0).times(arg(1).power(-1))
	case expr.OpSqrt:
		return n.kinked(arg(0).power(0.5), arg(0))
	case expr.OpPow:
		return power(n, arg(0), arg(1))
	case expr.OpAbs:
		return n.kinked(arg(0).times(constant(math.Copysign(1, arg(0).c[0]))), arg(0))
	case expr.OpMin, expr.OpMax:
		gap, chosen := arg(0).minus(arg(1)), arg(1)
		if (gap.c[0] < 0) == (n.Op() == expr.OpMin) {
			chosen = arg(0)
		}
		return n.kinked(chosen, gap)
	case expr.OpLess:
		return n.less(arg(0).minus(arg(1)))
	case expr.OpSelect:
		chosen := arg(1)
		if arg(0).zero() {
			chosen = arg(2)
		}
		chosen.rough = chosen.rough || arg(0).rough && arg(0).low >= 0 && e.nodes[n.args[0]].Op() == expr.OpLess
		return chosen
	case expr.OpFloor:
		return n.kinked(constant(math.Floor(arg(0).at(0))), arg(0))
	}
	return arg(0).compose(e.coefficients(i, arg(0).at(0)))
}

// kinked marks a result as rough if the noise decides the sign of its argument,
// however short the step.
func (n node) kinked(result, argument series) series {
	result.rough = result.rough || n.noisy && argument.low > 0 && !argument.zero()
	return result
}

// less returns the indicator of a negative gap as h falls to 0. A comparison of
// the noise alone makes a discrete random number, which the quadrature knows of.
func (n node) less(gap series) series {
	result := constant(0)
	if gap.c[0] < 0 {
		result = constant(1)
	}
	if n.pure {
		return result
	}
	return n.kinked(result, gap)
}

func power(n node, base, exponent series) series {
	if exponent.zero() || exponent.low == 0 && exponent.length() == 1 {
		return n.kinked(base.power(exponent.at(0)), base)
	}
	// exp(exponent·ln base), by the series of ln(1 + x) and of e^x.
	logarithm, exponential := make([]float64, terms), make([]float64, terms)
	logarithm[0] = math.Log(base.at(0))
	for k := 1; k < terms; k++ {
		logarithm[k] = -math.Pow(-base.at(0), -float64(k)) / float64(k)
	}
	product := base.compose(logarithm).times(exponent)
	exponential[0] = math.Exp(product.at(0))
	for k := 1; k < terms; k++ {
		exponential[k] = exponential[k-1] / float64(k)
	}
	return product.compose(exponential)
}

// coefficients returns the Taylor coefficients of node i's function at a point,
// from its symbolic derivatives.
func (e *evaluator) coefficients(i int, at float64) []float64 {
	const degree = 9
	x, u := e.taylor[i], expr.Var("u")
	if x.coefficients != nil && x.at == at {
		return x.coefficients
	}
	if x.derivatives == nil {
		n := e.nodes[i]
		f, derive := n.WithArgs(append([]*expr.Node{u}, n.Args()[1:]...)), expr.Derivative(expr.Bindings{u.Name(): expr.One})
		for k := 0; k <= degree; k, f = k+1, derive(f) {
			x.derivatives = append(x.derivatives, f)
		}
	}
	x.at, x.coefficients = at, nil
	factorial := 1.0
	for k, f := range x.derivatives {
		factorial *= float64(max(k, 1))
		x.coefficients = append(x.coefficients, expr.Eval(f, func(string) float64 { return at })/factorial)
	}
	e.taylor[i] = x
	return x.coefficients
}
