package exercise

import (
	"slices"

	"mcexp/internal/contract"
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/payoff"
)

// exercised is a contract whose choices a rule makes. It is a payoff like any
// other, so it takes every way of sampling, and has Greeks.
type exercised struct {
	*Problem
	basis     Basis
	rule      *Rule
	fromStart bool
}

// Exercised returns the payoff of following a rule that this regression fitted.
// A nil rule exercises wherever that pays. Unless fromStart, an option and
// nothing else is not exercised at time 0, which leaves the value of holding it.
func (r Regression) Exercised(p *Problem, rule *Rule, fromStart bool) payoff.Payoff {
	if rule == nil {
		rule = newRule(p.Dates + 1)
	}
	return exercised{p, r.Basis, rule, fromStart || !p.simple()}
}

// Horizon implements payoff.Payoff.
func (e exercised) Horizon() (float64, []float64) { return e.Maturity, e.gridPoints()[1:] }

// Value implements payoff.Payoff.
func (e exercised) Value(r *path.Reader) (*expr.Node, error) {
	c, err := e.payoff.Define(r.System(), r.Variation())
	if err != nil {
		return nil, spec.Blame("payoff", err)
	}
	functions := make([][]*expr.Node, len(c.Events))
	for i, event := range c.Events {
		if event.Exercise == contract.Nobody {
			continue
		}
		_, functions[i], err = e.basis.trees(r.System(), c, event)
		if err != nil {
			return nil, err
		}
	}
	skipsStart := func(dates []float64) bool { return !e.fromStart && dates[0] == 0 }
	choice := func(i int, dates []float64, read contract.Reading) *expr.Node {
		if skipsStart(dates) {
			return expr.Zero
		}
		event := c.Events[i]
		payment, givenUp := read(amountOf(event)), read(e.fitted(r, i, dates, functions[i]))
		switch {
		case event.Exercise == contract.Issuer:
			return expr.Less(payment, givenUp)
		case onlyInTheMoney(c, event):
			givenUp = expr.Positive(givenUp)
		}
		return expr.Less(givenUp, payment)
	}
	return c.Simulate(r, contract.Options{Dates: e.gridPoints(), Choice: choice}).Final.Cash, nil
}

// fitted returns Σ coefficient·function, with the rule's numbers for whichever
// of an event's times has come.
func (e exercised) fitted(r *path.Reader, event int, times []float64, functions []*expr.Node) *expr.Node {
	var dates []int
	for d, date := range e.dates {
		if date.event == event && date.step >= e.grid.Index(times[0]) && date.step <= e.grid.Index(times[len(times)-1]) {
			dates = append(dates, d)
		}
	}
	// entry returns the k-th number of each date's list, or missing if it has none.
	entry := func(lists [][]float64, k int, missing float64) *expr.Node {
		values := slices.Repeat([]float64{missing}, len(dates))
		for i, d := range dates {
			if k < len(lists[d]) {
				values[i] = lists[d][k]
			}
		}
		if len(values) == 1 {
			return expr.Const(values[0])
		}
		return r.Dated(times, values, missing)
	}
	norms := expr.Bindings{}
	for k, norm := range numbered(expr.Scalar, "norm", 2*len(e.basis.variablesOf(r.System(), e.contract))) {
		norms[norm.Name()] = entry(e.rule.Norms, k, 1)
	}
	sum := expr.Zero
	for k, f := range expr.Map(functions, expr.Substitute(norms)) {
		sum = expr.Add(sum, expr.Mul(entry(e.rule.Coefficients, k, 0), expr.Keep(f)))
	}
	return sum
}
