package payoff

import (
	"slices"
	"strconv"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/sde"
)

// Functionals lists what a formula may ask of the whole path. Each takes one
// formula, and at takes a time after it.
var Functionals = []string{"average", "integral", "minimum", "maximum", "at"}

// Formula is a user's own payoff.
type Formula struct {
	Term
	Amount     *expr.Node `attr:"value" help:"The amount. A state's name is its final value; average(x), integral(x), minimum(x), maximum(x) and at(x, time) read the path of any formula x."`
	Discounted bool       `attr:"discounted" default:"true" help:"Whether the amount is discounted at the model's rate."`
	Extremes
	Treatment path.Treatment `attr:"treatment" default:"bridge" choices:"bridge,shift,grid" help:"The treatment of continuous extremes, as for a lookback. Integrals take the trapezoid rule."`
}

// Validate checks the functionals' arguments, and the dates.
func (p Formula) Validate() error {
	if _, err := p.fixings(); err != nil {
		return err
	}
	return p.check(0, p.Maturity)
}

// fixings returns the times in the calls of at.
func (p Formula) fixings() (times []float64, err error) {
	expr.Walk(func(n *expr.Node) {
		switch args := n.Args(); {
		case n.Op() != expr.OpCall:
		case !slices.Contains(Functionals, n.Name()):
			err = spec.Errorf("value", "unknown function %q", n.Name()).Fix("%s", spec.Choose(n.Name(), Functionals))
		case n.Name() != "at":
			if len(args) != 1 {
				err = spec.Errorf("value", "%s takes one argument, and has %d", n.Name(), len(args)).Fix("write %s(S); min and max compare values", n.Name())
			}
		case len(args) != 2 || args[1].Op() != expr.OpConst || sde.Value(args[1]) < 0 || sde.Value(args[1]) > p.Maturity:
			err = spec.Errorf("value", "at takes a formula and a fixed time in [0, %g]", p.Maturity).Fix("write it as at(S, %g)", p.Maturity/2)
		default:
			times = append(times, sde.Value(args[1]))
		}
	}, p.Amount)
	return times, err
}

// Horizon implements Payoff.
func (p Formula) Horizon() (float64, []float64) {
	times, _ := p.fixings() // Validate has reported any error
	return p.Maturity, append(times, p.Dates(0, p.Maturity)...)
}

// Value implements Payoff.
func (p Formula) Value(r *path.Reader) (*expr.Node, error) {
	// The names stay unresolved until each part knows where it is read, so that
	// a functional's result is not taken for a name.
	scope, results := r.System().Scope(), expr.Bindings{}
	var err error
	outer := expr.Rewrite(func(n *expr.Node) *expr.Node {
		if n.Op() != expr.OpCall || err != nil {
			return nil
		}
		if slices.ContainsFunc(expr.Names(n), func(name string) bool { return results[name] != nil }) {
			err = spec.Errorf("value", "%s() holds another function of the path", n.Name()).Fix("add a state to the model that accumulates the inner one")
			return nil
		}
		var e *expr.Node
		if e, err = sde.Resolve(n.Args()[0], scope, "value"); err != nil {
			return nil
		}
		r.NoteJumps(e, r.Current)
		result := expr.Var("#functional" + strconv.Itoa(len(results)))
		results[result.Name()] = p.functional(r, n, e)
		return result
	})(p.Amount)
	for name, e := range scope {
		results[name] = r.Final(e)
	}
	var amount *expr.Node
	if err == nil {
		amount, err = sde.Resolve(outer, results, "value")
	}
	if err != nil {
		return nil, spec.Blame("payoff", err)
	}
	r.NoteJumps(outer, expr.Substitute(results))
	if p.Discounted {
		return discounted(r, amount), nil
	}
	return amount, nil
}

func (p Formula) functional(r *path.Reader, call, e *expr.Node) *expr.Node {
	switch call.Name() {
	case "at":
		return r.Sum(e, []float64{sde.Value(call.Args()[1])})
	case "average":
		return Asian{Option: Option{Term: p.Term}, Monitoring: p.Monitoring, Treatment: path.Trapezoid}.Averaged(r, e)
	case "integral":
		stretch := expr.Scale(1/p.Maturity, r.Parameter("maturity", p.Maturity))
		return expr.Mul(stretch, r.Integral(e, 0, p.Maturity, path.Trapezoid))
	}
	return r.Extreme(e, p.watch(call.Name() == "maximum", p.Treatment, p.Maturity))
}
