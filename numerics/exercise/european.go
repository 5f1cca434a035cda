package exercise

import (
	"context"
	"math"
	"slices"

	"mcexp/numerics/expr"
	"mcexp/numerics/quantize"
	"mcexp/numerics/random"
	"mcexp/numerics/vec"
)

// European is the value of an option that is held to maturity, at any earlier
// state, by cubature. It is for one goroutine.
type European struct {
	today    float64
	reward   *formulas // of the nodes, given the scalars below
	maturity float64
	mean     []*float64
	spread   *float64
	nodes    columns
	weights  []float64
}

// NewEuropean prepares a cubature of that many nodes, a multiple of 256.
func (g *Gaussian) NewEuropean(ctx context.Context, nodes int, s random.Stream) (*European, error) {
	mean, spread := numbered(expr.Scalar, "mean", g.Dimension), expr.Scalar("#spread")
	shifted := expr.Bindings{}
	for k, z := range g.factors {
		shifted[z.Name()] = expr.Add(mean[k], expr.Mul(spread, z))
	}
	reward, err := compile("the exercise value", g.factors, []*expr.Node{expr.Substitute(shifted)(g.onFactors(g.Reward))})
	if err != nil {
		return nil, err
	}
	e := &European{reward: reward, maturity: g.Maturity, spread: reward.scalar(spread)}
	for _, m := range mean {
		e.mean = append(e.mean, reward.scalar(m))
	}
	// The error at time 0 goes straight into a price, so it gets more nodes.
	e.nodes, e.weights = quantize.Cubature(g.Dimension, min(1<<18, 1<<(10+2*g.Dimension)), s)
	today, err := e.at(ctx, newColumns(g.Dimension, 1), 0)
	if err != nil {
		return nil, err
	}
	e.today = today[0]
	e.nodes, e.weights = quantize.Cubature(g.Dimension, nodes, s)
	return e, nil
}

// at returns the values at sites of the factors, which have correlation rho
// with the factors at maturity.
func (e *European) at(ctx context.Context, sites columns, rho float64) ([]float64, error) {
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

// subtract takes the European value from the rewards at the sites of a tree, and
// returns it at the sites of date 1.
func (e *European) subtract(ctx context.Context, tree *quantize.Tree, order int, rewards columns) (values []float64, err error) {
	last := len(rewards) - 1
	values = slices.Clone(rewards[last])
	clear(rewards[last])
	for date, rho := last-1, 1.0; date > 0; date-- {
		rho *= tree.Correlations[date]
		if values, err = e.at(ctx, tree.Grids[date].Sites(order), rho); err != nil {
			return nil, err
		}
		vec.AXPY(rewards[date], -1, values, rewards[date])
	}
	return values, nil
}
