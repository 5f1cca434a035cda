package model

import (
	"cmp"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// Eventful is any model with events. It is a type of its own, so a method that
// knows a model by its type does not take it for the model without them.
type Eventful struct {
	Model Model
	Events
}

// Events holds the blocks that every model takes.
type Events struct {
	Events []Event `block:"event"`
}

// Event is a change of the states on fixed dates.
type Event struct {
	Times []float64     `attr:"times" range:"(0,inf)" help:"Its dates. Those after a payoff's maturity play no part."`
	When  *expr.Node    `attr:"when,optional" help:"It happens only where this holds."`
	Set   []spec.Assign `attr:"set" kind:"object of formulas" help:"New values of states, as in { S = max(S - 5, 0) }. They read t and the states before the event."`
}

// Validate checks that the event has dates, once each, and sets something.
func (e Event) Validate() error {
	switch sorted := slices.Sorted(slices.Values(e.Times)); {
	case len(e.Times) == 0:
		return spec.Errorf("times", "the list is empty").Fix("give a time, or remove the event")
	case len(slices.Compact(sorted)) < len(e.Times):
		return spec.Errorf("times", "a time is listed twice").Fix("list it once; write a second event if it is to happen twice")
	case len(e.Set) == 0:
		return spec.Errorf("set", "the event sets nothing").Fix("write set = { S = S - 5 }, or remove the event")
	}
	return nil
}

// System implements Model.
func (m Eventful) System() (*sde.System, error) { return m.Vary(nil) }

// Vary implements Parametric.
func (m Eventful) Vary(v *sde.Variation) (*sde.System, error) {
	build := m.Model.System
	if parametric, ok := m.Model.(Parametric); ok {
		build = func() (*sde.System, error) { return parametric.Vary(v) }
	}
	sys, err := build()
	if err != nil {
		return nil, err
	}
	sys.Growth = nil // the events move the means
	for _, e := range m.Events.Events {
		next, err := e.next(sys)
		if err != nil {
			return nil, err
		}
		sys.Events = append(sys.Events, sde.Event{Dates: e.Times, Next: next})
	}
	return sys, nil
}

// next returns the states after the event.
func (e Event) next(sys *sde.System) ([]*expr.Node, error) {
	scope, next := sys.Scope(), sys.Vars()
	when, err := sde.ResolvePlain(cmp.Or(e.When, expr.One), scope, "when")
	if err != nil {
		return nil, err
	}
	set := make([]bool, len(next))
	for _, a := range e.Set {
		value, err := sde.ResolvePlain(a.Value, scope, "set")
		if err != nil {
			return nil, err
		}
		named := cmp.Or(scope[a.Name], expr.Zero)
		if named.Op() == expr.OpExp { // a price whose logarithm is the state
			named, value = named.Args()[0], sde.LogOrFloor(expr.Keep(value))
		}
		i := slices.IndexFunc(sys.Vars(), func(x *expr.Node) bool { return x.ID() == named.ID() })
		switch {
		case i < 0:
			return nil, spec.Errorf("set", "%q is no state of the model", a.Name).Fix("%s", spec.Choose(a.Name, expr.Names(sys.Vars()...)))
		case set[i]:
			return nil, spec.Errorf("set", "the event sets the state %s twice", sys.States[i].Name).Fix("set the price or its logarithm, not both")
		}
		next[i], set[i] = expr.Select(when, value, next[i]), true
	}
	return next, nil
}
