package localorder

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"

	"mcexp/numerics/expr"
	"mcexp/numerics/portable"
	"mcexp/numerics/sde"
)

// draw is one outcome of a step's noise, in units of the step: ΔW = ε·z, the mean
// height of W above its chord is ε·y/√12, and the bridges' Lévy area is ε²·b.
type draw struct {
	z, y  []float64
	b     [][]float64 // b[k][j], for j < k
	extra []float64   // the step's further random numbers
}

// noise is the random numbers that a step reads.
type noise struct {
	motions int
	// extra are the uniforms, and then the normals.
	extra    []*expr.Node
	uniforms int
	names    map[string]bool
}

func noiseOf(step *sde.Step) noise {
	n := noise{motions: step.System.Noises(), uniforms: step.Coins, names: map[string]bool{}}
	for i := range step.Coins {
		n.extra = append(n.extra, sde.Coin(i))
	}
	for i := range step.Normals {
		n.extra = append(n.extra, sde.Normal(i))
	}
	leaves := map[string]series{}
	n.bind(leaves, n.newDraw())
	for name := range leaves {
		n.names[name] = true
	}
	return n
}

func (n noise) newDraw() *draw {
	d := &draw{z: make([]float64, n.motions), y: make([]float64, n.motions), extra: make([]float64, len(n.extra))}
	for k := range n.motions {
		d.b = append(d.b, make([]float64, k))
	}
	return d
}

// integral returns ∫(W_k(s) − W_k(t))·ds over ε³.
func (d *draw) integral(k int) float64 { return d.z[k]/2 + d.y[k]/math.Sqrt(12) }

// area returns the Lévy area of the motions j < k over ε².
func (d *draw) area(j, k int) float64 {
	return (d.y[j]*d.z[k]-d.y[k]*d.z[j])/math.Sqrt(12) + d.b[k][j]
}

// bind gives the step's random numbers their values.
func (n noise) bind(leaves map[string]series, d *draw) {
	for k := range n.motions {
		leaves[sde.DW(k).Name()], leaves[sde.DI(k).Name()] = monomial(d.z[k], 1), monomial(d.integral(k), 3)
		for j := range k {
			leaves[sde.Area(j, k).Name()] = monomial(d.area(j, k), 2)
		}
	}
	for i, v := range n.extra {
		leaves[v.Name()] = constant(d.extra[i])
	}
}

// axis is a quadrature rule for one random number of a draw.
type axis struct {
	cell           *float64
	nodes, weights []float64
}

// axes returns rules whose product gives the exact mean of the step's moments up
// to ε⁷. There ΔW has degree at most 7, and y and b at most 3, for which two
// points do. The third moments of the areas vanish by symmetry.
func (n noise) axes(d *draw, trees []*expr.Node) ([]axis, bool) {
	var axes []axis
	signs := func(cell *float64, size float64) {
		axes = append(axes, axis{cell, []float64{-size, size}, []float64{0.5, 0.5}})
	}
	points := 6 // more than are needed, where they are cheap
	if n.motions+len(n.extra) > 2 {
		points = 4
	}
	smooth := true
	add := func(cell *float64, v *expr.Node, normal bool) {
		a, ok := ruleFor(v, normal, points, trees)
		a.cell, smooth = cell, smooth && ok
		axes = append(axes, a)
	}
	for k := range n.motions {
		add(&d.z[k], sde.DW(k), true)
		integrated := sde.Reads(sde.DI(k), trees...)
		for j := range n.motions {
			if j != k && sde.Reads(sde.Area(min(j, k), max(j, k)), trees...) {
				integrated = true
				if j < k {
					signs(&d.b[k][j], 1/math.Sqrt(12))
				}
			}
		}
		if integrated {
			signs(&d.y[k], 1)
		}
	}
	for i, v := range n.extra {
		add(&d.extra[i], v, i >= n.uniforms)
	}
	return axes, smooth
}

// ruleFor returns Gauss's rule for a normal or a uniform number. One that the
// trees only compare with thresholds gets a node between each two of these. It
// reports false for one that is both compared and used as it is.
func ruleFor(v *expr.Node, normal bool, points int, trees []*expr.Node) (axis, bool) {
	comparisons, plain := uses(v, trees)
	if comparisons != nil && !plain {
		return discreteRule(v, normal, comparisons), true
	}
	a := axis{nodes: make([]float64, points), weights: make([]float64, points)}
	if !normal {
		quad.Legendre{}.FixedLocations(a.nodes, a.weights, 0, 1)
		return a, comparisons == nil
	}
	quad.Hermite{}.FixedLocations(a.nodes, a.weights, math.Inf(-1), math.Inf(1))
	for i := range a.nodes {
		a.nodes[i], a.weights[i] = a.nodes[i]*math.Sqrt2, a.weights[i]/math.SqrtPi
	}
	return a, len(discreteRule(v, normal, comparisons).nodes) == 1
}

// uses returns the comparisons that read no variable but v, and whether anything
// else reads it.
func uses(v *expr.Node, trees []*expr.Node) (comparisons []*expr.Node, plain bool) {
	seen := map[expr.ID]bool{}
	var walk func(n *expr.Node)
	walk = func(n *expr.Node) {
		switch {
		case seen[n.ID()]:
			return
		case n.ID() == v.ID():
			plain = true
		case n.Op() == expr.OpLess && sde.Reads(v, n) && expr.Substitute(expr.Bindings{v.Name(): sde.H})(n).Uniform():
			comparisons = append(comparisons, n)
		default:
			for _, a := range n.Args() {
				walk(a)
			}
		}
		seen[n.ID()] = true
	}
	for _, n := range trees {
		walk(n)
	}
	return comparisons, plain
}

// discreteRule finds by bisection where the comparisons change, on a tiny step.
func discreteRule(v *expr.Node, normal bool, comparisons []*expr.Node) axis {
	const scan, root = 512, 1.0 / (1 << 20) // √h
	value := func(u float64) float64 {
		if normal {
			return portable.NormInv(u)
		}
		return u
	}
	scale := 1.0
	if v.Name()[:3] == sde.DW(0).Name()[:3] {
		scale = root
	}
	outcome := func(u float64) (out []float64) {
		at := map[string]float64{v.Name(): scale * value(u), sde.H.Name(): root * root}
		for _, c := range comparisons {
			out = append(out, expr.Eval(c, func(name string) float64 { return at[name] }))
		}
		return out
	}
	edges := []float64{0}
	for i := 1; i < scan && comparisons != nil; i++ {
		low, high := (float64(i)-0.5)/scan, (float64(i)+0.5)/scan
		before := outcome(low)
		if slices.Equal(before, outcome(high)) {
			continue
		}
		for range 50 {
			if middle := (low + high) / 2; slices.Equal(before, outcome(middle)) {
				low = middle
			} else {
				high = middle
			}
		}
		edges = append(edges, high)
	}
	var a axis
	for i, end := range append(edges[1:], 1) {
		a.nodes, a.weights = append(a.nodes, value((edges[i]+end)/2)), append(a.weights, end-edges[i])
	}
	return a
}

// overGrid calls f with the weight of each point of the axes' product.
func overGrid(axes []axis, weight float64, f func(weight float64)) {
	if len(axes) == 0 {
		f(weight)
		return
	}
	for i, x := range axes[0].nodes {
		*axes[0].cell = x
		overGrid(axes[1:], weight*axes[0].weights[i], f)
	}
}
