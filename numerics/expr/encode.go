package expr

import (
	"encoding/binary"
	"errors"
	"math"
	"strconv"
	"strings"
)

var opNames = [opCount]string{
	OpKeep: "", OpMin: "min", OpMax: "max", OpPow: "pow", OpSqrt: "sqrt", OpAbs: "abs", OpFloor: "floor",
	OpExp: "exp", OpLog: "log", OpSin: "sin", OpCos: "cos", OpNormCDF: "norm_cdf", OpNormInv: "norm_inv",
	OpExpm1: "expm1", OpLog1p: "log1p", OpSinh: "sinh", OpCosh: "cosh", OpTanh: "tanh", OpSech: "sech",
	OpTan: "tan", OpAtan: "atan", OpErf: "erf", OpGamma: "gamma", OpPolygamma: "polygamma", OpEntry: "entry", OpInterval: "interval",
}

var layouts = map[Op]string{
	OpAdd: "(# + #)", OpMul: "# * #", OpFMA: "(# * # + #)", OpDiv: "(# / (#))", OpLess: "(# < #)", OpSelect: "(# ? # : #)",
}

// String writes n as a formula for messages, cut short if it is long.
func (n *Node) String() string {
	const limit = 200
	var b strings.Builder
	var write func(*Node)
	write = func(n *Node) {
		layout, infix := layouts[n.op]
		switch {
		case b.Len() > limit:
			return
		case n.op == OpConst:
			layout = strconv.FormatFloat(n.value, 'g', -1, 64)
		case n.op == OpVar || n.op == OpScalar:
			layout = n.name
		case !infix:
			layout = n.name + opNames[n.op] + "(" + strings.TrimSuffix(strings.Repeat("#, ", len(n.args)), ", ") + ")"
		}
		for i, text := range strings.SplitN(layout, "#", len(n.args)+1) {
			b.WriteString(text)
			if i < len(n.args) {
				write(n.args[i])
			}
		}
	}
	write(n)
	if b.Len() > limit {
		return b.String()[:limit] + "..."
	}
	return b.String()
}

// MarshalBinary lists the distinct subtrees, operands first. Equal trees give
// equal bytes.
func (n *Node) MarshalBinary() ([]byte, error) {
	var out []byte
	index := map[ID]uint64{}
	Walk(func(m *Node) {
		index[m.id] = uint64(len(index))
		name := m.name
		if m.table != nil {
			name = m.table.encoded()
		}
		for _, v := range []uint64{uint64(m.op), math.Float64bits(m.value), uint64(len(name)), uint64(len(m.args))} {
			out = binary.AppendUvarint(out, v)
		}
		out = append(out, name...)
		for _, a := range m.args {
			out = binary.AppendUvarint(out, index[a.id])
		}
	}, n)
	return out, nil
}

var errEncoding = errors.New("damaged expression")

// UnmarshalBinary restores exactly the tree that MarshalBinary wrote.
func (n *Node) UnmarshalBinary(data []byte) error {
	var nodes []*Node
	ok := true
	next := func(limit uint64) uint64 {
		v, size := binary.Uvarint(data)
		ok = ok && size > 0 && v <= limit
		if !ok {
			return 0
		}
		data = data[size:]
		return v
	}
	for ok && len(data) > 0 {
		m := &Node{op: Op(next(uint64(opCount - 1))), value: math.Float64frombits(next(math.MaxUint64))}
		name, args := next(uint64(len(data))), next(uint64(len(data)))
		if name > uint64(len(data)) || args > 0 && len(nodes) == 0 {
			return errEncoding
		}
		m.name, data = string(data[:name]), data[name:]
		if m.op == OpEntry || m.op == OpInterval {
			m.name, m.table = "", decodeTable(m.op, m.name)
			if m.table == nil || args != 1 {
				return errEncoding
			}
		}
		m.rank = map[Op]rank{OpVar: vector, OpCall: vector, OpScalar: scalar}[m.op]
		for range args {
			a := nodes[next(uint64(len(nodes)-1))]
			m.args, m.rank = append(m.args, a), max(m.rank, a.rank)
		}
		nodes = append(nodes, seal(m))
	}
	if !ok || len(nodes) == 0 {
		return errEncoding
	}
	*n = *nodes[len(nodes)-1]
	return nil
}
