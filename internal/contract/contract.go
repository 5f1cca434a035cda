// Package contract is the one meaning of a payoff: memory, statistics of the
// path, and events that pay, set, stop or offer a choice. A built-in payoff is
// a short definition of a Contract, and every method reads that.
package contract

import (
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/sde"
)

// Contract is a payoff on one system. Its trees read the system's states,
// sde.Time, and the variables of its memory and its statistics.
type Contract struct {
	Maturity float64
	// Undiscounted says that payments count as they are.
	Undiscounted bool
	Memory       []Memory
	Statistics   []Statistic
	// Events act in this order where they share a date. Crossings come first,
	// since they happen on the way to that date.
	Events []Event
	// Vanilla is set if the whole contract is one call, put or digital.
	Vanilla *Vanilla
	// Volumes says that the holder takes each event's payment in a volume of
	// their choice, within limits that the payoff itself states.
	Volumes bool
	// ReadsMaturity says that the maturity has been written into a formula.
	ReadsMaturity bool

	tracked map[expr.ID]bool // the statistics
}

// Memory is a number that only events change.
type Memory struct {
	Name    string
	Initial *expr.Node // in terms of the states at time 0
}

// Var returns the variable that formulas read.
func (m Memory) Var() *expr.Node { return expr.Var("#memory " + m.Name) }

// Party is who chooses whether an event happens.
type Party string

// The parties. The holder seeks the highest value, and the issuer the lowest.
const (
	Nobody Party = ""
	Holder Party = "holder"
	Issuer Party = "issuer"
)

// Event is what may happen to a contract. All its trees read the values from
// before it.
type Event struct {
	// An event has Dates, which rise; or it may be exercised Anytime; or it
	// waits for a Crossing.
	Dates    []float64
	Anytime  bool
	Crossing *Crossing

	When     *expr.Node // not 0 where it happens; nil for always
	Exercise Party

	Pay  *expr.Node // to the holder, before discounting; nil for nothing
	Set  []Assignment
	Stop bool // ends the contract, after this payment
}

// Assignment gives a memory a new value.
type Assignment struct {
	Memory int // its index
	Value  *expr.Node
}

// Crossing is the first time in a window at which Of is not strictly within
// the corridor, and the event's condition holds. The levels may read the
// memory, but not the states or the time.
type Crossing struct {
	Of *expr.Node
	path.Corridor
	// Window has its start and end, or is nil for the whole life.
	Window []float64
}

// Definer is a payoff that says what it means. V, which may be nil, singles out
// the parameter of a Greek. The system's Discount is set.
type Definer interface {
	Define(sys *sde.System, v *sde.Variation) (*Contract, error)
}

// Of returns the contract of a payoff on a system. It is nil for a payoff that
// has no definition, which only simulation can read.
func Of[Payoff any](p Payoff, sys *sde.System) (*Contract, error) {
	d, ok := any(p).(Definer)
	if !ok {
		return nil, nil
	}
	c, err := d.Define(sys.Discounted(), nil)
	return c, spec.Blame("payoff", err)
}

// Paying returns the contract that pays one amount at its maturity.
func Paying(maturity float64, amount *expr.Node) *Contract {
	c := &Contract{Maturity: maturity}
	return c.Pays(amount)
}

// Pays adds a payment at the maturity, and returns c.
func (c *Contract) Pays(amount *expr.Node) *Contract {
	c.Events = append(c.Events, Event{Dates: []float64{c.Maturity}, Pay: amount})
	return c
}

// Remember adds a memory, and returns its index and its variable.
func (c *Contract) Remember(name string, initial *expr.Node) (int, *expr.Node) {
	m := Memory{name, initial}
	c.Memory = append(c.Memory, m)
	return len(c.Memory) - 1, m.Var()
}

// Exercised reports whether some party has a choice.
func (c *Contract) Exercised() bool {
	return slices.ContainsFunc(c.Events, func(e Event) bool { return e.Exercise != Nobody })
}

// Plain reports whether the contract is an option and nothing else: the holder
// may take, once, an amount that the present states decide.
func (c *Contract) Plain() bool {
	if len(c.Events) != 1 || c.Memory != nil || c.Statistics != nil || c.Undiscounted || c.Volumes {
		return false
	}
	e := c.Events[0]
	return e.Exercise == Holder && e.Stop && e.When == nil && e.Pay != nil
}

// Continuous reports whether the contract looks at the path between its dates.
func (c *Contract) Continuous() bool {
	return slices.ContainsFunc(c.Events, func(e Event) bool { return e.Crossing != nil }) ||
		slices.ContainsFunc(c.Statistics, func(s Statistic) bool { return s.Dates == nil })
}

// NeverCosts reports whether the holder is sure to pay nothing unless by choice.
// Holding on is then worth at least 0.
func (c *Contract) NeverCosts() bool {
	return !slices.ContainsFunc(c.Events, func(e Event) bool { return e.Exercise != Holder && e.Pay != nil && !nonNegative(e.Pay) })
}

// nonNegative reports whether a tree's form shows that it is never below 0.
func nonNegative(n *expr.Node) bool {
	args := n.Args()
	switch n.Op() {
	case expr.OpConst:
		return sde.Value(n) >= 0
	case expr.OpExp, expr.OpAbs, expr.OpSqrt, expr.OpLess:
		return true
	case expr.OpMax:
		return slices.ContainsFunc(args, nonNegative)
	case expr.OpSelect:
		return nonNegative(args[1]) && nonNegative(args[2])
	case expr.OpKeep, expr.OpAdd, expr.OpMul, expr.OpFMA, expr.OpDiv, expr.OpMin:
		return !slices.ContainsFunc(args, func(a *expr.Node) bool { return !nonNegative(a) })
	}
	return false
}

// Trees returns the event's condition, payment and new values, and its levels.
func (e Event) Trees() []*expr.Node {
	trees := []*expr.Node{e.When, e.Pay}
	for _, a := range e.Set {
		trees = append(trees, a.Value)
	}
	if e.Crossing != nil {
		trees = append(trees, e.Crossing.Lower, e.Crossing.Upper)
	}
	return slices.DeleteFunc(trees, func(n *expr.Node) bool { return n == nil })
}

// Split sorts dates into those at time 0, inside the life, and at the maturity.
func (c *Contract) Split(dates []float64) (atStart bool, inside []float64, atEnd bool) {
	margin := float64(1e-9 * c.Maturity) // as in a path.Grid
	for _, t := range dates {
		switch {
		case t <= margin:
			atStart = true
		case t > c.Maturity-margin:
			atEnd = true
		default:
			inside = append(inside, t)
		}
	}
	return atStart, inside, atEnd
}

// ConstantMemory reports whether the memory only ever takes constants.
func (c *Contract) ConstantMemory() bool {
	var values []*expr.Node
	for _, m := range c.Memory {
		values = append(values, m.Initial)
	}
	for _, e := range c.Events {
		for _, a := range e.Set {
			values = append(values, a.Value)
		}
	}
	return sde.Constant(values...)
}

// Certain reports whether nothing in the contract depends on the system's path.
func (c *Contract) Certain(sys *sde.System) bool {
	random := func(n *expr.Node) bool { return !n.Uniform() }
	return !random(c.Discount(sys.Discounted())) &&
		!slices.ContainsFunc(c.Events, func(e Event) bool { return e.Crossing != nil || slices.ContainsFunc(e.Trees(), random) })
}
