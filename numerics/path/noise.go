package path

import (
	"cmp"
	"fmt"
	"math"

	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// kind is the use of a random input. It is part of the input's address, so a
// payoff that reads more inputs does not move those of the others.
type kind int

const (
	kindIncrement kind = iota // normal: a Brownian increment
	kindIntegral              // normal: the integral of the bridge
	kindArea                  // normal: a term of the Lévy area's series
	kindCoin                  // uniform: for the scheme
	kindExtreme               // uniform: an extreme of the bridge
	kinds
	kindJump // a driver's increment, on a stream of its own
)

// input is a random number that is drawn for each path and step.
type input struct {
	kind               kind
	index, piece, copy int
	variant            int // of a jump
}

func (in input) name() string { return fmt.Sprint("#input", in) }

func (g *Graph) input(in input) *expr.Node {
	g.inputs[in.name()] = in
	return expr.Var(in.name())
}

// increment is the noise over an interval.
type increment struct {
	units int // the length
	piece int // the first piece in it
	w     []*expr.Node
	// excess is the mean height of each Brownian motion above its chord,
	// ∫(W − chord)·dt/h. It is normal with variance h/12, and independent of w.
	excess []*expr.Node
	area   [][]*expr.Node // area[k][j] for j < k, if the scheme reads them
	jumps  []*expr.Node
	// normals are the scheme's own. They add up as increments do, rescaled to variance 1.
	normals []*expr.Node
}

// draw returns the noise on one piece, as the leg sees it.
func (l *Leg) draw(piece, units int) increment {
	g, step, v, sys := l.graph, l.step, l.view, l.System()
	inc, h := increment{units: units, piece: piece}, l.length(units)
	normal := func(k kind, index int) *expr.Node {
		z := g.input(input{kind: k, index: index, piece: piece, copy: v.Copy})
		if v.Negated && (k == kindIncrement || !v.SameBridges) {
			return expr.Neg(z)
		}
		return z
	}
	inc.w = sys.PerNoise(func(k int) *expr.Node {
		w := expr.Mul(expr.Sqrt(h), normal(kindIncrement, k))
		if g.shift != nil {
			w = expr.Add(w, expr.Mul(h, l.shiftAt(piece, k)))
		}
		return w
	})
	standardMean := sys.PerNoise(func(k int) *expr.Node { return normal(kindIntegral, k) })
	var bridge [][]*expr.Node
	if step.Areas {
		standardMean, bridge = bridgeAreas(standardMean, l.areaTerms(sys.Noises()), func(i int) *expr.Node { return normal(kindArea, i) })
	}
	inc.excess = expr.Map(standardMean, func(z *expr.Node) *expr.Node { return expr.Mul(expr.Sqrt(expr.Scale(1.0/12, h)), z) })
	for k, row := range bridge {
		inc.area = append(inc.area, nil)
		for j, b := range row {
			inc.area[k] = append(inc.area[k], expr.Add(wedge(inc.excess, inc.w, j, k), expr.Mul(h, b)))
		}
	}
	for i := range step.Normals {
		z := expr.NormInv(g.input(input{kind: kindCoin, index: step.Coins + i, piece: piece, copy: v.Copy}))
		if v.Negated {
			z = expr.Neg(z)
		}
		inc.normals = append(inc.normals, z)
	}
	for i := range sys.Drivers {
		inc.jumps = append(inc.jumps, g.input(input{kind: kindJump, index: i, piece: piece, copy: v.Copy, variant: v.Variant}))
	}
	return inc
}

// shiftAt returns the k-th Brownian motion's shift at the start of a piece.
func (l *Leg) shiftAt(piece, k int) *expr.Node {
	start := l.time(0)
	if !l.clock.adapted() {
		start = l.time(l.graph.cuts[piece])
	}
	return expr.Substitute(expr.Bindings{sde.Time.Name(): start})(l.graph.shift[k])
}

// wedge returns a_j·b_k − a_k·b_j.
func wedge(a, b []*expr.Node, j, k int) *expr.Node {
	return expr.Sub(expr.Mul(a[j], b[k]), expr.Mul(a[k], b[j]))
}

// areaTerms returns the length of the series that makes an area's error
// O(h^(3/2)): p² ≥ 5m²(m − 1)/(24π²h), with h relative to the maturity.
func (l *Leg) areaTerms(m int) int {
	pieces := float64(l.graph.grid.Steps() * cmp.Or(l.clock.steps, len(l.graph.cuts)-1))
	return max(3, int(math.Ceil(math.Sqrt(float64(5*m*m*(m-1))*pieces/24)/math.Pi)))
}

// bridgeAreas returns, for a unit interval, the standardised integral of each
// Brownian bridge and the bridges' Lévy areas. It is Wiktorsson's method, p
// Fourier terms and a normal tail, in the form where the tail that multiplies
// the increment is exact. That keeps the joint law of area and excess.
func bridgeAreas(tail []*expr.Node, p int, normal func(i int) *expr.Node) (excess []*expr.Node, area [][]*expr.Node) {
	const zeta2 = math.Pi * math.Pi / 6
	m, drawn := len(tail), 0
	next := func(*expr.Node) *expr.Node { drawn++; return normal(drawn - 1) }
	rest := zeta2
	for r := 1; r <= p; r++ {
		rest -= 1 / float64(r*r)
	}
	excess = sde.Plus(sde.Zeros(m), expr.Const(math.Sqrt(rest/zeta2)), tail)
	for k := range m {
		area = append(area, sde.Plus(sde.Zeros(k), expr.Const(math.Sqrt(2*rest)/(2*math.Pi)), expr.Map(tail[:k], next)))
	}
	for r := 1; r <= p; r++ {
		cosine, sine := expr.Map(tail, next), expr.Map(tail, next)
		excess = sde.Plus(excess, expr.Const(1/(float64(r)*math.Sqrt(zeta2))), cosine)
		for k := range m {
			for j := range k {
				area[k][j] = expr.Add(area[k][j], expr.Scale(1/(2*math.Pi*float64(r)), wedge(cosine, sine, j, k)))
			}
		}
	}
	return excess, area
}

// then returns the noise over a and b together. The areas follow Chen's
// relation, so a coarse step sees exactly the path of the fine ones.
func (a increment) then(b increment) increment {
	units := a.units + b.units
	p, q := float64(a.units)/float64(units), float64(b.units)/float64(units)
	sum := increment{units: units, piece: a.piece, w: sde.Plus(a.w, expr.One, b.w), jumps: sde.Plus(a.jumps, expr.One, b.jumps)}
	for k := range a.w {
		kink := expr.Sub(expr.Scale(q/2, a.w[k]), expr.Scale(p/2, b.w[k]))
		sum.excess = append(sum.excess, expr.Add(kink, expr.Scale(p, a.excess[k]), expr.Scale(q, b.excess[k])))
	}
	for i := range a.normals {
		sum.normals = append(sum.normals, expr.Add(expr.Scale(math.Sqrt(p), a.normals[i]), expr.Scale(math.Sqrt(q), b.normals[i])))
	}
	for k := range a.area {
		sum.area = append(sum.area, nil)
		for j := range k {
			sum.area[k] = append(sum.area[k], expr.Add(a.area[k][j], b.area[k][j], expr.Scale(0.5, wedge(a.w, b.w, j, k))))
		}
	}
	return sum
}

// bind gives the placeholders of a step their values.
func (l *Leg) bind(b expr.Bindings, inc increment) {
	g, step, v, h := l.graph, l.step, l.view, l.length(inc.units)
	b[sde.H.Name()] = h
	for k, w := range inc.w {
		b[sde.DW(k).Name()] = w
		b[sde.DI(k).Name()] = expr.Mul(h, expr.Add(inc.excess[k], expr.Scale(0.5, w)))
	}
	for k := range inc.area {
		for j, a := range inc.area[k] {
			b[sde.Area(j, k).Name()] = a
		}
	}
	for i, jump := range inc.jumps {
		b[sde.DL(i).Name()] = jump
	}
	for i, z := range inc.normals {
		b[sde.Normal(i).Name()] = z
	}
	for i := range step.Coins {
		b[sde.Coin(i).Name()] = g.input(input{kind: kindCoin, index: i, piece: inc.piece, copy: v.Copy})
	}
}
