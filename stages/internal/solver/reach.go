package solver

import (
	"math"
	"slices"

	"mcexp/numerics/expr"
	"mcexp/numerics/pde"
)

// size returns the order of magnitude of the state.
func (e *equation) size() float64 {
	return max(math.Abs(e.spot), math.Abs(e.drift.at(0, e.spot))*e.maturity)
}

// scale returns that of a graded mesh, which is positive.
func (e *equation) scale() float64 {
	if e.size() == 0 {
		return 1
	}
	return e.size() / 100
}

func (e *equation) movesState() bool {
	return slices.ContainsFunc(e.dates, func(d date) bool {
		return slices.ContainsFunc(d.events, func(v *event) bool { return v.state != nil })
	})
}

// staysPositive reports whether the state starts above 0 and cannot pass it.
func (e *equation) staysPositive() bool {
	return e.spot > 0 && e.variance.at(0, 0) == 0 && e.drift.at(0, 0) == 0 && !e.movesState()
}

// reach returns how far the diffusion can get from x on one side. It keeps far
// enough from 0 for the square of the spacing not to underflow.
func (e *equation) reach(x float64, s side) float64 {
	end := pde.Reach(x, s.outwards(), e.maturity, func(t, x float64) (float64, float64) { return e.drift.at(t, x), e.variance.at(t, x) })
	if least := 1e-100 * math.Abs(e.spot); end != 0 && math.Abs(end) < least {
		return math.Copysign(least, end)
	}
	return end
}

// automaticRange reaches six deviations from the spot, and to wherever the
// events take those two ends.
func (e *equation) automaticRange() ([2]float64, error) {
	ends := [2]float64{e.reach(e.spot, lower), e.reach(e.spot, upper)}
	moves := map[*event]*function{}
	for _, d := range e.dates {
		for _, v := range d.events {
			if v.state == nil {
				continue
			}
			if moves[v] == nil {
				f, err := newFunction(v.state, e.x.Name())
				if err != nil {
					return ends, err
				}
				moves[v] = f
			}
			for _, x := range moves[v].on(d.time, ends[:]) {
				if moderate(x) {
					ends = [2]float64{min(ends[lower], x), max(ends[upper], x)}
				}
			}
		}
	}
	return ends, nil
}

// moderate reports whether a number is far from overflow, and not NaN.
func moderate(x float64) bool { return math.Abs(x) < 1e100 }

// beyond returns a range that reaches six more deviations on each side, or as
// far as the coefficients and the payments are defined.
func (e *equation) beyond(ends [2]float64) [2]float64 {
	far := ends
	for _, s := range sides {
		x := e.reach(ends[s], s)
		if inner := e.reach(e.reach(e.spot, s), s); s.outwards()*(inner-x) > 0 {
			x = inner
		}
		if e.staysPositive() {
			x = max(x, 0)
		}
		for range 200 {
			if s.outwards()*(x-ends[s]) > 0 && e.definedAt(x) {
				far[s] = x
				break
			}
			x = (x + ends[s]) / 2
		}
	}
	return far
}

func (e *equation) definedAt(x float64) bool {
	for _, t := range []float64{0, e.maturity / 2, e.maturity} {
		if !moderate(e.drift.at(t, x)) || !moderate(e.variance.at(t, x)) || !moderate(e.rate.at(t, x)) {
			return false
		}
	}
	return moderate(e.largestPayment(x))
}

// largestPayment returns the size of the largest payment at the state x, with
// the memory as it starts.
func (e *equation) largestPayment(x float64) float64 {
	var largest float64
	seen := map[*event]bool{}
	for _, d := range slices.Backward(append([]date{{e.maturity, e.rights}}, e.dates...)) {
		for _, v := range d.events {
			if seen[v] {
				continue
			}
			seen[v] = true
			largest = max(largest, math.Abs(expr.Eval(expr.Select(v.when, v.pay, expr.Zero), func(name string) float64 {
				if i := slices.Index(e.memory, name); i >= 0 {
					return e.initial[i]
				}
				if name == e.x.Name() {
					return x
				}
				return d.time
			})))
		}
	}
	return largest
}
