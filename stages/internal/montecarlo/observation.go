package montecarlo

import (
	"cmp"

	"mcexp/internal/contract"
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
)

// observation is a formula whose whole law is wanted, at each of some times.
type observation struct {
	Of    *expr.Node `attr:"of"`
	Times []float64  `attr:"times"` // rising
	Bins  int        `attr:"bins"`  // of each sketch
}

// stateNames are what a formula may read of a contract, beside its memory.
var stateNames = []string{"payoff", "life", "alive"}

// function returns what the reading takes from one path: the payoff, or the
// observation at its last time.
func (c reading) function() pathFunction {
	if c.Observed == nil {
		return c.Payoff.Value
	}
	return func(r *path.Reader) (*expr.Node, error) {
		values, err := c.observe(r)
		if err != nil {
			return nil, err
		}
		return values[len(values)-1], nil
	}
}

// observe returns the observation at each of its times. Crossings are drawn and
// nothing is smoothed, since a chance in place of an outcome has another law.
func (c reading) observe(r *path.Reader) ([]*expr.Node, error) {
	definer, ok := c.Payoff.(contract.Definer)
	if !ok {
		return nil, spec.Errorf("", "the payoff is no contract, so its outcome on a path is not known").In("payoff").Fix("write it as a contract")
	}
	defined, err := definer.Define(r.System(), nil)
	if err != nil {
		return nil, spec.Blame("payoff", err)
	}
	resolver := contract.Resolver{Contract: defined, System: r.System(), Names: expr.Bindings{}}
	for _, name := range stateNames {
		resolver.Names[name] = expr.Var("#" + name)
	}
	of := cmp.Or(resolver.Resolve(c.Observed.Of, "of"), r.System().Assets[0])
	if resolver.Err != nil {
		return nil, spec.Blame("estimator", resolver.Err)
	}
	s := defined.Simulate(r, contract.Options{Sampled: true})
	at := func(m contract.Moment, state contract.State) *expr.Node {
		own := expr.Substitute(expr.Bindings{"#payoff": state.Cash, "#life": state.Life, "#alive": state.Alive})
		return own(defined.Reading(m, state)(of))
	}
	var values []*expr.Node
	atStart, inside, atEnd := defined.Split(c.Observed.Times)
	if atStart {
		values = append(values, at(s.Start, s.Initial))
	}
	if inside != nil {
		values = append(values, r.Record(at(s.At(r.Dated(inside, inside, inside[0])), s.Next), inside)...)
	}
	if atEnd {
		values = append(values, at(s.End, s.Final))
	}
	return values, nil
}
