package contract

import (
	"slices"
	"strconv"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/sde"
)

// Value returns the discounted payments of a payoff on a path. It is the method
// Value of every payoff that has a definition.
func Value(p Definer, r *path.Reader) (*expr.Node, error) {
	c, err := p.Define(r.System(), r.Variation())
	switch {
	case err != nil:
		return nil, spec.Blame("payoff", err)
	case c.Exercised():
		return nil, ErrNeedsRule()
	case c.Vanilla != nil && c.Vanilla.conditional(r):
		return c.Vanilla.overLastStep(r)
	}
	return c.Simulate(r, Options{}).Final.Cash, nil
}

// ErrNeedsRule refuses a contract with exercise where nothing decides on it.
func ErrNeedsRule() error {
	return spec.Errorf("", "early exercise needs an exercise rule, which this estimator does not find").In("estimator").
		Fix("use longstaff_schwartz, which also takes a greek block; or random_tree, quantization or finite_difference")
}

// Options say how a contract is simulated.
type Options struct {
	// Sampled draws each crossing. Otherwise one may be replaced by its chance,
	// which keeps the mean of the payments but not their law.
	Sampled bool
	// Dates replaces the dates of the events that can be exercised at any time.
	Dates []float64
	// Choice returns 1 where the party of event i exercises it. The dates are
	// those on which the tree will be used.
	Choice func(i int, dates []float64, read Reading) *expr.Node
	// OnlyCrossings leaves the dated events to the caller.
	OnlyCrossings bool
}

// Simulation is a contract on one leg.
type Simulation struct {
	*Contract
	Options
	r *path.Reader
	// Carried has the variables that hold the state from step to step.
	Carried State
	// The state at time 0, after a step that ends before the maturity, and at the
	// maturity; and the moments that go with them.
	Initial, Next, Final State
	Start, End           Moment

	statistics expr.Bindings // at the end of the grid's step
	deferred   int           // the index of the deferred crossing, or −1
}

// Simulate writes the contract into the graph of a leg.
func (c *Contract) Simulate(r *path.Reader, o Options) *Simulation {
	sys := r.System()
	s := &Simulation{Contract: c, Options: o, r: r, statistics: expr.Bindings{}, deferred: -1}
	if !o.Sampled {
		s.deferred = c.deferrable()
	}
	if c.couplesBridges() {
		r.WholeSteps()
	}
	s.Start = Moment{sys, sys.Bind(sys.Initial())}
	s.Start.Values[sde.Time.Name()] = expr.Zero
	for _, statistic := range c.Statistics {
		name := statistic.Var().Name()
		s.statistics[name], s.Start.Values[name] = statistic.read(r), statistic.initial(r)
	}
	s.End = s.At(expr.Const(c.Maturity))

	s.Initial = s.dated(s.opening(), func(_ Event, dates []float64) (Moment, *expr.Node, []float64) {
		atStart, _, _ := c.Split(dates)
		return s.Start, indicator(atStart), []float64{0}
	})
	var variables []*expr.Node
	for i := range s.Initial.Trees() {
		variables = append(variables, r.Variable(strconv.Itoa(i)))
	}
	s.Carried = c.State(variables)
	// What no step changes is a constant, and costs nothing.
	for i, changes := range s.changing() {
		if !changes && !o.OnlyCrossings {
			variables[i] = s.Initial.Trees()[i]
		}
	}
	crossed := s.crossings(c.State(variables))
	s.Next = s.step(crossed)
	for i, v := range s.Carried.Trees() {
		r.Carry(v, s.Initial.Trees()[i], s.Next.Trees()[i])
	}
	s.Final = s.dated(crossed, func(e Event, dates []float64) (Moment, *expr.Node, []float64) {
		_, _, atEnd := c.Split(dates)
		if atEnd && e.Exercise != Nobody { // rounded as on the other dates
			return s.At(r.Dated(nil, nil, c.Maturity)), expr.One, []float64{c.Maturity}
		}
		return s.End, indicator(atEnd), []float64{c.Maturity}
	})
	return s
}

// changing says, for each part of the state, whether an event between time 0
// and the maturity may change it.
func (s *Simulation) changing() []bool {
	const alive, cash, life, memory = 0, 1, 2, 3
	changes := make([]bool, len(s.Initial.Trees()))
	for i, e := range s.Events {
		if _, inside, _ := s.Split(e.Dates); inside == nil && !e.Anytime && e.Crossing == nil {
			continue
		}
		changes[alive], changes[life] = changes[alive] || e.Stop, changes[life] || e.Stop
		changes[cash] = changes[cash] || e.Pay != nil
		changes[memory+len(s.Memory)+i] = e.Crossing != nil
		for _, a := range e.Set {
			changes[memory+a.Memory] = changes[memory+a.Memory] || i != s.deferred
		}
	}
	return changes
}

// step applies the events that lie inside the life.
func (s *Simulation) step(crossed State) State {
	return s.dated(crossed, func(_ Event, dates []float64) (Moment, *expr.Node, []float64) {
		_, inside, _ := s.Split(dates)
		if inside == nil {
			return s.End, expr.Zero, nil
		}
		ones := slices.Repeat([]float64{1}, len(inside))
		return s.At(s.r.Dated(inside, inside, inside[0])), s.r.Dated(inside, ones, 0), inside
	})
}

func indicator(yes bool) *expr.Node {
	if yes {
		return expr.One
	}
	return expr.Zero
}

// At returns the moment at the end of the grid's step, with t for its time.
func (s *Simulation) At(t *expr.Node) Moment { return s.moment(s.r.At(t)) }

// moment takes the time and the states from a function that evaluates them.
func (s *Simulation) moment(at func(*expr.Node) *expr.Node) Moment {
	sys := s.r.System()
	m := Moment{sys, sys.Bind(expr.Map(sys.Vars(), at))}
	m.Values[sde.Time.Name()] = at(sde.Time)
	for name, value := range s.statistics {
		m.Values[name] = value
	}
	return m
}

// dated applies the dated events in order. For each, due gives the moment, a
// tree that is 1 if the event is due then, and the dates that this stands for.
func (s *Simulation) dated(state State, due func(e Event, dates []float64) (Moment, *expr.Node, []float64)) State {
	for i, e := range s.Events {
		if e.Crossing != nil || s.OnlyCrossings {
			continue
		}
		if e.Anytime {
			e.Dates = s.Dates
		}
		m, happens, dates := due(e, e.Dates)
		if happens.Is(0) {
			continue
		}
		read := s.Reading(m, state)
		for _, tree := range e.Trees() {
			s.r.NoteJumps(tree, read)
		}
		condition := read(e.Condition())
		if e.Exercise != Nobody {
			// The choice is no jump for a Greek: at the best boundary both sides are
			// worth the same.
			condition = expr.Select(condition, s.Choice(i, dates, read), expr.Zero)
		}
		state = s.after(e, m, state, expr.Select(happens, condition, expr.Zero))
	}
	return state
}

// after is Contract.After. A payment that reads a deferred crossing's memory is
// the mean of what it would be with the crossing and without.
func (s *Simulation) after(e Event, m Moment, state State, happens *expr.Node) State {
	if s.deferred < 0 || e.Pay == nil || !s.readsSet(s.Events[s.deferred], e.Pay) {
		return s.After(e, m, state, happens)
	}
	pay, uncrossed := e.Pay, state.Crossed[s.deferred]
	e.Pay = nil
	next, crossed := s.After(e, m, state, happens), s.State(state.Trees())
	for _, a := range s.Events[s.deferred].Set {
		crossed.Memory[a.Memory] = a.Value
	}
	for i, read := range []Reading{s.Reading(m, crossed), s.Reading(m, state)} {
		chance := []*expr.Node{expr.Not(uncrossed), uncrossed}[i]
		next.Cash = plus(next.Cash, expr.Mul(read(s.Discount(m.System)), read(pay)), expr.Mul(happens, state.Alive, chance))
	}
	return next
}
