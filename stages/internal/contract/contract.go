// Package contract reads a payoff for the methods that walk no time grid of
// paths: transforms, finite differences and the Wiener-Hopf walk.
package contract

import (
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/fourier"
	"mcexp/numerics/payoff"
	"mcexp/numerics/sde"
	"mcexp/stages/stage"
)

// Maximum and Minimum stand for the extremes of the price so far.
var (
	Maximum = expr.Var("#maximum")
	Minimum = expr.Var("#minimum")
)

// Terms are a contract on the last state and the extremes of one price.
type Terms struct {
	Maturity float64
	// Price is in terms of the states. Amount, which is not discounted, may also
	// read sde.Time, Maximum and Minimum.
	Price, Amount *expr.Node
	Undiscounted  bool
	// Trigger, unless nil, knocks the amount in or out.
	Trigger *payoff.Trigger
	// Early says that the holder may take the amount before the maturity.
	Early bool
	// Dates are those of monitoring or of exercise; nil stands for all times.
	Dates []float64
	// Vanilla is set if the amount is Cash times a call, a put or a digital.
	Vanilla *fourier.Option
	Cash    float64
}

// Require refuses a study without a model or a payoff.
func Require(p stage.Problem) error {
	if p.Model == nil || p.Payoff == nil {
		return spec.Errorf("", "this estimator needs a model and a payoff").In("estimator").Fix("give the study both")
	}
	return nil
}

// Read returns the terms of a payoff. The remedy is for one that it cannot read.
func Read(p payoff.Payoff, sys *sde.System, remedy string) (Terms, error) {
	var t Terms
	var err error
	t.Maturity, t.Dates = p.Horizon()
	switch p := p.(type) {
	case payoff.European:
		err = t.option(sys, p.Option, p.Underlying)
	case payoff.Digital:
		if err = t.option(sys, p.Option, p.Underlying); err == nil {
			t.Amount, t.Vanilla.Digital, t.Cash = expr.Scale(p.Cash, expr.Less(expr.Zero, t.Amount)), true, p.Cash
		}
	case payoff.Barrier:
		t.Trigger, err = &p.Trigger, t.option(sys, p.Option, p.Underlying)
	case payoff.Lookback:
		err = t.lookback(sys, p)
	case payoff.American:
		t.Early = true
		t.Amount, err = p.Intrinsic(sys)
	case payoff.Bermudan:
		t.Early = true
		t.Amount, err = p.Intrinsic(sys)
	case payoff.Bond:
		t.Amount = expr.One
	case payoff.Formula:
		err = t.formula(sys, p, remedy)
	default:
		err = spec.Errorf("", "this method cannot price a payoff of this type").Fix("%s", remedy)
	}
	return t, spec.Blame("payoff", err)
}

func gain(side payoff.Side, price, strike *expr.Node) *expr.Node {
	if side.Put() {
		price, strike = strike, price
	}
	return expr.Positive(expr.Sub(price, strike))
}

func (t *Terms) option(sys *sde.System, o payoff.Option, u payoff.Underlying) (err error) {
	t.Price, err = u.Price(sys)
	t.Amount = gain(o.Side, t.Price, expr.Const(o.Strike))
	t.Vanilla, t.Cash = &fourier.Option{Strike: o.Strike, Put: o.Put()}, 1
	return err
}

func (t *Terms) lookback(sys *sde.System, p payoff.Lookback) (err error) {
	t.Price, err = p.Price(sys)
	extreme := Minimum
	if p.Put() == (p.Strike == nil) {
		extreme = Maximum
	}
	if p.Strike == nil {
		t.Amount = gain(p.Side, t.Price, expr.Scale(p.Factor, extreme))
	} else {
		t.Amount = gain(p.Side, extreme, expr.Const(*p.Strike))
	}
	return err
}

func (t *Terms) formula(sys *sde.System, p payoff.Formula, remedy string) (err error) {
	t.Price, t.Undiscounted = sys.Assets[0], !p.Discounted
	scope, extremes := sys.Scope(), expr.Bindings{"maximum": Maximum, "minimum": Minimum}
	amount := expr.Rewrite(func(n *expr.Node) *expr.Node {
		if n.Op() != expr.OpCall {
			return nil
		}
		if extremes[n.Name()] == nil || expr.Substitute(scope)(n.Args()[0]).ID() != t.Price.ID() {
			err = spec.Errorf("value", "this method cannot follow %s along the path", n).Fix("%s", remedy)
		}
		return extremes[n.Name()]
	})(p.Amount)
	if err != nil {
		return err
	}
	scope[Maximum.Name()], scope[Minimum.Name()] = Maximum, Minimum
	t.Amount, err = sde.Resolve(amount, scope, "value")
	return err
}
