package exercise

import (
	"cmp"
	"math"
	"slices"

	"mcexp/internal/contract"
	"mcexp/internal/spec"
	"mcexp/numerics/path"
)

// date is a point at which a backward recursion stops. Two events at one time
// are two dates.
type date struct {
	time  float64
	step  int // the steps of the grid up to it
	event int // of the contract, or noEvent
}

const noEvent = -1

// layGrid sets the grid, which has at least that many steps and holds the dates.
// If these are equally spaced, so are the steps.
func (p *Problem) layGrid(steps int, dates []float64) error {
	_, inside, _ := p.contract.Split(slices.Sorted(slices.Values(dates)))
	inside = slices.CompactFunc(inside, func(a, b float64) bool { return math.Abs(a-b) <= 1e-9*p.Maturity })
	periods, spaced := len(inside)+1, !p.American || inside == nil
	for k, t := range inside {
		spaced = spaced && math.Abs(t/p.Maturity-float64(k+1)/float64(periods)) <= 1e-10
	}
	tenor := p.Step.System.Tenor
	if !spaced {
		if tenor > 0 {
			resets := int(p.Maturity/tenor + 1e-9)
			inside = append(inside, path.Spaced(0, float64(float64(resets)*tenor), resets)...)
		}
		p.gridSteps, p.gridDates = max(1, steps), inside
		return nil
	}
	p.gridSteps = periods * max(1, (steps+periods-1)/periods)
	if h := p.Maturity / float64(p.gridSteps); tenor > 0 && !whole(tenor/h) {
		return spec.Errorf("steps", "steps of %g miss the reset dates, which are %g apart", h, tenor).In("estimator").
			Fix("choose steps so that a whole number of them makes one tenor")
	}
	return nil
}

// gridPoints returns the times of the grid, from 0 to the maturity.
func (p *Problem) gridPoints() []float64 {
	times := make([]float64, p.Steps()+1)
	for i := range p.Steps() {
		times[i], _ = p.grid.At(i)
		if p.gridDates == nil {
			times[i] = p.Maturity * float64(i) / float64(p.gridSteps)
		}
	}
	times[p.Steps()] = p.Maturity
	return times
}

// layDates lists the dates: every occurrence of a dated event, and both ends of
// the life. An event that may be exercised at any time occurs on each grid point.
func (p *Problem) layDates() {
	for i, e := range p.contract.Events {
		if e.Anytime {
			e.Dates = p.gridPoints()
		}
		for _, t := range e.Dates {
			p.dates = append(p.dates, date{t, p.grid.Index(t), i})
		}
	}
	slices.SortStableFunc(p.dates, func(a, b date) int { return cmp.Compare(a.step, b.step) })
	if p.dates[0].step > 0 {
		p.dates = slices.Insert(p.dates, 0, date{0, 0, noEvent})
	}
	if p.dates[len(p.dates)-1].step < p.Steps() {
		p.dates = append(p.dates, date{p.Maturity, p.Steps(), noEvent})
	}
	p.Dates = len(p.dates) - 1
	p.Substeps = (p.Steps() + p.Dates - 1) / p.Dates
}

// choiceOn returns the event of a date, if a party chooses on it.
func (p *Problem) choiceOn(date int) (contract.Event, bool) {
	if i := p.dates[date].event; i != noEvent && p.contract.Events[i].Exercise != contract.Nobody {
		return p.contract.Events[i], true
	}
	return contract.Event{}, false
}

// Grid returns the steps and the dates that path.NewGrid makes the grid from.
func (p *Problem) Grid() (steps int, dates []float64) { return p.gridSteps, p.gridDates }

// Steps returns the number of steps to maturity.
func (p *Problem) Steps() int { return p.grid.Steps() }

func (p *Problem) time(date int) float64 {
	if d := p.dates[date]; d.step < p.Steps() {
		return d.time
	}
	return p.Maturity
}
