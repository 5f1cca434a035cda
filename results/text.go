package results

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"math"
	"strconv"
	"strings"
)

// Format returns a cell as text that reads back exactly. A missing number is
// empty.
func (t Type) Format(c Cell) string {
	switch v := c.Number; {
	case t == Text:
		return c.Text
	case math.IsNaN(v):
		return ""
	case t == Bool:
		return strconv.FormatBool(v != 0)
	case t == Int || v == 0 || (math.Abs(v) >= 1e-4 && math.Abs(v) < 1e16):
		return strconv.FormatFloat(v, 'f', -1, 64)
	default:
		return strconv.FormatFloat(v, 'g', -1, 64)
	}
}

// safeText puts an apostrophe before text that a spreadsheet would run as a
// formula. A number such as -1.5 is left alone.
func safeText(s string) string {
	start := strings.TrimLeft(s, " ")
	if start == "" || !strings.ContainsAny(start[:1], "=+-@\t\r\n") {
		return s
	}
	if v, err := strconv.ParseFloat(start, 64); err == nil && !math.IsInf(v, 0) {
		return s
	}
	return "'" + s
}

// EncodeCSV returns t as UTF-8 comma-separated values under a header row.
func EncodeCSV(t *Table) []byte {
	var out bytes.Buffer
	w := csv.NewWriter(&out)
	record := make([]string, len(t.Columns))
	for row := -1; row < t.Rows(); row++ {
		for i := range t.Columns {
			switch c := &t.Columns[i]; {
			case row < 0:
				record[i] = safeText(c.Name)
			case c.Type == Text:
				record[i] = safeText(c.Texts[row])
			default:
				record[i] = c.Type.Format(c.At(row))
			}
		}
		_ = w.Write(record) // a buffer takes every write
	}
	w.Flush()
	return out.Bytes()
}

// EncodeJSON returns t as a list of objects, one a line. A missing number is
// null, and an infinite one the string "+Inf" or "-Inf".
func EncodeJSON(t *Table) []byte {
	out := []byte("[")
	quote := func(s string) {
		text, _ := json.Marshal(s) // every string has a JSON form
		out = append(out, text...)
	}
	for row := range t.Rows() {
		if row > 0 {
			out = append(out, ',')
		}
		out = append(out, "\n  {"...)
		for i := range t.Columns {
			if i > 0 {
				out = append(out, ", "...)
			}
			c := &t.Columns[i]
			quote(c.Name)
			out = append(out, ": "...)
			switch text := c.Type.Format(c.At(row)); {
			case c.Type == Text || math.IsInf(c.Numbers[row], 0):
				quote(text)
			case text == "":
				out = append(out, "null"...)
			default:
				out = append(out, text...)
			}
		}
		out = append(out, '}')
	}
	return append(out, "\n]\n"...)
}
