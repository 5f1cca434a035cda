package payoff

import (
	"cmp"
	"slices"

	"mcexp/internal/contract"
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/sde"
)

// Contract is a user's own product: memory, and events that pay, set, stop or
// offer a choice.
type Contract struct {
	Term
	Memory     []Memory       `block:"memory" help:"A number that the contract remembers. Formulas read it by its name, and events set it."`
	Events     []Event        `block:"event" help:"What may happen. Events at one time run in the order of the file, and the formulas of one all read the values from before it: t, the states, the memory, and average(x), integral(x), minimum(x), maximum(x) and at(x, time) of the path so far."`
	Discounted bool           `attr:"discounted" default:"true" help:"Whether each payment is discounted from its own date at the model's rate."`
	Treatment  path.Treatment `attr:"treatment" default:"bridge" choices:"bridge,shift,grid" help:"The treatment of minimum(x) and maximum(x), as for a lookback."`
}

// Memory is a named number of a Contract.
type Memory struct {
	Name    string     `label:"name"`
	Initial *expr.Node `attr:"initial" help:"Its value at time 0: a number, or a formula in the initial states."`
}

// Event is one kind of thing that may happen to a Contract.
type Event struct {
	Times    []float64     `attr:"times,optional" range:"[0,inf)" help:"Its dates, from 0 to the maturity. An event without them waits for a crossing, or may be exercised at any time."`
	When     *expr.Node    `attr:"when,optional" help:"It happens only where this holds."`
	Exercise string        `attr:"exercise,optional" choices:"holder,issuer" help:"The party that chooses whether it happens."`
	Pay      *expr.Node    `attr:"pay,optional" help:"The amount that the holder gets."`
	Set      []spec.Assign `attr:"set,optional" kind:"object of formulas" help:"New values of the memory, as in { missed = missed + 1 }."`
	Stop     bool          `attr:"stop" default:"false" help:"Whether it ends the contract, after its payment."`

	Above     *expr.Node     `attr:"above,optional" help:"It happens once, the first time that the watched value is at or above this level. The level may read t and the states, or else the memory."`
	Below     *expr.Node     `attr:"below,optional" help:"The same, at or below this level. With both, either crossing counts."`
	Watch     *expr.Node     `attr:"watch,optional" help:"The watched value, as a formula in t and the states. By default it is the first asset."`
	Window    []float64      `attr:"window,optional" range:"[0,inf)" help:"The start and the end of the watch. By default it is the whole life."`
	Treatment path.Treatment `attr:"treatment,optional" choices:"survival,bridge,shift,grid" help:"The treatment of the crossing, as for a barrier. By default it is survival, which gives way to bridge where the outcome must be known."`
}

func (e Event) crosses() bool { return e.Above != nil || e.Below != nil }

// Validate checks that the event has one kind of time, and does something.
func (e Event) Validate() error {
	switch {
	case e.Pay == nil && len(e.Set) == 0 && !e.Stop:
		return spec.Errorf("", "the event does nothing").Fix("give it pay, set or stop = true")
	case e.crosses() && (e.Times != nil || e.Exercise != ""):
		return spec.Errorf("", "an event that waits for a crossing has no times and no exercise").Fix("for a level that counts only on dates, write times and when = S >= level")
	case !e.crosses() && (e.Watch != nil || e.Window != nil || e.Treatment != ""):
		return spec.Errorf("", "watch, window and treatment belong to a crossing").Fix("add above or below, or remove them")
	case e.Times != nil && len(e.Times) == 0:
		return spec.Errorf("times", "the list is empty").Fix("give a time, or remove the event")
	case !e.crosses() && e.Times == nil && e.Exercise == "":
		return spec.Errorf("", "the event has no time").Fix("give it times, a level to cross as above or below, or a party that may exercise it at any time")
	case e.Window != nil && (len(e.Window) != 2 || e.Window[0] >= e.Window[1]):
		return spec.Errorf("window", "the window is not an interval").Fix("write it as [start, end]")
	}
	sorted := slices.Sorted(slices.Values(e.Times))
	for i := 1; i < len(sorted); i++ {
		if sorted[i]-sorted[i-1] <= 1e-9*sorted[len(sorted)-1] {
			return spec.Errorf("times", "the time %g is listed twice", sorted[i]).Fix("list it once; write a second event if it is to happen twice")
		}
	}
	return nil
}

// fixings returns the times in the event's calls of at, which must have passed
// by its first date.
func (e Event) fixings() (times []float64, err error) {
	earliest := 0.0
	if dates := slices.Concat(e.Times, e.Window); len(dates) > 0 {
		earliest = slices.Min(dates)
	}
	formulas := []spec.Assign{{Name: "when", Value: e.When}, {Name: "pay", Value: e.Pay}}
	for _, a := range e.Set {
		formulas = append(formulas, spec.Assign{Name: "set", Value: a.Value})
	}
	for _, f := range formulas {
		more, wrong := contract.Fixings(f.Value, earliest, f.Name)
		times, err = append(times, more...), cmp.Or(err, wrong)
	}
	return times, err
}

func (p Contract) names() []string {
	var names []string
	for _, m := range p.Memory {
		names = append(names, m.Name)
	}
	return names
}

// Validate checks the names and the dates.
func (p Contract) Validate() error {
	names := p.names()
	for i, name := range names {
		if name == "" || name == "t" || name[0] == '#' || slices.Index(names, name) != i {
			return spec.Errorf("", "the name %q is taken or cannot be used", name).Fix("give each memory a name of its own; t is the time")
		}
	}
	if !slices.ContainsFunc(p.Events, func(e Event) bool { return e.Pay != nil }) {
		return spec.Errorf("", "the contract never pays").Fix("add a block such as event { times = [%g], pay = max(S - 100, 0) }, with each attribute on a line of its own", p.Maturity)
	}
	for i, e := range p.Events {
		if dates := slices.Concat(e.Times, e.Window); len(dates) > 0 && slices.Max(dates) > p.Maturity*(1+1e-9) {
			return spec.Errorf("maturity", "event %d has the time %g, after the maturity", i+1, slices.Max(dates)).Fix("give times in years, up to the maturity")
		}
		for _, a := range e.Set {
			if !slices.Contains(names, a.Name) {
				return spec.Errorf("set", "event %d sets %q, which is no memory", i+1, a.Name).
					Fix("declare it, as memory %q { initial = 0 }; a state is set by an event in the model", a.Name)
			}
		}
		if _, err := e.fixings(); err != nil {
			return err
		}
	}
	return nil
}

// Horizon implements Payoff.
func (p Contract) Horizon() (float64, []float64) {
	var dates []float64
	for _, e := range p.Events {
		fixings, _ := e.fixings() // Validate has reported any error
		dates = slices.Concat(dates, e.Times, e.Window, fixings)
	}
	slices.Sort(dates)
	return p.Maturity, slices.Compact(dates)
}

// Value implements Payoff.
func (p Contract) Value(r *path.Reader) (*expr.Node, error) { return contract.Value(p, r) }

// Define gives the contract its meaning.
func (p Contract) Define(sys *sde.System, v *sde.Variation) (*contract.Contract, error) {
	c, scope := &contract.Contract{Maturity: p.Maturity, Undiscounted: !p.Discounted}, sys.Scope()
	for _, m := range p.Memory {
		if scope[m.Name] != nil {
			return nil, spec.Errorf("", "the memory %q has the name of a state or a parameter of the model", m.Name).Fix("rename it")
		}
		initial, err := sde.ResolvePlain(m.Initial, scope, "initial")
		if err != nil {
			return nil, err
		}
		if value, ok := initial.Value(); ok { // so that a Greek may vary it
			initial = v.Of(m.Name, value)
		}
		c.Remember(m.Name, initial)
	}
	r := contract.Resolver{Contract: c, System: sys, Variation: v, Treatment: p.Treatment}
	for _, e := range p.Events {
		event := contract.Event{
			Dates: slices.Sorted(slices.Values(e.Times)), Anytime: e.Times == nil && !e.crosses(), Exercise: contract.Party(e.Exercise),
			When: r.Resolve(e.When, "when"), Pay: r.Resolve(e.Pay, "pay"), Stop: e.Stop,
		}
		for _, a := range e.Set {
			event.Set = append(event.Set, contract.Assignment{Memory: slices.Index(p.names(), a.Name), Value: r.Resolve(a.Value, "set")})
		}
		if e.crosses() && r.Err == nil {
			event.Crossing, r.Err = e.crossing(c, sys, event)
		}
		c.Events = append(c.Events, event)
	}
	return c, r.Err
}

// crossing returns what the event waits for.
func (e Event) crossing(c *contract.Contract, sys *sde.System, resolved contract.Event) (*contract.Crossing, error) {
	for _, s := range c.Statistics {
		if sde.Reads(s.Var(), resolved.Trees()...) {
			return nil, spec.Errorf("", "a crossing happens between grid points, where a function of the path such as maximum(x) is not known").
				Fix("set a memory at the crossing, and read the function in an event with times")
		}
	}
	scope, memory := sys.Scope(), expr.Bindings{}
	for _, m := range c.Memory {
		memory[m.Name] = m.Var()
	}
	x := &contract.Crossing{Of: sys.Assets[0], Window: e.Window, Corridor: path.Corridor{Treatment: cmp.Or(e.Treatment, path.Survival)}}
	var errs [3]error
	if e.Watch != nil {
		x.Of, errs[0] = sde.ResolvePlain(e.Watch, scope, "watch")
	}
	for name, variable := range memory {
		scope[name] = variable
	}
	if e.Below != nil {
		x.Lower, errs[1] = sde.ResolvePlain(e.Below, scope, "below")
	}
	if e.Above != nil {
		x.Upper, errs[2] = sde.ResolvePlain(e.Above, scope, "above")
	}
	if err := cmp.Or(errs[:]...); err != nil {
		return nil, err
	}
	return x, x.Settle(c, sys)
}
