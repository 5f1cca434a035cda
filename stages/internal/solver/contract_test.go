package solver

import (
	"errors"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/payoff"
	"mcexp/stages/stage"
)

var number = expr.Const

func atLeast(level float64) *expr.Node { return expr.Not(expr.Less(stock, number(level))) }

func gainOver(strike float64) *expr.Node { return expr.Positive(expr.Sub(stock, number(strike))) }

func set(name string, value *expr.Node) []spec.Assign {
	return []spec.Assign{{Name: name, Value: value}}
}

// written returns a contract of one year, with a memory m that starts at 0.
func written(events ...payoff.Event) payoff.Contract {
	return payoff.Contract{Term: call.Term, Discounted: true, Memory: []payoff.Memory{{Name: "m", Initial: expr.Zero}}, Events: events}
}

func finally(amount *expr.Node) payoff.Event { return payoff.Event{Times: []float64{1}, Pay: amount} }

func withEvent(m model.Model, time float64, next *expr.Node) model.Model {
	return model.Eventful{Model: m, Events: model.Events{Events: []model.Event{{Times: []float64{time}, Set: set("S", next)}}}}
}

func lasting(o payoff.Option, maturity float64) payoff.Option {
	o.Maturity = maturity
	return o
}

// halfway returns the discounted mean of f at time ½ in the standard model. It
// integrates between each two of the prices, so they hold f's jumps and kinks.
func halfway(f func(price float64) float64, prices ...float64) float64 {
	const t = 0.5
	law := distuv.Normal{Mu: math.Log(100) + 0.03*t, Sigma: 0.2 * math.Sqrt(t)}
	var sum float64
	for i := range len(prices) - 1 {
		sum += quad.Fixed(func(x float64) float64 { return law.Prob(x) * f(math.Exp(x)) }, math.Log(prices[i]), math.Log(prices[i+1]), 60, nil, 0)
	}
	return math.Exp(-0.05*t) * sum
}

func TestPublishedContracts(t *testing.T) {
	usual, missed := differences(0, 1000), expr.Var("m")
	halfYears := []float64{0.5, 1, 1.5, 2, 2.5, 3}
	autocallable := written(
		payoff.Event{Times: halfYears, Pay: expr.Select(atLeast(80), expr.Scale(4, expr.Add(expr.One, missed)), expr.Zero), Set: set("m", expr.Select(atLeast(80), expr.Zero, expr.Add(missed, expr.One)))},
		payoff.Event{Times: halfYears, When: atLeast(100), Pay: number(100), Stop: true},
		payoff.Event{Times: []float64{3}, Pay: expr.Select(atLeast(60), number(100), stock)},
	)
	autocallable.Maturity = 3
	rebate := payoff.Barrier{Option: lasting(option(90, "call"), 0.5), Trigger: payoff.Trigger{Barrier: 95, Knock: "down_and_out"}, Rebate: 3}
	double := payoff.DoubleBarrier{Option: lasting(call.Option, 0.25), Lower: 90, Upper: 110, Knock: "out"}
	for name, c := range map[string]struct {
		model       model.Model
		payoff      payoff.Payoff
		want, known float64 // and how well that is known
	}{
		"a cash dividend, by quadrature": {withEvent(paying(0, 0, 0.2), 0.5, gainOver(5)), call, 5.717270802, 1e-9},
		"a rebate, by QuantLib":          {paying(0.08, 0.04, 0.25), rebate, 9.024567695, 1e-9},
		"a double barrier, from Haug":    {paying(0.1, 0, 0.25), double, 0.3098, 5e-5},
		"an autocallable, by simulation": {paying(0.03, 0, 0.25), autocallable, 99.7924, 3 * 0.0027},
	} {
		table := run(t, usual, c.model, c.payoff)
		if got, bias := table.Numbers("estimate")[0], table.Numbers("bias")[0]; !(math.Abs(got-c.want) <= bias+c.known && bias < 2e-3) || table.Warnings != nil {
			t.Errorf("%s: got %.7f with the bias %.2g and the warnings %q, want %.7f", name, got, bias, table.Warnings, c.want)
		}
	}
}

func TestBarriersAgainstClosedForms(t *testing.T) {
	m := paying(0.06, 0.02, 0.3)
	for _, o := range []payoff.Option{option(95, "call"), option(110, "put")} {
		for _, kind := range []string{"in", "out"} {
			for _, p := range []payoff.Payoff{
				payoff.Barrier{Option: o, Trigger: payoff.Trigger{Barrier: 88, Knock: "down_and_" + kind}, Rebate: 4},
				payoff.Barrier{Option: o, Trigger: payoff.Trigger{Barrier: 100, Knock: "up_and_" + kind}, Rebate: 4},
				payoff.Barrier{Option: o, Trigger: payoff.Trigger{Barrier: 125, Knock: "up_and_" + kind}, Rebate: 4, Underlying: payoff.Underlying{Weights: []float64{1.1}}},
				payoff.DoubleBarrier{Option: o, Lower: 70, Upper: 135, Knock: kind, Rebate: 4},
			} {
				truth{differences(60, 400), m, p, exact(t, m, p), 0.02, ""}.check(t)
			}
		}
	}
}

func TestContractsAgainstIntegrals(t *testing.T) {
	usual, m, half, vanilla := differences(100, 600), expr.Var("m"), []float64{0.5}, exact(t, standard, call)
	rest := func(p payoff.Payoff) func(float64) float64 {
		return func(s float64) float64 { return exact(t, blackScholes(s, 0.05, 0.2), p) }
	}
	shortCall := rest(payoff.European{Option: lasting(call.Option, 0.5)})
	shortPut := rest(payoff.European{Option: lasting(option(100, "put"), 0.5)})
	shortOut := rest(payoff.Barrier{Option: lasting(call.Option, 0.5), Trigger: payoff.Trigger{Barrier: 95, Knock: "down_and_out"}})
	forwardStrike := 100 * math.Exp(-0.025)
	// A call is worth 5 at this price, half a year before its end.
	worthFive := bisect(func(s float64) float64 { return math.Copysign(1, shortCall(s)-5) }, []float64{50, 150}, []float64{-1, 1})[0][lower]
	ladder := written(finally(m))
	for _, rung := range []float64{105, 110, 120, 130, 140} {
		ladder.Events = append(ladder.Events, payoff.Event{Above: number(rung), Set: set("m", expr.Add(m, expr.One))})
	}
	touches := func(levels ...float64) (sum float64) {
		for _, level := range levels {
			sum += math.Exp(-0.05) * oneTouch(0, 0.05, 0.2, level)
		}
		return sum
	}
	for name, c := range map[string]truth{
		"a chooser": {
			payoff: written(payoff.Event{Times: half, Exercise: "holder", Set: set("m", expr.One)}, finally(expr.Select(m, expr.Positive(expr.Sub(number(100), stock)), gainOver(100)))),
			want:   halfway(func(s float64) float64 { return max(shortCall(s), shortPut(s)) }, 20, forwardStrike, 500),
		},
		"a call that the issuer may buy back": {
			payoff: written(payoff.Event{Times: half, Exercise: "issuer", Pay: number(5), Stop: true}, finally(gainOver(100))),
			want:   halfway(func(s float64) float64 { return min(shortCall(s), 5) }, 20, worthFive, 500),
		},
		"two jumps at one level": {
			payoff: written(payoff.Event{Times: half, When: atLeast(103), Set: set("m", number(10))}, payoff.Event{Times: half, When: atLeast(103), Pay: m, Stop: true}, finally(gainOver(100))),
			want:   halfway(shortCall, 20, 103) + halfway(func(float64) float64 { return 10 }, 103, 500),
		},
		"a barrier in a window": {
			payoff: written(payoff.Event{Below: number(95), Window: []float64{0.5, 1}, Stop: true}, finally(gainOver(100))),
			want:   halfway(shortOut, 95, 500),
		},
		"a dividend that jumps over the barrier": {
			model:  withEvent(standard, 0.5, gainOver(8)),
			payoff: written(payoff.Event{Below: number(95), Window: []float64{0.5, 1}, Stop: true}, finally(gainOver(100))),
			want:   halfway(func(s float64) float64 { return shortOut(s - 8) }, 103, 500),
		},
		"a ladder": {payoff: ladder, want: touches(105, 110, 120, 130, 140)},
		"a barrier that another moves": {
			payoff: written(payoff.Event{Above: expr.Sub(number(150), m), Pay: expr.One}, payoff.Event{Above: number(115), Set: set("m", number(40))}),
			want:   oneTouch(0.05, 0.05, 0.2, 115),
		},
		"a barrier on a function of the state": {
			payoff: written(payoff.Event{Watch: expr.Abs(expr.Sub(stock, number(105))), Above: number(25), Stop: true}, finally(gainOver(100))),
			want:   exact(t, standard, payoff.DoubleBarrier{Option: call.Option, Lower: 80, Upper: 130, Knock: "out"}),
		},
		"a payment at time 0": {payoff: written(payoff.Event{Times: []float64{0}, Pay: expr.Scale(0.1, stock)}, finally(gainOver(100))), want: 10 + vanilla},
		"a split":             {model: withEvent(standard, 0.3, expr.Scale(0.1, stock)), payoff: payoff.European{Option: option(10, "call")}, want: vanilla / 10},
		// It is exercised, if at all, just before the dividend.
		"an American call with a dividend": {
			model: withEvent(standard, 0.5, expr.Scale(0.2, stock)), payoff: payoff.American{Exercise: exercise(100, "call")}, want: shortCall(100),
		},
	} {
		c.estimator, c.maxBias = usual, 5e-3
		if c.model == nil {
			c.model = standard
		}
		t.Run(name, c.check)
	}
}

func TestExerciseWithBarriers(t *testing.T) {
	usual := differences(100, 600)
	knocking := func(e payoff.Exercise, level float64, knock string, rebate float64) payoff.Exercise {
		e.Barrier, e.Knock, e.Rebate = &level, knock, rebate
		return e
	}
	// Without dividends a call is exercised early only to escape the barrier.
	escape := barrierCall(120, "up_and_out")
	escape.Rebate = 20
	// A knock-in is a fresh American put at the hit, weighted by the hitting density.
	h, put := math.Log(0.9), exercise(100, "put")
	knockIn := quad.Fixed(func(s float64) float64 {
		fresh := put
		fresh.Maturity -= s
		density := -h / s * distuv.Normal{Mu: 0.03 * s, Sigma: 0.2 * math.Sqrt(s)}.Prob(h)
		return math.Exp(-0.05*s) * density * estimate(t, differences(50, 600), blackScholes(90, 0.05, 0.2), payoff.American{Exercise: fresh})
	}, 0, 1, 24, nil, 0)
	// On the first of two dates the holder takes the put or keeps a European
	// knock-out. The density of getting there is by reflection.
	later := payoff.Barrier{Option: lasting(option(100, "put"), 0.5), Trigger: payoff.Trigger{Barrier: 110, Knock: "up_and_out"}}
	kept := func(s float64) float64 { return exact(t, blackScholes(s, 0.05, 0.2), later) }
	boundary := bisect(func(s float64) float64 { return math.Copysign(1, kept(s)-100+s) }, []float64{50, 105}, []float64{-1, 1})[0][lower]
	twoDates := halfway(func(s float64) float64 {
		return max(100-s, kept(s)) * (1 - math.Exp(-2*math.Log(1.1)*math.Log(110/s)/0.02))
	}, 20, boundary, 110)
	// The issuer may cancel a put for its gain and a penalty. Without interest, and
	// with the penalty small, it does so when the price returns to the strike.
	gain := expr.Positive(expr.Sub(number(110), stock))
	game := written(
		payoff.Event{Exercise: "holder", Pay: gain, Stop: true},
		payoff.Event{Exercise: "issuer", Pay: expr.Add(gain, number(1e-3)), Stop: true},
	)
	cancelled := payoff.Barrier{Option: option(110, "put"), Trigger: payoff.Trigger{Barrier: 110, Knock: "up_and_out"}, Rebate: 1e-3}
	for name, c := range map[string]truth{
		"American up-and-out call": {usual, standard, payoff.American{Exercise: knocking(exercise(100, "call"), 120, "up_and_out", 0)}, exact(t, standard, escape), 5e-3, ""},
		"the same as a formula":    {usual, standard, payoff.American{Exercise: knocking(anyTime(gainOver(100)).Exercise, 120, "up_and_out", 0)}, exact(t, standard, escape), 5e-3, ""},
		"American down-and-in put": {usual, standard, payoff.American{Exercise: knocking(put, 90, "down_and_in", 0)}, knockIn, 5e-3, ""},
		"Bermudan up-and-out put":  {usual, standard, payoff.Bermudan{Exercise: knocking(put, 110, "up_and_out", 0), ExerciseDates: 2}, twoDates, 5e-3, ""},
		"a game option":            {usual, paying(0, 0, 0.2), game, exact(t, paying(0, 0, 0.2), cancelled), 1e-5, ""},
	} {
		t.Run(name, c.check)
	}
}

func TestGreeksOfAContract(t *testing.T) {
	p := written(payoff.Event{Times: []float64{0}, When: atLeast(100), Pay: expr.Scale(0.001, expr.Square(stock))}, finally(gainOver(100)))
	table := run(t, differences(50, 400), standard, p)
	if delta, gamma := table.Numbers("delta")[0], table.Numbers("gamma")[0]; math.Abs(delta-0.836830651) > 2e-4 || math.Abs(gamma-0.020762017) > 2e-5 {
		t.Errorf("got delta %g and gamma %g", delta, gamma)
	}
}

func TestContractRefusals(t *testing.T) {
	for reason, p := range map[string]payoff.Payoff{
		"each value of the contract's memory": written(payoff.Event{Times: []float64{0.5}, Set: set("m", stock)}, finally(expr.Var("m"))),
		"takes more than":                     written(payoff.Event{Below: number(90), Set: set("m", clock)}, finally(expr.Var("m"))),
		"cannot move with the time":           written(payoff.Event{Below: expr.Scale(90, expr.Exp(clock)), Stop: true}, finally(stock)),
		"not one interval":                    written(payoff.Event{Watch: expr.Abs(expr.Sub(stock, number(90))), Below: expr.One, Stop: true}, finally(stock)),
		"to end the contract":                 payoff.Shout{Option: call.Option, Shouts: 1},
	} {
		_, err := differences(20, 100).Run(t.Context(), stage.Direct{}, stage.Problem{Model: standard, Payoff: p})
		if e := (*spec.Error)(nil); !errors.As(err, &e) || !strings.Contains(err.Error(), reason) {
			t.Errorf("got %v, want %q", err, reason)
		}
	}
}
