package agreement

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// A generator is a model or a payoff whose numbers are locals, to be drawn.
type generator struct {
	name string
	// spellings are blocks that all mean the same. The first is the plain one.
	spellings []spelling
	price     string   // for a model, the formula of what built-in payoffs read
	meets     []string // for a model, payoffs that it meets in every round
	alone     bool     // it is never drawn, and only meets or is met
}

type spelling struct{ name, text string }

// readGenerators reads a file in the form that testdata/models.hcl describes.
func readGenerators(t *testing.T, path string) []generator {
	var all []generator
	for _, b := range readBlocks(t, path) {
		label := b.Labels()[0]
		g := generator{
			name: label, price: cmp.Or(expression(b, "price"), "S"), alone: expression(b, "alone") == "true",
			meets: strings.Fields(strings.Trim(expression(b, "meets"), `"`)),
		}
		for _, name := range []string{"price", "meets", "alone"} {
			b.Body().RemoveAttribute(name)
		}
		if !strings.Contains(label, "_as_") {
			all = append(all, g)
		}
		last := &all[len(all)-1]
		last.spellings = append(last.spellings, spelling{label, relabel(b)})
	}
	return all
}

// A problem is a model and a payoff, with drawn numbers.
type problem struct {
	model, payoff generator
	seed          uint32
	numbers       map[string]float64
	parameter     string // of its Greeks
}

// draw returns a problem with the locals that generators read.
func draw(r *rand.Rand, model, payoff generator) problem {
	between := func(low, high float64) float64 { return math.Round(1000*(low+(high-low)*r.Float64())) / 1000 }
	maturity := []float64{0.5, 1, 1, 2}[r.IntN(4)]
	parameters := slices.DeleteFunc([]string{"spot", "spot", "volatility", "rate", "intensity", "strike", "rebate", "maturity"}, func(name string) bool {
		return !strings.Contains(model.spellings[0].text+payoff.spellings[0].text, "local."+name)
	})
	return problem{
		model: model, payoff: payoff, seed: r.Uint32() >> 1,
		parameter: parameters[r.IntN(len(parameters))],
		numbers: map[string]float64{
			"spot": between(95, 105), "strike": between(92, 108), "up": between(118, 135), "down": between(78, 88),
			"rate": between(0.01, 0.08), "dividend": between(0, 0.05), "volatility": between(0.15, 0.35),
			"intensity": between(0.5, 2), "rebate": between(1, 6), "correlation": between(-0.7, 0.7), "maturity": maturity,
			"change": maturity * float64(2+r.IntN(9)) / 12,            // a time at which a model changes
			"early":  between(0.15, 0.45), "late": between(0.55, 0.9), // shares of the maturity, off any grid
			"dates": float64(3 + r.IntN(4)), "sign": float64(2*r.IntN(2) - 1),
		},
	}
}

// source returns random numbers that depend on the names alone, so that a new
// generator leaves the numbers of the other problems as they are.
func source(names ...any) *rand.Rand {
	h := fnv.New64a()
	fmt.Fprintln(h, names...)
	return rand.New(rand.NewPCG(*seed, h.Sum64()))
}

// problems returns one round: each model with the payoffs that it meets and
// with one at random, and then each payoff that is left with a model at random.
func problems(t *testing.T, round int) []problem {
	models, payoffs := readGenerators(t, "testdata/models.hcl"), readGenerators(t, "testdata/payoffs.hcl")
	var all []problem
	add := func(m, p generator) {
		if !slices.ContainsFunc(all, func(q problem) bool { return q.model.name == m.name && q.payoff.name == p.name }) {
			all = append(all, draw(source(round, m.name, p.name), m, p))
		}
	}
	partner := func(g generator, others []generator) generator {
		others = slices.DeleteFunc(slices.Clone(others), func(o generator) bool { return o.alone })
		return slices.MaxFunc(others, func(a, b generator) int {
			return cmp.Compare(source(round, g.name, a.name).Uint64(), source(round, g.name, b.name).Uint64())
		})
	}
	for _, m := range models {
		for _, name := range m.meets {
			i := slices.IndexFunc(payoffs, func(p generator) bool { return p.name == name })
			if i < 0 {
				t.Fatalf("model %s meets %s, which is no payoff", m.name, name)
			}
			add(m, payoffs[i])
		}
		if !m.alone {
			add(m, partner(m, payoffs))
		}
	}
	for _, p := range payoffs {
		if !p.alone && !slices.ContainsFunc(all, func(q problem) bool { return q.payoff.name == p.name }) {
			add(partner(p, models), p)
		}
	}
	return all
}

// header returns the seed and the locals.
func (p problem) header() string {
	var b strings.Builder
	fmt.Fprintf(&b, "seed = %d\nlocals {\nprice = %s\nparameter = %q\n", p.seed, p.model.price, p.parameter)
	b.WriteString("right = local.sign > 0 ? \"call\" : \"put\"\n")
	b.WriteString("schedule = [for k in range(1, local.dates + 1) : local.maturity * k / local.dates]\n")
	for _, name := range slices.Sorted(maps.Keys(p.numbers)) {
		fmt.Fprintf(&b, "%s = %v\n", name, p.numbers[name])
	}
	return b.String() + "}\n"
}

// with returns the problem with one more number, or with one changed.
func (p problem) with(name string, value float64) problem {
	p.numbers = maps.Clone(p.numbers)
	p.numbers[name] = value
	return p
}
