package payoff

import (
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/sde"
)

// Exercise is what a holder gets by exercising: a call, a put or a formula.
type Exercise struct {
	Strike *float64 `attr:"strike,optional" help:"The strike of a call or put."`
	Term
	Side
	Underlying
	Amount *expr.Node `attr:"value,optional" help:"In place of a strike, your own exercise value: a formula in t and the states."`
}

// Validate checks that there is one exercise value.
func (p Exercise) Validate() error {
	if (p.Strike == nil) == (p.Amount == nil) {
		return spec.Errorf("strike", "the option needs either a strike or a value").Fix("give exactly one of the two")
	}
	if p.Amount != nil && (p.Put() || p.Weights != nil) {
		return spec.Errorf("value", "right and weights have no effect beside a value").Fix("remove them, and write the whole exercise value in the formula")
	}
	return nil
}

// Intrinsic returns the undiscounted exercise value, as a tree in the system's
// states and sde.Time.
func (p Exercise) Intrinsic(sys *sde.System) (*expr.Node, error) {
	if p.Amount != nil {
		amount, err := sde.ResolvePlain(p.Amount, sys.Scope(), "value")
		return amount, spec.Blame("payoff", err)
	}
	s, err := p.Price(sys)
	return expr.Positive(p.gain(s, expr.Const(*p.Strike))), err
}

// Value implements Payoff, by refusing: the value depends on a decision.
func (Exercise) Value(*path.Reader) (*expr.Node, error) {
	return nil, spec.Errorf("", "early exercise needs an exercise rule, which this estimator does not find").In("estimator").
		Fix("use longstaff_schwartz, random_tree, quantization or finite_difference")
}

// American can be exercised at any time.
type American struct{ Exercise }

// Bermudan can be exercised at maturity·k/ExerciseDates, for k from 1.
type Bermudan struct {
	Exercise
	ExerciseDates int `attr:"exercise_dates" range:"[1,100000]" help:"The number of equally spaced exercise dates. The last is the maturity, and time 0 is not one."`
}

// Horizon implements Payoff.
func (p Bermudan) Horizon() (float64, []float64) {
	return p.Maturity, path.Spaced(0, p.Maturity, p.ExerciseDates)
}
