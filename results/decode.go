package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
)

// maxCells bounds a decoded table at 1 GiB of numbers.
const maxCells = 1 << 27

var epsilons = map[arrow.Type]float64{arrow.FLOAT32: 0x1p-23, arrow.FLOAT16: 0x1p-10}

// DecodeArrow reads an Arrow IPC file or stream, from any writer. Columns that
// hold neither numbers nor booleans become text.
func DecodeArrow(data []byte) (t *Table, err error) {
	defer func() {
		if p := recover(); p != nil { // the library panics on bad input
			err = fmt.Errorf("%v", p)
		}
		if err != nil {
			t, err = nil, fmt.Errorf("not a readable Arrow file: %w", err)
		}
	}()
	r, err := openArrow(data)
	if err != nil {
		return nil, err
	}
	t = &Table{Columns: make([]Column, r.Schema().NumFields())}
	for i := range t.Columns {
		f := r.Schema().Field(i)
		t.Columns[i].Field = Field{Name: f.Name, Type: typeOf(f.Type), Epsilon: epsilons[f.Type.ID()]}
	}
	if list, ok := r.Schema().Metadata().GetValue(warningsKey); ok {
		if err := json.Unmarshal([]byte(list), &t.Warnings); err != nil {
			return nil, err
		}
	}
	cells := 0
	for {
		record, err := r.Read()
		if errors.Is(err, io.EOF) {
			return t, nil
		} else if err != nil {
			return nil, err
		}
		for i, a := range record.Columns() {
			cells += a.Len()
			if cells > maxCells || int64(a.Len()) != record.NumRows() {
				return nil, fmt.Errorf("its columns differ in length or have over %d cells", maxCells)
			}
			t.Columns[i].appendArray(a)
		}
	}
}

func (c *Column) appendArray(a arrow.Array) {
	if floats, ok := a.(*array.Float64); ok && a.NullN() == 0 {
		c.Numbers = append(c.Numbers, floats.Float64Values()...)
		return
	}
	if c.Type != Text {
		c.Numbers = slices.Grow(c.Numbers, a.Len())
	}
	if ints, ok := a.(*array.Int64); ok && a.NullN() == 0 {
		for _, v := range ints.Int64Values() {
			c.Numbers = append(c.Numbers, float64(v))
		}
		return
	}
	for row := range a.Len() {
		c.Append(cellOf(a, row))
	}
}

func typeOf(t arrow.DataType) Type {
	switch id := t.ID(); {
	case id == arrow.DICTIONARY:
		return typeOf(t.(*arrow.DictionaryType).ValueType)
	case arrow.IsInteger(id):
		return Int
	case arrow.IsFloating(id), id == arrow.FLOAT16, arrow.IsDecimal(id), id == arrow.NULL:
		return Float
	case id == arrow.BOOL:
		return Bool
	}
	return Text
}

func cellOf(a arrow.Array, i int) Cell {
	if a.IsNull(i) {
		return Missing
	}
	switch a := a.(type) {
	case *array.Dictionary:
		return cellOf(a.Dictionary(), a.GetValueIndex(i))
	case *array.Boolean:
		if a.Value(i) {
			return Cell{Number: 1}
		}
		return Cell{}
	}
	if typeOf(a.DataType()) == Text {
		return Cell{Text: strings.Clone(a.ValueStr(i))}
	}
	return Cell{Number: numberOf(a, i)}
}

func numberOf(a arrow.Array, i int) float64 {
	switch a := a.(type) {
	case *array.Float64:
		return a.Value(i)
	case *array.Float32:
		return float64(a.Value(i))
	case *array.Float16:
		return float64(a.Value(i).Float32())
	case *array.Int64:
		return float64(a.Value(i))
	case *array.Int32:
		return float64(a.Value(i))
	case *array.Int16:
		return float64(a.Value(i))
	case *array.Int8:
		return float64(a.Value(i))
	case *array.Uint64:
		return float64(a.Value(i))
	case *array.Uint32:
		return float64(a.Value(i))
	case *array.Uint16:
		return float64(a.Value(i))
	case *array.Uint8:
		return float64(a.Value(i))
	case *array.Decimal128:
		return a.Value(i).ToFloat64(a.DataType().(arrow.DecimalType).GetScale())
	case *array.Decimal256:
		return a.Value(i).ToFloat64(a.DataType().(arrow.DecimalType).GetScale())
	}
	return math.NaN()
}
