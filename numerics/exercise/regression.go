package exercise

import (
	"cmp"
	"context"
	"math"
	"slices"

	"mcexp/internal/contract"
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

// Rule is a fitted exercise rule, with one entry for each date. The holder
// exercises where the payment is above the fitted value of what is given up, and
// the issuer where it is below. No coefficients stand for a value of 0.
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

// fit is a backward recursion in progress.
type fit struct {
	Regression
	*chain
	ctx     context.Context
	stream  random.Stream
	designs []*design // by event
	rule    *Rule
	// total is each path's cash flow over the whole life, with the choices of
	// chain.explore before the date at hand and the rule's from then on.
	total []float64
}

// Fit returns the exercise rule of a contract or a swing.
func (r Regression) Fit(ctx context.Context, p *Problem, s random.Stream) (*Rule, error) {
	designs, err := r.designs(p)
	if err != nil {
		return nil, err
	}
	if p.Swing != nil {
		return r.fitSwing(ctx, designs[0], s)
	}
	f := &fit{Regression: r, ctx: ctx, stream: s, designs: designs, rule: newRule(p.Dates + 1)}
	f.chain = designs[slices.IndexFunc(designs, func(d *design) bool { return d != nil })].chain
	visit := f.visit
	if p.simple() {
		visit = f.visitOption
	}
	if err := f.backwards(ctx, r.Paths, p.Dates, s, func(date int, x columns) error { return cmp.Or(visit(date, x), ctx.Err()) }); err != nil {
		return nil, err
	}
	f.rule.Fitted = moments.Of(f.total).Mean
	if p.simple() {
		f.rule.Fitted = max(f.rule.Fitted, p.Immediate())
	}
	return f.rule, nil
}

// designs returns the design of each event that a party chooses, on one chain.
func (r Regression) designs(p *Problem) ([]*design, error) {
	c, err := p.newChain()
	designs := make([]*design, len(p.contract.Events))
	for i, e := range p.contract.Events {
		if err == nil && e.Exercise != contract.Nobody {
			designs[i], err = c.newDesign(r.Basis, e, !r.ValueIteration && onlyInTheMoney(p.contract, e))
		}
	}
	return designs, err
}

// onlyInTheMoney reports whether an exercise that pays nothing is never better
// than holding on.
func onlyInTheMoney(c *contract.Contract, e contract.Event) bool {
	return e.Exercise == contract.Holder && e.Stop && !c.Volumes && c.NeverCosts()
}

// visitOption is visit for an option and nothing else. Exercise pays the reward,
// and there is no other cash, so no path need be followed again.
func (f *fit) visitOption(date int, x columns) error {
	event := f.dates[date].event
	switch {
	case date == f.Dates && event != noEvent:
		final, err := f.reward.all(f.Maturity, x)
		if err == nil {
			f.total = final[0]
		}
		return err
	case date == f.Dates:
		f.total = make([]float64, f.Paths)
		return nil
	case date == 0:
		f.rule.Coefficients[0] = certain(contract.Holder, f.Immediate() > moments.Of(f.total).Mean)
		return nil
	}
	if err := f.regress(date, x, f.total); err != nil {
		return err
	}
	for lo, hi := range blocks(f.Paths) {
		reward, held, err := f.designs[event].compare(date, f.rule, x, lo, hi)
		if err != nil {
			return err
		}
		for q, cash := range f.total[lo:hi] {
			if f.ValueIteration {
				f.total[lo+q] = max(held[q], reward[q])
			} else {
				f.total[lo+q] = pick(reward[q] > held[q], reward[q], cash)
			}
		}
	}
	return nil
}

// certain returns the coefficients of a choice that no state can change. At time
// 0 all paths are one, so a bump of a Greek must not alter the choice.
func certain(party contract.Party, exercise bool) []float64 {
	if exercise == (party == contract.Holder) {
		return []float64{-math.MaxFloat64}
	}
	return []float64{math.MaxFloat64}
}

// visit fits the choice of a date, if there is one. It finds each path's total
// with exercise and without, and regresses what exercise gives up:
// (total without) − (total with − payment).
func (f *fit) visit(date int, x columns) error {
	e, choice := f.choiceOn(date)
	var without []float64
	var err error
	switch {
	case date < f.Dates && !choice:
		return nil
	case date < f.Dates && e.Stop: // the paths went on without exercise
		without = f.total
	default:
		without, err = f.follow(date, x, 0)
	}
	if err != nil || !choice {
		f.total = without
		return err
	}
	with, err := f.follow(date, x, 1)
	if err != nil {
		return err
	}
	d, givenUp := f.designs[f.dates[date].event], make([]float64, f.Paths)
	for lo, hi := range blocks(f.Paths) {
		reward, _, err := d.compare(date, f.rule, x, lo, hi)
		if err != nil {
			return err
		}
		for q, payment := range reward {
			givenUp[lo+q] = without[lo+q] - (with[lo+q] - payment)
		}
	}
	if err := f.regress(date, x, givenUp); err != nil {
		return err
	}
	f.total = without
	for lo, hi := range blocks(f.Paths) {
		choices, err := d.choose(date, f.rule, x, lo, hi)
		if err != nil {
			return err
		}
		for q, exercise := range choices {
			f.total[lo+q] = pick(exercise > 0, with[lo+q], without[lo+q])
		}
		if date == 0 && hi == f.Paths {
			f.rule.Coefficients[0] = certain(e.Exercise, choices[0] > 0)
		}
	}
	return nil
}

// follow returns each path's total if the choice on a date is given, and the
// rule makes all later ones. The noise is that of the paths themselves.
func (f *fit) follow(from int, x columns, choice float64) ([]float64, error) {
	totals, y := make([]float64, f.Paths), newColumns(len(x), program.Lanes)
	given := slices.Repeat([]float64{choice}, program.Lanes)
	e, _ := f.choiceOn(from)
	last := f.Dates
	if e.Stop && choice == 1 { // the paths that go on are those that had no choice
		last = from
	}
	for lo, hi := range blocks(f.Paths) {
		n := hi - lo
		load(y, x, lo, hi)
		err := cmp.Or(f.ctx.Err(), f.happen(from, y, 0, n, given))
		for date := from + 1; date <= last && err == nil; date++ {
			var choices []float64
			err = f.move(y, n, f.stream, uint64(lo), date-1)
			if _, choice := f.choiceOn(date); choice && err == nil {
				choices, err = f.designs[f.dates[date].event].choose(date, f.rule, y, 0, n)
			}
			if err == nil {
				err = f.happen(date, y, 0, n, choices)
			}
		}
		if err != nil {
			return nil, err
		}
		copy(totals[lo:hi], f.cash(y))
	}
	return totals, nil
}

// regress fits a target on the basis of a date.
func (f *fit) regress(date int, x columns, target []float64) error {
	d := f.designs[f.dates[date].event]
	norms, err := d.measure(date, x)
	if err != nil {
		return err
	}
	factor, rows, scratch := triangle(linear.Square(d.size+1)), 0, make([]float64, program.Lanes)
	for lo, hi := range blocks(len(target)) {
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
		factor.add(append(basis, scratch[:copy(scratch, target[lo:hi])]))
	}
	coefficients := factor.solve(max(1, rows/pathsPerFunction))
	if rows < pathsPerFunction*d.size {
		f.rule.Thin++
	}
	if rows == 0 { // nothing is known, so hold
		copy(coefficients, certain(d.party, false))
	}
	f.rule.Norms[date], f.rule.Coefficients[date] = norms, coefficients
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
