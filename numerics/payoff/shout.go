package payoff

import (
	"mcexp/internal/contract"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/sde"
)

// Shout is a call or put whose holder may lock in the gain so far. At the
// maturity it pays the larger of the final gain and the locked one.
type Shout struct {
	Option
	Underlying
	Shouts        int `attr:"shouts" default:"1" range:"[1,100]" help:"How many times the holder may shout."`
	ExerciseDates int `attr:"exercise_dates,optional" range:"[1,100000]" help:"Shout only on this many equally spaced dates, the last at the maturity. By default any time will do."`
}

// Horizon implements Payoff.
func (p Shout) Horizon() (float64, []float64) { return p.Maturity, spaced(p.Maturity, p.ExerciseDates) }

// Value implements Payoff, by refusing: the value depends on a decision.
func (p Shout) Value(r *path.Reader) (*expr.Node, error) { return contract.Value(p, r) }

// Define gives the payoff its meaning.
func (p Shout) Define(sys *sde.System, v *sde.Variation) (*contract.Contract, error) {
	s, err := p.Price(sys)
	c, gain := &contract.Contract{Maturity: p.Maturity}, p.amount(s, v)
	locked, best := c.Remember("locked", expr.Zero)
	used, count := c.Remember("shouted", expr.Zero)
	c.Events = []contract.Event{{
		Dates: spaced(p.Maturity, p.ExerciseDates), Anytime: p.ExerciseDates == 0, Exercise: contract.Holder,
		When: expr.Mul(expr.Less(count, expr.Const(float64(p.Shouts))), expr.Less(best, gain)),
		Set:  []contract.Assignment{{Memory: locked, Value: gain}, {Memory: used, Value: expr.Add(count, expr.One)}},
	}}
	return c.Pays(expr.Max(best, gain)), err
}
