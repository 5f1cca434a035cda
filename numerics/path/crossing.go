package path

import (
	"slices"

	"mcexp/numerics/expr"
)

// Corridor is the range in which a path has not yet crossed. A nil level is
// no limit. The levels may read the variables of Reader.Variable.
type Corridor struct {
	Lower, Upper *expr.Node
	Treatment    Treatment
	// Logarithm applies the treatment to the logarithm.
	Logarithm bool
}

// Passage is one step of a leg, as a barrier sees it.
type Passage struct {
	// Stays is 1 if the path does not leave the corridor in the step, and 0 if it
	// does. Under the treatment Survival it is the chance of staying.
	Stays *expr.Node
	// AtStart and AtEnd evaluate the system's trees at the two ends of the step.
	AtStart, AtEnd func(*expr.Node) *expr.Node
}

// Inside returns 1 where x is strictly within the corridor.
func (c Corridor) Inside(x *expr.Node) *expr.Node {
	inside := expr.One
	if c.Lower != nil {
		inside = expr.Less(c.Lower, x)
	}
	if c.Upper != nil {
		inside = expr.Mul(inside, expr.Less(x, c.Upper))
	}
	return inside
}

// inside is Corridor.Inside, and notes the jump.
func (r *Reader) inside(c Corridor, x *expr.Node) *expr.Node {
	inside := c.Inside(x)
	r.switches = append(r.switches, switches(inside)...)
	return inside
}

// Passages watches e over each of the leg's steps in one step of the grid.
func (r *Reader) Passages(e *expr.Node, c Corridor) []Passage {
	plain := c
	u, logarithm := coordinate(e, c.Logarithm)
	for _, level := range []**expr.Node{&c.Lower, &c.Upper} {
		if logarithm && *level != nil {
			*level = expr.Log(expr.Max(*level, tiny))
		}
	}
	values, loadings := r.values(u), r.loadings(u)
	r.limitWatch(c.Treatment, loadings)
	index := r.extremes
	if c.Treatment == Bridge {
		r.extremes++
	}
	passages := make([]Passage, len(r.moves))
	for i := range passages {
		stays := expr.One
		switch c.Treatment {
		case OnGrid:
			stays = r.inside(c, values[i+1])
		case Shift:
			if c.Lower != nil {
				stays = r.inside(Corridor{Lower: c.Lower}, r.shifted(values, loadings, Watch{}, i, i+1))
			}
			if c.Upper != nil {
				stays = expr.Mul(stays, r.inside(Corridor{Upper: c.Upper}, r.shifted(values, loadings, Watch{Up: true}, i, i+1)))
			}
		default:
			for _, s := range r.spans(values, loadings, i) {
				stays = expr.Mul(stays, r.staysOver(s, c, index))
			}
		}
		passages[i] = Passage{Stays: stays, AtStart: r.points[i].at, AtEnd: r.points[i+1].at}
	}
	if r.eventful() { // the model's events may carry the path across
		last := &passages[len(passages)-1]
		last.Stays = expr.Mul(last.Stays, expr.Select(r.eventDue, r.inside(plain, r.Current(e)), expr.One))
	}
	return passages
}

// staysOver returns the chance that a bridge stays in the corridor, or under
// the treatment Bridge a draw of whether it does.
func (r *Reader) staysOver(s span, c Corridor, index int) *expr.Node {
	if s.variance.Is(0) || len(r.System().Drivers) > 0 {
		r.inside(c, s.to) // the chance itself jumps
	}
	leaves := leavesCorridor(s, c)
	if c.Treatment == Bridge {
		return r.Below(leaves, r.graph.input(input{kind: kindExtreme, index: index, piece: s.piece, copy: r.view.Copy}))
	}
	return expr.Keep(expr.Not(leaves))
}

// leavesCorridor returns the chance that a Brownian bridge of variance v from a
// to b leaves the corridor. For one level B it is exp(−2·(B − a)⁺·(B − b)⁺/v).
func leavesCorridor(s span, c Corridor) *expr.Node {
	// 1 − e⁻⁴⁰ already rounds to 1, and an exponential that underflows is slow.
	term := func(x, y *expr.Node) *expr.Node {
		return expr.Exp(expr.Max(expr.Div(expr.Mul(expr.Const(-2), x, y), expr.Max(s.variance, tiny)), expr.Const(-40)))
	}
	if c.Lower == nil || c.Upper == nil {
		w, level := Watch{}, c.Lower
		if c.Upper != nil {
			w.Up, level = true, c.Upper
		}
		room := func(x *expr.Node) *expr.Node { return expr.Positive(w.outward(expr.Sub(level, x))) }
		return term(room(s.from), room(s.to))
	}
	// Two levels a width d apart need the method of images (Anderson, 1960). With
	// a and b measured from the lower level, the chance is
	//
	//	Σ_k exp(−2(kd + a)(kd + b)/v) − Σ_{k≠0} exp(−2kd(kd + b − a)/v).
	//
	// Three images on each side leave less than 10⁻⁴ if d² ≥ 0.4·v, and in a
	// narrower corridor the chance of staying is itself less than that.
	const images, narrow = 3, 0.4
	d := expr.Keep(expr.Sub(c.Upper, c.Lower))
	clamp := func(x *expr.Node) *expr.Node { return expr.Keep(expr.Min(expr.Positive(expr.Sub(x, c.Lower)), d)) }
	a, b, sum := clamp(s.from), clamp(s.to), expr.Zero
	for k := -images - 1; k <= images; k++ {
		shift := expr.Scale(float64(k), d)
		sum = expr.Add(sum, term(expr.Keep(expr.Add(shift, a)), expr.Keep(expr.Add(shift, b))))
		if k != 0 && k >= -images {
			sum = expr.Sub(sum, term(shift, expr.Keep(expr.Add(shift, expr.Sub(b, a)))))
		}
	}
	wide := expr.Less(expr.Scale(narrow, s.variance), expr.Square(d))
	return expr.Select(expr.Mul(wide, c.Inside(s.from), c.Inside(s.to)), expr.Min(sum, expr.One), expr.One)
}

// limitWatch notes the order of a continuous watch. The grid misses O(√h) of a
// noisy path's extreme, and the other treatments freeze its coefficients.
func (r *Reader) limitWatch(t Treatment, loadings []*expr.Node) {
	r.LimitOrder(1)
	if t == OnGrid && slices.ContainsFunc(loadings, func(b *expr.Node) bool { return !b.Is(0) }) {
		r.LimitOrder(0.5)
	}
}

// WholeSteps makes each bridge span a whole step of the leg. Bridges that are
// sampled apart are independent given the grid, so on a coarse leg that looked
// at the finer points their joint law would not be the one on the level below.
func (r *Reader) WholeSteps() { r.wholeSteps = true }
