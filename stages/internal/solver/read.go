package solver

import (
	"cmp"
	"fmt"
	"sort"
	"strings"

	"mcexp/internal/contract"
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/payoff"
	"mcexp/numerics/sde"
	"mcexp/stages/stage"
)

const pathRemedy = "use monte_carlo or mlmc for a payoff that remembers the path, or longstaff_schwartz if it has early exercise"

// requireBlocks refuses a study without a model or a payoff.
func requireBlocks(p stage.Problem) error {
	if p.Model == nil || p.Payoff == nil {
		return spec.Errorf("", "this estimator needs a model and a payoff").In("estimator").Fix("give the study both")
	}
	return nil
}

// readPayoff returns the claim of a payoff on a system of one state.
func readPayoff(p payoff.Payoff, sys *sde.System) (*claim, error) {
	// By in-out parity a plain knock-in needs no memory: it is the option less the
	// knock-out.
	if b, ok := p.(payoff.Barrier); ok && b.In() && b.Rebate == 0 {
		b.Knock = strings.TrimSuffix(b.Knock, "in") + "out"
		out, err := readPayoff(b, sys)
		if err != nil {
			return nil, err
		}
		plain, err := readPayoff(payoff.European{Option: b.Option, Underlying: b.Underlying}, sys)
		if err != nil {
			return nil, err
		}
		plain.less, plain.dateCount = out, out.dateCount
		return plain, nil
	}
	terms, err := contract.Of(p, sys)
	switch {
	case err != nil:
		return nil, err
	case terms == nil || terms.Volumes:
		return nil, spec.Errorf("", "finite differences cannot price a payoff of this type").In("payoff").Fix(pathRemedy)
	case len(terms.Statistics) > 0:
		return nil, spec.Errorf("", "finite differences cannot follow an average or an extreme along the path").In("payoff").Fix(pathRemedy)
	}
	c, err := readContract(terms, sys)
	if err != nil {
		return nil, err
	}
	_, dates := p.Horizon()
	c.dateCount = len(dates) + len(sys.EventDates(c.maturity))
	// A payoff's own list of dates can differ from its events' by rounding. It is
	// the one that every method's grid holds.
	for _, t := range dates {
		i := sort.Search(len(c.dates), func(i int) bool { return c.dates[i].time > t*(1-1e-15) })
		if i > 0 && i < len(c.dates)-1 && c.dates[i].time < t*(1+1e-15) {
			c.dates[i].time = t
		}
	}
	return c, nil
}

// readContract merges the events of a contract with those of the model.
func readContract(terms *contract.Contract, sys *sde.System) (*claim, error) {
	c := &claim{maturity: terms.Maturity, undiscounted: terms.Undiscounted, knots: sys.Knots(terms.Maturity)}
	for _, m := range terms.Memory {
		c.remember(m.Var().Name(), sde.Value(sys.At(expr.Zero, sys.Initial())(m.Initial)))
	}
	var timetable, windows []timed
	for _, e := range sys.Events {
		timetable = append(timetable, timed{&event{when: expr.One, pay: expr.Zero, state: e.Next[0]}, e.Until(c.maturity)})
	}
	for _, e := range terms.Events {
		v := &event{when: cmp.Or(e.When, expr.One), pay: cmp.Or(e.Pay, expr.Zero), stop: e.Stop, chooser: e.Exercise, set: expr.Bindings{}}
		for _, a := range e.Set {
			v.set[c.memory[a.Memory]] = a.Value
		}
		switch {
		case e.Crossing != nil:
			window, err := c.watch(e.Crossing, v, sys.Vars()[0])
			if err != nil {
				return nil, err
			}
			windows = append(windows, window...)
		case e.Anytime && !e.Stop:
			return nil, spec.Errorf("", "finite differences need a right that may be exercised at any time to end the contract").In("payoff").
				Fix("give the right its dates, or use longstaff_schwartz")
		case e.Anytime:
			c.rights, timetable = append(c.rights, v), append(timetable, timed{event: v})
		case len(e.Dates) > 0:
			timetable = append(timetable, timed{v, e.Dates})
		}
	}
	c.dates = schedule(c.maturity, append(timetable, windows...))
	return c, nil
}

// remember adds a memory, and returns its variable.
func (c *claim) remember(name string, initial float64) *expr.Node {
	c.memory, c.initial = append(c.memory, name), append(c.initial, initial)
	return expr.Var(name)
}

// watch adds the barriers of an event that waits for a crossing. Unless it is
// watched until it stops the contract, a new memory says whether it is watched.
// The events that open and close its window set that, and are returned.
func (c *claim) watch(crossing *contract.Crossing, v *event, x *expr.Node) ([]timed, error) {
	if sde.Reads(sde.Time, crossing.Of, v.when) || sde.Reads(x, v.when) {
		return nil, spec.Errorf("", "a barrier is an end of the grid, so it cannot move with the time, nor have a condition on the time or the state").In("payoff").
			Fix("use a window, or write the model for the distance to the barrier, or use monte_carlo")
	}
	var window []timed
	if w := crossing.Window; w != nil || !v.stop {
		initial := 1.0
		if w != nil && w[0] > 0 {
			initial = 0
		}
		watched := c.remember(fmt.Sprint("#watched ", len(c.memory)), initial)
		switchTo := func(value *expr.Node, t float64) timed {
			return timed{&event{when: expr.One, pay: expr.Zero, set: expr.Bindings{watched.Name(): value}}, []float64{t}}
		}
		if initial == 0 {
			window = append(window, switchTo(expr.One, w[0]))
		}
		if w != nil {
			window = append(window, switchTo(expr.Zero, w[1]))
		}
		v.when, v.set[watched.Name()] = expr.Select(watched, v.when, expr.Zero), expr.Zero
	}
	for s, level := range [2]*expr.Node{crossing.Lower, crossing.Upper} {
		if level != nil {
			c.barriers = append(c.barriers, barrier{crossing.Of, level, side(s), v})
		}
	}
	return window, nil
}
