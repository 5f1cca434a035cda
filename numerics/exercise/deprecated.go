package exercise

import (
	"cmp"
	"context"

	"mcexp/numerics/expr"
	"mcexp/numerics/moments"
	"mcexp/numerics/path"
	"mcexp/numerics/random"
	"mcexp/numerics/sde"
)

// sampleOption is Policy.Lower for an option, which estimators sample as the
// payoff of Regression.Exercised.
func (p *Policy) sampleOption(ctx context.Context, s random.Stream, first uint64, count int, antithetic bool) (total moments.Moments, err error) {
	d := p.design
	g, option := path.NewGraph(d.grid, []int{1}, nil), p.regression.Exercised(d.Problem, p.rule, false)
	var cash [2]*expr.Node
	for i, negated := range []bool{false, antithetic} {
		cash[i], err = option.Value(g.Leg(d.Step, path.View{Steps: 1, Negated: negated, SameBridges: true}).Read(nil))
		if err != nil {
			return total, err
		}
	}
	kernel, err := g.Compile(expr.Scale(0.5, expr.Add(expr.Keep(cash[0]), expr.Keep(cash[1]))))
	if err != nil {
		return total, err
	}
	for lo, hi := range blocks(count) {
		outputs, err := kernel.Run(&path.Source{Stream: s}, first+uint64(lo), hi-lo)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return total, err
		}
		total = total.Merge(moments.Of(outputs[0][:hi-lo]))
	}
	return total, nil
}

// Intrinsic returns the undiscounted gain on one unit.
//
// Deprecated: the methods read the contract that Define gives.
func (c Swing) Intrinsic(sys *sde.System) (*expr.Node, error) {
	defined, err := c.Define(sys, nil)
	return defined.Events[0].Pay, err
}
