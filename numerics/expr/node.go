// Package expr has immutable expression trees with symbolic derivatives.
//
// Constructors simplify as they build, and every rewrite depends on the
// operands alone. So a tree fixes its own rounding: it has the same value,
// to the bit, whatever else is compiled beside it.
package expr

import (
	"math"
	"slices"
)

// Op is the operation at the root of a tree.
type Op uint8

// The operations. Min, Max, Less and Select pass a NaN operand on, so that a
// payoff cannot hide a broken path; Select ignores the branch it does not take.
const (
	OpConst     Op = iota
	OpVar          // a value per path
	OpScalar       // one value for all paths
	OpCall         // a function that the caller must replace, such as average
	OpKeep         // a, closed to rewriting
	OpAdd          // a + b
	OpMul          // a·b
	OpFMA          // a·b + c, rounded once
	OpDiv          // a/b
	OpMin          // the smaller of a and b
	OpMax          // the larger of a and b
	OpLess         // 1 if a < b, else 0
	OpSelect       // b if a ≠ 0, else c
	OpPow          // exp(b·log a)
	OpSqrt         // √a
	OpAbs          // |a|
	OpFloor        // ⌊a⌋
	OpExp          // e^a
	OpLog          // ln a
	OpSin          // sin a
	OpCos          // cos a
	OpNormCDF      // Φ(a)
	OpNormInv      // Φ⁻¹(a)
	OpExpm1        // e^a − 1
	OpLog1p        // ln(1 + a)
	OpSinh         // sinh a
	OpCosh         // cosh a
	OpTanh         // tanh a
	OpSech         // 1/cosh a
	OpTan          // tan a
	OpAtan         // arctan a
	OpErf          // erf a
	OpGamma        // Γ(a)
	OpPolygamma    // ψ⁽ᵇ⁾(a), for a constant b
	OpEntry        // entry a of a table
	OpInterval     // the interval of a table's knots that holds a

	opCount // keys hold the numbers of the operations, so a new one goes last
)

// rank says how often a value changes: never, per step, or per path.
type rank uint8

const (
	constant rank = iota
	scalar
	vector
)

// ID is a structural hash: equal trees have equal IDs on every machine.
type ID [2]uint64

// Node is an expression tree. Subtrees are shared, so walk one with a memo.
type Node struct {
	op    Op
	rank  rank
	value float64
	name  string
	args  []*Node
	id    ID
	table *Table
}

// Op returns the root operation.
func (n *Node) Op() Op { return n.op }

// Args returns the operands, which the caller must not change.
func (n *Node) Args() []*Node { return n.args }

// Name returns the name of a variable, scalar or call.
func (n *Node) Name() string { return n.name }

// ID returns the structural hash.
func (n *Node) ID() ID { return n.id }

// Value returns the value of a constant, and whether n is one.
func (n *Node) Value() (float64, bool) { return n.value, n.op == OpConst }

// Is reports whether n is the constant v.
func (n *Node) Is(v float64) bool { return n.op == OpConst && n.value == v }

// Uniform reports whether n has one value for all paths.
func (n *Node) Uniform() bool { return n.rank < vector }

// Const returns a constant.
func Const(v float64) *Node {
	if v == 0 {
		v = 0 // one zero, whatever its sign
	}
	return seal(&Node{op: OpConst, value: v})
}

// Var returns a variable with a value per path.
func Var(name string) *Node { return seal(&Node{op: OpVar, rank: vector, name: name}) }

// Scalar returns a variable with one value for all paths, such as the time.
func Scalar(name string) *Node { return seal(&Node{op: OpScalar, rank: scalar, name: name}) }

// Call returns an uninterpreted function, to be replaced by Rewrite.
func Call(name string, args ...*Node) *Node {
	return seal(&Node{op: OpCall, rank: vector, name: name, args: slices.Clone(args)})
}

// Zero and One are the constants 0 and 1.
var (
	Zero = Const(0)
	One  = Const(1)
)

// build makes a node without rewriting, but folds constants.
func build(op Op, args ...*Node) *Node {
	var v [3]float64
	highest := constant
	for i, a := range args {
		highest, v[i] = max(highest, a.rank), a.value
	}
	if highest == constant {
		return Const(op.Apply(v[0], v[1], v[2]))
	}
	return seal(&Node{op: op, rank: highest, args: args})
}

func seal(n *Node) *Node {
	id := ID{0x9e3779b97f4a7c15, 0xc2b2ae3d27d4eb4f}
	absorb := func(w uint64) {
		id[0] = mix(id[0] ^ w)
		id[1] = mix(id[1] + w + id[0])
	}
	absorb(uint64(n.op))
	absorb(math.Float64bits(n.value))
	for _, c := range []byte(n.name) {
		absorb(uint64(c))
	}
	if n.table != nil {
		absorb(n.table.id[0])
		absorb(n.table.id[1])
	}
	for _, a := range n.args {
		absorb(a.id[0])
		absorb(a.id[1])
	}
	n.id = id
	return n
}

// mix is the SplitMix64 finaliser.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
