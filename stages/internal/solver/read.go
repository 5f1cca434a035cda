package solver

import (
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/payoff"
	"mcexp/numerics/sde"
	"mcexp/stages/internal/contract"
)

const pathRemedy = "use monte_carlo or mlmc for a payoff that remembers the path"

// readClaim returns the claim of a payoff on a system of one state.
func readClaim(p payoff.Payoff, sys *sde.System) (*claim, error) {
	terms, err := contract.Read(p, sys, pathRemedy)
	if err != nil {
		return nil, err
	}
	if sde.Reads(contract.Maximum, terms.Amount) || sde.Reads(contract.Minimum, terms.Amount) {
		return nil, spec.Errorf("", "this method cannot follow an extreme along the path").In("payoff").Fix(pathRemedy)
	}
	x := sys.Vars()[0]
	if terms.Trigger != nil && terms.Price.ID() != x.ID() {
		return nil, spec.Errorf("barrier", "the grid is on the state %s, and the barrier on a function of it", x.Name()).In("payoff").
			Fix("write the model for the price itself, or use monte_carlo")
	}
	// build returns the claim that has the event on the dates, before the payment.
	build := func(e *event, times []float64) *claim {
		var dates []date
		for _, t := range times {
			dates = append(dates, date{t, []*event{e}})
		}
		last := &event{when: expr.One, pay: terms.Amount}
		if terms.Early {
			last.chooser = holder
		}
		dates = append(dates, date{terms.Maturity, []*event{last}})
		return &claim{maturity: terms.Maturity, undiscounted: terms.Undiscounted, dates: schedule(terms.Maturity, dates), dateCount: len(terms.Dates)}
	}
	plain := build(nil, nil)
	exercise := &event{when: expr.One, pay: terms.Amount, stop: true, chooser: holder}
	switch {
	case terms.Early && terms.Dates == nil:
		plain.rights = []*event{exercise}
		return plain, nil
	case terms.Early:
		return build(exercise, terms.Dates), nil
	case terms.Trigger == nil:
		return plain, nil
	}
	s := lower
	if terms.Trigger.Up() {
		s = upper
	}
	out := build(&event{when: s.reached(x, terms.Trigger.Barrier), pay: expr.Zero, stop: true}, terms.Dates)
	if terms.Dates == nil {
		out.barriers = []barrier{{terms.Trigger.Barrier, s, &event{when: expr.One, pay: expr.Zero, stop: true}}}
	}
	if terms.Trigger.In() {
		plain.less = out
		return plain, nil
	}
	return out, nil
}
