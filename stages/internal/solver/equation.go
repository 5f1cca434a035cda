package solver

import (
	"math"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/pde"
	"mcexp/numerics/sde"
	"mcexp/stages/internal/contract"
	"mcexp/stages/stage"
)

// equation is the backward equation of a contract on one diffusion.
type equation struct {
	contract.Terms
	spot                          float64 // the initial state
	drift, variance, rate, amount *function
	steady                        bool
}

func newEquation(p stage.Problem) (*equation, error) {
	const remedy = "use monte_carlo or mlmc for a payoff that remembers the path"
	if err := contract.Require(p); err != nil {
		return nil, err
	}
	sys, err := p.Model.System()
	switch {
	case err != nil:
		return nil, spec.Blame("model", err)
	case len(sys.Drivers) > 0:
		return nil, spec.Errorf("", "finite differences have no term for jumps").In("model").Fix("use cos, lewis or monte_carlo")
	case len(sys.States) != 1 || sys.Discount != nil:
		return nil, spec.Errorf("", "finite differences need one state and a short rate, and the model has %d states", len(sys.States)).In("model").
			Fix("use monte_carlo, or for heston cos")
	}
	x := sys.States[0]
	e := &equation{spot: sde.Value(x.Initial)}
	if e.Terms, err = contract.Read(p.Payoff, sys, remedy); err != nil {
		return nil, err
	}
	if sde.Reads(contract.Maximum, e.Amount) || sde.Reads(contract.Minimum, e.Amount) {
		return nil, spec.Errorf("", "this method cannot follow an extreme along the path").In("payoff").Fix(remedy)
	}
	if e.Trigger != nil && e.Price.ID() != expr.Var(x.Name).ID() {
		return nil, spec.Errorf("barrier", "the grid is on the state %s, and the barrier on a function of it", x.Name).In("payoff").
			Fix("write the model for the price itself, or use monte_carlo")
	}
	b, rate := sys.PerNoise(func(k int) *expr.Node { return sys.Column(k)[0] }), sys.Rate
	if e.Undiscounted {
		rate = expr.Zero
	}
	trees := []*expr.Node{x.Drift, expr.Dot(b, b), rate, e.Amount}
	for i, f := range []**function{&e.drift, &e.variance, &e.rate, &e.amount} {
		if *f, err = newFunction(trees[i], x.Name); err != nil {
			return nil, err
		}
	}
	e.steady = !sde.Reads(sde.Time, trees[:3]...)
	return e, nil
}

// reach returns the end of the automatic range on the side +1 or −1.
func (e *equation) reach(side float64) float64 {
	return pde.Reach(e.spot, side, e.Maturity, func(t, x float64) (float64, float64) { return e.drift.at(t, x), e.variance.at(t, x) })
}

// alive returns 1 on the side of the barrier where nothing has knocked, else 0.
func (e *equation) alive(x float64) float64 {
	if x == e.Trigger.Barrier || e.Trigger.Up() == (x > e.Trigger.Barrier) {
		return 0
	}
	return 1
}

// hasDate reports whether the contract lists the time.
func (e *equation) hasDate(t float64) bool {
	return slices.ContainsFunc(e.Dates, func(d float64) bool { return math.Abs(d-t) <= 1e-9*e.Maturity })
}

// problem returns the equation on the nodes. With knockOut the barrier ends the
// contract, and otherwise it is ignored.
func (e *equation) problem(nodes []float64, knockOut bool) pde.Problem {
	p := pde.Problem{Nodes: nodes, Horizon: e.Maturity, Steady: e.steady}
	p.Coefficients = func(tau float64, c pde.Coefficients) {
		e.drift.fill(c.Drift, e.Maturity-tau, nodes)
		e.variance.fill(c.Variance, e.Maturity-tau, nodes)
		e.rate.fill(c.Rate, e.Maturity-tau, nodes)
	}
	final, amounts := func(x float64) float64 { return e.amount.at(e.Maturity, x) }, make([]float64, len(nodes))
	exercise := func(tau float64) []float64 {
		e.amount.fill(amounts, e.Maturity-tau, nodes)
		return amounts
	}
	switch zero := func(float64) float64 { return 0 }; {
	case e.Early && e.Dates == nil:
		p.Obstacle = exercise
	case e.Early:
		p.Dates, p.AtDate = e.innerDates(), func(tau float64, u []float64) {
			for i, g := range exercise(tau) {
				u[i] = max(u[i], g)
			}
		}
	case knockOut && e.Dates != nil:
		alive := pde.Sample(e.alive, nodes)
		p.Dates, p.AtDate = e.innerDates(), func(_ float64, u []float64) {
			for i, share := range alive {
				u[i] *= share
			}
		}
		if amount := final; e.hasDate(e.Maturity) {
			final = func(x float64) float64 { return amount(x) * e.alive(x) }
		}
	case knockOut && nodes[0] == e.Trigger.Barrier:
		p.Left = zero
	case knockOut && nodes[len(nodes)-1] == e.Trigger.Barrier:
		p.Right = zero
	}
	p.Initial = pde.Sample(final, nodes)
	return p
}

// innerDates returns the rising times to maturity of the dates inside the life.
func (e *equation) innerDates() []float64 {
	var taus []float64
	margin, last := 1e-9*e.Maturity, 0.0
	for _, t := range slices.Backward(slices.Sorted(slices.Values(e.Dates))) {
		if tau := e.Maturity - t; tau > last+margin && t > margin {
			taus, last = append(taus, tau), tau
		}
	}
	return taus
}
