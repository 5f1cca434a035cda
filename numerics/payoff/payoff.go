// Package payoff has the payoff blocks. Each is a short definition of a
// contract, which is what the methods read.
package payoff

import (
	"slices"

	"mcexp/internal/contract"
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/sde"
)

// Payoff is a payoff block.
type Payoff interface {
	// Horizon returns the maturity, and the dates that a grid must hold.
	Horizon() (maturity float64, dates []float64)
	// Value returns the discounted payoff of the path.
	Value(r *path.Reader) (*expr.Node, error)
}

// Types lists the payoffs.
var Types = []spec.Type[Payoff]{
	{Name: "european", Zero: European{}, Help: "A call or put on the price at maturity."},
	{Name: "digital", Zero: Digital{}, Help: "Pays cash if the price ends above the strike, or below it for a put."},
	{Name: "asian", Zero: Asian{}, Help: "A call or put on the average price, over the whole life, a window or dates."},
	{Name: "lookback", Zero: Lookback{}, Help: "With a strike, a call on the maximum or a put on the minimum. Without one, the call pays S − factor·minimum and the put factor·maximum − S, if positive."},
	{Name: "barrier", Zero: Barrier{}, Help: "A call or put that is knocked in or out when the price reaches a barrier."},
	{Name: "double_barrier", Zero: DoubleBarrier{}, Help: "A call or put that is knocked in or out when the price leaves a corridor."},
	{Name: "parisian", Zero: Parisian{}, Help: "A call or put that is knocked in or out when the price has stayed beyond a barrier for a time, as seen on the grid."},
	{Name: "forward_start", Zero: ForwardStart{}, Help: "A call or put whose strike is set at a later date, in proportion to the price then."},
	{Name: "basket", Zero: Basket{}, Help: "A call or put on the arithmetic or geometric weighted mean of the assets."},
	{Name: "spread", Zero: Spread{}, Help: "A call or put on the first asset less the second. With strike 0 it is an exchange option."},
	{Name: "best_of", Zero: BestOf{}, Help: "A call or put on the highest, or the lowest, of the assets."},
	{Name: "bond", Zero: Bond{}, Help: "A zero-coupon bond that pays 1."},
	{Name: "caplet", Zero: Caplet{}, Help: "A call, or as a put a floorlet, on the forward rate of a libor model that resets at maturity. It pays one period later."},
	{Name: "formula", Zero: Formula{}, Help: "Your own payoff, paid at maturity."},
	{Name: "contract", Zero: Contract{}, Help: "Your own product: memory, payments on dates or at a crossing, early stopping, and exercise by the holder or the issuer."},
	{Name: "shout", Zero: Shout{}, Help: "A call or put whose holder may lock in the gain so far, and keep the chance of more."},
	{Name: "bermudan", Zero: Bermudan{}, Help: "An option that can be exercised on equally spaced dates."},
	{Name: "american", Zero: American{}, Help: "An option that can be exercised at any time."},
}

// Term is the life of a contract.
type Term struct {
	Maturity float64 `attr:"maturity" range:"[1e-12,1e6]" usual:"[0,100]" help:"The time to expiry, in years."`
}

// Horizon implements Payoff.
func (t Term) Horizon() (float64, []float64) { return t.Maturity, nil }

// Side says whether an option is a call or a put.
type Side struct {
	Right string `attr:"right" default:"call" choices:"call,put" help:"A call or a put."`
}

// Put reports whether the option is a put.
func (s Side) Put() bool { return s.Right == "put" }

// gain returns price − strike for a call, and strike − price for a put.
func (s Side) gain(price, strike *expr.Node) *expr.Node { return contract.Gain(s.Put(), price, strike) }

// Option is a call or put with a fixed strike.
type Option struct {
	Strike float64 `attr:"strike" help:"The strike."`
	Term
	Side
}

// amount returns what the option pays on a price.
func (o Option) amount(price *expr.Node, v *sde.Variation) *expr.Node {
	return expr.Positive(o.gain(expr.Keep(price), v.Of("strike", o.Strike)))
}

// vanilla returns the option on the final value of a price.
func (o Option) vanilla(price *expr.Node, v *sde.Variation, t path.Treatment) contract.Vanilla {
	return contract.Vanilla{Price: price, Strike: v.Of("strike", o.Strike), Put: o.Put(), Treatment: t}
}

// Underlying is the price that a contract reads.
type Underlying struct {
	Weights []float64 `attr:"weights,optional" help:"With several assets, the price is this weighted sum of them. By default it is their mean."`
}

// Shares returns the weight of each of n assets.
func (u Underlying) Shares(n int) ([]float64, error) {
	if u.Weights == nil {
		return slices.Repeat([]float64{1 / float64(n)}, n), nil
	}
	if len(u.Weights) != n {
		return nil, spec.Errorf("weights", "there are %d weights, but the model has %d assets", len(u.Weights), n).In("payoff").Fix("give one weight per asset")
	}
	return u.Weights, nil
}

// Price returns the weighted sum of the system's assets.
func (u Underlying) Price(sys *sde.System) (*expr.Node, error) { return u.sum(sys.Assets) }

func (u Underlying) sum(values []*expr.Node) (*expr.Node, error) {
	weights, err := u.Shares(len(values))
	sum := expr.Zero
	for i, w := range weights {
		sum = expr.Add(sum, expr.Scale(w, values[i]))
	}
	return sum, err
}

// Monitoring says when a contract looks at the price.
type Monitoring struct {
	MonitoringDates int       `attr:"monitoring_dates,optional" range:"[1,100000]" help:"Look only on this many equally spaced dates, the last at the end. By default monitoring is continuous."`
	MonitoringTimes []float64 `attr:"monitoring_times,optional" range:"[0,inf)" help:"Look only at these times. The grid gains any that it lacks."`
}

// Dates returns the dates between start and end, or nil for continuous monitoring.
func (m Monitoring) Dates(start, end float64) []float64 {
	if m.MonitoringDates > 0 {
		return path.Spaced(start, end, m.MonitoringDates)
	}
	return m.MonitoringTimes
}

func (m Monitoring) check(start, end float64) error {
	switch times := m.MonitoringTimes; {
	case times == nil:
	case m.MonitoringDates > 0:
		return spec.Errorf("monitoring_times", "monitoring_dates is also set").Fix("keep one of the two")
	case len(times) == 0:
		return spec.Errorf("monitoring_times", "the list is empty").Fix("give a time, or remove it for continuous monitoring")
	case slices.Min(times) < start || slices.Max(times) > end*(1+1e-9):
		return spec.Errorf("monitoring_times", "a time lies outside [%g, %g]", start, end).Fix("give times in years, up to the maturity")
	}
	return nil
}
