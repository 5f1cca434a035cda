package contract

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"mcexp/numerics/expr"
	"mcexp/numerics/path"
)

// Kind is what a statistic makes of the path so far.
type Kind int

// The kinds of statistic.
const (
	Sum      Kind = iota // of the values on Dates
	Integral             // from Start to End
	Maximum              // over Dates, or over all times; the initial value counts
	Minimum              // likewise
	// Excursion is the time spent beyond a level. A step counts if its end is
	// beyond. If Restarts, it returns to 0 with the path, until it reaches Limit.
	Excursion
)

// Statistic is a running function of the path of the tree Of.
type Statistic struct {
	Kind       Kind
	Of         *expr.Node
	Dates      []float64
	Start, End float64
	// Corridor has the treatment between grid points, and an excursion's level.
	path.Corridor
	Limit    float64
	Restarts bool
}

// Var returns the variable that formulas read. Equal statistics share one.
func (s Statistic) Var() *expr.Node {
	trees := slices.DeleteFunc([]*expr.Node{s.Of, s.Lower, s.Upper}, func(n *expr.Node) bool { return n == nil })
	what := fmt.Append(nil, s.Kind, s.Start, s.End, s.Treatment, s.Logarithm, s.Lower == nil, s.Limit, s.Restarts)
	for _, t := range s.Dates {
		what = binary.LittleEndian.AppendUint64(what, math.Float64bits(t))
	}
	return expr.Var(fmt.Sprint("#statistic ", expr.Call(string(what), trees...).ID()))
}

// Track adds a statistic, unless the contract has it, and returns its variable.
func (c *Contract) Track(s Statistic) *expr.Node {
	v := s.Var()
	if !c.tracked[v.ID()] {
		if c.tracked == nil {
			c.tracked = map[expr.ID]bool{}
		}
		c.Statistics, c.tracked[v.ID()] = append(c.Statistics, s), true
	}
	return v
}

// Extreme reports whether the statistic is a maximum or a minimum.
func (s Statistic) Extreme() bool { return s.Kind == Maximum || s.Kind == Minimum }

// sampled reports whether the statistic draws the extremes of bridges.
func (s Statistic) sampled() bool { return s.Extreme() && s.Dates == nil && s.Treatment == path.Bridge }

// initial returns the statistic at time 0.
func (s Statistic) initial(r *path.Reader) *expr.Node {
	switch {
	case s.Extreme():
		return r.Initial(s.Of)
	case s.Kind == Sum:
		count := 0.0
		for _, t := range s.Dates {
			if t <= 1e-9*r.Maturity() {
				count++
			}
		}
		return expr.Scale(count, r.Initial(s.Of))
	}
	return expr.Zero
}

// read returns the statistic at the end of the grid's step.
func (s Statistic) read(r *path.Reader) *expr.Node {
	r.NoteJumps(s.Of, r.Current)
	switch s.Kind {
	case Sum:
		return r.Sum(s.Of, s.Dates)
	case Integral:
		integral := r.Integral(s.Of, s.Start, s.End, s.Treatment)
		if s.End-s.Start == 1 { // it is its own mean, and a mean is rounded once
			return expr.Keep(integral)
		}
		return integral
	case Excursion:
		return s.excursion(r)
	}
	return r.Extreme(s.Of, path.Watch{Up: s.Kind == Maximum, Treatment: s.Treatment, Logarithm: s.Logarithm, Dates: s.Dates})
}

func (s Statistic) excursion(r *path.Reader) *expr.Node {
	r.LimitOrder(1)
	if s.Restarts { // the grid misses brief returns, as it misses a barrier
		r.LimitOrder(0.5)
	}
	r.NoteJumps(s.Inside(s.Of), r.Current)
	return r.Accumulate(s.Var().Name(), nil, s.Of, expr.Zero, func(clock, x, h *expr.Node) *expr.Node {
		back := clock
		if s.Restarts {
			back = expr.Select(expr.Less(clock, expr.Const(s.Limit)), expr.Zero, clock)
		}
		return expr.Select(s.Inside(x), back, expr.Add(clock, h))
	})
}
