// Package localorder finds a scheme's orders without sampling. It expands one
// step in powers of ε = √h, and compares it with the Itô-Taylor expansion.
//
// By Milstein's fundamental theorem, a step has strong order p if its error is
// O(h^(p+½)) in mean square and O(h^(p+1)) in the mean. It has weak order q if
// the moments of its increment are right to O(h^(q+1)). Both need smooth
// coefficients and bounded moments, which one step cannot show.
package localorder

import (
	"cmp"
	"math"
	"math/rand/v2"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

const (
	// tolerance is the relative difference that is taken for rounding.
	tolerance = 1e-8
	probes    = 3
	// The limits keep an analysis to about a second.
	maxMotions, maxStates, maxOutcomes = 4, 12, 20000
)

// The highest orders that an analysis can confirm.
const (
	MaxStrong = 1.5
	MaxWeak   = 3
)

// Orders are those of a step, each with the first term that keeps it from being
// higher, or "" at the highest.
type Orders struct {
	Strong, Weak         float64
	StrongTerm, WeakTerm string
}

type analysis struct {
	system      *sde.System
	noise       noise
	step        *evaluator // of each state's increment
	draw        *draw      // which the axes set
	axes        []axis
	terms       []term
	secondDrift []*expr.Node // L⁰a
	solution    solutionMoments
}

// Of returns the orders of a step at generic states near the initial one.
func Of(step *sde.Step) (Orders, error) {
	a, err := prepare(step)
	if err != nil {
		return Orders{}, err
	}
	o, weakPower, tried := Orders{Strong: MaxStrong}, highest+1, 0
	source := rand.New(rand.NewPCG(1, 2))
	for range 8 * probes {
		p, ok := a.newProbe(source)
		if !ok {
			continue
		}
		power, term, err := a.pathwise(p)
		if err != nil {
			return o, err
		}
		m, means, err := a.stepMoments(p)
		if err != nil {
			return o, err
		}
		if order := max(0, float64(power-1)/2); order < o.Strong {
			o.Strong, o.StrongTerm = order, term
		}
		if power, term := a.inTheMean(p, means); max(0, float64(power)/2-1) < o.Strong {
			o.Strong, o.StrongTerm = max(0, float64(power)/2-1), term
		}
		if power, term := a.weakly(p, m, weakPower); power < weakPower {
			weakPower, o.WeakTerm = power, term
		}
		tried++
		if tried == probes {
			o.Weak = max(0, float64(weakPower)/2-1)
			return o, nil
		}
	}
	return o, spec.Errorf("", "the coefficients are not finite, or all vanish, near the initial state").In("model").Fix("start the model inside its domain")
}

// Check refuses a step that is sure not to be analysed.
func Check(step *sde.Step) error {
	switch sys := step.System; {
	case len(sys.Drivers) > 0 || step.Clock != nil:
		return spec.Errorf("", "a step with jumps has no expansion in √h").In("scheme").Fix("analyse the scheme between the jumps, on a model without them")
	case sys.Noises() > maxMotions || len(sys.States) > maxStates:
		return spec.Errorf("", "the expansion is limited to %d Brownian motions and %d states", maxMotions, maxStates).In("model").
			Fix("analyse the scheme on a smaller model of the same kind")
	}
	return nil
}

func prepare(step *sde.Step) (*analysis, error) {
	if err := Check(step); err != nil {
		return nil, err
	}
	sys := step.System
	// Each of Newton's steps doubles the order to which a root is right.
	next := expr.Map(step.Unrolled(3), expr.Keep)
	a := &analysis{system: sys, noise: noiseOf(step), solution: solutionMoments{system: sys}}
	a.draw = a.noise.newDraw()
	var smooth bool
	a.axes, smooth = a.noise.axes(a.draw, next)
	if !smooth {
		return nil, errRough()
	}
	outcomes := 1
	for _, axis := range a.axes {
		outcomes = min(outcomes*len(axis.nodes), maxOutcomes+1)
	}
	if outcomes > maxOutcomes {
		return nil, spec.Errorf("", "the step reads too many random numbers for its moments to be integrated").In("model").
			Fix("analyse the scheme on a model with fewer Brownian motions")
	}
	a.step = newEvaluator(sde.Plus(next, expr.Const(-1), sys.Vars()), a.noise.names)
	a.terms, a.secondDrift = itoTaylor(sys), sys.Generator(sys.Drift())
	return a, nil
}

func errRough() error {
	return spec.Errorf("", "the step has a kink or a jump in its random numbers however short it is, as abs(dW) has, so it has no expansion in √h").In("scheme").
		Fix("measure its orders with strong_error and weak_error")
}

// increments returns each state's increment for a draw. Again says that only the
// draw has changed since the last call.
func (a *analysis) increments(p probe, d *draw, again bool) ([]series, error) {
	a.noise.bind(p.leaves, d)
	increments := a.step.run(p.leaves, again)
	for i, s := range increments {
		switch {
		case s.rough:
			return nil, errRough()
		case !s.finite() || s.low < 0 || s.end <= highest:
			return nil, spec.Errorf("", "the step of %s is no power series in √h", name(a.system.States[i])).In("scheme").
				Fix("look for a logarithm or another root of h, or a division by a high power of it; or measure the orders with strong_error and weak_error")
		}
	}
	return increments, nil
}

// probe is a generic time and state.
type probe struct {
	numbers map[string]float64
	leaves  map[string]series
	// scale is the size of each state's coefficients, and direction is λ.
	scale, direction []float64
}

func (p probe) value(tree *expr.Node) float64 {
	return expr.Eval(tree, func(name string) float64 { return p.numbers[name] })
}

// newProbe moves each state by up to a fifth, or off 0, so that no term vanishes
// by chance. It reports whether the equations can be used there.
func (a *analysis) newProbe(source *rand.Rand) (probe, bool) {
	p := probe{numbers: map[string]float64{sde.Time.Name(): source.Float64()}, leaves: map[string]series{sde.H.Name(): monomial(1, 2)}}
	for _, x := range a.system.States {
		u := source.Float64()
		p.numbers[x.Name] = cmp.Or(sde.Value(x.Initial)*(0.8+0.4*u), 0.1+0.4*u)
	}
	for name, x := range p.numbers {
		p.leaves[name] = constant(x)
	}
	total := 0.0
	for i, x := range a.system.States {
		size := math.Abs(p.value(x.Drift))
		for k := range a.system.Noises() {
			size += math.Abs(p.value(a.system.Column(k)[i]))
		}
		total += size
		p.scale, p.direction = append(p.scale, size), append(p.direction, (0.5+source.Float64())/cmp.Or(size, 1)/float64(len(a.system.States)))
		p.numbers[direction(i).Name()] = p.direction[i]
	}
	return p, total > 0 && !math.IsInf(total, 0)
}

func powerOfH(power int) string {
	if power%2 == 1 {
		return []string{"√h", "h√h", "h²√h", "h³√h"}[power/2]
	}
	return []string{"1", "h", "h²", "h³"}[power/2]
}

func name(x sde.State) string {
	if x.Name == sde.RateIntegral {
		return "the integral of the rate"
	}
	return x.Name
}
