package model

import (
	"strconv"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// LIBOR is the LIBOR market model under the spot measure:
//
//	dL_i/L_i = σ_i·Σ_{j≤i} δ·L_j·σ_j/(1 + δ·L_j)·dt + σ_i·dW,
//
// where σ_i is constant within a period and 0 once L_i has reset. The sum is
// shared between the rates, so a step is linear in their number.
type LIBOR struct {
	Forwards   []float64    `attr:"forwards" range:"(0,inf)" usual:"[0,1]" help:"The forward rates L0, L1, ... at time 0."`
	Tenor      float64      `attr:"tenor" range:"(0,inf)" help:"The accrual period δ."`
	Volatility []*expr.Node `attr:"volatility" help:"One formula for each factor, in tau: the time from the start of the current period to the rate's reset."`
}

// Validate checks the sizes, and the names in the formulas.
func (m LIBOR) Validate() error {
	if n := len(m.Forwards); n < 2 || n > maxStates {
		return spec.Errorf("forwards", "there are %d forward rates", n).Fix("give 2 to %d", maxStates)
	}
	if len(m.Volatility) == 0 {
		return spec.Errorf("volatility", "there is no factor").Fix("give at least one formula")
	}
	return valid(m)
}

// System implements Model.
func (m LIBOR) System() (*sde.System, error) { return m.Vary(nil) }

// Vary implements Parametric. The parameters are the initial rates L0, L1, ...
func (m LIBOR) Vary(v *sde.Variation) (*sde.System, error) {
	// The margin keeps a rounded reset date in the period that it starts.
	period := expr.Floor(expr.Add(expr.Scale(1/m.Tenor, sde.Time), expr.Const(1e-9)))
	sys := &sde.System{Tenor: m.Tenor}
	numeraire, sums := expr.One, sde.Zeros(len(m.Volatility))
	for i, forward := range m.Forwards {
		l, index := expr.Var("L"+strconv.Itoa(i)), expr.Const(float64(i))
		scope := expr.Bindings{"tau": expr.Scale(m.Tenor, expr.Sub(index, period))}
		growth := expr.Add(expr.One, expr.Scale(m.Tenor, l))
		share := expr.Not(expr.Div(expr.One, growth)) // δL/(1 + δL)
		sigma := sde.Zeros(len(m.Volatility))
		for k, formula := range m.Volatility {
			s, err := sde.ResolvePlain(formula, scope, "volatility")
			if err != nil {
				return nil, err
			}
			if i > 0 {
				sigma[k] = expr.Select(expr.Less(period, index), s, expr.Zero)
			}
			sums[k] = expr.Keep(expr.Add(sums[k], expr.Mul(sigma[k], share)))
		}
		sys.States = append(sys.States, sde.State{
			Name: l.Name(), Initial: v.Of(l.Name(), forward), Drift: expr.Mul(l, expr.Dot(sigma, sums)),
			Diffusion: expr.Map(sigma, func(s *expr.Node) *expr.Node { return expr.Mul(s, l) }),
		})
		sys.Assets = append(sys.Assets, l)
		numeraire = expr.Mul(numeraire, expr.Select(expr.Less(index, period), growth, expr.One))
	}
	sys.Discount = expr.Div(expr.One, numeraire)
	return sys, nil
}
