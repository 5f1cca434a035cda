package exercise

import (
	"cmp"
	"context"
	"math"
	"slices"

	"mcexp/numerics/expr"
	"mcexp/numerics/quantize"
	"mcexp/numerics/random"
	"mcexp/numerics/sde"
	"mcexp/numerics/vec"
)

// European is the value of an option that is held to maturity, at any earlier
// state, by cubature. It is for one goroutine.
//
// Given a site z, the factors at maturity are ρz + √(1−ρ²)ξ. A state there is a
// part for the site, plus a part for the node ξ, or times it if the state is
// geometric. So the loop over sites and nodes takes no exponential.
type European struct {
	today              float64
	maturity           float64
	sitePart, nodePart *formulas
	reward             *formulas // of the nodes' parts, given the site's
	site               []*float64
	nodes              columns
	weights            []float64
}

// NewEuropean prepares a cubature of that many nodes, a multiple of 256.
func (g *Gaussian) NewEuropean(ctx context.Context, nodes int, s random.Stream) (*European, error) {
	origin := expr.Bindings{}
	for _, z := range g.factors {
		origin[z.Name()] = expr.Zero
	}
	site, node := numbered(expr.Scalar, "site", len(g.states)), numbered(expr.Var, "node", len(g.states))
	var siteParts, nodeParts, joined []*expr.Node
	for i, x := range expr.Map(g.states, g.onFactors) {
		centre := expr.Substitute(origin)(x)
		part, state := expr.Sub(x, centre), expr.Add(site[i], node[i])
		if g.states[i].Op() == expr.OpExp {
			part, state = expr.Div(x, centre), expr.Mul(site[i], node[i])
		}
		siteParts, nodeParts, joined = append(siteParts, x), append(nodeParts, part), append(joined, state)
	}
	e := &European{maturity: g.Maturity}
	var errs [3]error
	e.sitePart, errs[0] = compile("a state", g.factors, siteParts)
	e.nodePart, errs[1] = compile("a state", g.factors, nodeParts)
	e.reward, errs[2] = compile("the exercise value", node, []*expr.Node{g.plain.At(sde.Time, joined)(g.plainReward)})
	if err := cmp.Or(errs[:]...); err != nil {
		return nil, err
	}
	for _, x := range site {
		e.site = append(e.site, e.reward.scalar(x))
	}
	// The error at time 0 goes straight into a price, so it gets more nodes.
	e.nodes, e.weights = quantize.Cubature(g.Dimension, min(1<<17, 1<<(10+2*g.Dimension)), s)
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
	siteParts, err := e.sitePart.all(e.maturity, sites.scaled(rho))
	if err != nil {
		return nil, err
	}
	nodeParts, err := e.nodePart.all(e.maturity, e.nodes.scaled(math.Sqrt(1-float64(rho*rho))))
	if err != nil {
		return nil, err
	}
	values := make([]float64, len(sites[0]))
	for lo, hi := range blocks(len(e.weights)) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		load(e.reward.in, nodeParts, lo, hi)
		for i := range values {
			for k, part := range siteParts {
				*e.site[k] = part[i]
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
		values, err = e.at(ctx, tree.Grids[date].Sites(order), rho)
		if err != nil {
			return nil, err
		}
		vec.AXPY(rewards[date], -1, values, rewards[date])
	}
	return values, nil
}
