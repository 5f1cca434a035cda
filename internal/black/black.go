// Package black has Black's formula and its inverse, the implied volatility.
// Both keep their digits in the far wings, and have the same bits on every machine.
package black

import (
	"errors"
	"fmt"
	"math"

	"mcexp/numerics/portable"
)

// Option is a European call or put on a forward price.
type Option struct {
	Forward, Strike, Maturity float64
	Discount                  float64 // the value today of 1 paid at the maturity
	Put                       bool
}

// Slopes are derivatives with respect to a function's argument, which is the
// volatility or the price, and then to Forward, Strike, Maturity and Discount.
type Slopes [5]float64

func (o Option) check() error {
	names := []string{"forward", "strike", "maturity", "discount factor"}
	for i, x := range []float64{o.Forward, o.Strike, o.Maturity, o.Discount} {
		if !(x > 0) || math.IsInf(x, 0) {
			return fmt.Errorf("the %s must be positive and finite, not %g", names[i], x)
		}
	}
	if math.IsInf(o.distance(), 0) {
		return errors.New("the ratio of the forward and the strike overflows")
	}
	return nil
}

// sign is 1 for a call and −1 for a put.
func (o Option) sign() float64 {
	if o.Put {
		return -1
	}
	return 1
}

// distance returns |log(Forward/Strike)|, with all its digits near the money.
func (o Option) distance() float64 {
	return portable.Log1p(math.Abs(o.Forward-o.Strike) / min(o.Forward, o.Strike))
}

// bounds returns the price at no volatility, and what an infinite one adds to it.
func (o Option) bounds() (intrinsic, span float64) {
	return float64(o.Discount * max(o.sign()*(o.Forward-o.Strike), 0)), float64(o.Discount * min(o.Forward, o.Strike))
}

// Price returns Black's price at a volatility.
func (o Option) Price(volatility float64) (float64, Slopes, error) {
	if err := o.check(); err != nil {
		return 0, Slopes{}, err
	}
	if !(volatility >= 0) || math.IsInf(volatility, 0) {
		return 0, Slopes{}, fmt.Errorf("the volatility must be finite and at least 0, not %g", volatility)
	}
	price, span := o.bounds()
	if s := volatility * math.Sqrt(o.Maturity); s > 0 {
		factor, decay := timeValue(o.distance(), s)
		price += float64(span * factor * portable.Exp(-decay))
	}
	return price, o.slopes(volatility, price), nil
}

// slopes returns the derivatives of the price.
func (o Option) slopes(volatility, price float64) Slopes {
	root, sign := math.Sqrt(o.Maturity), o.sign()
	s := max(volatility*root, math.SmallestNonzeroFloat64)
	half, centre := float64(s/2), math.Copysign(o.distance(), o.Forward-o.Strike)/s
	_, span := o.bounds()
	vega := span * root * density(math.Abs(centre)-half)
	return Slopes{
		vega,
		sign * o.Discount * portable.NormCDF(sign*(centre+half)),
		-sign * o.Discount * portable.NormCDF(sign*(centre-half)),
		vega * volatility / (2 * o.Maturity),
		price / o.Discount,
	}
}

// ImpliedVolatility returns the volatility at which Black's formula gives the
// price. That must lie strictly between the no-arbitrage bounds.
func (o Option) ImpliedVolatility(price float64) (float64, Slopes, error) {
	if err := o.check(); err != nil {
		return 0, Slopes{}, err
	}
	intrinsic, span := o.bounds()
	share := (price - intrinsic) / span
	if !(share > 0 && share < 1) {
		right := map[bool]string{false: "call", true: "put"}[o.Put]
		return 0, Slopes{}, fmt.Errorf("no volatility gives the price %g: without arbitrage, a %s at strike %g is worth more than %g and less than %g",
			price, right, o.Strike, intrinsic, intrinsic+span)
	}
	volatility := deviation(o.distance(), share) / math.Sqrt(o.Maturity)
	// The implicit function theorem turns the price's slopes into the volatility's.
	slopes := o.slopes(volatility, price)
	vega := slopes[0]
	for i := range slopes {
		slopes[i] /= -vega
	}
	slopes[0] = 1 / vega
	return volatility, slopes, nil
}
