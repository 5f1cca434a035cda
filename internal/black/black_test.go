package black

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

func near(got, want, relative float64) bool { return math.Abs(got-want) <= relative*math.Abs(want) }

// The prices are from the textbook formula in mpmath, at 400 digits.
func TestAgainstHighPrecision(t *testing.T) {
	for _, c := range []struct{ strike, maturity, volatility, price float64 }{
		{100, 1, 0.2, 7.1690107098652172},
		{100, 1, 1e-12, 3.5904805236128941e-11},
		{100.0001, 0.0001, 1e-05, 6.7274504719003356e-30},
		{130, 0.5, 0.25, 0.54957612563462209},
		{200, 0.01, 0.23, 7.7334471781924433e-201},
		{2, 1, 0.13, 1.663430486739394e-200},
		{1e-30, 4, 1.5, 5.9040913563885329e-149},
		{1e9, 30, 1, 31.707926148210012},
		{120, 25, 1.2, 89.733931290175195},
		{700, 1, 0.99, 1.9937648635942109},
		{800, 1, 0.6, 0.0098296973453569591},
	} {
		o := Option{100, c.strike, c.maturity, 0.9, c.strike < 100}
		if got, _, err := o.Price(c.volatility); err != nil || !near(got, c.price, 1e-12) {
			t.Errorf("%v: price %v, %v", c, got, err)
		}
		if got, _, err := o.ImpliedVolatility(c.price); err != nil || !near(got, c.volatility, 1e-14) {
			t.Errorf("%v: volatility %v, %v", c, got, err)
		}
	}
}

func TestRoundTrip(t *testing.T) {
	r, far := rand.New(rand.NewPCG(1, 2)), 0
	for range 50000 {
		volatility := 5 * math.Pow(1e-8, r.Float64()*r.Float64())
		strike := math.Exp(volatility * (76*r.Float64() - 38) * r.Float64())
		o := Option{1, strike, 1, 1, strike < 1}
		price, _, _ := o.Price(volatility)
		if price < 1e-300 {
			continue
		}
		if price < 1e-200 {
			far++
		}
		if got, _, err := o.ImpliedVolatility(price); err != nil || !near(got, volatility, 2e-14) {
			t.Fatalf("%v at %v: price %v gives %v, %v", o, volatility, price, got, err)
		}
	}
	if far < 100 {
		t.Errorf("only %d prices were below 1e-200", far)
	}
}

func TestPricesNextToTheBounds(t *testing.T) {
	for _, strike := range []float64{1, 1 + 0x1p-52, 2, 1e200} {
		for _, price := range []float64{1e-310, 1e-17, 1 - 1e-12, 1 - 0x1p-53} {
			o := Option{1, strike, 1, 1, false}
			volatility, _, err := o.ImpliedVolatility(price)
			if back, _, _ := o.Price(volatility); err != nil || !near(back, price, 1e-11) {
				t.Errorf("strike %v, price %v: volatility %v gives %v, %v", strike, price, volatility, back, err)
			}
		}
	}
}

func TestSlopesAreDerivatives(t *testing.T) {
	for first, f := range map[float64]func(Option, float64) (float64, Slopes, error){0.3: Option.Price, 25: Option.ImpliedVolatility} {
		for _, put := range []bool{false, true} {
			at := func(k int, move float64) (float64, Slopes) {
				x := []float64{first, 100, 115, 2, 0.9}
				x[k] += move
				value, slopes, _ := f(Option{x[1], x[2], x[3], x[4], put}, x[0])
				return value, slopes
			}
			_, slopes := at(0, 0)
			for k, got := range slopes {
				up, _ := at(k, 1e-5)
				down, _ := at(k, -1e-5)
				if want := (up - down) / 2e-5; want == 0 || !near(got, want, 1e-7) {
					t.Errorf("at %v, put %v: slope %d is %v, want %v", first, put, k, got, want)
				}
			}
		}
	}
}

func TestParityAndBounds(t *testing.T) {
	call, put := Option{100, 80, 1, 0.5, false}, Option{100, 80, 1, 0.5, true}
	for _, volatility := range []float64{0, 1e-320, 1e-200, 0.3, 1e200} {
		c, _, _ := call.Price(volatility)
		if p, _, _ := put.Price(volatility); !near(c-p, 10, 1e-15) {
			t.Errorf("at %v the call is %v and the put %v", volatility, c, p)
		}
	}
	for _, price := range []float64{-1, 10, 50, math.NaN()} {
		if _, _, err := call.ImpliedVolatility(price); err == nil || !strings.Contains(err.Error(), "more than 10 and less than 50") {
			t.Errorf("price %v: %v", price, err)
		}
	}
}
