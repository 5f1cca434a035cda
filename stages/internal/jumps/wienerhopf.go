package jumps

import (
	"context"
	"math"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/payoff"
	"mcexp/numerics/program"
	"mcexp/numerics/random"
	"mcexp/numerics/sde"
	"mcexp/numerics/vec"
	"mcexp/numerics/wienerhopf"
	"mcexp/stages/stage"
)

var wienerHopfKind = &stage.Kind{Name: "wiener_hopf", Version: 1, Uses: []*stage.Kind{rootsKind}}

// WienerHopf is the Wiener-Hopf Monte Carlo scheme.
type WienerHopf struct {
	Factorisation
	Truncation float64 `attr:"truncation" default:"1e-4" range:"[1e-9,1]" help:"The largest error that merged roots may cause in the characteristic function of the last log price. It is measured, and a run that exceeds it stops."`
}

// Kind names the algorithm.
func (WienerHopf) Kind() *stage.Kind { return wienerHopfKind }

// Step implements scheme.Scheme, by refusing.
func (WienerHopf) Step(*sde.System) (*sde.Step, error) { return nil, errRandomGrid() }

// Check implements stage.Simulator.
func (WienerHopf) Check(m model.Model, p payoff.Payoff) error {
	_, process, err := meromorphic(m)
	if err != nil {
		return err
	}
	c, err := newClaim(p)
	if err != nil {
		return err
	}
	return c.checkVariance(process, math.Inf(1))
}

// Open implements stage.Simulator.
func (s WienerHopf) Open(ctx context.Context, env stage.Env, m model.Model, payoffs []payoff.Payoff, steps, refinement int) (stage.Sampler, error) {
	market, process, err := meromorphic(m)
	if err != nil {
		return nil, err
	}
	maturity, _ := payoffs[0].Horizon()
	rate := float64(steps) / maturity
	var amounts []*expr.Node
	for _, p := range payoffs {
		c, err := newClaim(p)
		if err == nil {
			err = c.checkVariance(process, rate/float64(max(refinement, 1)))
		}
		if err != nil {
			return nil, err
		}
		amounts = append(amounts, expr.Scale(c.discount(market.Rate, maturity), c.amount))
	}
	f, err := Roots{m, rate, s.Factorisation}.factors(ctx, env)
	if err != nil {
		return nil, err
	}
	if defect := process.Defect(f, rate, steps); defect > s.Truncation {
		return nil, spec.Errorf("roots", "over %d steps, the truncation error is up to %g, which is above %g", steps, defect, s.Truncation).In("scheme").
			Fix("raise roots, or truncation")
	}
	pricer, err := newPricer(amounts...)
	return &walkSampler{wienerhopf.NewSampler(f).NewWalk(program.Lanes, steps, steps, refinement), pricer, market.Spot}, err
}

type walkSampler struct {
	walk   *wienerhopf.Walk
	pricer *pricer
	spot   float64
}

// Sample implements stage.Sampler.
func (w *walkSampler) Sample(s random.Stream, first uint64, fine, coarse [][]float64) error {
	for at := 0; at < len(fine[0]); at += program.Lanes {
		n := min(program.Lanes, len(fine[0])-at)
		w.walk.Run(s, first+uint64(at), n)
		for leg, knots := range [...][]wienerhopf.Knot{w.walk.Fine, w.walk.Coarse} {
			if knots == nil {
				continue
			}
			w.pricer.load(knots[0])
			for i, amount := range w.pricer.from(w.spot) {
				if !vec.Finite(amount[:n]) {
					return errNotFinite()
				}
				copy([...][][]float64{fine, coarse}[leg][i][at:], amount)
			}
		}
	}
	return nil
}
