package path

import (
	"fmt"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// tangents differentiates the carried variables that the trees depend on with
// respect to sde.Parameter, with the held subtrees fixed. It returns the
// derivative operator.
func (r *Reader) tangents(method string, held []*expr.Node, trees ...*expr.Node) func(*expr.Node) *expr.Node {
	g, names := r.graph, r.graph.live(append(trees, r.switches...)...)
	direction := expr.Bindings{sde.Parameter.Name(): expr.One}
	ofInitial := expr.Derivative(expr.Bindings{sde.Parameter.Name(): expr.One})
	// Only a variable that the parameter reaches gets a tangent.
	for {
		derive, reached := expr.DerivativeHolding(direction, held), []string{}
		for _, name := range names {
			if c := g.carried[name]; direction[name] == nil && (!ofInitial(c.initial).Is(0) || !derive(c.next).Is(0)) {
				reached = append(reached, name)
			}
		}
		for _, name := range reached {
			direction[name] = expr.Var(fmt.Sprint(name, " by ", method))
		}
		if len(reached) > 0 {
			continue
		}
		for _, name := range names {
			if c, tangent := g.carried[name], direction[name]; tangent != nil {
				g.carry(tangent.Name(), ofInitial(c.initial), func(*expr.Node) *expr.Node { return derive(c.next) })
			}
		}
		return derive
	}
}

func moves(derive func(*expr.Node) *expr.Node, trees []*expr.Node) bool {
	return slices.ContainsFunc(trees, func(n *expr.Node) bool { return !derive(n).Is(0) })
}

// Pathwise returns the derivative of the contract's value with respect to
// sde.Parameter, by the tangent process of the scheme.
func (r *Reader) Pathwise(value *expr.Node) (*expr.Node, error) {
	// A state that the parameter moves at either end of a step may cross a switch.
	for _, p := range []point{r.points[0], r.points[1]} {
		r.switches = append(r.switches, expr.Map(switches(r.System().Formulas()...), p.at)...)
	}
	r.switches = append(r.switches, expr.Map(r.step.Switches, r.moves[0].bind)...)
	derive := r.tangents("pathwise", nil, value)
	if moves(derive, r.switches) {
		return nil, spec.Errorf("method", "the payoff or a formula of the model or the scheme jumps as the parameter moves, and a pathwise derivative would miss the jump").
			Fix(`use method = "difference", or "likelihood_ratio" if only the payoff jumps; or smooth the payoff, with treatment = "conditional" on a digital, "survival" on a barrier, or max() in place of a comparison`)
	}
	return derive(value), nil
}

// LikelihoodRatio returns an estimator of the same derivative that keeps the
// path fixed and differentiates its density. With the noisy states' step
// X' = F(θ, X, ΔW) and v = (∂F/∂ΔW)⁻¹·dF/dθ, each step adds v·ΔW/h − div v to
// the score. What reads the parameter directly is differentiated pathwise.
func (r *Reader) LikelihoodRatio(value *expr.Node) (*expr.Node, error) {
	sys := r.System()
	var noisy []int
	var held []*expr.Node
	for i, next := range r.step.Next {
		if slices.ContainsFunc(sys.PerNoise(sde.DW), func(w *expr.Node) bool { return sde.Reads(w, next) }) {
			noisy = append(noisy, i)
			for _, p := range r.points[1:] {
				held = append(held, p.x[i])
			}
		}
	}
	if r.readsIncrements {
		return nil, spec.Errorf("method", "the payoff reads the Brownian increments, so they cannot absorb the parameter").
			Fix(`use treatment = "bridge" for an average and "grid" for a final price, or method = "pathwise"`)
	}
	if r.clock.adapted() {
		return nil, spec.Errorf("method", "a step up to a jump can be arbitrarily short, so a likelihood ratio has infinite variance").
			Fix(`use method = "pathwise" or "difference", or the euler or exact scheme`)
	}
	// Even with the noisy states held, the parameter may move a switch of the model.
	r.switches = append(r.switches, expr.Map(switches(sys.Formulas()...), r.points[1].at)...)
	r.switches = append(r.switches, expr.Map(r.step.Switches, r.moves[0].bind)...)
	derive := r.tangents("likelihood", held, append(slices.Clone(r.points[0].x), value)...)
	if moves(derive, r.switches) {
		return nil, spec.Errorf("method", "the payoff jumps in the parameter even on a fixed path, which a likelihood ratio would miss").Fix(`use method = "difference"`)
	}
	along := expr.Bindings{sde.Parameter.Name(): expr.One}
	tangents := sys.Each(func(x sde.State) *expr.Node { return expr.Var("#tangent of " + x.Name) })
	for i, x := range sys.States {
		if slices.ContainsFunc(r.points[:len(r.moves)], func(p point) bool { return !derive(p.x[i]).Is(0) }) {
			along[x.Name] = tangents[i]
		}
	}
	term, err := scoreTerm(r.step, noisy, expr.Derivative(along))
	if err != nil {
		return nil, err
	}
	r.graph.scores = append(r.graph.scores, label(r.name+"score"))
	score := r.fold("score", nil, expr.Zero, func(sum *expr.Node, move int) *expr.Node {
		values := expr.Bindings{}
		for i, x := range r.points[move].x {
			values[tangents[i].Name()] = derive(x)
		}
		return expr.Add(sum, expr.Substitute(values)(r.moves[move].bind(term)))
	})
	return expr.Add(derive(value), expr.Mul(expr.Keep(value), score)), nil
}

// scoreTerm returns one step's share of the score, by Gaussian elimination on
// trees.
func scoreTerm(step *sde.Step, noisy []int, derive func(*expr.Node) *expr.Node) (*expr.Node, error) {
	w := step.System.PerNoise(sde.DW)
	m := len(w)
	byNoise := func(k int, f *expr.Node) *expr.Node { return expr.Derivative(expr.Bindings{w[k].Name(): expr.One})(f) }
	refusal := spec.Errorf("method", "a likelihood ratio needs steps with a normal density: one noisy state for each Brownian motion").
		Fix(`use the euler or exact scheme with normal increments and no reflection, or method = "pathwise" or "difference"`)
	if len(noisy) != m || len(step.Solves) > 0 || step.ReadsIntegrals(step.System) {
		return nil, refusal
	}
	rows := make([][]*expr.Node, m) // ∂F/∂ΔW, then dF/dθ
	for i, state := range noisy {
		for k := range w {
			rows[i] = append(rows[i], byNoise(k, step.Next[state]))
		}
		linear := !slices.ContainsFunc(w, func(w *expr.Node) bool { return sde.Reads(w, rows[i]...) })
		if !linear {
			return nil, refusal
		}
		rows[i] = append(rows[i], derive(step.Next[state]))
	}
	// 0/0 is a direction in which nothing moves and nothing needs to.
	ratio := func(a, b *expr.Node) *expr.Node { return expr.Select(a, expr.Div(a, b), expr.Zero) }
	for k := range m {
		pivot := slices.IndexFunc(rows[k:], func(row []*expr.Node) bool { return !row[k].Is(0) })
		if pivot < 0 {
			return nil, refusal
		}
		rows[k], rows[k+pivot] = rows[k+pivot], rows[k]
		for i := range rows {
			if i != k {
				rows[i] = sde.Plus(rows[i], expr.Neg(ratio(rows[i][k], rows[k][k])), rows[k])
				rows[i][k] = expr.Zero
			}
		}
	}
	term := expr.Zero
	for k, row := range rows {
		term = expr.Add(term, ratio(expr.Sub(expr.Div(expr.Mul(row[m], w[k]), sde.H), byNoise(k, row[m])), row[k]))
	}
	return term, nil
}
