package jumps

import (
	"strconv"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/payoff"
	"mcexp/numerics/portable"
	"mcexp/numerics/program"
	"mcexp/numerics/sde"
	"mcexp/numerics/vec"
	"mcexp/numerics/wienerhopf"
	"mcexp/stages/internal/contract"
)

// A claim reads the spot, and the price and its extremes as multiples of it.
var (
	spotScalar = expr.Scalar("#spot")
	multiples  = [...]*expr.Node{expr.Var("#last"), expr.Var("#highest"), expr.Var("#lowest")}
)

// claim is a payoff as a function of the end of a Wiener-Hopf walk.
type claim struct {
	contract.Terms
	// amount is what it pays, with any knock.
	amount *expr.Node
}

func newClaim(p payoff.Payoff) (claim, error) {
	const remedy = "the Wiener-Hopf walk knows the last price and one extreme; use jump_adapted or a fixed grid"
	s := expr.Var("S")
	sys := &sde.System{States: []sde.State{{Name: s.Name()}}, Assets: []*expr.Node{s}, Names: expr.Bindings{"X": expr.Log(s)}}
	t, err := contract.Read(p, sys, remedy)
	switch {
	case err != nil:
		return claim{}, err
	case t.Early || t.Dates != nil:
		return claim{}, spec.Errorf("", "a random grid has no dates, for exercise or monitoring").In("payoff").Fix(remedy)
	case sde.Reads(contract.Maximum, t.Amount) && sde.Reads(contract.Minimum, t.Amount):
		return claim{}, spec.Errorf("value", "the payoff reads both the maximum and the minimum").In("payoff").Fix(remedy)
	case t.Price == nil:
		t.Price = s
	}
	price := func(multiple *expr.Node) *expr.Node {
		return expr.Substitute(expr.Bindings{s.Name(): expr.Mul(spotScalar, multiple)})(t.Price)
	}
	if expr.Eval(t.Price, func(string) float64 { return 1 }) <= 0 {
		return claim{}, spec.Errorf("weights", "the weight is not positive").In("payoff").Fix("remove it")
	}
	amount := t.Amount
	if k := t.Trigger; k != nil {
		untouched := expr.Less(expr.Const(k.Barrier), contract.Minimum)
		if k.Up() {
			untouched = expr.Less(contract.Maximum, expr.Const(k.Barrier))
		}
		if amount = expr.Select(untouched, t.Amount, expr.Zero); k.In() {
			amount = expr.Select(untouched, expr.Zero, t.Amount)
		}
	}
	return claim{t, expr.Substitute(expr.Bindings{
		s.Name(): expr.Mul(spotScalar, multiples[0]), sde.Time.Name(): expr.Const(t.Maturity),
		contract.Maximum.Name(): price(multiples[1]), contract.Minimum.Name(): price(multiples[2]),
	})(amount)}, nil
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
		if c.Trigger != nil && !c.Trigger.Up() { // on the side of the barrier that pays
			if at[multiples[2].Name()] = huge; c.Trigger.In() {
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
