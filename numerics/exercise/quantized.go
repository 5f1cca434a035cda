package exercise

import (
	"context"
	"math"

	"mcexp/numerics/expr"
	"mcexp/numerics/linear"
	"mcexp/numerics/quantize"
	"mcexp/numerics/sde"
	"mcexp/numerics/vec"
)

// Quantized is an option's value on a tree.
type Quantized struct {
	Value float64
	// Halved is the value with exercise on every second date only.
	Halved float64
	// Hedge has the holding of each asset that best replicates the value at date 1.
	Hedge []float64
	// Work counts multiply-adds and evaluations of the reward.
	Work float64
}

// Stop values an option on a tree of its Shape, by the recursion of that order.
//
// The European value, unless nil, is a control variate. It is a martingale, so
// the tree has only to stop the reward less it. That matters: a quantized chain
// forgets its past too fast, and a holder who can stop profits from this on any
// reward that varies.
func (g *Gaussian) Stop(ctx context.Context, tree *quantize.Tree, order int, control *European) (*Quantized, error) {
	reward, err := g.compile("the exercise value", g.Reward)
	if err != nil {
		return nil, err
	}
	out, rewards, nodes := &Quantized{}, make(columns, g.Dates+1), 0
	if control != nil {
		nodes = len(control.weights)
	}
	for date := 1; date <= g.Dates; date++ {
		values, err := reward.all(g.time(date), tree.Grids[date].Sites(order))
		if err != nil {
			return nil, err
		}
		rewards[date] = values[0]
		out.Work += float64(len(values[0])*(1+nodes) + len(tree.Transitions[date-1].To)*(1+6*order*g.Dimension))
	}
	today, tomorrow := 0.0, make([]float64, len(rewards[1]))
	if control != nil {
		today = control.today
		tomorrow, err = control.subtract(ctx, tree, order, rewards)
		if err != nil {
			return nil, err
		}
	}
	first := tree.Grids[1]
	held, values := tree.Stop(order, rewards)
	out.Value = max(g.Immediate(), today+held)
	for date := g.Dates - 1; date > 0; date -= 2 {
		rewards[date] = nil
	}
	held, _ = tree.Stop(order, rewards)
	out.Halved = max(g.Immediate(), today+held)
	vec.AXPY(values, 1, cellMeans(tomorrow, first.Len()), values)
	out.Hedge, err = g.hedge(first, order, values)
	return out, err
}

// cellMeans averages values at sites over each cell.
func cellMeans(values []float64, cells int) []float64 {
	each, means := len(values)/cells, make([]float64, cells)
	for i := range means {
		means[i] = sum(values[i*each:(i+1)*each]) / float64(each)
	}
	return means
}

// hedge regresses the values at date 1 on the discounted assets, with any
// dividends reinvested.
func (g *Gaussian) hedge(grid *quantize.Grid, order int, values []float64) ([]float64, error) {
	sys := g.Step.System
	gains := []*expr.Node{expr.One}
	for i, asset := range sys.Assets {
		discount := sys.Discount
		if sys.Growth != nil {
			discount = expr.Exp(expr.Neg(expr.Mul(sys.Growth[i], sde.Time)))
		}
		gains = append(gains, expr.Mul(discount, asset))
	}
	f, err := g.compile("an asset's price", gains...)
	if err != nil {
		return nil, err
	}
	rows, err := f.all(g.time(1), grid.Sites(order))
	if err != nil {
		return nil, err
	}
	rows = append(rows, values)
	for j := range rows {
		rows[j] = cellMeans(rows[j], grid.Len())
		for i, w := range grid.Weights {
			rows[j][i] *= math.Sqrt(w)
		}
	}
	factor := triangle(linear.Square(len(rows)))
	factor.add(rows)
	return factor.solve(len(gains))[1:], nil
}
