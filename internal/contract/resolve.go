package contract

import (
	"cmp"
	"fmt"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/sde"
)

// Functionals lists what a formula may ask of the path so far. Each takes one
// formula, and at takes a time after it.
var Functionals = []string{"average", "integral", "minimum", "maximum", "at"}

// Fixings checks a formula's functionals, and returns the times in its calls of
// at, which may not lie after latest. Attr is the attribute to blame.
func Fixings(formula *expr.Node, latest float64, attr string) (times []float64, err error) {
	if formula == nil {
		return nil, nil
	}
	expr.Walk(func(n *expr.Node) {
		switch args := n.Args(); {
		case n.Op() != expr.OpCall:
		case !slices.Contains(Functionals, n.Name()):
			err = spec.Errorf(attr, "unknown function %q", n.Name()).Fix("%s", spec.Choose(n.Name(), Functionals))
		case n.Name() != "at":
			if len(args) != 1 {
				err = spec.Errorf(attr, "%s takes one argument, and has %d", n.Name(), len(args)).Fix("write %s(S); min and max compare values", n.Name())
			}
		case len(args) != 2 || args[1].Op() != expr.OpConst || sde.Value(args[1]) < 0 || sde.Value(args[1]) > latest:
			err = spec.Errorf(attr, "at takes a formula and a fixed time in [0, %g]", latest).Fix("write it as at(S, %g)", latest/2)
		default:
			times = append(times, sde.Value(args[1]))
		}
	}, formula)
	return times, err
}

// Resolver turns a user's formulas into the trees of a contract, and adds the
// statistics that they read. It keeps the first error.
type Resolver struct {
	Contract  *Contract
	System    *sde.System
	Variation *sde.Variation
	// Dates, if any, are the only times that averages and extremes look at.
	Dates []float64
	// Treatment and Logarithm apply to continuous extremes.
	Treatment path.Treatment
	Logarithm bool
	// AtMaturity says that the formulas are read only then.
	AtMaturity bool
	// Names are further names that the formulas may mention, unless the model
	// or the memory has them.
	Names expr.Bindings
	Err   error
}

// Resolve returns the tree of a formula, or nil for nil.
func (r *Resolver) Resolve(formula *expr.Node, attr string) *expr.Node {
	if formula == nil {
		return nil
	}
	// The names stay as they are until each call has been taken out, so that a
	// statistic reads the path and the rest of the formula the present.
	scope, results := r.System.Scope(), expr.Bindings{}
	outer := expr.Rewrite(func(n *expr.Node) *expr.Node {
		if n.Op() != expr.OpCall {
			return nil
		}
		if slices.ContainsFunc(expr.Names(n), func(name string) bool { return results[name] != nil }) {
			r.fail(spec.Errorf(attr, "%s() holds another function of the path", n.Name()).Fix("add a state to the model that accumulates the inner one"))
			return expr.Zero
		}
		of, err := sde.Resolve(n.Args()[0], scope, attr)
		if err != nil {
			r.fail(err)
			return expr.Zero
		}
		result := r.functional(n, of)
		name := fmt.Sprint("#functional ", n.ID())
		results[name] = result
		return expr.Var(name)
	})(formula)

	present := func(n *expr.Node) *expr.Node { return n }
	if r.AtMaturity {
		present = expr.Substitute(expr.Bindings{sde.Time.Name(): expr.Const(r.Contract.Maturity)})
		r.Contract.ReadsMaturity = r.Contract.ReadsMaturity || sde.Reads(expr.Var("t"), outer)
	}
	for name, tree := range scope {
		results[name] = present(tree)
	}
	for _, m := range r.Contract.Memory {
		results[m.Name] = m.Var()
	}
	for name, tree := range r.Names {
		results[name] = cmp.Or(results[name], tree)
	}
	tree, err := sde.Resolve(outer, results, attr)
	r.fail(err)
	return cmp.Or(tree, expr.Zero)
}

func (r *Resolver) fail(err error) { r.Err = cmp.Or(r.Err, err) }

// functional returns the value of a call.
func (r *Resolver) functional(call, of *expr.Node) *expr.Node {
	c := r.Contract
	integral := Statistic{Kind: Integral, Of: of, End: c.Maturity, Corridor: path.Corridor{Treatment: path.Trapezoid}}
	switch name := call.Name(); {
	case name == "at":
		return c.Track(Statistic{Kind: Sum, Of: of, Dates: []float64{sde.Value(call.Args()[1])}})
	case name == "integral": // a Greek in the maturity stretches the clock
		return expr.Mul(expr.Scale(1/c.Maturity, r.Variation.Of("maturity", c.Maturity)), c.Track(integral))
	case name == "average" && r.Dates != nil:
		return expr.Scale(1/float64(len(r.Dates)), c.Track(Statistic{Kind: Sum, Of: of, Dates: r.Dates}))
	case name == "average" && r.AtMaturity:
		return expr.Scale(1/c.Maturity, c.Track(integral))
	case name == "average": // which at time 0 is the value itself
		return expr.Select(sde.Time, expr.Div(c.Track(integral), sde.Time), of)
	}
	s := Statistic{Kind: Minimum, Of: of, Dates: r.Dates, Corridor: path.Corridor{Treatment: cmp.Or(r.Treatment, path.Bridge), Logarithm: r.Logarithm}}
	if call.Name() == "maximum" {
		s.Kind = Maximum
	}
	return c.Track(s)
}
