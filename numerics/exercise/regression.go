package exercise

import (
	"cmp"
	"context"
	"math"

	"mcexp/numerics/linear"
	"mcexp/numerics/moments"
	"mcexp/numerics/program"
	"mcexp/numerics/random"
)

// pathsPerFunction is the least number of paths behind each fitted coefficient.
// With fewer, the last functions of the basis are left out.
const pathsPerFunction = 8

// Regression is a way to fit an exercise rule.
type Regression struct {
	Basis Basis
	Paths int
	// ValueIteration regresses the fitted value at the next date, on all paths.
	// Otherwise the target is each path's own cash flow, as Longstaff and
	// Schwartz have it, and an option's regression is on the paths in the money.
	ValueIteration bool
}

// Rule is a fitted exercise rule, with one entry for each date.
type Rule struct {
	Norms        [][]float64 // the centre and scale of each variable
	Coefficients [][]float64 // for a swing, one set per decision
	// Fitted is the value on the regression's own paths.
	Fitted float64
	// Thin counts the dates that had too few paths for the whole basis.
	Thin int
}

func newRule(dates int) *Rule {
	return &Rule{Norms: make([][]float64, dates), Coefficients: make([][]float64, dates)}
}

// Fit returns the exercise rule of an option or a swing.
func (r Regression) Fit(ctx context.Context, p *Problem, s random.Stream) (*Rule, error) {
	d, err := r.design(p)
	if err != nil {
		return nil, err
	}
	if p.Swing != nil {
		return r.fitSwing(ctx, d, s)
	}
	rule, cash := newRule(p.Dates), make([]float64, r.Paths)
	err = d.backwards(ctx, r.Paths, p.Dates, s, func(date int, x columns) error {
		switch date {
		case 0:
			return nil
		case p.Dates:
			final, err := d.reward.all(p.Maturity, x)
			if err == nil {
				cash = final[0]
			}
			return err
		}
		return cmp.Or(r.regress(d, rule, date, x, cash), ctx.Err())
	})
	rule.Fitted = max(moments.Of(cash).Mean, p.Immediate())
	return rule, err
}

func (r Regression) design(p *Problem) (*design, error) {
	return p.newDesign(r.Basis, !r.ValueIteration && p.Swing == nil)
}

// regress fits the continuation value at a date, and takes cash back to it.
func (r Regression) regress(d *design, rule *Rule, date int, x columns, cash []float64) error {
	norms, err := d.measure(date, x)
	if err != nil {
		return err
	}
	factor, rows, scratch := triangle(linear.Square(d.size+1)), 0, make([]float64, program.Lanes)
	for lo, hi := range blocks(len(cash)) {
		basis, _, err := d.evaluate(date, norms, x, lo, hi)
		if err != nil {
			return err
		}
		for _, v := range basis[0] {
			if v != 0 {
				rows++
			}
		}
		// A row of zeros leaves the solution alone, whatever its target.
		factor.add(append(basis, scratch[:copy(scratch, cash[lo:hi])]))
	}
	coefficients := factor.solve(max(1, rows/pathsPerFunction))
	if rows < pathsPerFunction*d.size {
		rule.Thin++
	}
	if rows == 0 {
		coefficients[0] = math.MaxFloat64 // nothing is known, so hold
	}
	rule.Norms[date], rule.Coefficients[date] = norms, coefficients
	for lo, hi := range blocks(len(cash)) {
		basis, reward, err := d.evaluate(date, norms, x, lo, hi)
		if err != nil {
			return err
		}
		for q, held := range combine(scratch, coefficients, basis) {
			if r.ValueIteration {
				cash[lo+q] = max(held, reward[q])
			} else {
				cash[lo+q] = pick(reward[q] > held, reward[q], cash[lo+q])
			}
		}
	}
	return nil
}

// pick chooses without a branch, since decisions on paths cannot be predicted.
func pick(condition bool, yes, no float64) float64 {
	chosen, other := math.Float64bits(no), math.Float64bits(yes)
	if condition {
		chosen = other
	}
	return math.Float64frombits(chosen)
}
