package solver

import (
	"context"
	"math"
	"slices"
	"sort"

	"mcexp/internal/spec"
	"mcexp/numerics/pde"
)

// solution is the value of a claim at time 0, with what it took to find it.
type solution struct {
	at func(x float64) (value, delta, gamma float64)
	// nodes are those of the layer in which the claim starts.
	nodes []float64
	steps int
	cost  float64
	// unstable and upwind are as in pde.State, the second at the spot.
	unstable, upwind bool
	// rough says that halving the grid may not show its error: a period has few
	// steps, or a jump lies between two nodes or two steps.
	rough bool
}

func (s solution) value(x float64) float64 {
	value, _, _ := s.at(x)
	return value
}

// observer sees each time level of each layer. It may be nil.
type observer func(p pde.Problem, s pde.State)

// induction solves an equation on a grid, a period at a time from the last.
type induction struct {
	*equation
	grid
	solution
	observe observer
	// coefficientJumps are the times at which a coefficient may jump.
	coefficientJumps []float64
	// later has the layers of the period that was solved last, by memoryKey, and
	// current those of this period so far.
	later, current map[string]*curve
	// missing says that a lookup has met a memory that has no layer. It gives NaN
	// then, which does no harm where the events cannot lead there.
	missing bool
}

// price solves for the claim.
func (e *equation) price(ctx context.Context, g grid, observe observer) (solution, error) {
	n := &induction{equation: e, grid: g, observe: observe, coefficientJumps: e.jumps.times(e.maturity)}
	n.rough = e.jumps != switches{}
	for i := range slices.Backward(e.periods) {
		n.current = map[string]*curve{}
		steps := 0
		for _, l := range e.periods[i] {
			c, err := n.solveLayer(ctx, i, l)
			if err != nil {
				return solution{}, err
			}
			steps = max(steps, c.steps)
		}
		n.later, n.steps = n.current, n.steps+steps
	}
	if err := n.open(); err != nil {
		return solution{}, err
	}
	if e.subtracted == nil {
		return n.solution, nil
	}
	less, err := e.subtracted.price(ctx, g, nil)
	s := n.solution
	s.rough = s.rough || less.rough
	s.at = func(x float64) (float64, float64, float64) {
		value, delta, gamma := n.at(x)
		v, d, g := less.at(x)
		return value - v, delta - d, gamma - g
	}
	return s, err
}

// after is the lookup of the period that was solved last.
func (n *induction) after(dst, memory, x []float64) {
	c := n.later[memoryKey(memory)]
	if c == nil {
		n.missing = true
		for i := range dst {
			dst[i] = math.NaN()
		}
		return
	}
	c.fill(dst, x)
}

// solveLayer solves a layer of period i, unless that is done.
func (n *induction) solveLayer(ctx context.Context, i int, l *layer) (*curve, error) {
	key := memoryKey(l.memory)
	if c, begun := n.current[key]; begun && c == nil {
		return nil, spec.Errorf("", "the contract can cross its levels back and forth without end").In("payoff").Fix("use monte_carlo")
	} else if begun {
		return c, nil
	}
	n.current[key] = nil
	start, end := n.dates[i].time, n.dates[i+1].time
	layout, err := n.layout(n.equation, l.regime, start, end)
	if err != nil {
		return nil, err
	}
	c := &curve{layout: layout, regime: l.regime, time: start}
	p, m := n.problem(c, l.closing, start, end)
	for s, value := range [2]*func(float64) float64{&p.Left, &p.Right} {
		switch {
		case c.atBarrier[s]:
			*value, err = n.hitValue(ctx, i, l.regime, side(s))
		case n.absorbing[s]:
			*value = func(float64) float64 { return 0 }
		}
		if err != nil {
			return nil, err
		}
	}
	c.record(n.entries, p.Start, p.Initial)
	state, err := solve(ctx, p, m, n.maturity, func(s pde.State) {
		c.record(n.entries, s.Time, s.Values)
		if n.observe != nil {
			n.observe(p, s)
		}
	})
	if n.missing && slices.ContainsFunc(state.Values, math.IsNaN) {
		return nil, errMemory()
	}
	if err != nil {
		return nil, err
	}
	c.values, c.steps, n.current[key] = state.Values, state.Steps, c
	n.cost += float64(state.Steps) * float64(len(c.nodes))
	n.unstable = n.unstable || state.Unstable
	n.upwind = n.upwind || c.holds(n.spot) && state.Upwind[sort.SearchFloat64s(c.nodes, n.spot)]
	n.rough = n.rough || c.missedCorner || c.movingCorner || m.Steps < 8
	return c, nil
}

// problem returns the equation of a layer between two times, less its ends.
func (n *induction) problem(c *curve, closing *transition, start, end float64) (pde.Problem, pde.Method) {
	p := pde.Problem{
		Nodes: c.nodes, Start: n.maturity - end, Horizon: n.maturity - start,
		Coefficients: n.coefficients(c.nodes), Steady: n.steady,
	}
	if closing.inTime == nil && closing.moving == nil {
		end = n.maturity - p.Start // as the steps have it; a comparison needs the date itself
	}
	p.Initial = closing.sample(end, c.nodes, n.after)
	m := n.Method
	m.ScaleRows = m.ScaleRows || c.graded
	m.Steps = max(1, int(math.Ceil(float64(m.Steps)*(p.Horizon-p.Start)/n.maturity-1e-9)))
	jumps := slices.Clone(n.knots)
	if n.checking {
		m.Steps, jumps = max(2*m.Steps, 8), append(jumps, n.coefficientJumps...)
	}
	for s, bound := range [2]*func(float64) []float64{&p.Obstacle, &p.Ceiling} {
		if v := c.bounds[s]; v != nil {
			*bound = v.onNodes(c.nodes, n.maturity, n.checking && c.movingCorner)
			jumps = append(jumps, v.changes...)
		}
	}
	// Steps that end just before and just after a jump keep its two sides apart.
	for _, t := range jumps {
		for _, tau := range []float64{n.maturity*(1-sameTime) - t, n.maturity*(1+sameTime) - t} {
			if p.Start < tau && tau < p.Horizon {
				p.Dates = append(p.Dates, tau)
			}
		}
	}
	slices.Sort(p.Dates)
	p.Dates = slices.Compact(p.Dates)
	n.rough = n.rough || p.Dates != nil
	return p, m
}

// hitValue returns the value at a regime's barrier by time to maturity. It
// first solves the layers of period i into which the hit leads.
func (n *induction) hitValue(ctx context.Context, i int, r *regime, s side) (func(tau float64) float64, error) {
	hit, level := r.hits[s], r.levels[s:s+1]
	var reached memorySet
	for _, c := range hit.continuations {
		c.memories(n.dates[i+1].time, level, func(memory []float64, _, _ int) { reached.add(memory) })
	}
	for _, l := range n.periods[i] {
		if reached.has[memoryKey(l.memory)] {
			if _, err := n.solveLayer(ctx, i, l); err != nil {
				return nil, err
			}
		}
	}
	return func(tau float64) float64 {
		return hit.on(n.maturity-tau, level, func(dst, memory, _ []float64) {
			if key := memoryKey(memory); reached.has[key] {
				dst[0] = n.current[key].recorded(level[0], tau)
			} else {
				dst[0], n.missing = math.NaN(), true
			}
		})[0]
	}, nil
}

// open sets the solution at time 0, before the events of that time.
func (n *induction) open() error {
	first := n.later[memoryKey(n.initial)]
	if first != nil && first.holds(n.spot) {
		n.nodes = first.nodes
	} else {
		m, err := n.meshOn(n.equation, n.ends)
		if err != nil {
			return err
		}
		n.nodes = m.nodes(n.ends, n.spaceSteps)
	}
	n.at = func(x float64) (value, delta, gamma float64) {
		// Three points around x, or to one side of it if the events differ on the other.
		h := cellAt(n.nodes, x) / 16
		points := []float64{x - h, x, x + h}
		if near := breakpoints(0, points, n.opening.inState, n.opening.moving); near != nil && near[0][upper] <= x {
			points = []float64{x, x + h, x + 2*h}
		} else if near != nil {
			points = []float64{x - 2*h, x - h, x}
		}
		values, unchanged := n.opening.on(0, points, n.after), make([]float64, 3)
		if first != nil {
			first.fill(unchanged, points)
			if slices.Equal(values, unchanged) {
				return first.at(x)
			}
		}
		_, delta, gamma = pde.Interpolate(points, values, x)
		return values[slices.Index(points, x)], delta, gamma
	}
	if value := n.value(n.spot); math.IsNaN(value) || math.IsInf(value, 0) {
		return spec.Errorf("", "the value at time 0 is %g", value).In("payoff").Fix("guard the roots, logarithms and divisions in its formulas")
	}
	return nil
}
