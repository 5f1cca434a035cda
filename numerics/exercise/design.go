package exercise

import (
	"cmp"
	"math"

	"mcexp/internal/contract"
	"mcexp/numerics/expr"
	"mcexp/numerics/moments"
	"mcexp/numerics/program"
)

// design evaluates the basis of one event on the paths of a chain.
type design struct {
	*chain
	party     contract.Party
	variables *formulas
	functions *formulas // the basis, then the reward
	norms     []*float64
	size      int
	scratch   []float64
}

// newDesign compiles the basis and the reward, each times a weight. That is the
// discount factor, because the regressed values are discounted, times the
// chance that the event can happen. If inTheMoney, it vanishes where the payment
// is not positive.
func (c *chain) newDesign(b Basis, e contract.Event, inTheMoney bool) (*design, error) {
	sys := c.Step.System
	variables, functions, err := b.trees(sys, c.contract, e)
	if err != nil {
		return nil, err
	}
	weight, reward := sys.Discount, c.Reward
	if !c.simple() {
		weight = expr.Keep(expr.Mul(c.contract.Discount(sys), stateOf(c.contract).Alive, e.Condition()))
		reward = expr.Select(weight, expr.Mul(weight, amountOf(e)), expr.Zero)
		if inTheMoney {
			reward = expr.Positive(reward)
		}
	}
	if inTheMoney {
		weight = expr.Keep(expr.Mul(weight, expr.Less(expr.Zero, reward)))
	}
	d := &design{chain: c, party: e.Exercise, size: len(functions), scratch: make([]float64, program.Lanes)}
	functions = expr.Map(functions, func(f *expr.Node) *expr.Node { return expr.Mul(weight, expr.Keep(f)) })
	var errs [2]error
	d.variables, errs[0] = compile("a variable of the basis", c.variables(), variables)
	d.functions, errs[1] = compile("the exercise value or a basis function", c.variables(), append(functions, reward))
	if err := cmp.Or(errs[:]...); err != nil {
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
		*cell = 1 // on a date that has not been fitted
		if norms != nil {
			*cell = norms[i]
		}
	}
	values, err := d.functions.at(d.time(date), x, lo, hi)
	if err != nil {
		return nil, nil, err
	}
	return values[:d.size:d.size], values[d.size], nil
}

// compare returns, for a block of paths, the reward and the fitted value of what
// exercise gives up. They hold until the next call.
func (d *design) compare(date int, rule *Rule, x columns, lo, hi int) (reward, givenUp []float64, err error) {
	basis, reward, err := d.evaluate(date, rule.Norms[date], x, lo, hi)
	if err != nil {
		return nil, nil, err
	}
	return reward, combine(d.scratch, rule.Coefficients[date], basis), nil
}

// choose returns 1 for each path of a block on which the party exercises.
func (d *design) choose(date int, rule *Rule, x columns, lo, hi int) ([]float64, error) {
	reward, choices, err := d.compare(date, rule, x, lo, hi)
	for q, givenUp := range choices {
		choices[q] = pick(reward[q] != givenUp && (reward[q] > givenUp) == (d.party == contract.Holder), 1, 0)
	}
	return choices, err
}
