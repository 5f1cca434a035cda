package results

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/ipc"
	"github.com/apache/arrow/go/v17/arrow/memory"
)

// The schema's metadata: the version of these conventions, and the warnings
// as a JSON list.
const (
	formatKey   = "mcexp.format"
	warningsKey = "mcexp.warnings"
	arrowFormat = "1"
)

var arrowTypes = [...]arrow.DataType{
	Float: arrow.PrimitiveTypes.Float64,
	Int:   arrow.PrimitiveTypes.Int64,
	Bool:  arrow.FixedWidthTypes.Boolean,
	Text:  arrow.BinaryTypes.String,
}

// EncodeArrow returns t as an Arrow IPC file of one record batch. Equal tables
// give equal bytes. It refuses a table that would not read back as it is.
func EncodeArrow(t *Table) ([]byte, error) {
	fields := make([]arrow.Field, len(t.Columns))
	arrays := make([]arrow.Array, len(t.Columns))
	for i := range t.Columns {
		c := &t.Columns[i]
		if err := c.check(t.Rows()); err != nil {
			return nil, fmt.Errorf("column %q %w", c.Name, err)
		}
		fields[i] = arrow.Field{Name: c.Name, Type: arrowTypes[c.Type], Nullable: true}
		arrays[i] = c.array()
	}
	keys, values := []string{formatKey}, []string{arrowFormat}
	if len(t.Warnings) > 0 {
		list, err := json.Marshal(t.Warnings)
		if err != nil {
			return nil, err
		}
		keys, values = append(keys, warningsKey), append(values, string(list))
	}
	metadata := arrow.NewMetadata(keys, values)
	schema := arrow.NewSchema(fields, &metadata)

	var file appendOnly
	w, err := ipc.NewFileWriter(&file, ipc.WithSchema(schema))
	if err != nil {
		return nil, err
	}
	err = errors.Join(w.Write(array.NewRecord(schema, arrays, int64(t.Rows()))), w.Close())
	return file.Bytes(), err
}

func (c *Column) check(rows int) error {
	if c.Len() != rows || (c.Type == Text && len(c.Texts) != rows) || (c.Type != Text && len(c.Numbers) != rows) {
		return fmt.Errorf("does not have %d cells of its type", rows)
	}
	for _, v := range c.Numbers {
		switch {
		case math.IsNaN(v):
		case c.Type == Int && (v != math.Floor(v) || math.Abs(v) >= 1<<63):
			return fmt.Errorf("holds %v, which is not a 64-bit integer", v)
		case c.Type == Bool && v != 0 && v != 1:
			return fmt.Errorf("holds %v, which is neither true nor false", v)
		}
	}
	return nil
}

func (c *Column) array() arrow.Array {
	b := array.NewBuilder(memory.DefaultAllocator, arrowTypes[c.Type])
	if c.Type == Float && !slices.ContainsFunc(c.Numbers, math.IsNaN) {
		b.(*array.Float64Builder).AppendValues(c.Numbers, nil)
		return b.NewArray()
	}
	b.Reserve(c.Len())
	for _, s := range c.Texts {
		b.(*array.StringBuilder).Append(s)
	}
	for _, v := range c.Numbers {
		switch {
		case math.IsNaN(v):
			b.AppendNull()
		case c.Type == Float:
			b.(*array.Float64Builder).Append(v)
		case c.Type == Int:
			b.(*array.Int64Builder).Append(int64(v))
		default:
			b.(*array.BooleanBuilder).Append(v == 1)
		}
	}
	return b.NewArray()
}

// appendOnly is a buffer for the file writer, which seeks only to learn its
// position.
type appendOnly struct{ bytes.Buffer }

func (a *appendOnly) Seek(offset int64, whence int) (int64, error) {
	if offset != 0 || whence != io.SeekCurrent {
		return 0, errors.ErrUnsupported
	}
	return int64(a.Len()), nil
}
