package analytic

import (
	"errors"
	"math"
	"testing"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/payoff"
)

var (
	call, put = payoff.Side{Right: "call"}, payoff.Side{Right: "put"}
	geometric = payoff.Mean{Average: "geometric"}
	standard  = stock(0.05, 0, 0.2)
	paying    = stock(0.04, 0.015, 0.3)
)

func stock(rate, dividend, volatility float64) model.BlackScholes {
	return model.BlackScholes{Spot: []float64{100}, Rate: rate, Volatility: []float64{volatility}, Dividend: []float64{dividend}}
}

func two(correlation float64) model.BlackScholes {
	return model.BlackScholes{
		Spot: []float64{100, 90}, Rate: 0.04, Volatility: []float64{0.3, 0.2}, Dividend: []float64{0.015, 0}, Correlation: [][]float64{{correlation}},
	}
}

func option(s payoff.Side, strike, maturity float64) payoff.Option {
	return payoff.Option{Strike: strike, Term: payoff.Term{Maturity: maturity}, Side: s}
}

func knock(o payoff.Option, kind string, level float64) payoff.Barrier {
	return payoff.Barrier{Option: o, Trigger: payoff.Trigger{Barrier: level, Knock: kind}}
}

func floating(s payoff.Side, factor, maturity float64) payoff.Lookback {
	return payoff.Lookback{Side: s, Factor: factor, Term: payoff.Term{Maturity: maturity}}
}

func fixed(o payoff.Option) payoff.Lookback {
	return payoff.Lookback{Strike: &o.Strike, Side: o.Side, Factor: 1, Term: o.Term}
}

func price(t *testing.T, m model.Model, p payoff.Payoff) float64 {
	t.Helper()
	v, err := Price(m, p)
	if err != nil {
		t.Fatalf("%+v on %+v: %v", p, m, err)
	}
	return v
}

func expect(t *testing.T, m model.Model, p payoff.Payoff, want, tolerance float64) {
	t.Helper()
	if got := price(t, m, p); !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%T%+v on %+v: %.12g, want %.12g", p, p, m, got, want)
	}
}

func TestAgainstQuantLib(t *testing.T) {
	atTheMoney, eight := option(call, 100, 1), payoff.Monitoring{MonitoringDates: 8}
	for _, c := range []struct {
		m    model.Model
		p    payoff.Payoff
		want float64
	}{
		{standard, payoff.European{Option: atTheMoney}, 10.450583572},
		{standard, payoff.European{Option: option(put, 100, 1)}, 5.573526022},
		{standard, payoff.Digital{Option: atTheMoney, Cash: 1}, 0.532324815},
		{standard, floating(call, 1, 1), 17.216802237},
		{standard, knock(atTheMoney, "down_and_out", 85), 9.949270309},
		{standard, payoff.Asian{Option: atTheMoney, Mean: geometric}, 5.546818634},
		{stock(0.15, 0, 1), knock(atTheMoney, "up_and_out", 300), 8.543614515},
		{paying, floating(call, 1, 2), 30.4655616998},
		{paying, floating(put, 1, 2), 34.2518966727},
		{paying, fixed(option(call, 80, 2)), 57.4471423167},
		{paying, fixed(option(call, 105, 2)), 34.606919931},
		{paying, fixed(option(put, 80, 2)), 10.6018882949},
		{paying, fixed(option(put, 105, 2)), 30.3482247155},
		{paying, payoff.Asian{Option: option(call, 105, 2), Mean: geometric, Monitoring: eight}, 8.5460373822},
		{paying, payoff.Asian{Option: option(put, 105, 2), Mean: geometric, Monitoring: eight}, 11.9201190018},
		{model.CEV{Price: model.Price{Spot: 100}, Volatility: 2, Elasticity: 0.5}, payoff.European{Option: option(call, 105, 2)}, 9.069289838},
		{model.OrnsteinUhlenbeck{Initial: 0.04, LongMean: 0.05, Reverting: model.Reverting{MeanReversion: 0.8, Volatility: 0.15}}, payoff.Bond{Term: payoff.Term{Maturity: 2}}, 0.9236686623},
	} {
		expect(t, c.m, c.p, c.want, 1e-9)
	}
	for kind, want := range map[string][6]float64{ // calls and puts, struck at 80, 105 and 140
		"down_and_out": {17.6816006316, 11.5953094505, 5.5606065049, 0, 0.2221556202, 3.0192781964},
		"down_and_in":  {11.0823787395, 4.7566622418, 1.4291806609, 5.5687337271, 16.0124790878, 36.1622441087},
		"up_and_out":   {3.0543481126, 0.3501429378, 0, 5.0940578644, 13.8113343361, 29.4512657034},
		"up_and_in":    {25.7096312585, 16.0018287545, 6.9897871658, 0.4746758627, 2.4233003719, 9.7302566018},
	} {
		for i, w := range want {
			o := option([]payoff.Side{call, put}[i/3], []float64{80, 105, 140}[i%3], 2)
			expect(t, paying, knock(o, kind, map[byte]float64{'d': 85, 'u': 130}[kind[0]]), w, 1e-9)
		}
	}
	// QuantLib's bivariate normal distribution is good to about 1e-7 here.
	undivided := two(0.4)
	expect(t, undivided, payoff.BestOf{Option: option(call, 105, 2)}, 20.0511622063, 1e-7)
	expect(t, undivided, payoff.BestOf{Option: option(call, 105, 2), Worst: true}, 3.7049564559, 1e-7)
	expect(t, undivided, payoff.BestOf{Option: option(put, 105, 2)}, 8.193905699, 1e-7)
	expect(t, undivided, payoff.BestOf{Option: option(put, 105, 2), Worst: true}, 22.3720923496, 1e-7)
}

func TestAgainstOtherSources(t *testing.T) {
	// The Geman-Yor transform, inverted at 60 digits.
	expect(t, standard, payoff.Asian{Option: option(call, 100, 1)}, 5.763087902965, 1e-7)
	expect(t, stock(0.15, 0, 1), payoff.Asian{Option: option(call, 100, 1)}, 23.92128825639, 1e-7)
	expect(t, stock(0.02, 0, 0.5), payoff.Asian{Option: option(call, 130, 2)}, 7.964009007448, 1e-7)
	expect(t, stock(0.01, 0, 1.5), payoff.Asian{Option: option(call, 80, 2)}, 49.55299984187, 1e-7)
	// SciPy's noncentral chi-square law.
	for _, c := range [][3]float64{{0.5, 2, 10.84386358481884}, {0.2, 12, 16.191837111307905}, {0.95, 0.3, 13.021108834034607}} {
		m := model.CEV{Price: model.Price{Spot: 100, Rate: 0.04, Dividend: 0.015}, Elasticity: c[0], Volatility: c[1]}
		expect(t, m, payoff.European{Option: option(call, 105, 2)}, c[2], 1e-9)
	}
	// The textbook forms of the partial lookback and of the square-root bond.
	expect(t, stock(0.15, 0, 1), floating(call, 1.1, 1), 57.474583296, 1e-9)
	root := model.SquareRoot{Initial: 0.04, LongMean: 0.05, Reverting: model.Reverting{MeanReversion: 0.8, Volatility: 0.15}}
	expect(t, root, payoff.Bond{Term: payoff.Term{Maturity: 2}}, 0.914328601, 1e-9)
}

// An average of two dates is a basket of two lognormals, found by quadrature.
func TestAverageOfTwoDates(t *testing.T) {
	a := asset{100, 0.025, 0.3}
	for _, s := range []payoff.Side{call, put} {
		want := math.Exp(-0.08) * pair{a.at(0.5), a.at(1.5), math.Sqrt(0.5 / 1.5)}.basket(sideOf(s), 0.25, 0.5, 105-25)
		times := payoff.Monitoring{MonitoringTimes: []float64{1.5, 0, 0.5, 1.5}}
		expect(t, paying, payoff.Asian{Option: option(s, 105, 2), Monitoring: times}, want, 1e-6)
	}
}

// The midpoints of n parts of a window miss its average by O(1/n²).
func TestWindowIsTheLimitOfDates(t *testing.T) {
	for _, mean := range []payoff.Mean{{}, geometric} {
		on := func(n int) float64 {
			p := payoff.Asian{Option: option(put, 105, 2), Mean: mean}
			for i := range n {
				p.MonitoringTimes = append(p.MonitoringTimes, 0.5+(float64(i)+0.5)/float64(n))
			}
			return price(t, paying, p)
		}
		expect(t, paying, payoff.Asian{Option: option(put, 105, 2), Mean: mean, Window: []float64{0.5, 1.5}}, (4*on(64)-on(32))/3, 1e-6)
	}
}

func TestIdentities(t *testing.T) {
	o := option(call, 105, 2)
	plain := price(t, paying, payoff.European{Option: o})
	second := payoff.Underlying{Weights: []float64{0, 1}}
	for _, rho := range []float64{-1, -0.3, 1} {
		m := two(rho)
		best := price(t, m, payoff.BestOf{Option: o})
		expect(t, m, payoff.BestOf{Option: o, Worst: true}, plain+price(t, m, payoff.European{Option: o, Underlying: second})-best, 1e-9)
		exchange := price(t, m, payoff.Spread{Option: option(call, 0, 2)})
		expect(t, m, payoff.Spread{Option: option(call, 1e-12, 2)}, exchange, 1e-9)
		expect(t, m, payoff.BestOf{Option: option(call, 0, 2)}, exchange+90, 1e-9)
	}
	twins := model.BlackScholes{Spot: []float64{100, 100, 100}, Rate: 0.04, Volatility: []float64{0.3}, Dividend: []float64{0.015}, Correlation: [][]float64{{1}}}
	expect(t, twins, payoff.Basket{Option: o, Mean: geometric}, plain, 1e-10)
	expect(t, paying, payoff.ForwardStart{Start: 1, Factor: 1.05, Term: payoff.Term{Maturity: 3}}, plain*math.Exp(-0.015), 1e-12)
	for _, rest := range []float64{0, 1e-9, 1e-4, 1e-3} { // across the change of method
		m := model.CEV{Price: model.Price{Spot: 100, Rate: 0.04, Dividend: 0.015}, Elasticity: 1 - rest, Volatility: 0.3 * math.Pow(100, rest)}
		expect(t, m, payoff.European{Option: o}, plain, 1e-10+0.5*rest)
	}
}

// Each formula is continuous where it is 0/0 or ∞·0.
func TestLimits(t *testing.T) {
	var payoffs []payoff.Payoff
	for _, s := range []payoff.Side{call, put} {
		for _, strike := range []float64{-1, 0, 90, 102, 110} {
			o := option(s, strike, 1)
			payoffs = append(payoffs, payoff.European{Option: o}, payoff.Digital{Option: o, Cash: 1}, fixed(o), floating(s, 1+strike/1000, 1),
				payoff.Asian{Option: o}, payoff.Asian{Option: o, Mean: geometric},
				knock(o, "up_and_out", 103), knock(o, "up_and_in", 120), knock(o, "down_and_in", 97), knock(o, "down_and_out", 0))
		}
	}
	for _, p := range payoffs {
		for _, rate := range []float64{-0.05, 0, 0.05} {
			for _, volatility := range []float64{1e-300, 1e-8, 1e-5} {
				expect(t, stock(rate, 0, volatility), p, price(t, stock(rate, 0, 0), p), 1e-11+100*volatility)
			}
		}
		for _, rate := range []float64{1e-12, 9e-7, 1.1e-6, 1e-5} {
			expect(t, stock(0, 0, 0.2), p, (price(t, stock(rate, 0, 0.2), p)+price(t, stock(-rate, 0, 0.2), p))/2, 1e-7)
		}
	}
	o := option(call, 100, 1)
	for _, level := range []float64{100, 90} {
		expect(t, standard, knock(o, "up_and_out", level), 0, 0)
		expect(t, standard, knock(o, "up_and_in", level), 10.450583572, 1e-9)
	}
	bond := payoff.Bond{Term: payoff.Term{Maturity: 2}}
	for _, small := range []float64{0, 1e-9} {
		still := model.Reverting{MeanReversion: 0.8, Volatility: small}
		expect(t, model.SquareRoot{Initial: 0.04, LongMean: 0.05, Reverting: still}, bond, math.Exp(-0.1+0.01*(1-math.Exp(-1.6))/0.8), 1e-14)
		free := model.Reverting{MeanReversion: small, Volatility: 0.1}
		expect(t, model.OrnsteinUhlenbeck{Initial: 0.04, Reverting: free}, bond, math.Exp(-0.08+0.01*8/6), 1e-9)
	}
}

func TestCapletIsABlackScholesCall(t *testing.T) {
	m := model.LIBOR{Forwards: []float64{0.04, 0.05, 0.06}, Tenor: 0.5, Volatility: []*expr.Node{expr.Scale(0.2, expr.Var("tau")), expr.Const(0.1)}}
	volatility := math.Sqrt((0.01+0.04)/2 + 0.01)
	black := price(t, model.BlackScholes{Spot: []float64{0.06}, Volatility: []float64{volatility}}, payoff.European{Option: option(call, 0.055, 1)})
	expect(t, m, payoff.Caplet{Option: option(call, 0.055, 1)}, 0.5*black/1.02/1.025/1.03, 1e-15)
}

func TestGreeks(t *testing.T) {
	// QuantLib's delta, gamma and vega.
	for want, parameters := range map[float64][]string{0.636830651: {"spot"}, 0.018762017: {"spot", "spot"}, 37.524034692: {"volatility"}} {
		if got, err := Greek(standard, payoff.European{Option: option(call, 100, 1)}, parameters); err != nil || math.Abs(got-want) > 1e-9 {
			t.Errorf("%v: %v, %v, want %v", parameters, got, err, want)
		}
	}
	digital := func(maturity float64) payoff.Payoff {
		return payoff.Digital{Option: option(put, 105, maturity), Cash: 3}
	}
	want := (price(t, paying, digital(2.0001)) - price(t, paying, digital(1.9999))) / 0.0002
	if got, err := Greek(paying, digital(2), []string{"maturity"}); err != nil || math.Abs(got-want) > 1e-8 {
		t.Errorf("digital in maturity: %v, %v, want %v", got, err, want)
	}
}

func TestRefusals(t *testing.T) {
	o := option(call, 100, 1)
	dated := knock(o, "up_and_out", 120)
	dated.MonitoringDates = 12
	for name, problem := range map[string]struct {
		m model.Model
		p payoff.Payoff
	}{
		"no model":       {nil, payoff.European{Option: o}},
		"heston":         {model.Heston{}, payoff.European{Option: o}},
		"dates":          {standard, dated},
		"basket barrier": {two(0), knock(o, "up_and_out", 120)},
		"american":       {standard, payoff.American{}},
		"overflow":       {stock(0, -1000, 0.2), payoff.European{Option: o}},
		"wild average":   {stock(0, 0, 20), payoff.Asian{Option: o}},
		"off the tenor":  {model.LIBOR{Forwards: []float64{0.04, 0.05}, Tenor: 0.75}, payoff.Caplet{Option: o}},
	} {
		var refusal *spec.Error
		if _, err := Price(problem.m, problem.p); !errors.As(err, &refusal) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
