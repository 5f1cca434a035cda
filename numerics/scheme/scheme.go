// Package scheme turns a system of equations into the trees of one time step.
// Each scheme is written once, on symbolic derivatives, and so works on every
// model.
package scheme

import (
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/sde"
)

// Scheme is a scheme block.
type Scheme interface {
	// Step returns one time step with its orders, or says why there is none.
	Step(sys *sde.System) (*sde.Step, error)
}

// Types lists the schemes on a fixed grid.
var Types = []spec.Type[Scheme]{
	{Name: "euler", Zero: Euler{}, Help: "The Euler-Maruyama scheme: strong order ½, or 1 for additive noise, and weak order 1."},
	{Name: "milstein", Zero: Milstein{}, Help: "Milstein's scheme: strong and weak order 1. Noise that does not commute needs Lévy areas."},
	{Name: "exact", Zero: Exact{}, Help: "The exact transition, for geometric, arithmetic and Ornstein-Uhlenbeck states with constant coefficients, and for exponential Lévy models."},
	{Name: "runge_kutta", Zero: RungeKutta{}, Help: "Milstein's scheme with differences in place of derivatives: strong and weak order 1."},
	{Name: "heun", Zero: Heun{}, Help: "Heun's scheme on the Stratonovich form: strong order 1 for commutative noise and ½ otherwise, and weak order 1."},
	{Name: "predictor_corrector", Zero: PredictorCorrector{}, Help: "An Euler step, repeated with the drift averaged over its two ends: strong order ½ and weak order 1, or 1 and 2 for constant noise."},
	{Name: "taylor", Zero: Taylor{}, Help: "The Itô-Taylor scheme of strong order 1.5 and weak order 2, for one Brownian motion."},
	{Name: "second_order", Zero: SecondOrder{}, Help: "The weak order 2 scheme with sampled time integrals, for commutative noise: (6.28) and (6.35) in Glasserman's Monte Carlo Methods in Financial Engineering."},
	{Name: "simplified_second_order", Zero: SimplifiedSecondOrder{}, Help: "The weak order 2 scheme for any noise, with two-point variables for Lévy areas: Glasserman's (6.38)."},
	{Name: "quadratic_exponential", Zero: QuadraticExponential{}, Help: "Andersen's QE scheme for the heston and square_root models. It stays accurate far from the Feller condition."},
	{Name: "drift_implicit", Zero: DriftImplicit{}, Help: "The stochastic θ-method, implicit in the drift, for stiff equations. It has Euler's orders."},
	{Name: "split_step", Zero: SplitStep{}, Help: "An implicit step of the drift alone, and then the noise from there. It has Euler's orders, also for a drift that is only one-sided Lipschitz."},
	{Name: "tamed_euler", Zero: TamedEuler{}, Help: "Euler's scheme with the drift a/(1 + h·|a|), whose moments stay bounded under a drift that grows fast. It suits states of size about 1."},
	{Name: "tamed_milstein", Zero: TamedMilstein{}, Help: "Milstein's scheme with the tamed drift: strong and weak order 1."},
	{Name: "ninomiya_victoir", Zero: NinomiyaVictoir{}, Help: "The flows of the drift and of each Brownian motion in turn, in a random order: weak order 2 for any noise."},
	{Name: "implicit_square_root", Zero: ImplicitSquareRoot{}, Help: "Alfonsi's drift-implicit step of √V, for the heston and square_root models with 4κθ ≥ ξ². It stays positive."},
	{Name: "exact_square_root", Zero: ExactSquareRoot{}, Help: "The noncentral χ² transition of the square-root process. In the heston model the log-price takes the trapezoid rule."},
	{Name: "formula", Zero: Formula{}, Help: "Your own step, explicit or implicit, for every model or for one."},
	{Name: "solution", Zero: Solution{}, Help: "Your own exact solution of the model, to simulate or to measure errors against. Itô's formula checks it."},
}

// Apply returns the step of a scheme on a system. With no scheme, it is the
// exact one if there is one, and otherwise Euler's.
func Apply(s Scheme, sys *sde.System) (*sde.Step, error) {
	if s != nil {
		step, err := s.Step(sys)
		return step, spec.Blame("scheme", err)
	}
	if step, err := (Exact{}).Step(sys); err == nil {
		return step, nil
	}
	return Apply(Euler{}, sys)
}

// On is Apply for a model.
func On(s Scheme, m model.Model) (*sde.Step, error) {
	sys, err := m.System()
	if err != nil {
		return nil, spec.Blame("model", err)
	}
	return Apply(s, sys)
}

var half = expr.Const(0.5)

// euler returns X + a·h + b·ΔW.
func euler(sys *sde.System) []*expr.Node {
	return sde.Plus(sde.Plus(sys.Vars(), sde.H, sys.Drift()), expr.One, sys.Shock(sys.PerNoise(sde.DW)))
}

// atEnd evaluates the trees at the end of the step, in state x.
func atEnd(sys *sde.System, x, trees []*expr.Node) []*expr.Node {
	return expr.Map(trees, sys.At(expr.Add(sde.Time, sde.H), expr.Map(x, expr.Keep)))
}

// pairs calls f for each pair j < k of Brownian motions, with its number.
func pairs(sys *sde.System, f func(n, j, k int)) {
	n := 0
	for k := range sys.Noises() {
		for j := range k {
			f(n, j, k)
			n++
		}
	}
}

// constantNoise reports whether the diffusion reads neither a state nor the time.
func constantNoise(sys *sde.System) bool {
	return sys.Additive() && !sde.Reads(sde.Time, sys.Shock(sys.PerNoise(sde.DW))...)
}

// orderIf returns yes or no.
func orderIf(cond bool, yes, no float64) float64 {
	if cond {
		return yes
	}
	return no
}
