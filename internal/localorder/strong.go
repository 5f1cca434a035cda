package localorder

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"mcexp/numerics/expr"
	"mcexp/numerics/linear"
	"mcexp/numerics/sde"
)

// term is one term of the Itô-Taylor expansion: coefficient·integral·ε^power.
type term struct {
	power       int
	name        string
	coefficient []*expr.Node // for each state
	integral    func(d *draw) float64
	// others, for a triple integral, are the coefficients of its other orders. A
	// step knows only their sum, so it needs them all to be equal.
	others [][]*expr.Node
}

// itoTaylor returns the expansion up to ε³, with a for the drift and b_k for the
// coefficient of the k-th independent Brownian motion (Kloeden and Platen,
// Numerical Solution of Stochastic Differential Equations, §5.5).
func itoTaylor(sys *sde.System) []term {
	a, m := sys.Drift(), sys.Noises()
	along := func(j int, f []*expr.Node) []*expr.Node { return sys.Along(sys.Column(j), f) }
	w := func(k int) string { return "ΔW" + subscript(k) }
	b := func(k int) string { return "b" + subscript(k) }
	l := func(k int) string { return "L" + superscript(k) }
	all := []term{{power: 2, name: "a·h", coefficient: a, integral: func(*draw) float64 { return 1 }}}
	for k := range m {
		column := sys.Column(k)
		all = append(all,
			term{power: 1, name: b(k) + "·" + w(k), coefficient: column, integral: func(d *draw) float64 { return d.z[k] }},
			term{
				power: 2, name: fmt.Sprintf("%s%s·(%s² − h)/2", l(k), b(k), w(k)), coefficient: along(k, column),
				integral: func(d *draw) float64 { return hermite(d, k, k) },
			},
			term{power: 3, name: fmt.Sprintf("%sa·∫%s·ds", l(k), w(k)), coefficient: along(k, a), integral: func(d *draw) float64 { return d.integral(k) }},
			term{
				power: 3, name: fmt.Sprintf("L⁰%s·(h·%s − ∫%[2]s·ds)", b(k), w(k)), coefficient: sys.Generator(column),
				integral: func(d *draw) float64 { return d.z[k] - d.integral(k) },
			})
		for j := range k {
			first, second := l(j)+b(k), l(k)+b(j)
			all = append(all,
				term{
					power: 2, name: fmt.Sprintf("(%s + %s)·%s·%s/2", first, second, w(j), w(k)), coefficient: sde.Plus(along(j, column), expr.One, along(k, sys.Column(j))),
					integral: func(d *draw) float64 { return d.z[j] * d.z[k] / 2 },
				},
				term{
					power: 2, name: fmt.Sprintf("(%s − %s)·A%s%s, with the Lévy area A", first, second, subscript(j), subscript(k)),
					coefficient: sys.Bracket(sys.Column(j), sys.Column(k)), integral: func(d *draw) float64 { return d.area(j, k) },
				})
		}
		for j := range k + 1 {
			for i := range j + 1 {
				triple := term{
					power: 3, name: fmt.Sprintf("%s%s%s·I%s%s%s, a triple integral", l(i), l(j), b(k), subscript(i), subscript(j), subscript(k)),
					coefficient: along(i, along(j, column)), integral: func(d *draw) float64 { return hermite(d, i, j, k) },
				}
				for _, o := range [][3]int{{i, k, j}, {j, i, k}, {j, k, i}, {k, i, j}, {k, j, i}} {
					triple.others = append(triple.others, along(o[0], along(o[1], sys.Column(o[2]))))
				}
				all = append(all, triple)
			}
		}
	}
	slices.SortStableFunc(all, func(x, y term) int { return x.power - y.power })
	return all
}

// hermite returns the sum of the iterated integrals over all orders of the
// motions: the product of He_n(z)/n! for each motion that occurs n times.
func hermite(d *draw, motions ...int) float64 {
	counts, product := make([]int, len(d.z)), 1.0
	for _, k := range motions {
		counts[k]++
	}
	for k, z := range d.z {
		product *= []float64{1, z, (z*z - 1) / 2, (z*z - 3) * z / 6}[counts[k]]
	}
	return product
}

func subscript(k int) string   { return digits(k+1, "₀₁₂₃₄₅₆₇₈₉") }
func superscript(k int) string { return digits(k+1, "⁰¹²³⁴⁵⁶⁷⁸⁹") }

func digits(n int, forms string) string {
	return strings.Map(func(r rune) rune { return []rune(forms)[r-'0'] }, fmt.Sprint(n))
}

// pathwise returns the first power of ε, up to 3, at which the step differs from
// the expansion as a function of the noise, and says how. It is 4 if none does.
func (a *analysis) pathwise(p probe) (int, string, error) {
	source, d := rand.New(rand.NewPCG(3, 4)), a.noise.newDraw()
	integrals, steps := make([][]float64, 4*len(a.terms)+8), make([][]series, 4*len(a.terms)+8)
	for n := range steps {
		for _, numbers := range append([][]float64{d.z, d.y, d.extra}, d.b...) {
			for i := range numbers {
				numbers[i] = source.NormFloat64()
			}
		}
		for i := range a.noise.uniforms {
			d.extra[i] = source.Float64()
		}
		var err error
		steps[n], err = a.increments(p, d, n > 0)
		if err != nil {
			return 0, "", err
		}
		for _, t := range a.terms {
			integrals[n] = append(integrals[n], t.integral(d))
		}
	}
	for power := range 4 {
		for i, state := range a.system.States {
			values := make([]float64, len(steps))
			for n, step := range steps {
				values[n] = step[i].at(power)
			}
			if how := a.compare(p, i, power, integrals, values); how != "" {
				return power, fmt.Sprintf("at order %s in %s, %s", powerOfH(power), name(state), how), nil
			}
		}
	}
	return 4, "", nil
}

// compare fits one power of a state's step to the expansion's integrals, by least
// squares over the draws, and describes the first coefficient that is not the
// expansion's.
func (a *analysis) compare(p probe, state, power int, integrals [][]float64, values []float64) string {
	var used []int
	size := 0.0
	for k, t := range a.terms {
		if t.power <= max(power, 2) {
			size = max(size, math.Abs(p.value(t.coefficient[state])))
		}
		if t.power == power {
			used = append(used, k)
		}
	}
	normal, right := linear.Square(len(used)), make([]float64, len(used))
	for n, row := range integrals {
		size = max(size, math.Abs(values[n])/100)
		for i, k := range used {
			right[i] += row[k] * values[n]
			for j, l := range used {
				normal[i][j] += row[k] * row[l]
			}
		}
	}
	fitted, differ := linear.Solve(normal, right), func(x, y float64) bool { return math.Abs(x-y) > tolerance*size }
	for n, row := range integrals {
		sum := 0.0
		for i, k := range used {
			sum += fitted[i] * row[k]
		}
		if differ(sum, values[n]) {
			return "the step has a term that is none of the expansion's iterated integrals"
		}
	}
	for i, k := range used {
		t := a.terms[k]
		want := p.value(t.coefficient[state])
		switch {
		case slices.ContainsFunc(t.others, func(other []*expr.Node) bool { return differ(p.value(other[state]), want) }):
			return "the expansion has the term " + t.name + " that the increments do not determine"
		case !differ(fitted[i], want):
		case !differ(fitted[i], 0):
			return "the step lacks the term " + t.name
		case !differ(want, 0):
			return "the step has a term in the place of " + t.name + ", which is 0 in this model"
		default:
			return fmt.Sprintf("the step has %.6g times the term %s", fitted[i]/want, t.name)
		}
	}
	return ""
}
