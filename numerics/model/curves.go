package model

import (
	"math"
	"strings"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// Curved is a model with curves in time for some of its parameters. It is a type
// of its own, so no formula for constant parameters takes it for the model.
type Curved struct {
	// Model has 0 for each parameter that is a curve. A Greek in that parameter
	// shifts the whole curve.
	Model Parametric
	// Curves are formulas in t, under the parameters' names. One named volatility
	// serves volatility1, volatility2 and so on too.
	Curves []spec.Assign
}

// CurveAttributes lists the attributes of a model that may be curves.
func CurveAttributes(m Model) []string {
	switch m.(type) {
	case BlackScholes:
		return []string{"rate", "dividend", "volatility"}
	case Heston:
		return []string{"rate", "dividend"}
	}
	return nil
}

// System implements Model.
func (m Curved) System() (*sde.System, error) { return m.Vary(nil) }

// Vary implements Parametric.
func (m Curved) Vary(v *sde.Variation) (*sde.System, error) {
	if v == nil {
		v = &sde.Variation{}
	}
	v.Curves = expr.Bindings{}
	defer func() { v.Curves = nil }() // a payoff's parameters are no curves
	for _, c := range m.Curves {
		curve, err := sde.ResolvePlain(c.Value, expr.Bindings{"t": sde.Time}, strings.TrimRight(c.Name, "0123456789"))
		if err != nil {
			return nil, err
		}
		v.Curves[c.Name] = curve
	}
	sys, err := m.Model.Vary(v)
	if err != nil {
		return nil, err
	}
	sys.Curves = true
	if !sde.Constant(sys.Growth...) {
		sys.Growth = nil
	}
	if root := sys.SquareRoot; root != nil {
		root.Growth = sde.MeanOverStep(root.Growth)
	}
	return sys, nil
}

// Validate checks the curves' formulas, and their values on their knots. A rate
// or a volatility above 5 is all but surely in percent.
func (m Curved) Validate() error {
	sys, err := m.System()
	if err != nil {
		return err
	}
	for _, c := range m.Curves {
		attr := strings.TrimRight(c.Name, "0123456789")
		for _, t := range append(sys.Knots(math.Inf(1)), 0) {
			switch value := expr.Eval(c.Value, func(string) float64 { return t }); {
			case !(math.Abs(value) <= 5):
				return spec.Errorf(attr, "the curve is %g at t = %.6g", value, t).Fix("give finite fractions: 0.2 for 20%%")
			case attr == "volatility" && value < 0:
				return spec.Errorf(attr, "the curve is %g at t = %.6g", value, t).Fix("give volatilities of at least 0")
			}
		}
	}
	return nil
}
