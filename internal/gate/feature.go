// Package gate stands between a problem and a method. A problem has features,
// a method names those that it handles, and any other is refused. So a new
// feature is refused everywhere until a method claims it.
package gate

import (
	"slices"

	"mcexp/internal/contract"
	"mcexp/numerics/sde"
)

// Features is a set of features.
type Features uint32

// The features of a model, and then those of a contract.
const (
	SeveralStates Features = 1 << iota
	Jumps
	VaryingRate
	Bounds
	ModelEvents

	DatedEvents
	Memory
	Crossings
	PaidCrossings
	Extremes
	Averages
	Option
	Choices
	Volumes
	Undefined

	end
)

// The features of any model, and of any contract.
const (
	anyModel    = DatedEvents - 1
	anyContract = end - DatedEvents
)

// feature is how a refusal and the manual speak of one feature.
type feature struct{ block, name string }

var features = map[Features]feature{
	SeveralStates: {"model", "several states"},
	Jumps:         {"model", "jumps"},
	VaryingRate:   {"model", "a rate that varies"},
	Bounds:        {"model", "a bound that acts on a state"},
	ModelEvents:   {"model", "events in the model"},
	DatedEvents:   {"payoff", "events on dates, beside one final payment"},
	Memory:        {"payoff", "memory, as of a knock-in"},
	Crossings:     {"payoff", "a continuous barrier"},
	PaidCrossings: {"payoff", "a payment at a barrier"},
	Extremes:      {"payoff", "an extreme of the path"},
	Averages:      {"payoff", "an average, a past value or a time beyond a level"},
	Option:        {"payoff", "early exercise"},
	Choices:       {"payoff", "exercise beside other events, or by the issuer"},
	Volumes:       {"payoff", "a choice of volumes"},
	Undefined:     {"payoff", "a payoff written in Go that is no contract"},
}

func (f *Features) add(feature Features, present bool) {
	if present {
		*f |= feature
	}
}

// OfSystem returns the features of a model up to a maturity.
func OfSystem(sys *sde.System, maturity float64) Features {
	var f Features
	f.add(SeveralStates, len(sys.States) > 1)
	f.add(Jumps, len(sys.Drivers) > 0)
	f.add(VaryingRate, sys.Discount != nil || !sde.Constant(sys.Rate))
	f.add(Bounds, sys.BoundedStates() != nil)
	f.add(ModelEvents, sys.EventDates(maturity) != nil)
	return f
}

// OfContract returns the features of a contract, which may be nil.
func OfContract(c *contract.Contract) Features {
	if c == nil {
		return Undefined
	}
	var f Features
	f.add(Memory, c.Memory != nil)
	f.add(Extremes, slices.ContainsFunc(c.Statistics, contract.Statistic.Extreme))
	f.add(Averages, slices.ContainsFunc(c.Statistics, func(s contract.Statistic) bool { return !s.Extreme() }))
	f.add(Volumes, c.Volumes)
	f.add(Option, c.Exercised() && !c.Volumes)
	f.add(Choices, c.Exercised() && !c.Volumes && !c.Plain())
	dated := 0
	for _, e := range c.Events {
		atStart, inside, _ := c.Split(e.Dates)
		switch {
		case e.Crossing != nil:
			f |= Crossings
			f.add(PaidCrossings, e.Pay != nil)
		case e.Exercise == contract.Nobody:
			dated++
			f.add(DatedEvents, dated > 1 || atStart || inside != nil || e.Set != nil)
		}
	}
	return f
}
