package scheme

import (
	"math"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/portable"
	"mcexp/numerics/sde"
)

// Options are the attributes of every general scheme.
type Options struct {
	Transform  string   `attr:"transform" default:"none" choices:"none,log,logit,probit" help:"Step this function of each asset's state, by Itô's formula."`
	Changes    []Change `block:"change" help:"Step your own function of the named state, by Itô's formula."`
	Increments string   `attr:"increments" default:"normal" choices:"normal,two_point,three_point" help:"The law of the Brownian increments. Two points keep weak order 1 and three points weak order 2; neither converges strongly."`
}

// Change is a user's change of variable.
type Change struct {
	State   string     `label:"state"`
	Forward *expr.Node `attr:"forward" help:"The new variable, as a formula in the state and t."`
	Inverse *expr.Node `attr:"inverse" help:"The state, as a formula in the new variable Y and t."`
}

// rule is a scheme proper. It fills in Next and the orders.
type rule func(sys *sde.System) (*sde.Step, error)

// apply changes the variables, takes the step, and adds the bounds.
func (o Options) apply(sys *sde.System, r rule) (*sde.Step, error) {
	if len(sys.Drivers) > 0 {
		return nil, spec.Errorf("", "this scheme has no terms for jumps").Fix("use plain euler or exact, or wrap the scheme in jump_adapted")
	}
	changes, err := o.changes(sys)
	if err != nil {
		return nil, err
	}
	acts := sys.BoundedStates()
	sys = sys.Discounted().Transform(changes)
	step, err := r(sys)
	if err != nil {
		return nil, err
	}
	step.Bounded = acts
	if err := o.simplifyIncrements(sys, step); err != nil {
		return nil, err
	}
	return bounded(sys, step), nil
}

// applyWithJumps is apply for a rule that has terms for jumps.
func (o Options) applyWithJumps(sys *sde.System, r rule) (*sde.Step, error) {
	drivers := sys.Drivers
	if changes, err := o.changes(sys); len(drivers) > 0 && (err != nil || len(changes) > 0) {
		return nil, spec.Errorf("transform", "a change of variable does not apply to jumps").Fix("remove it, or use the exact scheme")
	}
	continuous := *sys
	continuous.Drivers = nil
	return o.apply(&continuous, func(sys *sde.System) (*sde.Step, error) {
		sys.Drivers = drivers
		return r(sys)
	})
}

// bounded completes a step with its system and the states' bounds.
func bounded(sys *sde.System, step *sde.Step) *sde.Step {
	step.System = sys
	free := slices.Clone(step.Next)
	for i, x := range sys.States {
		if x.Bound != nil {
			step.Next[i] = atEnd(sys, free, []*expr.Node{x.Bound})[0]
		}
	}
	return step
}

// simplifyIncrements replaces each increment by a function of it that takes
// two or three values, so that levels still couple.
func (o Options) simplifyIncrements(sys *sde.System, step *sde.Step) error {
	if o.Increments == "" || o.Increments == "normal" {
		return nil
	}
	if step.ReadsIntegrals(sys) {
		return spec.Errorf("increments", "this scheme samples integrals of the Brownian path, so its increments are normal").
			Fix("use euler or simplified_second_order, or remove increments")
	}
	// ±√h with probability ½ each, or ±√(3h) with probability ⅙ each.
	size, threshold, weak := expr.Sqrt(sde.H), expr.Zero, 1.0
	if o.Increments == "three_point" {
		size, threshold, weak = expr.Scale(math.Sqrt(3), size), expr.Scale(portable.NormInv(5.0/6), size), 2
	}
	simple := expr.Bindings{}
	for _, w := range sys.PerNoise(sde.DW) {
		simple[w.Name()] = expr.Mul(size, expr.Sub(expr.Less(threshold, w), expr.Less(w, expr.Neg(threshold))))
	}
	step.Rewrite(expr.Substitute(simple))
	step.Strong, step.Weak = 0, min(step.Weak, weak)
	return nil
}

// changes lists the changes of variable, and checks them at the start.
func (o Options) changes(sys *sde.System) ([]sde.Change, error) {
	var changes []sde.Change
	var names []string
	for i, x := range sys.States {
		names = append(names, x.Name)
		own := slices.ContainsFunc(o.Changes, func(c Change) bool { return c.State == x.Name })
		if c, ok := namedChange(o.Transform, sys, i); ok && !x.Auxiliary && !own {
			changes = append(changes, c)
		}
	}
	for _, c := range o.Changes {
		i := slices.Index(names, c.State)
		if i < 0 {
			return nil, spec.Errorf("", "the model has no state %q to change", c.State).Fix("%s", spec.Choose(c.State, names))
		}
		change, err := c.resolve(sys, i)
		if err != nil {
			return nil, err
		}
		changes = append(changes, change)
	}
	for _, c := range changes {
		x := sys.States[c.State]
		if y := sde.Value(sys.At(expr.Zero, sys.Initial())(c.Forward)); math.IsNaN(y) || math.IsInf(y, 0) {
			return nil, spec.Errorf("transform", "%s is not finite at the initial value %s = %g", c.Forward, x.Name, sde.Value(x.Initial)).
				Fix("choose a transform whose domain holds the state: log needs it above 0, logit and probit between 0 and 1")
		}
	}
	return changes, nil
}

func namedChange(name string, sys *sde.System, state int) (sde.Change, bool) {
	x := expr.Var(sys.States[state].Name)
	switch name {
	case "log":
		return sys.Logarithm(state), true
	case "logit":
		return sde.Change{
			State: state, Forward: expr.Sub(expr.Log(x), expr.Log(expr.Not(x))), Inverse: expr.Div(expr.One, expr.Add(expr.One, expr.Exp(expr.Neg(x)))),
		}, true
	case "probit":
		return sde.Change{State: state, Forward: expr.NormInv(x), Inverse: expr.NormCDF(x)}, true
	}
	return sde.Change{}, false
}

func (c Change) resolve(sys *sde.System, state int) (sde.Change, error) {
	x := expr.Var(c.State)
	in := func(formula *expr.Node, attr, name string) (*expr.Node, error) {
		scope := expr.Bindings{"t": sde.Time}
		for parameter, n := range sys.Names {
			if n.Uniform() {
				scope[parameter] = n
			}
		}
		scope[name] = x
		return sde.ResolvePlain(formula, scope, attr)
	}
	forward, err := in(c.Forward, "forward", c.State)
	if err != nil {
		return sde.Change{}, err
	}
	inverse, err := in(c.Inverse, "inverse", "Y")
	if err != nil {
		return sde.Change{}, err
	}
	roundTrip := expr.Substitute(expr.Bindings{c.State: forward})(inverse)
	if !sys.Agree([]*expr.Node{roundTrip}, []*expr.Node{x}, 0.1) {
		return sde.Change{}, spec.Errorf("inverse", "inverse does not undo forward near the initial value of %s", c.State).
			Fix("write %s as a formula in Y, where Y = forward", c.State)
	}
	return sde.Change{State: state, Forward: forward, Inverse: inverse}, nil
}
