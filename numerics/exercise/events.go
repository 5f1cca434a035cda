package exercise

import (
	"slices"

	"mcexp/internal/contract"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/program"
	"mcexp/numerics/random"
)

// A contract with more to it than one exercise has a state of its own. The
// chain carries that state and the contract's statistics beside the model's
// states, and applies each dated event between two of its moves.

// chosen is 1 where a party exercises the event at hand.
var chosen = expr.Var("#chosen")

// stateOf returns the variables that stand for a contract's state.
func stateOf(c *contract.Contract) contract.State {
	s := contract.State{Alive: expr.Var("#alive"), Cash: expr.Var("#cash"), Life: expr.Var("#life"), Crossed: numbered(expr.Var, "crossed", len(c.Events))}
	for _, m := range c.Memory {
		s.Memory = append(s.Memory, m.Var())
	}
	return s
}

func statisticsOf(c *contract.Contract) []*expr.Node {
	var variables []*expr.Node
	for _, s := range c.Statistics {
		variables = append(variables, s.Var())
	}
	return variables
}

// simple reports whether the model's states are all that a path has.
func (p *Problem) simple() bool { return p.Swing != nil || p.contract.Plain() }

// variables names the first columns of a chain's paths.
func (p *Problem) variables() []*expr.Node {
	if p.simple() {
		return p.Step.System.Vars()
	}
	return slices.Concat(p.Step.System.Vars(), stateOf(p.contract).Trees(), statisticsOf(p.contract))
}

// Columns returns about how many numbers the state of one path has.
func (p *Problem) Columns() int { return len(p.variables()) + 2*len(p.contract.Statistics) }

// cash returns the column of the discounted payments so far.
func (p *Problem) cash(x columns) []float64 { return x[len(p.Step.System.States)+1] }

// walker returns a walker whose first states are the problem's variables.
func (p *Problem) walker() (*path.Walker, error) {
	leg := path.NewGraph(p.grid, []int{1}, nil).Leg(p.Step, path.View{Steps: 1})
	if p.simple() {
		return leg.Walker(nil)
	}
	r := leg.Read(nil)
	s := p.contract.Simulate(r, contract.Options{OnlyCrossings: true})
	statistics := statisticsOf(p.contract)
	for _, v := range statistics {
		r.Carry(v, s.Start.Values[v.Name()], s.End.Values[v.Name()])
	}
	return leg.Walker(slices.Concat(s.Carried.Trees(), statistics))
}

// compileEvents returns, for each dated event, the contract's state after it.
func (p *Problem) compileEvents() ([]*formulas, error) {
	c := p.contract
	events := make([]*formulas, len(c.Events))
	for i, e := range c.Events {
		if p.simple() || e.Crossing != nil {
			continue
		}
		happens := e.Condition()
		if e.Exercise != contract.Nobody {
			happens = expr.Mul(happens, chosen)
		}
		after := c.After(e, contract.Moment{System: p.Step.System}, stateOf(c), happens)
		var err error
		events[i], err = compile("a payment or a memory of the contract", p.variables(), after.Trees())
		if err != nil {
			return nil, err
		}
	}
	return events, nil
}

// happen applies a date's event to one block of paths. Choices has the party's
// on each of them, if there is a party.
func (c *chain) happen(date int, x columns, lo, hi int, choices []float64) error {
	i := c.dates[date].event
	if i == noEvent || c.events[i] == nil {
		return nil
	}
	copy(c.events[i].machine.Vector(chosen.Name()), choices)
	after, err := c.events[i].at(c.time(date), x, lo, hi)
	for k, values := range after {
		copy(x[len(c.Step.System.States)+k][lo:hi], values)
	}
	return err
}

// explore takes the paths of a regression past a date's event, without a rule.
// Nobody stops the contract. Any other choice is made at random, so that the
// regression sees the memory that choices lead to: each path has a chance u³ of
// its own, which spreads the number of exercises from none to all.
func (c *chain) explore(date int, x columns, s random.Stream) error {
	if c.simple() {
		return nil
	}
	e, choice := c.choiceOn(date)
	if choice && e.Stop {
		return nil
	}
	var eagerness, choices [program.Lanes]float64
	for lo, hi := range blocks(len(x[0])) {
		if choice {
			s.Branch(0).Uniforms(eagerness[:], uint64(lo), 0)
			s.Branch(0).Uniforms(choices[:], uint64(lo), 1+date)
			for q, u := range eagerness {
				choices[q] = pick(choices[q] < u*u*u, 1, 0)
			}
		}
		if err := c.happen(date, x, lo, hi, choices[:]); err != nil {
			return err
		}
	}
	return nil
}
