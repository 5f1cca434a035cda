package exercise

import (
	"cmp"
	"context"

	"mcexp/internal/spec"
	"mcexp/numerics/moments"
	"mcexp/numerics/program"
	"mcexp/numerics/random"
)

// Policy follows a rule on new paths. It is for one goroutine.
type Policy struct {
	design     *design
	regression Regression
	rule       *Rule
	scratch    []float64
}

// Follow returns the policy of a rule that this regression fitted.
func (r Regression) Follow(p *Problem, rule *Rule) (*Policy, error) {
	if !p.simple() {
		return nil, spec.Errorf("", "a policy follows one option or a swing").In("payoff").Fix("sample the payoff that Regression.Exercised returns")
	}
	designs, err := r.designs(p)
	return &Policy{designs[0], r, rule, make([]float64, program.Lanes)}, err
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
		if d.dates[date].event == noEvent { // a maturity after the last exercise date
			clear(final[0])
		}
		return final[0], final[0], nil
	}
	reward, taken, err = d.compare(date, p.rule, x, lo, hi)
	for q, held := range taken {
		taken[q] = pick(reward[q] > held, reward[q], 0)
	}
	return reward, taken, err
}

// Lower returns the moments of the policy's cash flow on a range of paths, with
// no exercise of an option at time 0. The mean is a lower bound of the value.
// If antithetic, a sample is the mean over a path and its mirror image.
func (p *Policy) Lower(ctx context.Context, s random.Stream, first uint64, count int, antithetic bool) (moments.Moments, error) {
	if p.design.Swing == nil {
		return p.sampleOption(ctx, s, first, count, antithetic)
	}
	var total moments.Moments
	for lo, hi := range blocks(count) {
		cash, err := p.swing(s, first+uint64(lo), hi-lo)
		if antithetic && err == nil {
			var mirrored []float64
			p.design.negated = true
			mirrored, err = p.swing(s, first+uint64(lo), hi-lo)
			p.design.negated = false
			for q, v := range mirrored {
				cash[q] = (cash[q] + v) / 2
			}
		}
		err = cmp.Or(err, ctx.Err())
		if err != nil {
			return total, err
		}
		total = total.Merge(moments.Of(cash))
	}
	return total, nil
}
