package fourier_test

import (
	"errors"
	"math"
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mathext"

	"mcexp/numerics/fourier"
	"mcexp/numerics/levy"
	"mcexp/numerics/model"
)

var methods = map[string]func(fourier.Law, fourier.Option) (fourier.Result, error){
	"lewis": fourier.Lewis,
	"cos":   func(l fourier.Law, o fourier.Option) (fourier.Result, error) { return fourier.COS(l, o, 0) },
	"carr_madan": func(l fourier.Law, o fourier.Option) (fourier.Result, error) {
		quotes, err := fourier.CarrMadan(l, o, fourier.Grid{})
		if err != nil {
			return fourier.Result{}, err
		}
		return quotes[0].Result, nil
	},
}

func lawOf(m model.Model, t float64) fourier.Law {
	p, _ := levy.Of(m)
	law, _ := p.Law(t)
	return law
}

func market(rate float64) levy.Market { return levy.Market{Price: model.Price{Spot: 1, Rate: rate}} }

func blackScholes(volatility, t float64) fourier.Law {
	return lawOf(model.BlackScholes{Spot: []float64{1}, Volatility: []float64{volatility}}, t)
}

func normal(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }

// black prices the option on a lognormal variable of that mean and log deviation.
func black(o fourier.Option, forward, deviation float64) float64 {
	sign, d := 1.0, math.Log(forward/o.Strike)/deviation-deviation/2
	if o.Put {
		sign = -1
	}
	if o.Digital {
		return normal(sign * d)
	}
	return sign * (forward*normal(sign*(d+deviation)) - o.Strike*normal(sign*d))
}

func options(strikes ...float64) (all []fourier.Option) {
	for _, k := range strikes {
		for kind := range 4 {
			all = append(all, fourier.Option{Strike: k, Put: kind&1 != 0, Digital: kind&2 != 0})
		}
	}
	return all
}

func heston(growth, v, kappa, theta, xi, rho float64) fourier.Heston {
	return fourier.Heston{Growth: growth, Variance: v, MeanReversion: kappa, LongVariance: theta, VolOfVariance: xi, Correlation: rho}
}

func TestReferenceValues(t *testing.T) {
	for _, c := range []struct {
		source             string
		law                fourier.Law
		strike, rate, want float64
	}{
		{"Black-Scholes, QuantLib 1.29", lawOf(levy.Merton{Market: market(0.05), Volatility: 0.2}, 1), 100, 0.05, 10.450583572},
		{"Heston, QuantLib 1.29", heston(0.05, 0.04, 1.2, 0.04, 0.3, -0.5).Law(1), 100, 0.05, 10.300858778},
		{"Heston, QuantLib 1.29", heston(0, 0.0175, 1.5768, 0.0398, 0.5751, -0.5711).Law(1), 100, 0, 5.785155434},
		{"Merton's series", lawOf(levy.Merton{Market: market(0.05), Volatility: 0.2, Intensity: 1, JumpMean: -0.1, JumpDeviation: 0.15}, 1), 100, 0.05, 12.761288594},
		{"variance gamma, SciPy", lawOf(levy.VarianceGamma{Market: market(0.1), Volatility: 0.12, Theta: -0.14, Nu: 0.2}, 1), 90, 0.1, 19.099354724},
		{"CGMY, SciPy", lawOf(levy.CGMY{Market: market(0.1), C: 1, G: 5, M: 5, Y: 0.5}, 1), 100, 0.1, 19.812948843},
	} {
		for name, price := range methods {
			r, err := price(c.law, fourier.Option{Strike: c.strike / 100})
			if got := 100 * math.Exp(-c.rate) * r.Value; err != nil || !(math.Abs(got-c.want) < 2e-9) {
				t.Errorf("%s, %s: got %.10f, %v, want %.9f", name, c.source, got, err, c.want)
			}
		}
	}
}

func TestBlackScholesAtAnyMaturityAndStrike(t *testing.T) {
	for _, deviation := range []float64{1e-4, 0.01, 0.2, 2, 8} {
		for _, o := range options(1e-3, 0.5, 0.99, 1, 1.0002, 1.3, 50) {
			want := black(o, 1, deviation)
			for name, price := range methods {
				if name == "carr_madan" && deviation < 0.01 && o != (fourier.Option{Strike: 1}) {
					continue // each takes a million points
				}
				tolerance := 1e-10
				if name == "lewis" {
					tolerance = 1e-8*want + 1e-300
				}
				if r, _ := price(blackScholes(deviation, 1), o); !(math.Abs(r.Value-want) < tolerance) {
					t.Errorf("%s, deviation %g, %+v: got %+v, want %g", name, deviation, o, r, want)
				}
			}
		}
	}
}

// At a short maturity the characteristic function of variance gamma hardly
// decays. The reference mixes Black's formula over the gamma clock.
func TestVarianceGammaAtOneDay(t *testing.T) {
	const sigma, theta, nu, maturity = 0.12, -0.14, 0.2, 1.0 / 365
	law := lawOf(levy.VarianceGamma{Market: market(0), Volatility: sigma, Theta: theta, Nu: nu}, maturity)
	drift := maturity / nu * math.Log(1-theta*nu-sigma*sigma*nu/2)
	for _, o := range options(0.8, 1, 1.02) {
		want := quad.Fixed(func(s float64) float64 {
			g := math.Exp(s)
			density := math.Exp(s*maturity/nu-g) / math.Gamma(maturity/nu)
			return density * black(o, math.Exp(drift+(theta+sigma*sigma/2)*nu*g), sigma*math.Sqrt(nu*g))
		}, -40, 4, 1000, nil, 0) + mathext.GammaIncReg(maturity/nu, math.Exp(-40))*black(o, math.Exp(drift), 1e-12)
		if r, _ := fourier.Lewis(law, o); !(math.Abs(r.Value-want) < 1e-10) || r.Error > 1e-9 {
			t.Errorf("lewis, %+v: got %+v, want %g", o, r, want)
		}
		if o.Strike == 1 && o.Put && o.Digital {
			for name, price := range methods {
				if r, _ := price(law, o); !(math.Abs(r.Value-want) < r.Error+1e-10) {
					t.Errorf("%s, %+v: got %+v, whose error does not reach %g", name, o, r, want)
				}
			}
		}
	}
}

func TestMethodsAgreeOnHardLaws(t *testing.T) {
	for name, law := range map[string]fourier.Law{
		"long Heston":           heston(0, 0.04, 0.5, 0.04, 1, -0.9).Law(30),
		"Heston, rising skew":   heston(0, 0.04, 0.3, 0.04, 1, 0.7).Law(10),
		"Heston for an hour":    heston(0, 0.04, 1.2, 0.04, 0.3, -0.5).Law(1e-4),
		"Heston from nothing":   heston(0, 0, 2, 0.04, 0.3, -0.5).Law(0.1),
		"long CGMY":             lawOf(levy.CGMY{Market: market(0), C: 1, G: 5, M: 5, Y: 1.98}, 5),
		"short Merton":          lawOf(levy.Merton{Market: market(0), Volatility: 0.1, Intensity: 2, JumpMean: -0.3}, 0.01),
		"one-sided stable":      lawOf(levy.Stable{Market: market(0), Index: 1.5, DownScale: 0.05}, 1),
		"β with a heavy tail":   lawOf(levy.Beta{Market: market(0), C1: 1.5, Alpha1: 1, Beta1: 1.5, Lambda1: 2, C2: 1, Alpha2: 1.5, Beta2: 1.5, Lambda2: 2}, 1),
		"Kou for fifty years":   lawOf(levy.Kou{Market: market(0), Volatility: 0.16, Intensity: 1, UpProbability: 0.4, UpDecay: 10, DownDecay: 5}, 50),
		"Heston, constant part": heston(0, 0.04, 0, 0.04, 0, 0).Law(1),
	} {
		for _, o := range options(0.1, 1, 8) {
			want, _ := fourier.Lewis(law, o)
			for method, price := range methods {
				if r, err := price(law, o); err != nil || !(math.Abs(r.Value-want.Value) < 1e-9) || r.Error > 1e-9 {
					t.Errorf("%s, %s, %+v: got %+v, %v, want %+v", name, method, o, r, err, want)
				}
			}
		}
	}
}

// The closed form must follow the Riccati equations over the whole strip, with
// no jump of its logarithm.
func TestHestonSolvesItsRiccatiEquations(t *testing.T) {
	for _, h := range []fourier.Heston{heston(0, 0.04, 0.5, 0.04, 1, -0.9), heston(0, 0.04, 0.3, 0.09, 1, 0.7), heston(0, 0.1, 2, 0.04, 1e-7, 0.5)} {
		for _, maturity := range []float64{0.1, 15} {
			law := h.Law(maturity)
			for _, p := range []float64{0.9 * max(law.Lower, -20), 0.5, 0.1 + 0.9*min(law.Upper, 20)} {
				for _, u := range []float64{0, 0.3, 4, 30} {
					const steps = 6000
					z, dt := complex(p, u), complex(maturity/steps, 0)
					slope := func(b complex128) complex128 {
						xi := complex(h.VolOfVariance, 0)
						return xi*xi*b*b/2 - (complex(h.MeanReversion, 0)-complex(h.Correlation, 0)*xi*z)*b + z*(z-1)/2
					}
					var a, b complex128
					for range steps {
						k1 := slope(b)
						k2 := slope(b + dt*k1/2)
						k3 := slope(b + dt*k2/2)
						a += dt * (b + dt*(k1+k2+k3)/6)
						b += dt * (k1 + 2*k2 + 2*k3 + slope(b+dt*k3)) / 6
					}
					want := complex(h.MeanReversion*h.LongVariance, 0)*a + complex(h.Variance, 0)*b
					if got := law.Cumulant(z); !(cmplx.Abs(got-want) < 1e-6*(1+cmplx.Abs(want))) {
						t.Errorf("%+v at %g, z = %v: got %v, want %v", h, maturity, z, got, want)
					}
				}
			}
		}
	}
}

func TestCOSConvergesExponentially(t *testing.T) {
	law, o := heston(0.05, 0.04, 1.2, 0.04, 0.3, -0.5).Law(1), fourier.Option{Strike: 1}
	exact, _ := fourier.Lewis(law, o)
	for terms, bound := range map[int]float64{32: 1e-2, 64: 1e-4, 128: 1e-7, 256: 1e-12} {
		if r, _ := fourier.COS(law, o, terms); math.Abs(r.Value-exact.Value) > min(bound, r.Error) || r.Terms != terms {
			t.Errorf("%d terms: got %+v, want %g within %g", terms, r, exact.Value, bound)
		}
	}
}

func TestCarrMadanPricesARangeOfStrikes(t *testing.T) {
	damping := 1.5
	for _, o := range options(1) {
		quotes, _ := fourier.CarrMadan(blackScholes(0.2, 1), o, fourier.Grid{Points: 4096, Spacing: 0.25, Damping: &damping, Reach: 0.5})
		if len(quotes) != 163 {
			t.Fatalf("got %d strikes", len(quotes))
		}
		for _, q := range quotes {
			o.Strike = q.Strike
			if math.Abs(q.Value-black(o, 1, 0.2)) > 1e-12 {
				t.Errorf("%+v: got %g, want %g", o, q.Value, black(o, 1, 0.2))
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	zero, large := 0.0, 4.5
	given := levy.Market{Drift: &zero}
	call := fourier.Option{Strike: 1}
	_, noMoments := fourier.Lewis(lawOf(levy.Stable{Market: given, Index: 1.5, UpScale: 1, DownScale: 1}, 1), call)
	_, infinite := fourier.COS(lawOf(levy.CGMY{Market: given, C: 1, G: 5, M: 0.8, Y: 0.5}, 1), call, 0)
	_, damping := fourier.CarrMadan(lawOf(levy.CGMY{Market: given, C: 1, G: 5, M: 5, Y: 0.5}, 1), call, fourier.Grid{Damping: &large})
	for want, got := range map[error]error{fourier.ErrNoMoments: noMoments, fourier.ErrInfiniteCall: infinite, fourier.ErrDamping: damping} {
		if !errors.Is(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}
