package expr

import (
	"encoding/binary"
	"math"
	"slices"
)

// Table is the list of numbers that an OpEntry or an OpInterval reads.
type Table struct {
	numbers []float64
	id      ID
	// steps says that what is looked up by these knots jumps at them.
	steps bool
	// buckets has, for equal parts of the knots' range, the interval in which each
	// starts, so that a search takes about one comparison however many there are.
	buckets []int32
	scale   float64
}

// Entry returns numbers[index], for a whole index from 0. It has derivative 0.
func Entry(numbers []float64, index *Node) *Node {
	return lookup(OpEntry, newTable(numbers, false), index)
}

// Interval returns the index of the last of the rising knots that is at most x,
// or 0 if none is. Steps says that the tree which reads it jumps at the knots.
func Interval(knots []float64, steps bool, x *Node) *Node {
	return lookup(OpInterval, newTable(knots, steps), x)
}

func lookup(op Op, t *Table, a *Node) *Node {
	if x, constant := a.Value(); constant {
		return Const(t.At(op, x))
	}
	return seal(&Node{op: op, rank: a.rank, args: []*Node{a}, table: t})
}

func newTable(numbers []float64, steps bool) *Table {
	t := &Table{numbers: slices.Clone(numbers), steps: steps}
	t.id = Scalar(t.encoded()).id
	if span := numbers[len(numbers)-1] - numbers[0]; span > 0 && slices.IsSorted(numbers) {
		t.buckets = make([]int32, 4*len(numbers))
		t.scale = float64(len(t.buckets)) / span
		for b, i := 0, 0; b < len(t.buckets); b++ {
			for i+1 < len(numbers) && t.bucket(numbers[i+1]) < b {
				i++
			}
			t.buckets[b] = int32(i)
		}
	}
	return t
}

func (t *Table) bucket(x float64) int {
	return int(min(max((x-t.numbers[0])*t.scale, 0), float64(len(t.buckets)-1)))
}

// Table returns the table of an OpEntry or an OpInterval, and otherwise nil.
func (n *Node) Table() *Table { return n.table }

// Numbers returns the entries or the knots, which the caller must not change.
func (t *Table) Numbers() []float64 { return t.numbers }

// Jumps reports whether the root of the tree is discontinuous in its operands: a
// comparison, a floor, or the look-up of a step function.
func (n *Node) Jumps() bool {
	return n.op == OpLess || n.op == OpFloor || n.op == OpInterval && n.table.steps
}

// At applies OpEntry or OpInterval. It passes a NaN on.
func (t *Table) At(op Op, x float64) float64 {
	last := len(t.numbers) - 1
	switch {
	case math.IsNaN(x):
		return x
	case op == OpEntry:
		return t.numbers[int(min(max(x, 0), float64(last)))]
	case x >= t.numbers[last]:
		return float64(last)
	case x <= t.numbers[0]:
		return 0
	}
	i := int(t.buckets[t.bucket(x)])
	for t.numbers[i+1] <= x {
		i++
	}
	return float64(i)
}

// Fill sets dst[i] to At(op, x[i]).
func (t *Table) Fill(op Op, dst, x []float64) {
	for i, v := range x {
		if k := int(v); op == OpEntry && v >= 0 && v < float64(len(t.numbers)) {
			dst[i] = t.numbers[k]
		} else {
			dst[i] = t.At(op, v)
		}
	}
}

// encoded returns the table as the name of its node in MarshalBinary.
func (t *Table) encoded() string {
	out := []byte{0}
	if t.steps {
		out[0] = 1
	}
	for _, x := range t.numbers {
		out = binary.LittleEndian.AppendUint64(out, math.Float64bits(x))
	}
	return string(out)
}

// decodeTable undoes Table.encoded, or returns nil.
func decodeTable(op Op, data string) *Table {
	if len(data) < 9 || len(data)%8 != 1 {
		return nil
	}
	var numbers []float64
	for word := range slices.Chunk([]byte(data[1:]), 8) {
		numbers = append(numbers, math.Float64frombits(binary.LittleEndian.Uint64(word)))
	}
	if op == OpInterval && !slices.IsSorted(numbers) {
		return nil
	}
	return newTable(numbers, data[0] == 1)
}
