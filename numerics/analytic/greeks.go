package analytic

import (
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/payoff"
)

// greekParameters are what Greek can vary.
var greekParameters = []string{"spot", "volatility", "rate", "dividend", "strike", "maturity"}

// Greek returns the derivative of a price in each of the parameters in turn, so
// that spot twice gives gamma. It differentiates the Black-Scholes formulas for
// European and digital options.
func Greek(m model.Model, p payoff.Payoff, parameters []string) (float64, error) {
	market, ok := m.(model.BlackScholes)
	european, plain := p.(payoff.European)
	digital, cash := p.(payoff.Digital)
	if cash {
		european = payoff.European{Option: digital.Option, Underlying: digital.Underlying}
	}
	if !ok || !plain && !cash || len(market.Spot) != 1 || european.Weights != nil || market.Volatility[0] == 0 || european.Strike <= 0 {
		return 0, spec.Errorf("", "Greeks have a closed form only for a European or digital option on one Black-Scholes asset, with a volatility and a strike above 0").
			Fix("simulate the Greek, or sweep the parameter and take differences of prices")
	}
	spot, volatility, dividend := market.Asset(0)
	values := []float64{spot, volatility, market.Rate, dividend, european.Strike, european.Maturity}
	value := blackTree(sideOf(european.Side), cash)
	if cash {
		value = expr.Scale(digital.Cash, value)
	}
	for _, name := range parameters {
		if !slices.Contains(greekParameters, name) {
			return 0, spec.Errorf("", "the formula has no parameter %q", name).Fix("%s", spec.Choose(name, greekParameters))
		}
		value = expr.Derivative(expr.Bindings{name: expr.One})(value)
	}
	return finite(expr.Eval(value, func(name string) float64 { return values[slices.Index(greekParameters, name)] }), nil)
}

// blackTree returns the price of an option, or of a digital one that pays 1.
func blackTree(s side, digital bool) *expr.Node {
	t, rate, strike := expr.Var("maturity"), expr.Var("rate"), expr.Var("strike")
	forward := expr.Mul(expr.Var("spot"), expr.Exp(expr.Mul(expr.Sub(rate, expr.Var("dividend")), t)))
	deviation := expr.Mul(expr.Var("volatility"), expr.Sqrt(t))
	chance := func(tilt float64) *expr.Node {
		return expr.NormCDF(expr.Scale(s, expr.Add(expr.Div(expr.Log(expr.Div(forward, strike)), deviation), expr.Scale(tilt-0.5, deviation))))
	}
	mean := chance(0)
	if !digital {
		mean = expr.Scale(s, expr.Sub(expr.Mul(forward, chance(1)), expr.Mul(strike, mean)))
	}
	return expr.Mul(expr.Exp(expr.Neg(expr.Mul(rate, t))), mean)
}
