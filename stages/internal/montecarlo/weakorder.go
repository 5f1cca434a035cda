package montecarlo

import (
	"math"

	"mcexp/numerics/path"
	"mcexp/numerics/scheme"
)

// weakOrders has the order of the bias that a scheme declares, and the best that
// any scheme can reach on the payoff. Each is +Inf where there is no bias.
type weakOrders struct {
	scheme, payoff float64
	// discontinuous says that the payoff jumps, so that rare paths carry the bias.
	discontinuous bool
}

// declaredOrders returns a job's orders. A scheme that makes its own paths
// declares none, and counts as 1.
func declaredOrders(j job) (weakOrders, error) {
	if j.simulated() {
		return weakOrders{scheme: 1, payoff: math.Inf(1)}, nil
	}
	step, err := scheme.On(j.Scheme, j.Model)
	if err != nil {
		return weakOrders{}, err
	}
	r := path.NewGraph(j.grid(), []int{1}, nil).Leg(step, path.View{Steps: 1}).Read(nil)
	_, err = j.function()(r)
	return weakOrders{step.Weak, r.WeakOrder(), r.Discontinuous()}, err
}

// exact reports whether the steps leave no bias.
func (o weakOrders) exact() bool { return math.IsInf(min(o.scheme, o.payoff), 1) }

// weak returns the lower of the two orders. An exact scheme counts as 1.
func (o weakOrders) weak() float64 {
	if math.IsInf(o.scheme, 1) {
		return min(1, o.payoff)
	}
	return min(o.scheme, o.payoff)
}
