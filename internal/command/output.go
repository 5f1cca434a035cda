package command

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"mcexp/results"
)

const onlyTheTable = "standard output is for the CSV table alone; print anything else to standard error"

// readOutput reads a program's CSV. Unlike a data file it is read strictly, since
// a line that was skipped or guessed at could be a lost path.
func readOutput(output []byte, want Request) (*results.Table, *fault) {
	r := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(output, []byte("\ufeff"))))
	r.ReuseRecord, r.TrimLeadingSpace, r.FieldsPerRecord = true, true, -1
	table := results.NewTable(want.Columns...)
	var places []int // of each column in a row
	for width := 0; ; {
		cells, err := r.Read()
		if errors.Is(err, io.EOF) {
			return table, checkRows(table.Rows(), want.Rows, places != nil)
		}
		if err != nil {
			return nil, faultf(onlyTheTable, "the output is not CSV (%v)", err)
		}
		line, _ := r.FieldPos(0)
		var wrong *fault
		switch {
		case places == nil:
			width = len(cells)
			places, wrong = findColumns(cells, want.Columns)
		case len(cells) != width:
			wrong = faultf(onlyTheTable, "line %d of the output, %q, does not have the header's %d cells", line, excerpt(strings.Join(cells, ","), 60), width)
		default:
			wrong = appendRow(table, cells, places, line)
		}
		if wrong != nil {
			return nil, wrong
		}
	}
}

func findColumns(header []string, columns []results.Field) ([]int, *fault) {
	for i, name := range header {
		header[i] = strings.TrimSpace(name)
	}
	var names []string
	for _, c := range columns {
		names = append(names, c.Name)
	}
	places := make([]int, len(names))
	for i, name := range names {
		places[i] = slices.Index(header, name)
		if places[i] < 0 {
			return nil, faultf("print the header "+strings.Join(names, ",")+" first; "+onlyTheTable,
				"the first line of the output, %q, has no column %s", excerpt(strings.Join(header, ","), 60), name)
		}
		if slices.Contains(header[places[i]+1:], name) {
			return nil, faultf("give each column its own name", "the output has two columns named %s", name)
		}
	}
	return places, nil
}

func appendRow(table *results.Table, cells []string, places []int, line int) *fault {
	for i := range table.Columns {
		column, text := &table.Columns[i], strings.TrimSpace(cells[places[i]])
		if column.Type == results.Text {
			column.Append(results.Cell{Text: strings.ToValidUTF8(text, "\ufffd")})
			continue
		}
		x, err := strconv.ParseFloat(text, 64)
		undefined := slices.Contains([]string{"", "NA", "-nan"}, text) // as pandas, R and C print NaN
		switch {
		case undefined || math.IsNaN(x) || math.IsInf(x, 0):
			return faultf("every number must be finite; guard the program's divisions, roots and logarithms", "%s is %q on line %d of the output", column.Name, text, line)
		case err != nil:
			return faultf(onlyTheTable, "%s is %q on line %d of the output, which is not a number", column.Name, excerpt(text, 60), line)
		}
		column.Append(results.Cell{Number: x})
	}
	return nil
}

func checkRows(got, want int, hasHeader bool) *fault {
	switch {
	case !hasHeader:
		return faultf("print a CSV header and its rows to standard output", "the program printed nothing")
	case want > 0 && got != want:
		return faultf("print one row for each of the input's paths, and anything else to standard error", "the output has %d rows, not %d", got, want)
	case got == 0:
		return faultf("print at least one row under the header", "the output has no rows")
	}
	return nil
}
