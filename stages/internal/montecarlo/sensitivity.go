package montecarlo

import (
	"cmp"
	"math"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/model"
)

// The methods that differentiate a kernel.
const (
	pathwise        = "pathwise"
	likelihoodRatio = "likelihood_ratio"
)

// Sensitivity is a Greek: a quantity that takes the place of the price.
type Sensitivity struct {
	Parameter string   `attr:"parameter" help:"A number of the model or payoff, by its attribute's name: spot, volatility, strike, maturity, intensity and so on. Several assets have spot1, spot2; an sde model has its parameter blocks, and each state's name for its initial value; a contract has each memory's name. With maturity, the payoff's other dates move in proportion."`
	Method    string   `attr:"method,optional" choices:"pathwise,likelihood_ratio,difference" help:"Differentiate the path, differentiate its density, or take a central difference with common random numbers. By default it is pathwise, or difference for a parameter of the jumps or a contract with exercise."`
	Order     int      `attr:"order" default:"1" range:"[1,2]" help:"The first or the second derivative. For the second, pathwise and likelihood_ratio take a central difference of their first."`
	Bump      *float64 `attr:"bump,optional" range:"(0,inf)" help:"Half the width of a central difference. By default it is 1% of the parameter, or 0.001 if that is 0."`
}

// apply makes a job sample the derivative.
func (d Sensitivity) apply(j job) (job, error) {
	if d.Parameter == "" {
		return j, spec.Errorf("parameter", "the name is empty").Fix(`name a parameter, such as "spot"`)
	}
	j.Parameter = d.Parameter
	value, inJumps, err := j.parameterValue()
	if err != nil {
		return j, err
	}
	if _, exercised := j.Payoff.(Fitted); d.Method == "" && (inJumps || exercised) {
		d.Method = "difference"
	}
	d.Method = cmp.Or(d.Method, pathwise)
	if inJumps && d.Method != "difference" {
		return j, spec.Errorf("method", "%s changes the number or the sizes of the jumps, which are drawn outside the path's formulas", d.Parameter).Fix(`use method = "difference"`)
	}
	j.InJumps = inJumps
	bump, differences := math.Abs(value)/100, d.Order
	if d.Bump != nil {
		bump = *d.Bump
	} else if bump == 0 {
		bump = 0.001
	}
	if d.Method != "difference" {
		j.Derivative, differences = d.Method, d.Order-1
	}
	switch differences {
	case 1:
		j.stencil = []leg{{Bump: bump, Weight: 0.5 / bump}, {Bump: -bump, Weight: -0.5 / bump}}
	case 2:
		w := 1 / (bump * bump)
		j.stencil = []leg{{Bump: bump, Weight: w}, {Weight: -2 * w}, {Bump: -bump, Weight: w}}
	}
	return j.over(j.Legs), nil
}

// over returns the job on other legs. Under a finite difference each is taken
// once for each bump.
func (j job) over(legs []leg) job {
	j.Legs = legs
	if j.stencil == nil {
		return j
	}
	j.Legs = nil
	for i, l := range legs {
		for _, point := range j.stencil {
			bumped := l
			bumped.Bump, bumped.Weight = point.Bump, l.Weight*point.Weight
			if i == 0 {
				bumped.Fine = point.Weight
			}
			j.Legs = append(j.Legs, bumped)
		}
	}
	return j
}

// parameterValue builds the job once to learn its parameters. A parameter of
// the jumps is in no formula, and is found among the model's attributes.
func (j job) parameterValue() (value float64, inJumps bool, err error) {
	if _, ok := j.Model.(model.Parametric); !ok || j.simulated() {
		return 0, false, spec.Errorf("", "this model or scheme has no symbolic parameters").Fix("sweep the parameter with monte_carlo: all points use the same random numbers")
	}
	j.Legs, j.Variates = single, nil
	b, err := j.build()
	if err != nil {
		return 0, false, err
	}
	if _, err := b.outputs(j.reading); err != nil {
		return 0, false, err
	}
	v := b.variations[0]
	if slices.Contains(v.Seen, j.Parameter) {
		return v.Value, false, nil
	}
	known := v.Seen
	if len(b.paths[0][0].System().Drivers) > 0 {
		numbers := spec.Numbers(j.Model)
		if i := slices.IndexFunc(numbers, func(n spec.Number) bool { return n.Name == j.Parameter }); i >= 0 {
			_, err := spec.Moved(j.Model, j.Parameter, 0)
			return numbers[i].Value, true, spec.Blame("model", err)
		}
		for _, n := range numbers {
			if !slices.Contains(known, n.Name) {
				known = append(known, n.Name)
			}
		}
	}
	return 0, false, spec.Errorf("parameter", "the model and payoff have no parameter %q", j.Parameter).Fix("%s", spec.Choose(j.Parameter, known))
}

// knownMean returns the job's quantity for a payoff whose price is known as a
// function of a bump in the parameter.
func (j job) knownMean(price func(bump float64) (float64, error)) (float64, error) {
	quantity := price
	if j.Derivative != "" {
		value, _, err := j.parameterValue()
		if err != nil {
			return 0, err
		}
		// Five points leave an error of order h⁴, far below any sampling error.
		h := max(math.Abs(value), 0.01) / 4096
		quantity = func(bump float64) (float64, error) {
			return weightedSum([]leg{{Bump: h, Weight: 8 / (12 * h)}, {Bump: -h, Weight: -8 / (12 * h)}, {Bump: 2 * h, Weight: -1 / (12 * h)}, {Bump: -2 * h, Weight: 1 / (12 * h)}},
				func(offset float64) (float64, error) { return price(bump + offset) })
		}
	}
	if j.stencil == nil {
		return quantity(0)
	}
	return weightedSum(j.stencil, quantity)
}

func weightedSum(stencil []leg, f func(bump float64) (float64, error)) (float64, error) {
	sum := 0.0
	for _, point := range stencil {
		value, err := f(point.Bump)
		if err != nil {
			return 0, err
		}
		sum = math.FMA(point.Weight, value, sum)
	}
	return sum, nil
}
