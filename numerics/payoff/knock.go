package payoff

import (
	"slices"

	"mcexp/internal/contract"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/sde"
)

// knock is what all options with barriers share.
type knock struct {
	of       *expr.Node
	corridor path.Corridor
	in       bool
	rebate   float64
	Extremes
}

// add gives a contract the event of the knock. For a knock-in it returns the
// memory that is 1 once the option has started, and the rebate; else nils.
func (k knock) add(c *contract.Contract, v *sde.Variation) (started, rebate *expr.Node) {
	k.corridor.Logarithm = k.Logarithm
	e := contract.Event{Crossing: &contract.Crossing{Of: k.of, Corridor: k.corridor}}
	if dates := k.Dates(0, c.Maturity); dates != nil {
		e = contract.Event{Dates: slices.Compact(slices.Sorted(slices.Values(dates))), When: expr.Not(k.corridor.Inside(k.of))}
	}
	rebate = v.Of("rebate", k.rebate)
	if k.in {
		var memory int
		memory, started = c.Remember("knocked", expr.Zero)
		e.Set = []contract.Assignment{{Memory: memory, Value: expr.One}}
		c.Events = append(c.Events, e)
		return started, rebate
	}
	e.Stop = true
	if !rebate.Is(0) {
		e.Pay = rebate
	}
	c.Events = append(c.Events, e)
	return nil, nil
}

// european returns the contract that pays an amount at the maturity, subject to
// the knock.
func (k knock) european(maturity float64, amount *expr.Node, v *sde.Variation) *contract.Contract {
	c := &contract.Contract{Maturity: maturity}
	if started, rebate := k.add(c, v); started != nil {
		amount = expr.Select(started, amount, rebate)
	}
	return c.Pays(amount)
}
