package solver

import (
	"context"
	"math"
)

// widened returns the grid with a wider range, apart from the ends to be kept.
//
// Where the variance grows faster than x², the state is a strict local
// martingale, and the equation has a solution for each slope at infinity. The
// expected payoff is the least of them: the limit of the values with an
// absorbing end. A linear end would give another, however far away it is.
func (a *assessment) widened(keep [2]bool) grid {
	g := a.grid
	g.ScaleRows = true
	for s, far := range a.beyond(g.ends) {
		if keep[s] {
			continue
		}
		g.ends[s] = far
		for _, t := range []float64{0, a.maturity / 2, a.maturity} {
			outer := side(s).outwards()*far > 4*math.Abs(a.spot)
			g.absorbing[s] = g.absorbing[s] || outer && a.variance.at(t, far) > 4.01*a.variance.at(t, far/2)
		}
	}
	return g
}

// effectOfEnds returns how much the value changes with the ends of the other
// grid. The coarse grid keeps its nodes and gains more, so nothing else changes.
func (a *assessment) effectOfEnds(ctx context.Context, other grid) (func(float64) float64, error) {
	g, base := a.halved().stable(), a.coarse
	if g.Theta != a.Theta {
		var err error
		base, err = a.price(ctx, g, nil)
		if err != nil {
			return nil, err
		}
	}
	g.far, g.absorbing, g.ScaleRows = &other.ends, other.absorbing, true
	wide, err := a.price(ctx, g, nil)
	if err != nil && ctx.Err() == nil {
		a.warnf("the equation cannot be solved beyond [%.4g, %.4g], so bias leaves out the effect of those ends; guard the formulas of the model and the payoff there",
			a.ends[lower], a.ends[upper])
		wide, err = base, nil
	}
	return distance(base, wide), err
}

func (a *assessment) warnOfRange() {
	remedy := "remove lower and upper, or move them further out"
	if a.given == [2]bool{} {
		remedy = "check that the payoff has a finite mean, and if so set lower and upper further out"
	}
	a.warnf("the range [%.4g, %.4g] is too narrow: a wider one changes the value by %.2g, which bias includes; %s", a.ends[lower], a.ends[upper], a.truncation(a.spot), remedy)
}

// warnOfFarBoundary says if the value depends on an end's being absorbing.
func (a *assessment) warnOfFarBoundary(ctx context.Context) error {
	if a.absorbing == [2]bool{} {
		return nil
	}
	linear := a.grid
	linear.absorbing = [2]bool{}
	effect, err := a.effectOfEnds(ctx, linear)
	if err == nil && a.matters(effect(a.spot)) {
		a.warnf("the value depends on the far boundary: the variance grows faster than %s², so the state is a strict local martingale. "+
			"The estimate is the expected payoff, which differs by %.3g from the price that keeps put-call parity; for that one, price a put and use the parity, or cap the volatility",
			a.x.Name(), effect(a.spot))
	}
	return err
}
