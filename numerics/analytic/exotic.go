package analytic

import (
	"slices"

	"mcexp/numerics/payoff"
	"mcexp/numerics/portable"
)

// asian prices an average of which a share is still to come. An arithmetic one
// is that share of an option on the rest, with the past taken off the strike.
// A geometric one is a power of the rest, times a constant.
func asian(a asset, p payoff.Asian) (formula, error) {
	var w window
	w.start, w.end = p.Span()
	w.dates = slices.Sorted(slices.Values(p.Dates(w.start, w.end)))
	s := sideOf(p.Side)
	share, past := pastOf(p, w)
	switch {
	case p.Geometric():
		centre, variance := a.geometric(w)
		return known(withMedian(past+float64(share*centre), share*share*variance).option(s, p.Strike))
	case share == 0:
		return known(max(s*(past-p.Strike), 0))
	}
	return func() (float64, error) {
		value, err := a.arithmetic(s, (p.Strike-past)/share, w)
		return share * value, err
	}, nil
}

// pastOf returns the weight of the prices to come, and what the past ones add
// to the average, or to the average of the logarithms if it is geometric.
func pastOf(p payoff.Asian, w window) (share, past float64) {
	term := func(price float64) float64 { return price }
	if p.Geometric() {
		term = portable.Log
	}
	if p.AverageSoFar != nil {
		length := w.end - w.start + p.Elapsed
		return (w.end - w.start) / length, p.Elapsed * term(*p.AverageSoFar) / length
	}
	if len(p.PastFixings) == 0 {
		return 1, 0
	}
	for _, price := range p.PastFixings {
		past += term(price)
	}
	count := float64(len(w.dates) + len(p.PastFixings))
	return float64(len(w.dates)) / count, past / count
}

// barrier is an option with one barrier or two.
type barrier struct {
	payoff.Option
	payoff.Monitoring
	corridor
	in     bool
	rebate float64
}

// mean values a knock-in as the plain option less the knock-out. A knock-in's
// rebate comes at the maturity, and a knock-out's at the hit.
func (b barrier) mean(a asset, rate float64) (formula, error) {
	if b.Dates(0, b.Maturity) != nil {
		return none("payoff", "a barrier that is watched on dates")
	}
	return func() (float64, error) {
		s, t := sideOf(b.Side), b.Maturity
		value := a.knockOutOf(b.corridor, s, b.Strike, t)
		switch {
		case b.in:
			value = max(a.at(t).option(s, b.Strike)-value, 0) + float64(b.rebate*a.unknocked(b.corridor, t))
		case b.rebate != 0:
			value += float64(b.rebate * a.paidAtHit(b.corridor, rate, t))
		}
		return value, nil
	}, nil
}

func lookback(a asset, p payoff.Lookback) (formula, error) {
	s, soFar := sideOf(p.Side), a.spot
	if p.ExtremeSoFar != nil {
		soFar = *p.ExtremeSoFar
	}
	switch {
	case p.Dates(0, p.Maturity) != nil:
		return none("payoff", "a lookback that is watched on dates")
	case p.Strike != nil && s*(soFar-*p.Strike) > 0: // that much is sure
		return known(float64(s*(soFar-*p.Strike)) + a.lookback(s, soFar, p.Maturity))
	case p.Strike != nil:
		return known(a.lookback(s, *p.Strike, p.Maturity))
	case s*(a.spot-soFar) > 0:
		return known(a.seasonedLookback(s, p.Factor, soFar, p.Maturity))
	}
	return known(a.floatingLookback(s, p.Factor, p.Maturity))
}
