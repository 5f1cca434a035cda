package montecarlo

import (
	"cmp"
	"math"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/path"
	"mcexp/numerics/scheme"
	"mcexp/numerics/sde"
)

// builder holds a simulation's legs, and makes contracts' outputs on them.
type builder struct {
	simulation
	graph *path.Graph
	// paths has each leg, and its antithetic twin if there is one.
	paths [][]*path.Leg
	// variations has each leg's, or nils.
	variations []*sde.Variation
	// states names the model's own states.
	states []string
	// adapted says that the clock is jump-adapted.
	adapted bool
}

func (s simulation) build() (*builder, error) {
	b := &builder{simulation: s, graph: path.NewGraph(s.grid(), s.legSteps(), s.Shift)}
	var step *sde.Step
	var steps []*sde.Step
	for i, l := range s.Legs {
		var vary *sde.Variation
		if s.Parameter != "" {
			vary = &sde.Variation{Name: s.Parameter, Bump: l.Bump}
		}
		if i == 0 || vary != nil || l.Exact != s.Legs[i-1].Exact || l.Scheme != nil || s.Legs[i-1].Scheme != nil {
			var err error
			step, err = b.step(l, vary)
			if err != nil {
				return nil, err
			}
		}
		steps, b.variations = append(steps, step), append(b.variations, vary)
	}
	// The time integrals are drawn with the areas, so legs share them only if all draw those.
	areas := slices.ContainsFunc(steps, func(step *sde.Step) bool { return step.Areas })
	for i, l := range s.Legs {
		steps[i].Areas = areas
		var twins []*path.Leg
		for _, negated := range s.signs() {
			view := path.View{Steps: l.Steps, Copy: l.Copy, Negated: negated, Reversed: l.Reversed, SameBridges: s.SameBridges}
			if s.InJumps {
				view.Variant = slices.IndexFunc(s.Legs, func(other leg) bool { return other.Bump == l.Bump })
			}
			twins = append(twins, b.graph.Leg(steps[i], view))
		}
		b.paths = append(b.paths, twins)
	}
	return b, nil
}

func (b *builder) step(l leg, vary *sde.Variation) (*sde.Step, error) {
	sys, err := b.system(vary)
	if err != nil {
		return nil, spec.Blame("model", err)
	}
	b.states = expr.Names(sys.Vars()...)
	chosen := b.Scheme
	if l.Exact {
		chosen = onClockOf(chosen, scheme.Exact{})
	} else if l.Scheme != nil {
		chosen = l.Scheme
	}
	step, err := scheme.Apply(chosen, sys)
	if err != nil {
		return nil, err
	}
	if n := step.System.Noises(); b.Shift != nil && len(b.Shift) != n {
		return nil, spec.Errorf("shift", "the shift needs an entry for each Brownian motion: %d, not %d", n, len(b.Shift)).Fix("give a list of that length")
	}
	b.adapted = step.Clock != nil
	return step, b.checkJumps(step.Clock)
}

// jumpAdapted is a scheme that takes another's steps between jumps.
type jumpAdapted interface {
	Around(inner scheme.Scheme) scheme.Scheme
}

// onClockOf returns the other scheme, between jumps if s steps between them.
func onClockOf(s, other scheme.Scheme) scheme.Scheme {
	_, already := other.(jumpAdapted)
	if adapted, ok := s.(jumpAdapted); ok && !already {
		return adapted.Around(other)
	}
	return other
}

// checkJumps refuses a clock with more jumps than a path may have steps.
func (s simulation) checkJumps(clock *sde.Clock) error {
	jumps := 0.0
	for i := 0; clock != nil && i < len(clock.Jumps); i++ {
		jumps = math.FMA(clock.Jumps[i].Intensity, s.Maturity, jumps)
	}
	if jumps > path.MaxSteps {
		return spec.Errorf("", "a path has about %.3g jumps, and the limit is %d", jumps, path.MaxSteps).In("model").Fix("raise its cutoff, or use a fixed grid")
	}
	return nil
}

// system returns the model's equations, with a parameter singled out if vary is
// not nil.
func (s simulation) system(vary *sde.Variation) (*sde.System, error) {
	if s.InJumps {
		moved, err := spec.Moved(s.Model, vary.Name, vary.Bump)
		if err != nil {
			return nil, err
		}
		return moved.System()
	}
	parametric, ok := s.Model.(model.Parametric)
	if vary == nil || !ok {
		return s.Model.System()
	}
	sys, err := parametric.Vary(vary)
	if err != nil || len(sys.Drivers) > 0 || sys.Tenor > 0 || sys.Events != nil {
		return sys, err
	}
	// A longer life on the same grid is a faster clock.
	if maturity := vary.Of("maturity", s.Maturity); vary.Name == "maturity" {
		sys = sys.Stretch(expr.Scale(1/s.Maturity, maturity))
	}
	return sys, nil
}

// pathFunction is a function of one path.
type pathFunction func(r *path.Reader) (*expr.Node, error)

// read returns f on each twin of each leg, differentiated if that is asked for.
func (b *builder) read(f pathFunction) ([][]*expr.Node, error) {
	values := make([][]*expr.Node, len(b.paths))
	for i, twins := range b.paths {
		for _, l := range twins {
			r := l.Read(b.variations[i])
			v, err := f(r)
			if err == nil && b.Derivative == pathwise {
				v, err = r.Pathwise(v)
			} else if err == nil && b.Derivative == likelihoodRatio {
				v, err = r.LikelihoodRatio(v)
			}
			if err != nil {
				return nil, err
			}
			values[i] = append(values[i], expr.Keep(v))
		}
	}
	return values, nil
}

// mean returns the mean over the twins of leg i, with the shift undone.
func (b *builder) mean(values [][]*expr.Node, i int) *expr.Node {
	sum := expr.Zero
	for j, v := range values[i] {
		sum = expr.Add(sum, expr.Keep(expr.Mul(b.paths[i][j].Weight(), v)))
	}
	return expr.Keep(expr.Scale(1/float64(len(values[i])), sum))
}

// combine returns the weighted sum over the legs.
func (b *builder) combine(values [][]*expr.Node) *expr.Node {
	sum := expr.Zero
	for i, l := range b.Legs {
		sum = expr.Add(sum, expr.Scale(l.Weight, b.mean(values, i)))
	}
	return expr.Keep(sum)
}

// fine returns the quantity on the first leg, or on its bumped copies.
func (b *builder) fine(values [][]*expr.Node) *expr.Node {
	if b.Legs[0].Fine == 0 {
		return b.mean(values, 0)
	}
	sum := expr.Zero
	for i, l := range b.Legs {
		sum = expr.Add(sum, expr.Scale(l.Fine, b.mean(values, i)))
	}
	return expr.Keep(sum)
}

// outputs returns the trees of a contract's outputs.
func (b *builder) outputs(c reading) ([]*expr.Node, error) {
	if c.Distance != "" && c.Distance != onPayoff {
		return []*expr.Node{b.distance(c)}, nil
	}
	if c.Report == reportLaw {
		return c.observe(b.paths[0][0].Read(nil))
	}
	payoffs, err := b.read(c.function())
	if err != nil {
		return nil, err
	}
	value, fine := b.combine(payoffs), b.fine(payoffs)
	var controls []*expr.Node
	for _, h := range c.Variates {
		values, err := b.read(h.pathFunction(c.Payoff))
		if err != nil {
			return nil, err
		}
		control := expr.Keep(expr.Sub(b.combine(values), expr.Const(b.totalWeight()*h.Mean)))
		value = expr.Sub(value, expr.Scale(h.Coefficient, control))
		fine = expr.Sub(fine, expr.Scale(h.Coefficient, expr.Sub(b.fine(values), expr.Const(h.Mean))))
		controls = append(controls, control)
	}
	switch {
	case c.Distance == onPayoff:
		return []*expr.Node{expr.Pow(expr.Abs(value), expr.Const(float64(c.Power)))}, nil
	case c.Report == reportFine:
		return []*expr.Node{value, fine}, nil
	case c.Report == reportPlain:
		return []*expr.Node{value, b.plainSquare(payoffs)}, nil
	case c.Report == reportControls:
		return append([]*expr.Node{value, b.plainSquare(payoffs)}, controls...), nil
	case c.Report == reportTilt:
		return b.tilt(value), nil
	}
	return []*expr.Node{value}, nil
}

// totalWeight returns how many times the sample's mean holds the quantity: 1 for
// an estimate, and 0 for a difference between grids. Under a finite difference
// the legs of one bump show it, whose weights are multiples of the first's Fine.
func (s simulation) totalWeight() float64 {
	total, first := 0.0, s.Legs[0]
	for _, l := range s.Legs {
		if l.Bump == first.Bump {
			total += l.Weight
		}
	}
	return total / cmp.Or(first.Fine, 1)
}

// plainSquare has the mean that the squared sample would have with no
// antithetic twin, control or shift.
func (b *builder) plainSquare(payoffs [][]*expr.Node) *expr.Node {
	sum, weight, copies := expr.Zero, expr.One, 0
	for i, l := range b.Legs {
		sum = expr.Add(sum, expr.Scale(l.Weight, payoffs[i][0]))
		if l.Copy == copies {
			weight, copies = expr.Mul(weight, b.paths[i][0].Weight()), copies+1
		}
	}
	return expr.Mul(weight, expr.Square(expr.Keep(sum)))
}

// tilt returns what a Newton step for the best shift needs.
func (b *builder) tilt(value *expr.Node) []*expr.Node {
	l, q := b.paths[0][0], expr.Keep(expr.Square(value))
	w := l.System().PerNoise(l.Brownian)
	outputs := sde.Plus(sde.Zeros(len(w)+1), q, append([]*expr.Node{expr.One}, w...))
	for j := range w {
		for k := range j + 1 {
			outputs = append(outputs, expr.Mul(q, w[j], w[k]))
		}
	}
	return outputs
}

// distance returns the Euclidean distance between the two legs' states, to the
// contract's power.
func (b *builder) distance(c reading) *expr.Node {
	square := expr.Zero
	for _, name := range b.states {
		at := func(l *path.Leg) *expr.Node { return l.Current(l.System().Scope()[name]) }
		square = expr.Add(square, expr.Square(expr.Keep(expr.Sub(at(b.paths[0][0]), at(b.paths[1][0])))))
	}
	if c.Distance == onSupremum {
		square = b.graph.Largest(square)
	}
	return expr.Pow(square, expr.Const(float64(c.Power)/2))
}
