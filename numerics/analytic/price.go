// Package analytic has the prices that need no simulation: closed forms, and a
// few one-dimensional integrals and equations that are as good. They serve as
// the means of control variates, so they have the same bits on every machine.
package analytic

import (
	"math"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/payoff"
	"mcexp/numerics/portable"
	"mcexp/numerics/sde"
)

// Price returns the value of a contract at time 0, or a *spec.Error that says
// why there is no formula. A payoff's treatment plays no part: the value is
// that of the contract, which a simulation reaches as its steps shrink.
func Price(m model.Model, p payoff.Payoff) (float64, error) {
	price, err := find(m, p)
	if err != nil {
		return 0, err
	}
	return finite(price())
}

// Check returns the error of Price where there is no formula, without the work.
func Check(m model.Model, p payoff.Payoff) error {
	_, err := find(m, p)
	return err
}

// formula computes a price that is known to have one.
type formula func() (float64, error)

func known(price float64) (formula, error) {
	return func() (float64, error) { return price, nil }, nil
}

func finite(value float64, err error) (float64, error) {
	if err == nil && (math.IsNaN(value) || math.IsInf(value, 0)) {
		return 0, spec.Errorf("", "the closed form is not finite with these parameters").In("model").
			Fix("check the volatility, the rate and the maturity; 20%% is 0.2")
	}
	return value, err
}

func none(block, what string) (formula, error) {
	return nil, spec.Errorf("", "there is no closed form for %s", what).In(block).
		Fix("use cos, finite_difference or a simulation, or give the value as a number")
}

func find(m model.Model, p payoff.Payoff) (formula, error) {
	if m == nil || p == nil {
		return nil, spec.Errorf("", "a closed form needs a model and a payoff").Fix("add them to the study")
	}
	if bond, ok := p.(payoff.Bond); ok {
		return bondPrice(m, bond.Maturity)
	}
	switch m := m.(type) {
	case model.BlackScholes:
		return blackScholes(m, p)
	case model.CEV:
		return cev(m, p)
	case model.LIBOR:
		return caplet(m, p)
	case model.OrnsteinUhlenbeck, model.SquareRoot:
		return none("payoff", "anything but a bond in a mean-reverting model")
	}
	return none("model", "an option in this model")
}

func sideOf(s payoff.Side) side { return sign(!s.Put()) }

func sign(positive bool) side {
	if positive {
		return 1
	}
	return -1
}

func cev(m model.CEV, p payoff.Payoff) (formula, error) {
	if m.Elasticity == 1 || m.Volatility == 0 {
		return blackScholes(model.BlackScholes{Spot: []float64{m.Spot}, Rate: m.Rate, Volatility: []float64{m.Volatility}, Dividend: []float64{m.Dividend}}, p)
	}
	option, ok := p.(payoff.European)
	if !ok || option.Weights != nil {
		return none("payoff", "anything but a plain European option in the CEV model")
	}
	a := asset{m.Spot, m.Rate - m.Dividend, m.Volatility}
	return known(portable.Exp(-m.Rate*option.Maturity) * cevOption(sideOf(option.Side), a, m.Elasticity, option.Strike, option.Maturity))
}

func bondPrice(m model.Model, t float64) (formula, error) {
	switch m := m.(type) {
	case model.OrnsteinUhlenbeck:
		if m.Rate == nil {
			return known(gaussianBond(m, t))
		}
	case model.SquareRoot:
		if m.Rate == nil {
			return known(squareRootBond(m, t))
		}
	case model.LIBOR:
		periods, err := tenorDate(m, t, len(m.Forwards))
		if err != nil {
			return nil, err
		}
		return known(liborBond(m, periods))
	}
	sys, err := m.System()
	if err != nil {
		return nil, spec.Blame("model", err)
	}
	if rate, ok := sys.Rate.Value(); ok {
		return known(portable.Exp(-rate * t))
	}
	return none("model", "a bond with this short rate")
}

// tenorDate returns the number of periods up to t, which is at most last.
func tenorDate(m model.LIBOR, t float64, last int) (int, error) {
	periods := math.Round(t / m.Tenor)
	if math.Abs(t/m.Tenor-periods) > 1e-9*periods || periods > float64(last) {
		return 0, spec.Errorf("maturity", "%g is not a date of the model's forward rates", t).In("payoff").
			Fix("use a multiple of %g, up to %g", m.Tenor, m.Tenor*float64(last))
	}
	return int(periods), nil
}

func liborBond(m model.LIBOR, periods int) float64 {
	price := 1.0
	for _, forward := range m.Forwards[:periods] {
		price /= math.FMA(m.Tenor, forward, 1)
	}
	return price
}

// caplet is Black's formula: a rate is lognormal under the measure of the bond
// that matures when it is paid.
func caplet(m model.LIBOR, p payoff.Payoff) (formula, error) {
	option, ok := p.(payoff.Caplet)
	if !ok {
		return none("payoff", "anything but a caplet or a bond in the LIBOR model")
	}
	i, err := tenorDate(m, option.Maturity, len(m.Forwards)-1)
	if err != nil {
		return nil, err
	}
	var variance float64
	for left := 1; left <= i; left++ {
		at := expr.Substitute(expr.Bindings{"tau": expr.Const(m.Tenor * float64(left))})
		for _, factor := range m.Volatility {
			sigma := sde.Value(at(factor))
			variance += float64(sigma * sigma * m.Tenor)
		}
	}
	rate := lognormal{m.Forwards[i], math.Sqrt(variance)}
	return known(m.Tenor * liborBond(m, i+1) * rate.option(sideOf(option.Side), option.Strike))
}
