package solver

import (
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/pde"
	"mcexp/numerics/sde"
	"mcexp/stages/stage"
)

// diffusion is a model of one state, dx = drift·dt + √variance·dW.
type diffusion struct {
	x                     *expr.Node
	spot                  float64 // the initial state
	drift, variance, rate *function
	steady                bool
	// jumps locates the jumps of the three coefficients.
	jumps switches
}

// equation is the backward equation of a claim on a diffusion,
//
//	∂V/∂t + drift·∂V/∂x + ½·variance·∂²V/∂x² − rate·V = 0,
//
// which holds between two dates for each value of the memory.
type equation struct {
	diffusion
	*claim
	// opening takes the first period's values to those before the events of time 0.
	opening *transition
	// periods[i] lists the layers between dates i and i + 1.
	periods [][]*layer
	// entries are the states at which a barrier leads into another layer.
	entries []float64
	// subtracted is the equation of the claim's less.
	subtracted *equation
}

func newEquation(p stage.Problem) (*equation, error) {
	if err := requireBlocks(p); err != nil {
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
	c, err := readPayoff(p.Payoff, sys)
	if err != nil {
		return nil, err
	}
	d, err := newDiffusion(sys, c.undiscounted)
	if err != nil {
		return nil, err
	}
	return d.equation(c)
}

func newDiffusion(sys *sde.System, undiscounted bool) (diffusion, error) {
	state := sys.States[0]
	b, rate := sys.PerNoise(func(k int) *expr.Node { return sys.Column(k)[0] }), sys.Rate
	if undiscounted {
		rate = expr.Zero
	}
	trees := []*expr.Node{state.Drift, expr.Dot(b, b), rate}
	d := diffusion{x: expr.Var(state.Name), spot: sde.Value(state.Initial), steady: !sde.Reads(sde.Time, trees...)}
	f, err := d.compile(trees...)
	if err != nil {
		return d, err
	}
	d.drift, d.variance, d.rate = f[0], f[1], f[2]
	d.jumps, err = d.switches(false, trees...)
	return d, err
}

// compile returns the trees as functions of the time and the state.
func (d diffusion) compile(trees ...*expr.Node) ([]*function, error) {
	functions := make([]*function, len(trees))
	for i, tree := range trees {
		f, err := newFunction(tree, d.x.Name())
		if err != nil {
			return nil, err
		}
		functions[i] = f
	}
	return functions, nil
}

func (d diffusion) equation(c *claim) (*equation, error) {
	e := &equation{diffusion: d, claim: c}
	err := e.findLayers()
	if err == nil && c.less != nil {
		e.subtracted, err = d.equation(c.less)
	}
	return e, err
}

// coefficients returns those of the equation on the nodes, by time to maturity.
func (e *equation) coefficients(nodes []float64) func(float64, pde.Coefficients) {
	return func(tau float64, c pde.Coefficients) {
		e.drift.fill(c.Drift, e.maturity-tau, nodes)
		e.variance.fill(c.Variance, e.maturity-tau, nodes)
		e.rate.fill(c.Rate, e.maturity-tau, nodes)
	}
}
