package exercise

import (
	"math"

	"mcexp/internal/contract"
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/payoff"
	"mcexp/numerics/sde"
)

// Payoffs lists the payoffs of this package.
var Payoffs = []spec.Type[payoff.Payoff]{
	{Name: "swing", Zero: Swing{}, Help: "The right to buy a volume at the strike on each date, within daily and global limits."},
}

// Swing is a supply contract with firm limits on the volume.
type Swing struct {
	Strikes []float64 `attr:"strike" help:"The price paid for one unit: one for all dates, or one for each."`
	// Strike is the price on all dates if Strikes is nil.
	Strike float64 `key:"one_strike"`
	payoff.Term
	payoff.Underlying
	ExerciseDates int      `attr:"exercise_dates" range:"[1,10000]" help:"The number of equally spaced delivery dates. The first is time 0, and the last is one period before maturity."`
	MinDaily      float64  `attr:"min_daily" default:"0" help:"The least volume on one date."`
	MaxDaily      float64  `attr:"max_daily" help:"The most volume on one date."`
	MinTotal      *float64 `attr:"min_total,optional" help:"The least volume over all dates. By default there is no limit."`
	MaxTotal      *float64 `attr:"max_total,optional" help:"The most volume over all dates. By default there is no limit."`
}

// Validate checks that some purchases meet every limit.
func (c Swing) Validate() error {
	const slack = 1e-9
	n := float64(c.ExerciseDates)
	switch least, most := c.limits(); {
	case c.Strikes != nil && len(c.Strikes) != 1 && len(c.Strikes) != c.ExerciseDates:
		return spec.Errorf("strike", "there are %d strikes for %d dates", len(c.Strikes), c.ExerciseDates).Fix("give one for all dates, or one each")
	case c.MinDaily >= c.MaxDaily:
		return spec.Errorf("max_daily", "max_daily is not above min_daily").Fix("leave the holder a choice of volume")
	case least > n*(1+slack):
		return spec.Errorf("min_total", "at most %g can be bought in all", n*c.MaxDaily).Fix("lower min_total, or raise max_daily")
	case most < -n*slack:
		return spec.Errorf("max_total", "at least %g must be bought in all", n*c.MinDaily).Fix("raise max_total, or lower min_daily")
	case c.MinTotal != nil && c.MaxTotal != nil && *c.MinTotal > *c.MaxTotal:
		return spec.Errorf("min_total", "min_total is above max_total").Fix("swap them; in a sweep, leave such points out with where")
	}
	return nil
}

// Horizon implements payoff.Payoff.
func (c Swing) Horizon() (float64, []float64) {
	return c.Maturity, path.Spaced(0, c.Maturity, c.ExerciseDates)
}

// Value implements payoff.Payoff, by refusing.
func (Swing) Value(*path.Reader) (*expr.Node, error) {
	return nil, spec.Errorf("", "a swing needs a rule for its volumes, which this estimator does not find").In("estimator").
		Fix("use quantization or longstaff_schwartz")
}

// Define gives the payoff its meaning: the gain on one unit, on each date.
func (c Swing) Define(sys *sde.System, _ *sde.Variation) (*contract.Contract, error) {
	price, err := c.Price(sys)
	dates := make([]float64, c.ExerciseDates)
	for k := range dates {
		dates[k] = c.Maturity * float64(k) / float64(c.ExerciseDates)
	}
	strike := expr.Const(c.Strike)
	if c.Strikes != nil {
		strike = byDate(dates, c.Strikes)
	}
	delivery := contract.Event{Dates: dates, Exercise: contract.Holder, Pay: expr.Sub(price, strike)}
	return &contract.Contract{Maturity: c.Maturity, Volumes: true, Events: []contract.Event{delivery}}, err
}

// byDate returns the tree that is values[k] when the time is nearest dates[k].
func byDate(dates, values []float64) *expr.Node {
	if len(values) == 1 {
		return expr.Const(values[0])
	}
	k := len(values) / 2
	return expr.Select(expr.Less(sde.Time, expr.Const((dates[k-1]+dates[k])/2)), byDate(dates[:k], values[:k]), byDate(dates[k:], values[k:]))
}

// limits returns the global limits as numbers of dates at the most daily
// volume, with the least on all others.
func (c Swing) limits() (least, most float64) {
	n := float64(c.ExerciseDates)
	count := func(total *float64, none float64) float64 {
		if total == nil {
			return none
		}
		x := (*total - float64(n*c.MinDaily)) / (c.MaxDaily - c.MinDaily)
		if whole(x) {
			return math.Round(x)
		}
		return x
	}
	return count(c.MinTotal, 0), count(c.MaxTotal, n)
}

// quota is a swing with whole limits. Its best volume on a date is always one
// of the two daily limits, so its state is the number of rights used.
type quota struct {
	dates, least, most int
	weight             float64
}

// quotas returns up to three quotas whose weighted values sum to the swing's.
// The value is affine on each half, above or below the diagonal, of each unit
// square of limits.
func (c Swing) quotas() []quota {
	n := float64(c.ExerciseDates)
	least, most := c.limits()
	a, u := math.Modf(min(max(least, 0), n))
	b, v := math.Modf(min(max(most, 0), n))
	var quotas []quota
	for _, corner := range [][3]float64{{a, b, 1 - max(u, v)}, {a, b + 1, v - u}, {a + 1, b, u - v}, {a + 1, b + 1, min(u, v)}} {
		if corner[2] > 0 {
			quotas = append(quotas, quota{c.ExerciseDates, int(corner[0]), int(corner[1]), corner[2]})
		}
	}
	return quotas
}

// used returns the least and the most rights that can have been used before a date.
func (q quota) used(date int) (lo, hi int) { return max(0, q.least-(q.dates-date)), min(date, q.most) }

// Levels returns the number of volume states, summed over the dates, and the
// number that a backward recursion holds at once.
func (c Swing) Levels() (total, held int) {
	for _, q := range c.quotas() {
		held += q.most + 1
		for date := range q.dates {
			lo, hi := q.used(date)
			total += hi - lo + 1
		}
	}
	return total, held
}

// total returns the value of the contract from the sum of the gains on all
// dates, and their sum on the dates when a right is used.
func (c Swing) total(all, chosen float64) float64 {
	return float64(c.MinDaily*all) + float64((c.MaxDaily-c.MinDaily)*chosen)
}
