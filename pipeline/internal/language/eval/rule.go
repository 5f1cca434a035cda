package eval

import (
	"math"

	"mcexp/numerics/expr"
	"mcexp/numerics/program"
)

// Rule is the one definition of an operator or a mathematical function: the
// tree that it builds from its operands. A formula keeps the tree, constants
// fold it, and columns run it on each row.
type Rule struct {
	Operands int // 1 or 2
	Gives    Kind

	tree func(x, y *expr.Node) *expr.Node // y is nil if there is one operand
	// byRow says that the tree is more exact where it knows the value of an
	// operand, as pow is for a whole exponent. Columns then fold it in each row.
	byRow bool
}

// Kind says what values a rule gives.
type Kind uint8

// The kinds of value.
const (
	Real      Kind = iota
	KeepWhole      // whole numbers where the operands are whole
	Whole          // whole numbers, in steps
	Truth          // 1 for true and 0 for false
)

func oneOperand(gives Kind, f func(*expr.Node) *expr.Node) *Rule {
	return &Rule{Operands: 1, Gives: gives, tree: func(x, _ *expr.Node) *expr.Node { return f(x) }}
}

func twoOperands(gives Kind, f func(x, y *expr.Node) *expr.Node) *Rule {
	return &Rule{Operands: 2, Gives: gives, tree: f}
}

func byRow(r *Rule) *Rule {
	r.byRow = true
	return r
}

// operands are the variables that stand for columns.
var operands = [2]*expr.Node{expr.Var("x"), expr.Var("y")}

// Values applies the rule to each row of its operands, which have one length.
func (r *Rule) Values(columns ...[]float64) []float64 {
	if !r.byRow {
		return run(r.tree(operands[0], operands[1]), columns)
	}
	out := make([]float64, len(columns[0]))
	for row := range out {
		constants := constantsAt(columns, row)
		out[row], _ = r.tree(constants[0], constants[1]).Value()
	}
	return out
}

// Slopes returns, for each row, the derivative with respect to operand k. At 0
// it is the limit from the right, so that a root is steep there.
func (r *Rule) Slopes(k int, columns ...[]float64) []float64 {
	derive := expr.Derivative(expr.Bindings{operands[k].Name(): expr.One})
	at := make([]float64, len(columns[k]))
	for row, x := range columns[k] {
		at[row] = x
		if x == 0 {
			at[row] = math.SmallestNonzeroFloat64
		}
	}
	if !r.byRow {
		moved := append([][]float64(nil), columns...)
		moved[k] = at
		return run(derive(r.tree(operands[0], operands[1])), moved)
	}
	for row, x := range at {
		args := constantsAt(columns, row)
		args[k] = operands[k]
		at[row] = expr.Eval(derive(r.tree(args[0], args[1])), func(string) float64 { return x })
	}
	return at
}

func constantsAt(columns [][]float64, row int) (constants [2]*expr.Node) {
	for k, column := range columns {
		constants[k] = expr.Const(column[row])
	}
	return constants
}

// run evaluates a tree in the operands, a block of rows at a time.
func run(tree *expr.Node, columns [][]float64) []float64 {
	const result = "result"
	p, err := program.Compile([]program.Assign{{Name: result, Value: tree}})
	if err != nil {
		panic(err) // a rule's tree is small, and holds no call
	}
	m, out := p.NewMachine(), make([]float64, len(columns[0]))
	for from := 0; from < len(out); from += program.Lanes {
		for k, column := range columns {
			copy(m.Vector(operands[k].Name()), column[from:])
		}
		m.Run(0)
		copy(out[from:], m.Vector(result))
	}
	return out
}
