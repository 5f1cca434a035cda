package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io/fs"
	"math"
	"slices"
	"strconv"
	"strings"
)

// rounding is the most by which rounding may move a number, relative to the
// larger of it and 1. The floor is for errors, which are small differences of
// prices and carry the prices' rounding.
const rounding = 1e-10

// column is a column of a CSV file. mcexp writes each number with the digits
// that read back exactly, so equal texts are equal bits.
type column struct {
	name  string
	cells []string
}

// move is a released column that has changed, and how.
type move struct{ column, how string }

func readColumns(files fs.FS, name string) ([]column, error) {
	data, err := fs.ReadFile(files, name)
	if err != nil {
		return nil, err
	}
	rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil || len(rows) == 0 {
		return nil, fmt.Errorf("%s is not a table: %w", name, err)
	}
	columns := make([]column, len(rows[0]))
	for i := range columns {
		columns[i].name = rows[0][i]
		for _, row := range rows[1:] {
			columns[i].cells = append(columns[i].cells, row[i])
		}
	}
	return columns, nil
}

// compare returns the columns of was that are otherwise in now, which may have
// more. Those for which rounded is true need agree only to rounding.
func compare(was, now []column, rounded func(column string) bool) (moves []move) {
	for _, old := range was {
		how := "is gone"
		if i := slices.IndexFunc(now, func(c column) bool { return c.name == old.name }); i >= 0 {
			how = difference(old.cells, now[i].cells, rounded(old.name))
		}
		if how != "" {
			moves = append(moves, move{old.name, how})
		}
	}
	return moves
}

// difference describes the first cell that differs, if one does. An empty cell
// may fill, as when one estimator of a study gains a column that another had.
func difference(was, now []string, rounded bool) string {
	if len(was) == 1 && strings.HasPrefix(was[0], digestPrefix) {
		if was[0] != digest(now) {
			return "has other numbers"
		}
		return ""
	}
	if len(was) != len(now) {
		return fmt.Sprintf("has %d rows, not %d", len(now), len(was))
	}
	for row := range was {
		if was[row] != "" && was[row] != now[row] && (!rounded || !withinRounding(was[row], now[row])) {
			return fmt.Sprintf("is %q in row %d, not %q", now[row], row+1, was[row])
		}
	}
	return ""
}

func withinRounding(was, now string) bool {
	a, errA := strconv.ParseFloat(was, 64)
	b, errB := strconv.ParseFloat(now, 64)
	return errA == nil && errB == nil && !math.IsInf(a, 0) && math.Abs(a-b) <= rounding*max(1, math.Abs(a))
}
