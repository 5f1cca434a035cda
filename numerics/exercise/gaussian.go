package exercise

import (
	"math"

	"mcexp/internal/contract"
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/payoff"
	"mcexp/numerics/portable"
	"mcexp/numerics/quantize"
	"mcexp/numerics/scheme"
	"mcexp/numerics/sde"
)

// Gaussian is a problem whose states at each date are functions of one standard
// normal vector, a Markov chain that a quantization tree can stand for.
type Gaussian struct {
	*Problem
	Dimension int
	states    []*expr.Node // the model's own, in terms of the stepped ones
	factors   []*expr.Node // that vector
	onFactors func(*expr.Node) *expr.Node
	decay     float64 // the speed of mean reversion, times the time between dates

	plain       *sde.System // the model's own, in which no state is a logarithm
	plainReward *expr.Node
}

// NewGaussian is NewProblem for Brownian or Ornstein-Uhlenbeck factors.
func NewGaussian(m model.Model, product payoff.Payoff, steps int) (*Gaussian, error) {
	p, err := NewProblem(m, nil, product, steps)
	if err != nil {
		return nil, err
	}
	sys, _ := m.System()
	if _, err := (scheme.Exact{}).Step(sys); err != nil || sys.Exact != nil || !sde.Constant(sys.Rate) {
		return nil, spec.Errorf("", "quantization needs a constant rate, and states that are functions of Brownian motions or of one Ornstein-Uhlenbeck process").
			In("model").Fix("use longstaff_schwartz or random_tree, which work on any model")
	}
	g := &Gaussian{Problem: p, plain: sys, states: Basis{}.variablesOf(p.Step.System, p.contract)}
	plain, err := contract.Of(product, sys)
	if err != nil {
		return nil, err
	}
	if err := p.equallySpaced(); err != nil {
		return nil, err
	}
	g.plainReward = reward(plain, sys.Discounted())
	sys = p.Step.System
	// One exact step from time 0 gives the states at time t.
	jump := sys.Bind(sys.Initial())
	jump[sde.Time.Name()], jump[sde.H.Name()] = expr.Zero, sde.Time
	factors := numbered(expr.Var, "factor", max(1, sys.Noises()))
	for _, dw := range sys.PerNoise(sde.DW) {
		if sde.Reads(dw, p.Step.Next...) {
			jump[dw.Name()] = expr.Mul(expr.Sqrt(sde.Time), factors[g.Dimension])
			g.Dimension++
		}
	}
	g.Dimension = max(1, g.Dimension)
	if g.Dimension > quantize.MaxDimension {
		return nil, spec.Errorf("", "the model has %d Brownian motions, and a grid at most %d dimensions", g.Dimension, quantize.MaxDimension).
			In("model").Fix("use longstaff_schwartz")
	}
	g.factors, g.onFactors = factors[:g.Dimension], sys.At(sde.Time, expr.Map(p.Step.Next, expr.Substitute(jump)))
	for i, shock := range sys.Shock(sys.PerNoise(sde.DW)) {
		if x := sys.States[i]; !shock.Is(0) {
			g.decay = -sde.Value(expr.Derivative(expr.Bindings{x.Name: expr.One})(x.Drift)) * p.time(1)
		}
	}
	return g, nil
}

// Shape returns the standard deviation of the factors at each date of the tree,
// up to a constant, and the correlation of each date with the next. Brownian
// factors have the same shape whatever the model's parameters and the maturity.
func (g *Gaussian) Shape() (deviations, correlations []float64) {
	last := g.Dates
	if g.Swing != nil {
		last--
	}
	memory, variance := portable.Exp(-g.decay), 0.0
	deviations = []float64{0}
	for range last {
		kept := float64(memory * memory * variance)
		variance = kept + 1
		deviations, correlations = append(deviations, math.Sqrt(variance)), append(correlations, math.Sqrt(kept/variance))
	}
	return deviations, correlations
}

// compile prepares trees in the states, as functions of the factors.
func (g *Gaussian) compile(what string, trees ...*expr.Node) (*formulas, error) {
	return compile(what, g.factors, expr.Map(trees, g.onFactors))
}

// equallySpaced refuses what a tree of equal transitions cannot stand for.
func (p *Problem) equallySpaced() error {
	sys := p.Step.System
	if p.simple() && p.gridDates == nil && p.Steps() == p.Dates*p.Substeps && sys.EventDates(p.Maturity) == nil && (p.Swing != nil || p.dates[p.Dates].event != noEvent) {
		return nil
	}
	return spec.Errorf("", "a quantization tree takes one option on equally spaced dates, the last at the maturity").In("payoff").Fix("use longstaff_schwartz")
}
