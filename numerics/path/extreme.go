package path

import (
	"fmt"

	"mcexp/numerics/expr"
)

// shiftConstant is −ζ(½)/√(2π): the mean gap between the extremes of a
// Brownian motion and of its random walk, in units of b·√h.
const shiftConstant = 0.5825971579390107

// Watch says which extreme of a path is watched, and how.
type Watch struct {
	// Up selects the maximum, and not the minimum.
	Up        bool
	Treatment Treatment
	// Logarithm applies the treatment to the logarithm.
	Logarithm bool
	// Dates, if any, are the only times that count; no treatment then applies.
	Dates []float64
}

func (w Watch) further(a, b *expr.Node) *expr.Node {
	if w.Up {
		return expr.Max(a, b)
	}
	return expr.Min(a, b)
}

// outward returns ±x, positive toward the extreme.
func (w Watch) outward(x *expr.Node) *expr.Node {
	if w.Up {
		return x
	}
	return expr.Neg(x)
}

// span is a Brownian bridge over one piece.
type span struct {
	from, to, variance *expr.Node
	piece              int
}

// spans returns the bridges of e within move i, with the coefficients frozen
// at its start. A move of several pieces interpolates e along the Brownian
// path that the finer legs see, which leaves the law of the bridge unchanged.
func (r *Reader) spans(values, loadings []*expr.Node, i int) []span {
	m, b := r.moves[i], expr.Map(loadings, r.points[i].at)
	if r.wholeSteps {
		m.pieces = []increment{m.whole}
	}
	rate, shock := expr.Keep(expr.Dot(b, b)), expr.Keep(expr.Dot(b, m.whole.w))
	rest := expr.Keep(expr.Sub(expr.Sub(values[i+1], values[i]), shock))
	spans, from := make([]span, len(m.pieces)), values[i]
	for j, p := range m.pieces {
		to := values[i+1]
		if j < len(m.pieces)-1 {
			to = expr.Keep(expr.Add(from, expr.Scale(float64(p.units)/float64(m.whole.units), rest), expr.Dot(b, p.w)))
		}
		spans[j], from = span{from: from, to: to, variance: expr.Mul(r.length(p.units), rate), piece: p.piece}, to
	}
	return spans
}

// Extreme returns the maximum or minimum of e, its initial value included.
func (r *Reader) Extreme(e *expr.Node, w Watch) *expr.Node {
	if w.Dates != nil {
		due := r.Due(w.Dates)
		return r.graph.carry(label(fmt.Sprint(r.name, "extreme", w.Up), e, due), r.Initial(e), func(v *expr.Node) *expr.Node {
			return expr.Select(due, w.further(v, r.Current(e)), v)
		})
	}
	u, logarithm := coordinate(e, w.Logarithm)
	values, loadings, index := r.values(u), r.loadings(u), r.extremes
	r.extremes++
	r.limitWatch(w.Treatment, loadings)
	what := fmt.Sprint("extreme", w.Up, w.Treatment, index, r.wholeSteps)
	scale := 1.0
	if w.Treatment == Bridge { // carrying twice the extreme saves an operation a step
		scale = 2
	}
	over := func(v *expr.Node, i int) *expr.Node {
		switch w.Treatment {
		case Shift:
			// The first point moves too, so each move looks at both its ends.
			return w.further(v, w.further(r.shifted(values, loadings, w, i, i), r.shifted(values, loadings, w, i, i+1)))
		case Bridge:
			for _, s := range r.spans(values, loadings, i) {
				// a + b ± √((b − a)² − 2·v·ln U)
				uniform := r.graph.input(input{kind: kindExtreme, index: index, piece: s.piece, copy: r.view.Copy})
				reach := expr.Sqrt(expr.Add(expr.Square(expr.Sub(s.to, s.from)), expr.Mul(expr.Const(-2), s.variance, expr.Log(uniform))))
				v = w.further(v, expr.Add(s.from, s.to, w.outward(reach)))
			}
			return v
		}
		return w.further(v, values[i+1])
	}
	extreme := r.fold(what, []*expr.Node{u}, expr.Scale(scale, r.Initial(u)), func(v *expr.Node, i int) *expr.Node {
		v = over(v, i)
		if i == len(r.moves)-1 && r.eventful() {
			v = w.further(v, expr.Scale(scale, r.Current(u)))
		}
		return v
	})
	extreme = expr.Scale(1/scale, extreme)
	if logarithm {
		return expr.Exp(extreme)
	}
	return extreme
}

// shifted returns the value at a point, moved outward by 0.5826·b·√h.
func (r *Reader) shifted(values, loadings []*expr.Node, w Watch, move, point int) *expr.Node {
	b := expr.Map(loadings, r.points[point].at)
	size := expr.Sqrt(expr.Dot(b, b))
	if len(b) == 1 {
		size = expr.Abs(b[0])
	}
	return expr.Add(values[point], w.outward(expr.Mul(expr.Const(shiftConstant), expr.Sqrt(r.moves[move].h), size)))
}
