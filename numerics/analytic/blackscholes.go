package analytic

import (
	"math"

	"mcexp/numerics/model"
	"mcexp/numerics/payoff"
	"mcexp/numerics/portable"
)

// market is a Black-Scholes model. Its methods give the mean of a payoff at its
// maturity, before discounting.
type market struct {
	assets      []asset
	correlation [][]float64
	rate        float64
}

func blackScholes(m model.BlackScholes, p payoff.Payoff) (formula, error) {
	correlation, err := m.Correlations()
	if err != nil {
		return nil, err
	}
	k := market{correlation: correlation, rate: m.Rate}
	for i := range m.Spot {
		spot, volatility, dividend := m.Asset(i)
		k.assets = append(k.assets, asset{spot, m.Rate - dividend, volatility})
	}
	mean, err := k.mean(p)
	if err != nil {
		return nil, err
	}
	maturity, _ := p.Horizon()
	return func() (float64, error) {
		value, err := mean()
		return value * portable.Exp(-m.Rate*maturity), err
	}, nil
}

func (k market) mean(p payoff.Payoff) (formula, error) {
	switch p := p.(type) {
	case payoff.European:
		return k.basket(payoff.Basket{Option: p.Option, Underlying: p.Underlying})
	case payoff.Basket:
		return k.basket(p)
	case payoff.Spread:
		if len(k.assets) != 2 {
			return none("payoff", "a spread on other than two assets")
		}
		return k.basket(payoff.Basket{Option: p.Option, Underlying: payoff.Underlying{Weights: []float64{1, -1}}})
	case payoff.BestOf:
		if len(k.assets) > 2 {
			return none("payoff", "the best or worst of more than two assets")
		}
		return known(k.pair(0, len(k.assets)-1, p.Maturity).extreme(sideOf(p.Side), sign(!p.Worst), p.Strike))
	case payoff.Digital:
		return k.onOne(p.Underlying, func(a asset) (formula, error) {
			return known(p.Cash * a.at(p.Maturity).beyond(sideOf(p.Side), p.Strike, 0))
		})
	case payoff.ForwardStart:
		return k.onOne(p.Underlying, func(a asset) (formula, error) {
			return known(asset{a.at(p.Start).mean, a.carry, a.volatility}.at(p.Maturity-p.Start).option(sideOf(p.Side), p.Factor*a.at(p.Start).mean))
		})
	case payoff.Asian:
		return k.onOne(p.Underlying, func(a asset) (formula, error) { return asian(a, p) })
	case payoff.Barrier:
		b := barrier{p.Option, p.Monitoring, corridor{p.Barrier, math.Inf(1)}, p.In(), p.Rebate}
		if p.Up() {
			b.corridor = corridor{0, p.Barrier}
		}
		return k.onOne(p.Underlying, func(a asset) (formula, error) { return b.mean(a, k.rate) })
	case payoff.DoubleBarrier:
		b := barrier{p.Option, p.Monitoring, corridor{p.Lower, p.Upper}, p.Knock == "in", p.Rebate}
		return k.onOne(p.Underlying, func(a asset) (formula, error) { return b.mean(a, k.rate) })
	case payoff.Lookback:
		return k.onOne(p.Underlying, func(a asset) (formula, error) { return lookback(a, p) })
	}
	return none("payoff", "this kind of payoff")
}

// held returns the weights, and the assets whose weight is not 0.
func (k market) held(u payoff.Underlying) (weights []float64, held []int, err error) {
	weights, err = u.Shares(len(k.assets))
	for i, w := range weights {
		if w != 0 {
			held = append(held, i)
		}
	}
	return weights, held, err
}

// onOne applies a formula for one asset, if the contract reads just one.
func (k market) onOne(u payoff.Underlying, f func(asset) (formula, error)) (formula, error) {
	weights, held, err := k.held(u)
	if err != nil {
		return nil, err
	}
	if len(held) != 1 || weights[held[0]] < 0 {
		return none("payoff", "this payoff on a weighted sum of assets")
	}
	a := k.assets[held[0]]
	a.spot = float64(a.spot * weights[held[0]])
	return f(a)
}

func (k market) pair(i, j int, t float64) pair {
	return pair{k.assets[i].at(t), k.assets[j].at(t), k.correlation[i][j]}
}

func (k market) basket(p payoff.Basket) (formula, error) {
	weights, held, err := k.held(p.Underlying)
	s, t := sideOf(p.Side), p.Maturity
	switch {
	case err != nil:
		return nil, err
	case p.Geometric():
		var centre, variance float64
		for i, a := range k.assets {
			centre += float64(weights[i] * math.FMA(a.drift(), t, portable.Log(a.spot)))
			for j, b := range k.assets {
				variance += float64(weights[i] * weights[j] * k.correlation[i][j] * a.volatility * b.volatility * t)
			}
		}
		return known(withMedian(centre, variance).option(s, p.Strike))
	case len(held) == 2:
		return known(k.pair(held[0], held[1], t).basket(s, weights[held[0]], weights[held[1]], p.Strike))
	case len(held) > 2:
		return none("payoff", "an arithmetic basket of more than two assets")
	}
	return k.onOne(p.Underlying, func(a asset) (formula, error) { return known(a.at(t).option(s, p.Strike)) })
}
