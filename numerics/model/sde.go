package model

import (
	"slices"
	"strings"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// SDE is a user's own system of equations.
type SDE struct {
	States      []State      `block:"state" help:"One equation. Formulas may read t, the states and the parameters."`
	Parameters  []Parameter  `block:"parameter" help:"A named constant, which formulas may read and a Greek may vary."`
	Jumps       []Jump       `block:"jump" help:"A jump process that drives the states."`
	Rate        *expr.Node   `attr:"rate" default:"0" help:"The short rate for discounting; a formula gives stochastic discounting."`
	Correlation [][]float64  `attr:"correlation,optional" range:"[-1,1]" help:"The correlation matrix of the Brownian motions, or one number for every pair."`
	Calculus    string       `attr:"calculus" default:"ito" choices:"ito,stratonovich" help:"The sense of the stochastic integrals."`
	Assets      []*expr.Node `attr:"assets,optional" help:"The prices that built-in payoffs read, as formulas. By default it is the first state."`
}

// State is one of a user's equations.
type State struct {
	Name      string       `label:"name"`
	Initial   *expr.Node   `attr:"initial" help:"The value at time 0."`
	Drift     *expr.Node   `attr:"drift" default:"0" help:"The coefficient of dt."`
	Diffusion []*expr.Node `attr:"diffusion,optional" help:"The coefficient of each Brownian motion. Omit it for a state without noise."`
	Bound     *expr.Node   `attr:"bound,optional" help:"What replaces the state after each step, such as abs(V) or max(S, 0)."`
}

// Parameter is a named constant.
type Parameter struct {
	Name  string  `label:"name"`
	Value float64 `attr:"value" help:"Its value."`
}

// Jump adds Coefficient[i]·dL to the equation of state i.
type Jump struct {
	Process     JumpSource   `attr:"process" help:"The jump model whose jumps are dL."`
	Coefficient []*expr.Node `attr:"coefficient" help:"The coefficient of dL in each state."`
	Relative    bool         `attr:"relative" default:"false" help:"Whether a jump y counts as exp(y) − 1, as it does in a price."`
	Compensated bool         `attr:"compensated" default:"true" help:"Whether the mean of dL is taken away, so that L is a martingale. If not, L is the plain sum of the jumps."`
}

// Validate checks the names and the shapes.
func (m SDE) Validate() error {
	if n := len(m.States); n == 0 || n > maxStates {
		return spec.Errorf("", "the model has %d states", n).Fix(`give 1 to %d blocks such as state "S" { ... }`, maxStates)
	}
	names := []string{"t"}
	for _, x := range m.States {
		names = append(names, x.Name)
		if n := len(x.Diffusion); n != 0 && n != m.noises() {
			return spec.Errorf("diffusion", "state %q has %d diffusion entries, but another has %d", x.Name, n, m.noises()).
				Fix("give one entry per Brownian motion, with 0 where it has no effect")
		}
	}
	for _, p := range m.Parameters {
		names = append(names, p.Name)
	}
	for i, name := range names {
		if name == "" || strings.HasPrefix(name, "#") || slices.Index(names, name) != i {
			return spec.Errorf("", "the name %q is taken or cannot be used", name).Fix("give each state and parameter a name of its own; t is the time")
		}
	}
	for _, j := range m.Jumps {
		if len(j.Coefficient) != len(m.States) {
			return spec.Errorf("coefficient", "a jump has %d coefficients for %d states", len(j.Coefficient), len(m.States)).Fix("give one per state")
		}
	}
	return valid(m)
}

func (m SDE) noises() int {
	n := 0
	for _, x := range m.States {
		n = max(n, len(x.Diffusion))
	}
	return n
}

// System implements Model.
func (m SDE) System() (*sde.System, error) { return m.Vary(nil) }

// Vary implements Parametric. Beside the parameter blocks, a state's name
// stands for its initial value, and rate for a parallel shift of the rate.
func (m SDE) Vary(v *sde.Variation) (*sde.System, error) {
	factor, err := correlationFactor(m.Correlation, m.noises())
	constants, scope := expr.Bindings{}, expr.Bindings{"t": sde.Time}
	for _, p := range m.Parameters {
		constants[p.Name] = v.Of(p.Name, p.Value)
		scope[p.Name] = constants[p.Name]
	}
	for _, x := range m.States {
		scope[x.Name] = expr.Var(x.Name)
	}
	// resolve keeps the first error.
	resolve := func(attr string, scope expr.Bindings, formulas ...*expr.Node) []*expr.Node {
		return expr.Map(formulas, func(f *expr.Node) *expr.Node {
			if err == nil && f != nil {
				f, err = sde.ResolvePlain(f, scope, attr)
			}
			return f
		})
	}
	sys := &sde.System{Factor: factor, Names: constants, Rate: resolve("rate", scope, m.Rate)[0], Assets: resolve("assets", scope, m.Assets...)}
	for i, x := range m.States {
		state := sde.State{
			Name: x.Name, Initial: resolve("initial", constants, x.Initial)[0], Drift: resolve("drift", scope, x.Drift)[0],
			Diffusion: sde.Zeros(m.noises()), Bound: resolve("bound", scope, x.Bound)[0],
		}
		copy(state.Diffusion, resolve("diffusion", scope, x.Diffusion...))
		for _, j := range m.Jumps {
			state.Jumps = append(state.Jumps, resolve("coefficient", scope, j.Coefficient[i])...)
		}
		sys.States = append(sys.States, state)
	}
	if err != nil {
		return nil, err
	}
	return m.complete(sys, v)
}

// complete adds what needs the resolved equations.
func (m SDE) complete(sys *sde.System, v *sde.Variation) (*sde.System, error) {
	if len(sys.Assets) == 0 {
		sys.Assets = sys.Vars()[:1]
	}
	if sys.Names["rate"] == nil {
		sys.Rate = expr.Add(sys.Rate, v.Of("rate", 0))
	}
	for i := range sys.States {
		x := &sys.States[i]
		if x0, ok := x.Initial.Value(); ok {
			x.Initial = v.Of(x.Name, x0)
		}
		x.Auxiliary = !sde.Reads(expr.Var(x.Name), sys.Assets...)
	}
	if m.Calculus == "stratonovich" {
		for i, a := range sde.Plus(sys.Drift(), expr.Const(0.5), sys.ItoCorrection()) {
			sys.States[i].Drift = a
		}
	}
	for _, j := range m.Jumps {
		driver, err := j.Process.Driver(j.Relative, j.Compensated)
		if err != nil {
			return nil, err
		}
		sys.Drivers = append(sys.Drivers, driver)
	}
	if len(m.Jumps) == 0 && sys.BoundedStates() == nil {
		sys.Growth = growthRates(sys)
	}
	return sys, nil
}

// growthRates returns each asset's drift over its value, if all are constant.
func growthRates(sys *sde.System) []*expr.Node {
	rates := sys.Generator(sys.Assets)
	for i, s := range sys.Assets {
		rates[i] = expr.Div(rates[i], s)
	}
	if !sde.Constant(rates...) {
		return nil
	}
	return rates
}
