package exercise

import (
	"cmp"
	"context"
	"slices"

	"mcexp/numerics/moments"
	"mcexp/numerics/program"
	"mcexp/numerics/random"
)

// Policy follows a rule on new paths. It is for one goroutine.
type Policy struct {
	design  *design
	rule    *Rule
	scratch []float64
}

// Follow returns the policy of a rule that this regression fitted.
func (r Regression) Follow(p *Problem, rule *Rule) (*Policy, error) {
	d, err := r.design(p)
	return &Policy{d, rule, make([]float64, program.Lanes)}, err
}

// decide returns, for a block of an option's paths, the reward, and what the
// rule takes: the reward where it exercises, and 0 where it holds.
func (p *Policy) decide(date int, x columns, lo, hi int) (reward, taken []float64, err error) {
	d := p.design
	if date == d.Dates {
		final, err := d.reward.at(d.Maturity, x, lo, hi)
		if err != nil {
			return nil, nil, err
		}
		return final[0], final[0], nil
	}
	basis, reward, err := d.evaluate(date, p.rule.Norms[date], x, lo, hi)
	if err != nil {
		return nil, nil, err
	}
	taken = combine(p.scratch, p.rule.Coefficients[date], basis)
	for q, held := range taken {
		taken[q] = pick(reward[q] > held, reward[q], 0)
	}
	return reward, taken, nil
}

// Lower returns the moments of the policy's cash flow on a range of paths, with
// no exercise of an option at time 0. The mean is a lower bound of the value.
// If antithetic, a sample is the mean over a path and its mirror image.
func (p *Policy) Lower(ctx context.Context, s random.Stream, first uint64, count int, antithetic bool) (moments.Moments, error) {
	follow := p.stop
	if p.design.Swing != nil {
		follow = p.swing
	}
	var total moments.Moments
	for lo, hi := range blocks(count) {
		cash, err := follow(s, first+uint64(lo), hi-lo)
		if antithetic && err == nil {
			var mirrored []float64
			p.design.negated = true
			mirrored, err = follow(s, first+uint64(lo), hi-lo)
			p.design.negated = false
			for q, v := range mirrored {
				cash[q] = (cash[q] + v) / 2
			}
		}
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return total, err
		}
		total = total.Merge(moments.Of(cash))
	}
	return total, nil
}

// stop returns an option's cash flow on one block of paths.
func (p *Policy) stop(s random.Stream, first uint64, n int) ([]float64, error) {
	x, cash, open := p.design.start(n), make([]float64, n), make([]int, n)
	for q := range open {
		open[q] = q
	}
	for date := 1; date <= p.design.Dates && len(open) > 0; date++ {
		if err := p.design.move(x, n, s, first, date-1); err != nil {
			return nil, err
		}
		_, taken, err := p.decide(date, x, 0, n)
		if err != nil {
			return nil, err
		}
		open = slices.DeleteFunc(open, func(q int) bool {
			cash[q] = taken[q]
			return taken[q] > 0
		})
	}
	return cash, nil
}
