package analytic

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"mcexp/numerics/model"
	"mcexp/numerics/payoff"
)

func rebated(p payoff.Barrier, rebate float64) payoff.Barrier {
	p.Rebate = rebate
	return p
}

func between(o payoff.Option, lower, upper float64, kind string, rebate float64) payoff.DoubleBarrier {
	return payoff.DoubleBarrier{Option: o, Lower: lower, Upper: upper, Knock: kind, Rebate: rebate}
}

func TestPublishedBarriers(t *testing.T) {
	expect(t, stock(0.08, 0.04, 0.25), rebated(knock(option(call, 90, 0.5), "down_and_out", 95), 3), 9.024567695, 1e-9) // QuantLib 1.29
	expect(t, stock(0.1, 0, 0.25), between(option(call, 100, 0.25), 90, 110, "out", 0), 0.3098, 5e-5)                   // Haug
}

// The call is struck where it cannot pay, so only the rebate is left.
func TestRebateAgainstTheHittingDensity(t *testing.T) {
	for _, c := range [][3]float64{{0.08, 0.04, 0.25}, {-0.02, -0.03, 0.1}, {0, 0, 1}, {0.3, 0, 0.02}} {
		m, rate, volatility := stock(c[0], c[1], c[2]), c[0], c[2]
		h, drift := math.Log(1.2), c[0]-c[1]-volatility*volatility/2
		hit := func(rate float64) float64 {
			return quad.Fixed(func(s float64) float64 {
				return math.Exp(-rate*s) * h / s * distuv.Normal{Mu: drift * s, Sigma: volatility * math.Sqrt(s)}.Prob(h)
			}, 0, 2, 600, nil, 0)
		}
		expect(t, m, rebated(knock(option(call, 130, 2), "up_and_out", 120), 5), 5*hit(rate), 1e-10)
		expect(t, m, rebated(knock(option(put, 0, 2), "up_and_in", 120), 5), 5*math.Exp(-2*rate)*(1-hit(0)), 1e-10)
	}
	expect(t, stock(0.1, 0, 0), rebated(knock(option(call, 130, 2), "up_and_out", 120), 6), 5, 1e-8) // discounted by 100/120
	expect(t, standard, rebated(knock(option(call, 90, 2), "up_and_out", 100), 6), 6, 1e-14)
}

// The density between two barriers also has a series in sines, which shares
// nothing with the method of images.
func TestDoubleBarrierAgainstSines(t *testing.T) {
	for _, c := range [][5]float64{{0.05, 0.2, 1, 80, 130}, {-0.01, 0.6, 2, 60, 140}, {0.2, 0.1, 3, 95, 250}, {0.05, 0.3, 5, 90, 110}} {
		rate, volatility, maturity, lower, upper := c[0], c[1], c[2], c[3], c[4]
		m, variance, width, start := stock(rate, 0.01, volatility), volatility*volatility, math.Log(upper/lower), math.Log(100/lower)
		tilt := (rate-0.01)/variance - 0.5
		mean := func(from, to float64, f func(price float64) float64) float64 {
			return math.Exp(-rate*maturity) * quad.Fixed(func(x float64) float64 {
				var sum float64
				for k := math.Pi / width; k < 200; k += math.Pi / width {
					sum += math.Exp(-(k*k+tilt*tilt)*variance*maturity/2) * math.Sin(k*start) * math.Sin(k*x)
				}
				return f(lower*math.Exp(x)) * 2 / width * math.Exp(tilt*(x-start)) * sum
			}, math.Log(from/lower), math.Log(to/lower), 60, nil, 0)
		}
		outCall := mean(105, upper, func(s float64) float64 { return s - 105 })
		stays := mean(lower, upper, func(float64) float64 { return 1 })
		expect(t, m, between(option(call, 105, maturity), lower, upper, "out", 0), outCall, 1e-9)
		expect(t, m, between(option(put, 105, maturity), lower, upper, "out", 0), mean(lower, 105, func(s float64) float64 { return 105 - s }), 1e-9)
		plain := price(t, m, payoff.European{Option: option(call, 105, maturity)})
		expect(t, m, between(option(call, 105, maturity), lower, upper, "in", 2), plain-outCall+2*stays, 1e-9)
	}
}

func TestDoubleBarrierWithOneOutOfReach(t *testing.T) {
	for _, m := range []model.Model{paying, stock(0.1, 0, 1e-3), stock(-0.1, 0, 0.004), stock(0.1, 0, 0)} {
		for _, o := range []payoff.Option{option(call, 90, 2), option(put, 120, 2)} {
			for _, kind := range []string{"in", "out"} {
				expect(t, m, between(o, 85, 1e5, kind, 3), price(t, m, rebated(knock(o, "down_and_"+kind, 85), 3)), 1e-9)
				expect(t, m, between(o, 0.1, 115, kind, 3), price(t, m, rebated(knock(o, "up_and_"+kind, 115), 3)), 1e-9)
			}
		}
	}
}

// The reference integrates the joint density of the log return x and its extreme y.
func TestSeasonedLookbacks(t *testing.T) {
	const maturity, variance = 1.5, 0.09 * 1.5
	for _, carry := range []float64{0.025, 0, -0.1} {
		m, drift := stock(0.04, 0.04-carry, 0.3), carry*maturity-variance/2
		// mean integrates max(s·(a·S(T) − b), 0), where a and b depend on the extreme.
		mean := func(up, soFar, kink float64, s side, terms func(extreme float64) (a, b float64)) float64 {
			atExtreme := func(y float64) float64 {
				a, b := terms(up * max(up*100*math.Exp(up*y), up*soFar))
				f := func(x float64) float64 {
					z := 2*y - x
					return max(s*(a*100*math.Exp(up*x)-b), 0) * 2 * z / variance * distuv.Normal{Sigma: math.Sqrt(variance)}.Prob(z) * math.Exp((up*drift*x-drift*drift/2)/variance)
				}
				middle := y
				if a != 0 {
					middle = min(y, up*math.Log(b/a/100))
				}
				return quad.Fixed(f, middle-4, middle, 50, nil, 0) + quad.Fixed(f, middle, y, 50, nil, 0)
			}
			var sum, from float64
			for _, to := range []float64{min(up*math.Log(soFar/100), up*math.Log(kink/100)), max(up*math.Log(soFar/100), up*math.Log(kink/100)), 4} {
				sum, from = sum+quad.Fixed(atExtreme, from, max(from, to), 50, nil, 0), max(from, to)
			}
			return math.Exp(-0.04*maturity) * sum
		}
		for _, right := range []payoff.Side{call, put} {
			s := sideOf(right)
			for _, factor := range []float64{0.9, 1, 1.1} {
				p, soFar := floating(right, factor, maturity), 100-15*s
				p.ExtremeSoFar = &soFar
				kink := soFar / factor
				expect(t, m, p, mean(-s, soFar, kink, s, func(x float64) (float64, float64) { return 1, factor * x }), 1e-7)
			}
			for _, strike := range []float64{100 - 10*s, 100 + 10*s, 100 + 30*s} {
				p, soFar := fixed(option(right, strike, maturity)), 100+15*s
				p.ExtremeSoFar = &soFar
				expect(t, m, p, mean(s, soFar, strike, s, func(x float64) (float64, float64) { return 0, strike - x }), 1e-7)
			}
		}
	}
}

func TestSeasonedAsians(t *testing.T) {
	for _, mean := range []payoff.Mean{{}, geometric} {
		for _, o := range []payoff.Option{option(call, 97, 1), option(put, 104, 1), option(call, 20, 1)} {
			// Past fixings at the spot are fixings at time 0.
			fresh := payoff.Asian{Option: o, Mean: mean, Monitoring: payoff.Monitoring{MonitoringTimes: []float64{0, 0, 0.5, 1}}}
			seasoned := payoff.Asian{Option: o, Mean: mean, Monitoring: payoff.Monitoring{MonitoringDates: 2}, PastFixings: []float64{90, 110}}
			if mean.Geometric() {
				seasoned.PastFixings = []float64{80, 125}
			}
			expect(t, paying, seasoned, price(t, paying, fresh), 2e-6)

			seasoned.Monitoring = payoff.Monitoring{MonitoringTimes: []float64{}}
			expect(t, paying, seasoned, math.Exp(-0.04)*max(sideOf(o.Side)*(100-o.Strike), 0), 1e-12)
		}
		// A continuous average is the limit of fixings in the middle of short periods.
		soFar := 92.0
		continuous := payoff.Asian{Option: option(call, 97, 1), Mean: mean, Elapsed: 0.5, AverageSoFar: &soFar}
		discrete := payoff.Asian{Option: continuous.Option, Mean: mean}
		for i := range 50 {
			discrete.PastFixings = append(discrete.PastFixings, soFar)
			discrete.MonitoringTimes = append(discrete.MonitoringTimes, (float64(i)+0.25)/50, (float64(i)+0.75)/50)
		}
		expect(t, paying, continuous, price(t, paying, discrete), 2e-4)
	}
}
