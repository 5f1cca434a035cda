package solver

import (
	"errors"
	"math"

	"mcexp/internal/contract"
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/fourier"
	"mcexp/numerics/levy"
	"mcexp/numerics/model"
	"mcexp/numerics/sde"
	"mcexp/results"
	"mcexp/stages/stage"
)

var transformFields = []results.Field{stage.Estimate, stage.StdError, stage.Bias, stage.Cost}

// transform is a problem as the Fourier methods see it.
type transform struct {
	law    fourier.Law
	option fourier.Option
	// spot is the unit of strikes, and scale that of values.
	spot, scale float64
}

func newTransform(p stage.Problem) (transform, error) {
	if err := requireBlocks(p); err != nil {
		return transform{}, err
	}
	maturity, _ := p.Payoff.Horizon()
	law, market, err := lawOf(p.Model, maturity)
	if err != nil {
		return transform{}, err
	}
	terms, err := contract.Of(p.Payoff, &sde.System{Assets: []*expr.Node{expr.Const(market.Spot)}, Discount: expr.One})
	if e := (*spec.Error)(nil); errors.As(err, &e) && e.Attr == "weights" {
		return transform{}, err
	}
	if err != nil || terms == nil || terms.Vanilla == nil {
		return transform{}, spec.Errorf("", "the Fourier methods price only european and digital payoffs").In("payoff").Fix("use monte_carlo or finite_difference")
	}
	v := terms.Vanilla
	spot, strike := sde.Value(v.Price), sde.Value(v.Strike)
	if strike <= 0 || spot <= 0 {
		return transform{}, spec.Errorf("strike", "the transform is in the logarithm of the strike over the price").In("payoff").Fix("give a positive strike and weight")
	}
	unit := spot
	if v.Digital {
		unit = v.Cash
	}
	t := transform{
		law: law, option: fourier.Option{Strike: strike / spot, Put: v.Put, Digital: v.Digital},
		spot: spot, scale: unit * math.Exp(-market.Rate*maturity),
	}
	return t, explain(law.Check(t.option))
}

func lawOf(m model.Model, maturity float64) (fourier.Law, model.Price, error) {
	switch m := m.(type) {
	case model.Heston:
		return hestonLaw(m, maturity), m.Price, nil
	case levy.Bates:
		// The jumps are independent of the diffusion, and have every moment.
		law := hestonLaw(m.Heston, maturity)
		diffusion := law.Cumulant
		jumps, err := m.Jumps().Law(maturity)
		law.Cumulant = func(z complex128) complex128 { return diffusion(z) + jumps.Cumulant(z) }
		return law, m.Price, err
	}
	process, ok := levy.Of(m)
	if !ok {
		return fourier.Law{}, model.Price{}, spec.Errorf("", "the characteristic function of this model is not known").In("model").
			Fix("use black_scholes with one asset, heston or a jump model; finite_difference solves any model of one state")
	}
	law, err := process.Law(maturity)
	return law, process.Price, err
}

func hestonLaw(h model.Heston, maturity float64) fourier.Law {
	return fourier.Heston{
		Growth: h.Rate - h.Dividend, Variance: h.Variance, MeanReversion: h.MeanReversion,
		LongVariance: h.LongVariance, VolOfVariance: h.VolOfVariance, Correlation: h.Correlation,
	}.Law(maturity)
}

// explain adds the remedy to an error of package fourier.
func explain(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, fourier.ErrDamping):
		return spec.Errorf("damping", "%v", err).In("estimator").Fix("give a smaller positive damping, or leave it out")
	case errors.Is(err, fourier.ErrHeavyTail):
		return spec.Errorf("", "%v", err).In("estimator").Fix("use lewis")
	}
	return spec.Errorf("", "%v", err).In("model").Fix("make the upward jumps decay at a rate above 1, or price a put by monte_carlo")
}

// lewisError returns the error of a result at a strike, as Lewis's integral
// shows it, or 0 if the result's own estimate covers that. The estimates of the
// series come from their last terms. They miss a characteristic function that
// rises again, as it does for jumps of one size, and terms that cancel.
func (t transform) lewisError(strike float64, r fourier.Result) float64 {
	option := t.option
	option.Strike = strike
	exact, err := fourier.Lewis(t.law, option)
	distance, rounding := math.Abs(r.Value-exact.Value), 1e-12*max(1, strike, math.Abs(exact.Value))
	if err == nil && distance > r.Error+exact.Error+rounding {
		return distance + exact.Error + rounding
	}
	return 0
}

// row returns the cells of transformFields. An automatic size that has not
// reached its target adds a warning to the table.
func (t transform) row(table *results.Table, r fourier.Result, automatic bool) ([]float64, error) {
	if math.IsNaN(r.Value+r.Error) || math.IsInf(r.Value, 0) {
		return nil, spec.Errorf("", "the transform overflows").In("estimator").Fix("leave out the estimator's attributes, or use lewis")
	}
	bias := math.Abs(t.scale) * r.Error
	if automatic {
		r.Value = max(r.Value, 0) // rounding must not make a price negative
		if r.Error > 1e-8 && len(table.Warnings) == 0 {
			table.Warnf("the characteristic function decays slowly, and after %d terms the error may be %.1g; lewis copes best with that", r.Terms, bias)
		}
	}
	return []float64{t.scale * r.Value, 0, bias, float64(r.Terms)}, nil
}

// table returns the one row of a method's result.
func (t transform) table(r fourier.Result, automatic bool) (*results.Table, error) {
	table := results.NewTable(transformFields...)
	row, err := t.row(table, r, automatic)
	if err != nil {
		return nil, err
	}
	table.AppendNumbers(row...)
	return table, nil
}
