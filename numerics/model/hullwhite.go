package model

import (
	"slices"

	"mcexp/internal/interpolate"
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/portable"
	"mcexp/numerics/sde"
)

// HullWhite is the short rate r = X + φ(t), with dX = −κ·X·dt + σ·dW from 0, and
// the φ that gives each bond its price P(t) on a curve. ∫X is normal with some
// variance V(t), so the discount factor is P(t)·exp(−∫X − V(t)/2), and
// φ = −(ln P)′ + V′/2 (Brigo and Mercurio, Interest Rate Models, §3.3).
type HullWhite struct {
	MeanReversion float64   `attr:"mean_reversion" range:"[0,inf)" help:"The speed κ of mean reversion; 0 gives the Ho-Lee model."`
	Volatility    float64   `attr:"volatility" range:"[0,inf)" usual:"[0,0.1]" help:"The short rate's volatility σ: 0.01 for 100 basis points."`
	Times         []float64 `attr:"times" range:"[0,inf)" help:"The rising maturities of the discount curve."`
	Discount      []float64 `attr:"discount" range:"(0,inf)" usual:"[0,2]" help:"Today's price of 1 paid at each of those times. The last forward rate goes on beyond them."`
	Interpolation string    `attr:"interpolation" default:"linear" choices:"linear,monotone_cubic" help:"That of the logarithm of the discount factor. With linear, forward rates are constant between the times."`
}

// Validate checks the curve.
func (m HullWhite) Validate() error {
	switch {
	case len(m.Times) != len(m.Discount) || len(m.Times) == 0 || slices.Max(m.Times) == 0:
		return spec.Errorf("discount", "there are %d times and %d discount factors", len(m.Times), len(m.Discount)).Fix("give one factor for each time, and a time after 0")
	case m.Times[0] == 0 && m.Discount[0] != 1:
		return spec.Errorf("discount", "the discount factor at time 0 is %g", m.Discount[0]).Fix("give factors such as 0.97, not rates: a zero rate z gives exp(-z * time)")
	}
	return valid(m)
}

// System implements Model.
func (m HullWhite) System() (*sde.System, error) { return m.Vary(nil) }

// logDiscount returns ln P as a tree in the time.
func (m HullWhite) logDiscount() (*expr.Node, error) {
	times, logs := slices.Clone(m.Times), make([]float64, len(m.Discount))
	for i, p := range m.Discount {
		logs[i] = portable.Log(p)
	}
	if times[0] > 0 {
		times, logs = slices.Insert(times, 0, 0), slices.Insert(logs, 0, 0)
	}
	curve, err := interpolate.Curve(sde.Time, times, logs, interpolate.Method(m.Interpolation))
	if err != nil {
		return nil, spec.Errorf("times", "%v", err).Fix("sort the curve by time, and list each time once")
	}
	n := len(times) - 1
	lastForward := (logs[n-1] - logs[n]) / (times[n] - times[n-1])
	return expr.Sub(curve, expr.Scale(lastForward, expr.Positive(expr.Sub(sde.Time, expr.Const(times[n]))))), nil
}

// Vary implements Parametric. The parameter rate is a parallel shift of the curve.
func (m HullWhite) Vary(v *sde.Variation) (*sde.System, error) {
	logDiscount, err := m.logDiscount()
	if err != nil {
		return nil, err
	}
	logDiscount = expr.Sub(logDiscount, expr.Mul(v.Of("rate", 0), sde.Time))
	kappa, sigma := v.Of("mean_reversion", m.MeanReversion), v.Of("volatility", m.Volatility)
	x, integral, t, h := expr.Var("X"), expr.Var(sde.RateIntegral), sde.Time, sde.H
	decayed := func(span *expr.Node) *expr.Node { // B = (1 − e^(−κ·span))/κ
		return expr.Mul(span, sde.RelativeGrowth(expr.Neg(expr.Mul(kappa, span))))
	}
	forward := expr.Neg(expr.Derivative(expr.Bindings{t.Name(): expr.One})(logDiscount))
	rate := expr.Add(x, forward, expr.Scale(0.5, expr.Square(expr.Mul(sigma, decayed(t)))))

	// Over a step, ∫X gains B·X + σ·ξ and X gains −κ times that, plus σ·ΔW. The
	// noise ξ = ∫B(h − s)·dW has a part along ΔW, and the rest has the law of a
	// multiple of the area between W and its chord.
	along, across := integralLoadings(expr.Mul(kappa, h))
	xi := expr.Add(expr.Mul(h, along, sde.DW(0)), expr.Mul(across, expr.Sub(sde.DI(0), expr.Mul(expr.Const(0.5), h, sde.DW(0)))))
	gain := expr.Keep(expr.Add(expr.Mul(decayed(h), x), expr.Mul(sigma, xi)))
	along, across = integralLoadings(expr.Mul(kappa, t))
	variance := expr.Mul(sigma, sigma, t, t, t, expr.Add(expr.Square(along), expr.Scale(1.0/12, expr.Square(across))))
	return &sde.System{
		States: []sde.State{
			{Name: x.Name(), Initial: expr.Zero, Drift: expr.Neg(expr.Mul(kappa, x)), Diffusion: []*expr.Node{sigma}},
			{Name: integral.Name(), Initial: expr.Zero, Drift: x, Diffusion: sde.Zeros(1), Auxiliary: true},
		},
		Rate: rate, Assets: []*expr.Node{rate}, Names: expr.Bindings{"r": rate},
		Discount: expr.Exp(expr.Sub(expr.Sub(logDiscount, expr.Scale(0.5, variance)), integral)),
		Exact:    []*expr.Node{expr.Add(expr.Sub(x, expr.Mul(kappa, gain)), expr.Mul(sigma, sde.DW(0))), expr.Add(integral, gain)},
	}, nil
}

// integralLoadings returns, for z = κh and U uniform, the mean of (1 − e^(−zU))/z
// and its standard deviation over that of U. Near 0 both need their series.
func integralLoadings(z *expr.Node) (along, across *expr.Node) {
	series := func(coefficients ...float64) *expr.Node {
		sum := expr.Zero
		for _, c := range slices.Backward(coefficients) {
			sum = expr.Add(expr.Const(c), expr.Mul(z, expr.Keep(sum)))
		}
		return sum
	}
	mean := func(z *expr.Node) *expr.Node { return expr.Keep(expr.Div(expr.Neg(expr.Expm1(expr.Neg(z))), z)) } // of e^(−zU)
	small, spread := expr.Less(z, expr.Const(0.01)), expr.Keep(expr.Sub(mean(expr.Scale(2, z)), expr.Square(mean(z))))
	along = expr.Select(small, series(0.5, -1.0/6, 1.0/24, -1.0/120, 1.0/720), expr.Div(expr.Keep(expr.Not(mean(z))), z))
	square := expr.Select(small, series(1, -1, 17.0/30, -7.0/30, 43.0/560), expr.Div(expr.Scale(12, spread), expr.Square(z)))
	return along, expr.Sqrt(square)
}
