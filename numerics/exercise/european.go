package exercise

import (
	"context"
	"math"

	"mcexp/numerics/expr"
	"mcexp/numerics/quantize"
	"mcexp/numerics/random"
	"mcexp/numerics/vec"
)

// european values the reward at maturity from any earlier state, by cubature.
type european struct {
	reward   *formulas // of the nodes, given the scalars below
	maturity float64
	mean     []*float64
	spread   *float64
	nodes    columns
	weights  []float64
}

func (g *Gaussian) newEuropean(nodes int, s random.Stream) (*european, error) {
	mean, spread := numbered(expr.Scalar, "mean", g.Dimension), expr.Scalar("#spread")
	shifted := expr.Bindings{}
	for k, z := range g.factors {
		shifted[z.Name()] = expr.Add(mean[k], expr.Mul(spread, z))
	}
	reward, err := compile("the exercise value", g.factors, []*expr.Node{expr.Substitute(shifted)(g.onFactors(g.Reward))})
	if err != nil {
		return nil, err
	}
	e := &european{reward: reward, maturity: g.Maturity, spread: reward.scalar(spread)}
	for _, m := range mean {
		e.mean = append(e.mean, reward.scalar(m))
	}
	e.nodes, e.weights = quantize.Cubature(g.Dimension, nodes, s)
	return e, nil
}

// at returns the values at sites of the factors, which have correlation rho
// with the factors at maturity.
func (e *european) at(ctx context.Context, sites columns, rho float64) ([]float64, error) {
	values := make([]float64, len(sites[0]))
	*e.spread = math.Sqrt(1 - float64(rho*rho))
	for lo, hi := range blocks(len(e.weights)) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		load(e.reward.in, e.nodes, lo, hi)
		for i := range values {
			for k, z := range sites {
				*e.mean[k] = rho * z[i]
			}
			rewards, err := e.reward.run(e.maturity, hi-lo)
			if err != nil {
				return nil, err
			}
			values[i] += vec.Dot(rewards[0], e.weights[lo:hi])
		}
	}
	return values, nil
}
