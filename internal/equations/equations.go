// Package equations writes a model, and a scheme's step on it, as LaTeX and as
// MathML. The step is printed from the trees that are simulated.
package equations

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/scheme"
	"mcexp/numerics/sde"
)

// Display is a block of aligned equations.
type Display struct{ LaTeX, MathML string }

// maxNodes bounds what is printed, at some pages.
const maxNodes = 4000

// Of returns the equations of a model, and those of one step on it. Parameters
// are written as symbols, with their values after the model.
func Of(m model.Model, s scheme.Scheme) (equations, step Display, err error) {
	ran, err := scheme.On(s, m)
	if err != nil {
		return equations, step, err
	}
	nodes := 0
	expr.Walk(func(*expr.Node) { nodes++ }, ran.Trees()...)
	if nodes > maxNodes {
		return equations, step, spec.Errorf("", "the step has %d terms, and at most %d are printed", nodes, maxNodes).Fix("print it for a model with fewer states")
	}
	sys, _ := m.System() // it has given the step
	sys, ran = withSymbols(m, s, sys, ran)
	names := notation{system: sys}
	return display(names.model()), display(names.step(ran)), nil
}

// withSymbols returns the system and the step with symbols for the parameters,
// if that is the same step. A scheme may choose its form by their values.
func withSymbols(m model.Model, s scheme.Scheme, sys *sde.System, ran *sde.Step) (*sde.System, *sde.Step) {
	parametric, ok := m.(model.Parametric)
	if !ok {
		return sys, ran
	}
	symbolic, err := parametric.Vary(&sde.Variation{Symbols: true})
	if err != nil {
		return sys, ran
	}
	step, err := scheme.Apply(s, symbolic)
	if err != nil || len(step.Trees()) != len(ran.Trees()) {
		return sys, ran
	}
	valued := expr.Rewrite(func(n *expr.Node) *expr.Node {
		if isSymbol(n.Name()) {
			return expr.Zero
		}
		return nil
	})
	if !ran.System.Agree(expr.Map(step.Trees(), valued), ran.Trees(), 0.1) {
		return sys, ran
	}
	return symbolic, step
}

func isSymbol(name string) bool { return strings.HasPrefix(name, sde.SymbolPrefix) }

// notation names the leaves of trees.
type notation struct {
	system *sde.System
	// stepped is the step's system, or nil within the model's own equations.
	stepped *sde.System
}

var placeholder = regexp.MustCompile(`^#(dW|dI|dL|A|U|Z|N)(\d+)(?:,(\d+))?$`)

func (o notation) leaf(name string) formula {
	n := letter("n", "n")
	if parts := placeholder.FindStringSubmatch(name); parts != nil {
		return o.noise(parts[1], parts[2:])
	}
	switch attr := strings.TrimPrefix(name, sde.SymbolPrefix); {
	case isSymbol(name):
		stem := strings.TrimRight(attr, "0123456789")
		if _, own := o.system.Names[attr]; own {
			return symbol(attr, nil)
		}
		return symbol(cmp.Or(usual[stem], stem)+attr[len(stem):], nil)
	case name == sde.H.Name():
		return letter("h", "h")
	case name == sde.Time.Name() && o.stepped == nil:
		return letter("t", "t")
	case name == sde.Time.Name():
		return lowered(letter("t", "t"), n)
	case name[0] == '#' && name != sde.RateIntegral: // an unknown of an implicit equation
		return symbol(strings.ReplaceAll(name[1:], " ", ""), nil)
	case o.stepped == nil:
		return o.state(name)
	}
	return o.state(name, n)
}

// state returns a state's symbol, with a tilde if the step changes that variable.
func (o notation) state(name string, index ...formula) formula {
	if name == sde.RateIntegral {
		return symbol("R", nil, index...)
	}
	if o.stepped != nil && slices.ContainsFunc(o.stepped.Changes, func(c sde.Change) bool { return o.stepped.States[c.State].Name == name }) {
		return symbol(name, tilde, index...)
	}
	return symbol(name, nil, index...)
}

// noise returns the symbol of a random number of the step.
func (o notation) noise(kind string, indices []string) formula {
	var index []formula
	for _, text := range indices {
		if k, err := strconv.Atoi(text); err == nil {
			index = append(index, number(float64(k+1)))
		}
	}
	if kind[0] != 'd' {
		return symbol(kind, nil, index...)
	}
	if kind == "dL" && len(o.system.Drivers) == 1 || kind != "dL" && o.stepped.Noises() == 1 {
		index = nil
	}
	return row(symbol("Delta", nil), symbol(kind[1:], nil, index...))
}

// model returns the equations, the bounds, the events and the values.
func (o notation) model() []line {
	sys := o.system
	p := newPrinter(o.leaf, sys.Formulas()...)
	differential := func(name string, k, count int) formula {
		if count > 1 {
			name += strconv.Itoa(k + 1)
		}
		return row(formula{`\mathrm{d}`, `<mi mathvariant="normal">d</mi>`, 1}, symbol(name, nil))
	}
	for i, x := range sys.States {
		var terms []term
		add := func(coefficient *expr.Node, d formula) {
			if t := p.product(coefficient); coefficient.Is(1) {
				terms = append(terms, term{formula: d})
			} else if !coefficient.Is(0) {
				terms = append(terms, term{t.negative, row(t.formula, thinSpace, d)})
			}
		}
		add(x.Drift, differential("t", 0, 1))
		for k := range sys.Noises() {
			add(sys.Column(k)[i], differential("W", k, sys.Noises()))
		}
		for k, c := range x.Jumps {
			add(c, differential("L", k, len(x.Jumps)))
		}
		if terms == nil {
			terms = p.terms(expr.Zero)
		}
		p.define(differential(x.Name, 0, 1), terms)
	}
	replace := func(x sde.State, value *expr.Node, when formula) {
		right := row(sign(` \leftarrow `, "←"), p.part(value, false), formula{`\quad `, `<mspace width="1em"/>`, 2}, when)
		p.lines = append(p.lines, line{o.state(x.Name), right})
	}
	var values []formula
	for i, x := range sys.States {
		if sys.Bounded(i) {
			replace(x, x.Bound, words("after each step"))
		}
		for _, e := range sys.Events {
			if e.Next[i].ID() != expr.Var(x.Name).ID() {
				replace(x, e.Next[i], row(words("at "), letter("t", "t"), equals, dates(e.Dates)))
			}
		}
		values = append(values, row(o.state(x.Name, number(0)), equals, number(sde.Value(x.Initial))))
	}
	expr.Walk(func(n *expr.Node) {
		if name, ok := parameter(n); ok {
			values = append(values, row(o.leaf(name), equals, number(sde.Value(n))))
		}
	}, sys.Formulas()...)
	for some := range slices.Chunk(values, 4) {
		p.lines = append(p.lines, line{right: joined(some, formula{`,\quad `, `<mo>,</mo><mspace width="1em"/>`, 3})})
	}
	return p.lines
}

func dates(times []float64) formula {
	var parts []formula
	for _, t := range times {
		parts = append(parts, number(t))
	}
	if len(parts) > 4 {
		parts = []formula{parts[0], parts[1], sign(`\dots`, "…"), parts[len(parts)-1]}
	}
	return joined(parts, comma)
}

// step returns the changes of variable, the implicit equations and the new states.
func (o notation) step(step *sde.Step) []line {
	own := newPrinter(o.leaf)
	o.stepped = step.System
	p := newPrinter(o.leaf, step.Trees()...)
	for _, c := range o.stepped.Changes {
		p.define(o.state(o.stepped.States[c.State].Name), own.terms(c.Forward))
	}
	for _, solve := range step.Solves {
		for i, unknown := range solve.Unknowns {
			p.define(o.leaf(unknown.Name()), p.terms(solve.Equals[i]))
		}
	}
	for i, x := range o.stepped.States {
		p.define(o.state(x.Name, row(letter("n", "n"), sign("+", "+"), number(1))), p.terms(step.Next[i]))
	}
	return p.lines
}

func display(lines []line) Display {
	var tex []string
	mathML := `<math display="block"><mtable displaystyle="true">`
	for _, l := range lines {
		tex = append(tex, "  "+l.left.tex+" &"+l.right.tex)
		mathML += `<mtr><mtd style="text-align:right;padding-right:0">` + l.left.grouped() + `</mtd><mtd style="text-align:left;padding-left:0">` +
			"<mrow><mspace/>" + l.right.mathML + "</mrow></mtd></mtr>"
	}
	return Display{"\\begin{align*}\n" + strings.Join(tex, "\\\\\n") + "\n\\end{align*}\n", mathML + "</mtable></math>"}
}
