package equations

import (
	"math"
	"slices"

	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
)

// The widths, in characters, of a line and of a part that gets a name of its own.
const lineWidth, partWidth, sharedWidth = 58, 50, 24

// line is one row of an aligned display. A row without a left side continues the
// one above.
type line struct{ left, right formula }

// printer writes trees as equations. Long parts, and large ones that recur, are
// named and defined on lines of their own.
type printer struct {
	leaf  func(name string) formula
	uses  map[expr.ID]int
	named map[expr.ID]formula
	lines []line
}

func newPrinter(leaf func(string) formula, trees ...*expr.Node) *printer {
	p := &printer{leaf: leaf, uses: map[expr.ID]int{}, named: map[expr.ID]formula{}}
	expr.Walk(func(n *expr.Node) {
		for _, a := range n.Args() {
			p.uses[a.ID()]++
		}
	}, trees...)
	return p
}

// term is a product with its sign.
type term struct {
	negative bool
	formula
}

// define adds left = the sum of the terms, on as many lines as that takes.
func (p *printer) define(left formula, terms []term) {
	current := line{left, equals}
	for i, t := range terms {
		if i > 0 && current.right.width+t.width > lineWidth {
			p.lines, current = append(p.lines, current), line{right: formula{`\quad `, `<mspace width="1em"/>`, 2}}
		}
		current.right = row(current.right, t.signed(i == 0))
	}
	p.lines = append(p.lines, current)
}

func (t term) signed(first bool) formula {
	switch {
	case t.negative:
		return row(minus, t.formula)
	case first:
		return t.formula
	}
	return row(plus, t.formula)
}

// parameter returns the symbol that a tree is, if it is one; see sde.Variation.
func parameter(n *expr.Node) (string, bool) {
	if n.Op() != expr.OpKeep || n.Args()[0].Op() != expr.OpAdd {
		return "", false
	}
	sum := n.Args()[0].Args()
	return sum[1].Name(), sum[0].Op() == expr.OpConst && isSymbol(sum[1].Name())
}

// bare returns a tree without the marks of rounding around it.
func bare(n *expr.Node) *expr.Node {
	if _, ok := parameter(n); n.Op() == expr.OpKeep && !ok {
		return bare(n.Args()[0])
	}
	return n
}

// terms flattens a sum, and starts it with a positive term if it has one.
func (p *printer) terms(n *expr.Node) []term {
	terms := p.flatten(n)
	if i := slices.IndexFunc(terms, func(t term) bool { return !t.negative }); i > 0 {
		return slices.Concat(terms[i:i+1], terms[:i], terms[i+1:])
	}
	return terms
}

func (p *printer) flatten(n *expr.Node) []term {
	if bare(n).Op() == expr.OpSelect && p.named[bare(n).ID()].width == 0 { // it fills its own line
		return []term{{formula: p.function(bare(n))}}
	}
	inner := func(a *expr.Node) []term {
		if op := bare(a).Op(); (op == expr.OpAdd || op == expr.OpFMA) && p.uses[a.ID()] < 2 {
			return p.flatten(a)
		}
		return []term{p.product(a)}
	}
	n = bare(n)
	switch args := n.Args(); n.Op() {
	case expr.OpAdd:
		if args[1].Op() == expr.OpConst && !args[0].Uniform() && args[1].Is(1) { // 1 + r·h, as it is read
			return append(inner(args[1]), inner(args[0])...)
		}
		return append(inner(args[0]), inner(args[1])...)
	case expr.OpFMA:
		return append(inner(args[2]), p.product(args[0], args[1]))
	}
	return []term{p.product(n)}
}

// product writes factors with the numbers in front, and equal ones as a power.
func (p *printer) product(factors ...*expr.Node) term {
	coefficient := 1.0
	var distinct []*expr.Node
	powers := map[expr.ID]float64{}
	for ; len(factors) > 0; factors = factors[1:] {
		f := bare(factors[0])
		value, constant := f.Value()
		switch {
		case constant:
			coefficient *= value
		case f.Op() == expr.OpMul:
			factors = slices.Insert(slices.Clone(factors), 1, f.Args()...)
		case powers[f.ID()] == 0:
			distinct = append(distinct, factors[0])
			fallthrough
		default:
			powers[f.ID()]++
		}
	}
	var parts []formula
	switch size := math.Abs(coefficient); {
	case size == 1 && len(distinct) > 0:
	case size < 1 && size >= 1.0/24 && len(distinct) > 0 && slices.Contains([]float64{2, 3, 4, 6, 8, 12, 24}, 1/size):
		parts = append(parts, fraction(number(1), number(1/size)))
	default:
		parts = append(parts, number(size))
	}
	for _, f := range distinct {
		part := p.part(f, true)
		if power := powers[bare(f).ID()]; power > 1 {
			if op := bare(f).Op(); op == expr.OpDiv || op == expr.OpPow || op == expr.OpSqrt || op == expr.OpMax || op == expr.OpSelect && growthOf(bare(f)) != nil {
				part = bracketed(part)
			}
			part = raised(part, number(power))
		}
		parts = append(parts, part)
	}
	return term{coefficient < 0, joined(parts, thinSpace)}
}

// part writes an operand, or its name. As a factor, a sum gets brackets.
func (p *printer) part(n *expr.Node, factor bool) formula {
	if name, ok := p.named[bare(n).ID()]; ok {
		return name
	}
	var terms []term
	switch bare(n).Op() {
	case expr.OpAdd, expr.OpFMA, expr.OpMul, expr.OpConst:
		terms = p.terms(n)
	default:
		terms = []term{{formula: p.function(bare(n))}}
	}
	var f formula
	for i, t := range terms {
		f = row(f, t.signed(i == 0))
	}
	switch {
	case f.width > partWidth || bare(n).Op() == expr.OpSelect && growthOf(bare(n)) == nil || f.width > sharedWidth && p.uses[n.ID()] > 1:
		f = lowered(letter("u", "u"), number(float64(len(p.named)+1)))
		p.named[bare(n).ID()] = f
		p.define(f, terms)
	case factor && (len(terms) > 1 || terms[0].negative):
		f = bracketed(f)
	}
	return f
}

var functionNames = map[expr.Op]string{
	expr.OpMin: "min", expr.OpMax: "max", expr.OpExp: "exp", expr.OpLog: "ln", expr.OpSin: "sin", expr.OpCos: "cos", expr.OpTan: "tan",
	expr.OpSinh: "sinh", expr.OpCosh: "cosh", expr.OpTanh: "tanh", expr.OpSech: "sech", expr.OpAtan: "arctan", expr.OpErf: "erf",
	expr.OpExpm1: "expm1", expr.OpLog1p: "log1p", expr.OpPolygamma: "polygamma",
	expr.OpEntry: "table", expr.OpInterval: "interval",
}

// function writes anything but a sum or a product.
func (p *printer) function(n *expr.Node) formula {
	if name, ok := parameter(n); ok {
		return p.leaf(name)
	}
	args := n.Args()
	arg := func(i int) formula { return p.part(args[i], false) }
	head := upright(functionNames[n.Op()])
	switch n.Op() {
	case expr.OpVar, expr.OpScalar:
		return p.leaf(n.Name())
	case expr.OpDiv:
		return fraction(arg(0), arg(1))
	case expr.OpSqrt:
		return root(arg(0))
	case expr.OpAbs:
		return fenced("|", "|", arg(0))
	case expr.OpFloor:
		return fenced("⌊", "⌋", arg(0))
	case expr.OpPow:
		return raised(bracketed(arg(0)), arg(1))
	case expr.OpLess:
		return row(formula{`\mathbf{1}`, "<mn>𝟏</mn>", 1}, fenced("[", "]", p.condition(n)))
	case expr.OpSelect:
		if z := growthOf(n); z != nil {
			return fraction(row(raised(letter("e", "e"), p.part(z, false)), minus, number(1)), p.part(z, false))
		}
		return cases(arg(1), p.condition(args[0]), arg(2))
	case expr.OpMax:
		if args[1].Is(0) && args[0].Op() == expr.OpVar {
			return raised(arg(0), sign("+", "+"))
		}
		if args[1].Is(0) {
			return raised(bracketed(arg(0)), sign("+", "+"))
		}
	case expr.OpGamma:
		head = symbol("Gamma", nil)
	case expr.OpNormCDF:
		head = symbol("Phi", nil)
	case expr.OpNormInv:
		head = raised(symbol("Phi", nil), number(-1))
	}
	var operands []formula
	for i := range args {
		operands = append(operands, arg(i))
	}
	return row(head, bracketed(joined(operands, comma)))
}

// growthOf returns z if a choice is sde.RelativeGrowth(z), whose series near 0 is
// a matter of rounding, and otherwise nil.
func growthOf(choice *expr.Node) *expr.Node {
	if test := choice.Args()[0]; test.Op() == expr.OpLess && test.Args()[0].Op() == expr.OpAbs {
		if z := test.Args()[0].Args()[0]; sde.RelativeGrowth(z).ID() == choice.ID() {
			return z
		}
	}
	return nil
}

func (p *printer) condition(n *expr.Node) formula {
	if n := bare(n); n.Op() == expr.OpLess {
		return row(p.part(n.Args()[0], false), sign(" < ", "<"), p.part(n.Args()[1], false))
	}
	return row(p.part(n, false), sign(` \neq `, "≠"), number(0))
}
