package datafile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/apache/arrow/go/v17/arrow/float16"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"mcexp/results"
)

// decodeParquet reads each column that has one value in a row. The fields of a
// structure are columns of their own.
func decodeParquet(raw []byte) (t *results.Table, err error) {
	defer survive("Parquet", &err)
	file, err := parquet.OpenFile(bytes.NewReader(raw), int64(len(raw)), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, unreadable("Parquet", err)
	}
	columns, rows := leaves(file.Root()), int(file.NumRows())
	if err := checkSize(rows, len(columns)); err != nil {
		return nil, err
	}
	t = &results.Table{}
	for _, source := range columns {
		name := strings.Join(source.Path(), " ")
		kind, convert := converter(source.Type())
		if convert == nil || source.MaxRepetitionLevel() > 0 {
			t.Warnf("column %s was left out, since it holds neither single numbers nor texts", source.Path()[0])
			continue
		}
		c := results.Column{Field: results.Field{Name: name, Type: kind, Epsilon: epsilon(source.Type())}}
		if err := readPages(&c, source.Pages(), convert, rows); err != nil {
			return nil, unreadable("Parquet", fmt.Errorf("column %s: %w", name, err))
		}
		t.Columns = append(t.Columns, c)
	}
	return t, nil
}

func leaves(c *parquet.Column) (all []*parquet.Column) {
	for _, child := range c.Columns() {
		if child.Leaf() {
			all = append(all, child)
		}
		all = append(all, leaves(child)...)
	}
	return all
}

func readPages(c *results.Column, pages parquet.Pages, convert func(parquet.Value) results.Cell, rows int) error {
	defer pages.Close() //nolint:errcheck // they are in memory
	for {
		page, err := pages.ReadPage()
		switch {
		case errors.Is(err, io.EOF) && c.Len() == rows:
			return nil
		case errors.Is(err, io.EOF) || err == nil && int64(c.Len())+page.NumValues() > int64(rows):
			return fmt.Errorf("it does not have the file's %d rows", rows)
		case err != nil:
			return err
		}
		values := make([]parquet.Value, 1024)
		for reader := page.Values(); err == nil; {
			var n int
			n, err = reader.ReadValues(values)
			for _, v := range values[:n] {
				if v.IsNull() {
					c.Append(results.Missing)
				} else {
					c.Append(convert(v))
				}
			}
		}
		parquet.Release(page)
		if !errors.Is(err, io.EOF) {
			return err
		}
	}
}

// epsilon returns the results.Field.Epsilon of a column.
func epsilon(stored parquet.Type) float64 {
	if logical := stored.LogicalType(); logical != nil {
		if _, half := logical.Value.(*format.Float16Type); half {
			return 0x1p-10
		}
	}
	if stored.Kind() == parquet.Float {
		return 0x1p-23
	}
	return 0
}

// converter returns a column's type, and the meaning of its stored values; nil
// if they have none here. Dates and times become text.
func converter(stored parquet.Type) (results.Type, func(parquet.Value) results.Cell) {
	number := func(kind results.Type, f func(parquet.Value) float64) (results.Type, func(parquet.Value) results.Cell) {
		return kind, func(v parquet.Value) results.Cell { return results.Cell{Number: f(v)} }
	}
	text := func(f func(parquet.Value) string) (results.Type, func(parquet.Value) results.Cell) {
		return results.Text, func(v parquet.Value) results.Cell { return results.Cell{Text: f(v)} }
	}
	var meaning format.LogicalTypeValue
	if logical := stored.LogicalType(); logical != nil {
		meaning = logical.Value
	}
	switch meaning := meaning.(type) {
	case *format.DecimalType:
		return number(results.Float, func(v parquet.Value) float64 { return decimal(v, int(meaning.Scale)) })
	case *format.Float16Type:
		return number(results.Float, func(v parquet.Value) float64 { return float64(float16.FromLEBytes(v.ByteArray()).Float32()) })
	case *format.DateType:
		return text(func(v parquet.Value) string { return time.Unix(86400*integer(v), 0).UTC().Format(time.DateOnly) })
	case *format.TimestampType:
		return text(func(v parquet.Value) string { return instant(v, meaning.Unit).Format(time.DateTime + ".999999999") })
	case *format.TimeType:
		return text(func(v parquet.Value) string { return instant(v, meaning.Unit).Format(time.TimeOnly + ".999999999") })
	case *format.IntType:
		if !meaning.IsSigned && stored.Kind() == parquet.Int32 {
			return number(results.Int, func(v parquet.Value) float64 { return float64(v.Uint32()) })
		} else if !meaning.IsSigned {
			return number(results.Int, func(v parquet.Value) float64 { return float64(v.Uint64()) })
		}
	case *format.NullType:
		return number(results.Float, func(parquet.Value) float64 { return results.Missing.Number })
	}
	switch stored.Kind() {
	case parquet.Boolean:
		return number(results.Bool, func(v parquet.Value) float64 { return float64(v.Byte()) })
	case parquet.Int32, parquet.Int64:
		return number(results.Int, func(v parquet.Value) float64 { return float64(integer(v)) })
	case parquet.Float:
		return number(results.Float, func(v parquet.Value) float64 { return float64(v.Float()) })
	case parquet.Double:
		return number(results.Float, parquet.Value.Double)
	case parquet.ByteArray:
		return text(func(v parquet.Value) string { return strings.ToValidUTF8(string(v.ByteArray()), "\uFFFD") })
	}
	return 0, nil
}

func integer(v parquet.Value) int64 {
	if v.Kind() == parquet.Int32 {
		return int64(v.Int32())
	}
	return v.Int64()
}

// instant reads a count of units since 1970, or since midnight.
func instant(v parquet.Value, unit format.TimeUnit) time.Time {
	length := int64(unit.Value.Duration())
	perSecond := int64(time.Second) / length
	return time.Unix(integer(v)/perSecond, integer(v)%perSecond*length).UTC()
}

// decimal returns the double nearest to a whole number times 10^-scale. A long
// one is stored in two's complement, with its highest byte first.
func decimal(v parquet.Value, scale int) float64 {
	whole := new(big.Int)
	if v.Kind() == parquet.Int32 || v.Kind() == parquet.Int64 {
		whole.SetInt64(integer(v))
	} else if b := v.ByteArray(); len(b) > 0 {
		whole.SetBytes(b)
		if b[0] >= 0x80 {
			whole.Sub(whole, new(big.Int).Lsh(big.NewInt(1), uint(8*len(b))))
		}
	}
	x, _ := strconv.ParseFloat(fmt.Sprintf("%de%d", whole, -scale), 64) // out of range gives an infinity
	return x
}
