package solver

import (
	"fmt"
	"math"
	"slices"

	"mcexp/internal/contract"
	"mcexp/numerics/expr"
)

// transition is the value just before the events of one time, for one value of
// the memory, in terms of values just after them. The events are composed as
// formulas, so that two jumps at one level are averaged as one.
type transition struct {
	value         *function
	continuations []continuation
	switches
	chosen bool // whether a party decides on one of the events
	// survives, unless nil, is 1 where the contract goes on unchanged and 0 where
	// it ends with nothing, if the events do no more than that.
	survives *function
}

// continuation is a value just after the events, at this state and memory.
type continuation struct {
	variable *expr.Node // what stands for it in the transition's value
	state    *function  // nil for the state as it was
	memory   []*function
}

// composer builds a transition. Its memo makes the work linear in the number of
// events that only pay.
type composer struct {
	*equation
	events []*event
	final  bool // whether nothing follows the events
	memo   map[string]*expr.Node
	// ends has the state and the memory of each continuation.
	ends [][]*expr.Node
}

// maxBranches bounds the size of a transition, which can double with each event.
const maxBranches = 1 << 14

// transition composes the events, from the state x and that memory.
func (e *equation) transition(events []*event, x *expr.Node, memory []float64, final bool) (*transition, error) {
	c := composer{equation: e, events: events, final: final, memo: map[string]*expr.Node{}}
	start := []*expr.Node{x}
	for _, m := range memory {
		start = append(start, expr.Const(m))
	}
	value := c.from(0, start)
	if len(c.memo) > maxBranches {
		return nil, errMemory()
	}
	t := &transition{chosen: slices.ContainsFunc(events, func(v *event) bool { return v.chooser != contract.Nobody })}
	for i, end := range c.ends {
		f, err := e.compile(end...)
		if err != nil {
			return nil, err
		}
		next := continuation{variable: continuationVariable(i), state: f[0], memory: f[1:]}
		if end[0].ID() == e.x.ID() {
			next.state = nil
		}
		t.continuations = append(t.continuations, next)
	}
	var err error
	t.value, err = newFunction(value, e.x.Name())
	if err != nil {
		return nil, err
	}
	if args := value.Args(); value.Op() == expr.OpSelect && args[1].Is(0) && args[2].ID() == continuationVariable(0).ID() {
		t.survives, err = newFunction(expr.Select(args[0], expr.Zero, expr.One), e.x.Name())
		if err != nil {
			return nil, err
		}
	}
	t.switches, err = e.switches(true, append(slices.Concat(c.ends...), value)...)
	return t, err
}

func continuationVariable(i int) *expr.Node { return expr.Var(fmt.Sprint("#continuation", i)) }

// from returns the value before event i. Now has the state, and then the memory.
func (c *composer) from(i int, now []*expr.Node) *expr.Node {
	key := fmt.Sprint(i)
	for _, n := range now {
		key += fmt.Sprint(n.ID())
	}
	switch {
	case c.memo[key] != nil:
	case len(c.memo) > maxBranches:
		return expr.Zero
	case i < len(c.events):
		c.memo[key] = c.before(i, now)
	case c.final:
		c.memo[key] = expr.Zero
	default:
		c.memo[key] = continuationVariable(len(c.ends))
		c.ends = append(c.ends, now)
	}
	return c.memo[key]
}

func (c *composer) before(i int, now []*expr.Node) *expr.Node {
	v, read := c.events[i], c.reader(now)
	when := read(v.when)
	if when.Is(0) {
		return c.from(i+1, now)
	}
	value := read(v.pay)
	if !v.stop {
		after := slices.Clone(now)
		if v.state != nil {
			after[0] = read(v.state)
		}
		for j, name := range c.memory {
			if v.set[name] != nil {
				after[j+1] = read(v.set[name])
			}
		}
		value = expr.Add(value, c.from(i+1, after))
	}
	switch v.chooser {
	case contract.Holder:
		value = expr.Max(value, c.from(i+1, now))
	case contract.Issuer:
		value = expr.Min(value, c.from(i+1, now))
	}
	if when.Op() == expr.OpConst {
		return value
	}
	return expr.Select(when, value, c.from(i+1, now))
}

// reader returns a function that puts the state and the memory into a tree.
func (e *equation) reader(now []*expr.Node) func(*expr.Node) *expr.Node {
	values := expr.Bindings{e.x.Name(): now[0]}
	for i, name := range e.memory {
		values[name] = now[i+1]
	}
	return expr.Substitute(values)
}

// memories calls visit with the memory after the events at time t, for each run
// of the points over which it is the same. The run is x[from:to].
func (c continuation) memories(t float64, x []float64, visit func(memory []float64, from, to int)) {
	values := make([][]float64, len(c.memory))
	for j, f := range c.memory {
		values[j] = f.on(t, x)
	}
	from := 0
	for to := 1; to <= len(x); to++ {
		if to < len(x) && !slices.ContainsFunc(values, func(v []float64) bool { return v[to] != v[from] }) {
			continue
		}
		memory := make([]float64, len(values))
		for j, v := range values {
			memory[j] = v[from]
		}
		visit(memory, from, to)
		from = to
	}
}

// leadingTo returns the points from which continuation k can be reached. A NaN
// in its place spreads to the value from those, and only from those.
func (tr *transition) leadingTo(k int, t float64, x []float64) []float64 {
	columns, zeros := make([]column, len(tr.continuations)), make([]float64, len(x))
	for i, c := range tr.continuations {
		columns[i] = column{c.variable.Name(), zeros}
	}
	columns[k].values = slices.Repeat([]float64{math.NaN()}, len(x))
	var leading []float64
	for i, value := range tr.value.on(t, x, columns...) {
		if math.IsNaN(value) {
			leading = append(leading, x[i])
		}
	}
	return leading
}

// lookup sets dst to the values at the points x, just after some events, of the
// layer with that memory.
type lookup func(dst []float64, memory, x []float64)

// on returns the values that paths from the points x have after the events.
func (c continuation) on(t float64, x []float64, after lookup) []float64 {
	values, states := make([]float64, len(x)), x
	if c.state != nil {
		states = c.state.on(t, x)
	}
	c.memories(t, x, func(memory []float64, from, to int) { after(values[from:to], memory, states[from:to]) })
	return values
}

// on returns the values at the points x just before the events at time t.
func (tr *transition) on(t float64, x []float64, after lookup) []float64 {
	columns := make([]column, len(tr.continuations))
	for k, c := range tr.continuations {
		columns[k] = column{c.variable.Name(), c.on(t, x, after)}
	}
	return tr.value.on(t, x, columns...)
}
