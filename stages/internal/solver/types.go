// Package solver has the deterministic estimators: Fourier inversion and finite
// differences.
package solver

import (
	"mcexp/internal/spec"
	"mcexp/stages/stage"
)

// Estimators lists the estimator types.
var Estimators = []spec.Type[stage.Estimator]{
	{Name: "lewis", Zero: Lewis{}, Help: "Lewis's contour integral, for a european or digital payoff under black_scholes, heston or a jump model. It is the most accurate of the three Fourier methods at far strikes and short maturities."},
	{Name: "carr_madan", Zero: CarrMadan{}, Help: "Carr and Madan's FFT of the damped price, for the same models and payoffs as lewis. One transform gives a range of strikes."},
	{Name: "cos", Zero: COS{}, Help: "Fang and Oosterlee's cosine expansion, for the same models and payoffs as lewis."},
	{Name: "finite_difference", Zero: FiniteDifference{}, Help: "The θ-scheme for any model of one state without jumps, with its events, and any payoff that reads no average or extreme of the path: barriers, early exercise, and a contract whose memory takes few values."},
	{Name: "heat_equation", Zero: HeatEquation{}, Help: "The θ-scheme for ∂u/∂t = diffusivity·∂²u/∂x² with given boundary values. It reads no model or payoff."},
}

// Stages has the zero value of each stage that the estimators ask for.
var Stages = []stage.Stage{}
