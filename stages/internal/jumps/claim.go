package jumps

import (
	"cmp"
	"slices"
	"strconv"

	"mcexp/internal/contract"
	"mcexp/internal/gate"
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/payoff"
	"mcexp/numerics/portable"
	"mcexp/numerics/program"
	"mcexp/numerics/sde"
	"mcexp/numerics/vec"
	"mcexp/numerics/wienerhopf"
)

// A claim reads the spot, and the price and its extremes as multiples of it.
var (
	spotScalar = expr.Scalar("#spot")
	multiples  = [...]*expr.Node{expr.Var("#last"), expr.Var("#highest"), expr.Var("#lowest")}
)

// claim is a contract as a function of the end of a Wiener-Hopf walk.
type claim struct {
	*contract.Contract
	// amount is what it pays, with any knock.
	amount *expr.Node
	// knock is the event that waits for a crossing, if there is one.
	knock *contract.Event
}

// newClaim writes a contract in the last price and one extreme, which is all
// that the walk knows.
func newClaim(p payoff.Payoff) (claim, error) {
	const remedy = "the Wiener-Hopf walk knows the last price and one extreme; use jump_adapted or a fixed grid"
	s := expr.Var("S")
	sys := &sde.System{States: []sde.State{{Name: s.Name(), Initial: expr.One}}, Rate: expr.Zero, Assets: []*expr.Node{s}, Names: expr.Bindings{"X": expr.Log(s)}}
	defined, err := contract.Of(p, sys)
	if err == nil {
		err = gate.WienerHopf.Admit("the Wiener-Hopf walk", gate.OfContract(defined))
	}
	if err != nil {
		return claim{}, err
	}
	// at returns a rising function of the price at a multiple of the spot.
	at := func(of, multiple *expr.Node) *expr.Node {
		if slope, ok := expr.Div(of, s).Value(); !ok || slope <= 0 {
			err = spec.Errorf("", "the payoff follows %s along the path, which is no positive multiple of the price", of).In("payoff").Fix(remedy)
		}
		return expr.Substitute(expr.Bindings{s.Name(): expr.Mul(spotScalar, multiple)})(of)
	}
	c, final := claim{Contract: defined}, defined.Events[len(defined.Events)-1]
	values := expr.Bindings{s.Name(): expr.Mul(spotScalar, multiples[0]), sde.Time.Name(): expr.Const(c.Maturity)}
	dated := false
	for _, statistic := range c.Statistics {
		values[statistic.Var().Name()], dated = at(statistic.Of, multiples[2]), dated || statistic.Dates != nil
		if statistic.Kind == contract.Maximum {
			values[statistic.Var().Name()] = at(statistic.Of, multiples[1])
		}
	}
	read := func(set []contract.Assignment) *expr.Node {
		for _, m := range c.Memory {
			values[m.Var().Name()] = m.Initial
		}
		for _, a := range set {
			values[c.Memory[a.Memory].Var().Name()] = a.Value
		}
		return expr.Substitute(values)(expr.Select(final.Condition(), cmp.Or(final.Pay, expr.Zero), expr.Zero))
	}
	c.amount = read(nil)
	if first := c.Events[0]; first.Crossing != nil {
		x, untouched, knocked := first.Crossing, expr.One, expr.Zero
		if x.Lower != nil {
			untouched = expr.Less(x.Lower, at(x.Of, multiples[2]))
		}
		if x.Upper != nil {
			untouched = expr.Mul(untouched, expr.Less(at(x.Of, multiples[1]), x.Upper))
		}
		if !first.Stop {
			knocked = read(first.Set)
		}
		c.knock, c.amount, dated = &first, expr.Select(untouched, c.amount, knocked), dated || x.Window != nil || first.When != nil
	}
	known := slices.Concat([]string{spotScalar.Name()}, expr.Names(multiples[:]...))
	switch {
	case dated:
		return claim{}, spec.Errorf("", "a random grid has no dates, for exercise or monitoring").In("payoff").Fix(remedy)
	case sde.Reads(multiples[1], c.amount) && sde.Reads(multiples[2], c.amount):
		return claim{}, spec.Errorf("value", "the payoff reads both the maximum and the minimum").In("payoff").Fix(remedy)
	case len(c.Events) > 2 || len(c.Events) == 2 && c.knock == nil || final.Crossing != nil || !c.ConstantMemory() ||
		slices.ContainsFunc(expr.Names(c.amount), func(name string) bool { return !slices.Contains(known, name) }):
		return claim{}, spec.Errorf("", "the payoff is more than one barrier and one final payment").In("payoff").Fix(remedy)
	}
	return c, err
}

// discount returns the discount factor to a maturity.
func (c claim) discount(rate, maturity float64) float64 {
	if c.Undiscounted {
		return 1
	}
	return portable.Exp(-rate * maturity)
}

// unbounded reports whether the claim grows like the price, or like its maximum.
func (c claim) unbounded() bool {
	const huge = 1e60
	for _, last := range []float64{1, huge} {
		at := map[string]float64{spotScalar.Name(): 1, multiples[0].Name(): last, multiples[1].Name(): huge, multiples[2].Name(): 1}
		if c.knock != nil && c.knock.Crossing.Lower != nil { // on the side of the barrier that pays
			at[multiples[2].Name()] = huge
			if !c.knock.Stop {
				at[multiples[2].Name()] = 0
			}
		}
		if expr.Eval(expr.Abs(c.amount), func(name string) float64 { return at[name] }) > huge/1e10 {
			return true
		}
	}
	return false
}

// checkVariance refuses a claim whose sampling error could not be estimated:
// one that is unbounded, when the price has no second moment, or has none at an
// exponential time of that rate.
func (c claim) checkVariance(p wienerhopf.Process, rate float64) error {
	switch {
	case !c.unbounded():
	case len(p.Up.List) > 0 && p.Up.List[0] <= 2:
		return spec.Errorf("", "upward jumps decay at rate %g, which is not above 2, so this payoff has infinite variance", p.Up.List[0]).In("payoff").
			Fix("sample a bounded payoff, such as the put or the up-and-out call, and use parity with lewis; wiener_hopf_surface does so for a knock-in")
	case real(p.Cumulant(2)) >= rate:
		return spec.Errorf("steps", "with exponential steps of mean length %g, this payoff has infinite variance", 1/rate).In("estimator").
			Fix("make the longest steps shorter than %.3g", 1/real(p.Cumulant(2)))
	}
	return nil
}

// pricer evaluates amounts on a block of paths.
type pricer struct {
	machine *program.Machine
	spot    *float64
	inputs  [len(multiples)][]float64
	amounts [][]float64
}

func newPricer(amounts ...*expr.Node) (*pricer, error) {
	var routine []program.Assign
	for i, a := range amounts {
		routine = append(routine, program.Assign{Name: "#amount" + strconv.Itoa(i), Value: a})
	}
	compiled, err := program.Compile(routine)
	if err != nil {
		return nil, spec.Errorf("", "the payoff cannot be compiled: %v", err).In("payoff").Fix("simplify it")
	}
	p := &pricer{machine: compiled.NewMachine()}
	p.spot = p.machine.Scalar(spotScalar.Name())
	for i, m := range multiples {
		p.inputs[i] = p.machine.Vector(m.Name())
	}
	for _, a := range routine {
		p.amounts = append(p.amounts, p.machine.Vector(a.Name))
	}
	return p, nil
}

// load makes a knot the end of the paths.
func (p *pricer) load(k wienerhopf.Knot) {
	for i, logarithm := range [...][]float64{k.Value, k.Maximum, k.Minimum} {
		if p.inputs[i] != nil {
			vec.Exp(p.inputs[i], logarithm)
		}
	}
}

// from returns the amounts for a spot. They hold until the next call.
func (p *pricer) from(spot float64) [][]float64 {
	if p.spot != nil {
		*p.spot = spot
	}
	p.machine.Run(0)
	return p.amounts
}

func errNotFinite() error {
	return spec.Errorf("", "the payoff is NaN or infinite on a path").In("payoff").Fix("guard its divisions, roots and logarithms")
}
