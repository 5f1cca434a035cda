package payoff

import (
	"cmp"

	"mcexp/internal/contract"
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
	Amount *expr.Node `attr:"value,optional" help:"In place of a strike, your own exercise value: a formula in t and the states, and in average(x), integral(x), minimum(x) and maximum(x) of the path so far."`

	Barrier *float64 `attr:"barrier,optional" help:"The level of a barrier, which is watched continuously."`
	Knock   string   `attr:"knock,optional" choices:"up_and_out,up_and_in,down_and_out,down_and_in" help:"Where the barrier lies, and whether it ends the option or allows its exercise."`
	Rebate  float64  `attr:"rebate" default:"0" help:"What a knock-out pays at the hit, or a knock-in that never starts pays at the maturity."`
}

// Validate checks that there is one exercise value.
func (p Exercise) Validate() error {
	if (p.Strike == nil) == (p.Amount == nil) {
		return spec.Errorf("strike", "the option needs either a strike or a value").Fix("give exactly one of the two")
	}
	if p.Amount != nil && (p.Put() || p.Weights != nil) {
		return spec.Errorf("value", "right and weights have no effect beside a value").Fix("remove them, and write the whole exercise value in the formula")
	}
	if (p.Barrier == nil) != (p.Knock == "") || p.Barrier == nil && p.Rebate != 0 {
		return spec.Errorf("barrier", "barrier and knock go together, and a rebate needs both").Fix("give both, or none of the three")
	}
	_, err := contract.Fixings(p.Amount, 0, "value")
	return err
}

// Value implements Payoff, by refusing: the value depends on a decision.
func (Exercise) Value(*path.Reader) (*expr.Node, error) { return nil, contract.ErrNeedsRule() }

// define returns the option with those exercise dates, or with nil the American.
func (p Exercise) define(dates []float64, sys *sde.System, v *sde.Variation) (*contract.Contract, error) {
	s, err := p.Price(sys)
	c := &contract.Contract{Maturity: p.Maturity}
	r := contract.Resolver{Contract: c, System: sys, Variation: v}
	e := contract.Event{Dates: dates, Anytime: dates == nil, Exercise: contract.Holder, Pay: r.Resolve(p.Amount, "value"), Stop: true}
	if p.Strike != nil {
		e.Pay = expr.Positive(p.gain(s, v.Of("strike", *p.Strike)))
	}
	var rebate *expr.Node
	if p.Barrier != nil {
		t := Trigger{Barrier: *p.Barrier, Knock: p.Knock}
		k := knock{of: s, corridor: t.corridor(v), in: t.In(), rebate: p.Rebate}
		k.corridor.Treatment = path.Survival
		e.When, rebate = k.add(c, v)
		if !k.in && dates == nil { // the holder may exercise an instant before the hit
			hit := &c.Events[0]
			hit.Pay = expr.Max(cmp.Or(hit.Pay, expr.Zero), p.atBarrier(cmp.Or(k.corridor.Lower, k.corridor.Upper), sys, v))
		}
	}
	c.Events = append(c.Events, e)
	if rebate != nil && !rebate.Is(0) {
		c.Pays(expr.Select(e.When, expr.Zero, rebate))
	}
	return c, cmp.Or(err, r.Err)
}

// atBarrier returns the exercise value of a call or put at the barrier, if the
// price gets there continuously, and otherwise 0.
func (p Exercise) atBarrier(level *expr.Node, sys *sde.System, v *sde.Variation) *expr.Node {
	s, _ := p.Price(sys)
	knocked := !Trigger{Barrier: *p.Barrier, Knock: p.Knock}.corridor(nil).Inside(expr.Const(sde.Value(sys.At(expr.Zero, sys.Initial())(s)))).Is(1)
	if p.Strike == nil || knocked || len(sys.Drivers) > 0 || sys.Events != nil {
		return expr.Zero
	}
	return expr.Positive(p.gain(level, v.Of("strike", *p.Strike)))
}

// American can be exercised at any time.
type American struct{ Exercise }

// Define gives the payoff its meaning.
func (p American) Define(sys *sde.System, v *sde.Variation) (*contract.Contract, error) {
	return p.define(nil, sys, v)
}

// Bermudan can be exercised at maturity·k/ExerciseDates, for k from 1.
type Bermudan struct {
	Exercise
	ExerciseDates int `attr:"exercise_dates" range:"[1,100000]" help:"The number of equally spaced exercise dates. The last is the maturity, and time 0 is not one."`
}

// Horizon implements Payoff.
func (p Bermudan) Horizon() (float64, []float64) {
	return p.Maturity, path.Spaced(0, p.Maturity, p.ExerciseDates)
}

// Define gives the payoff its meaning.
func (p Bermudan) Define(sys *sde.System, v *sde.Variation) (*contract.Contract, error) {
	return p.define(spaced(p.Maturity, p.ExerciseDates), sys, v)
}

// spaced returns the dates maturity·k/count for k from 1, or nil for none.
func spaced(maturity float64, count int) []float64 {
	var dates []float64
	for k := range count {
		dates = append(dates, maturity*float64(k+1)/float64(count))
	}
	return dates
}
