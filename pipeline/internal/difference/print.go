package difference

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"mcexp/reports/table"
	"mcexp/results"
)

// String describes a move, as in "estimate at steps = 4: 5.71 → 5.76, by 1.3
// standard errors".
func (m Move) String() string {
	at := ""
	if m.At != "" {
		at = " at " + m.At
	}
	switch {
	case m.Column == "" && m.Old+m.New == "the row":
		return table.Printable(cmp.Or(m.At, "the row") + m.fate())
	case m.Column == "":
		return table.Printable(m.Old + m.New + at + m.fate())
	}
	text := fmt.Sprintf("%s%s: %s → %s", m.Column, at, m.short(m.Old), m.short(m.New))
	if m.StdErrors > 0 {
		text += fmt.Sprintf(", by %.*f standard errors", decimals(m.StdErrors), m.StdErrors)
	} else if m.Relative > 0 {
		text += fmt.Sprintf(", by a relative %.2g", m.Relative)
	}
	return table.Printable(text)
}

func (m Move) fate() string {
	if m.Old != "" {
		return " is gone"
	}
	return " is new"
}

func decimals(stdErrors float64) int {
	if stdErrors < 10 {
		return 2
	}
	return 0
}

// short writes one of a move's numbers with enough digits to show the move.
func (m Move) short(cell string) string {
	x, err := strconv.ParseFloat(cell, 64)
	if err != nil || m.Relative == 0 || x == math.Trunc(x) {
		return cmp.Or(cell, "missing")
	}
	return strconv.FormatFloat(x, 'g', min(17, 3+max(0, int(-math.Log10(m.Relative)))), 64)
}

// Text gives, for each block, the largest move of each kind in each column.
// Columns that are only added or untested are just named.
func Text(moves []Move) string {
	var out strings.Builder
	for _, block := range groups(moves, func(m Move) string { return m.Block }) {
		fmt.Fprintf(&out, "  %s\n", table.Printable(block[0].Block))
		slices.SortStableFunc(block, func(a, b Move) int { return cmp.Compare(b.Kind, a.Kind) })
		for _, ofKind := range groups(block, func(m Move) string { return m.Kind.String() }) {
			var named []string
			kind := ofKind[0].Kind
			for _, column := range groups(ofKind, func(m Move) string { return m.Column }) {
				largest := slices.MaxFunc(column, func(a, b Move) int {
					return cmp.Or(cmp.Compare(a.StdErrors, b.StdErrors), cmp.Compare(a.Relative, b.Relative))
				})
				switch {
				case largest.Column != "" && (kind == Added || kind == Untested):
					named = append(named, table.Printable(largest.Column))
				case len(column) == 1:
					fmt.Fprintf(&out, "    %-8s  %v\n", kind, largest)
				case largest.Relative == 0:
					fmt.Fprintf(&out, "    %-8s  %v (and %d more)\n", kind, largest, len(column)-1)
				default:
					fmt.Fprintf(&out, "    %-8s  %v (the largest of %d)\n", kind, largest, len(column))
				}
			}
			if named != nil {
				fmt.Fprintf(&out, "    %-8s  %s\n", kind, strings.Join(named, ", "))
			}
		}
	}
	return out.String()
}

// groups sorts moves by a key, in the order that the keys first appear.
func groups(moves []Move, key func(Move) string) (all [][]Move) {
	index := map[string]int{}
	for _, m := range moves {
		i, seen := index[key(m)]
		if !seen {
			i, index[key(m)], all = len(all), len(all), append(all, nil)
		}
		all[i] = append(all[i], m)
	}
	return all
}

// Summary counts moves, as in "2 changed, 14 noise".
func Summary(moves []Move) string {
	var counts [Changed + 1]int
	for _, m := range moves {
		counts[m.Kind]++
	}
	var parts []string
	for kind, n := range slices.Backward(counts[:]) {
		if n > 0 {
			parts = append(parts, fmt.Sprint(n, " ", Kind(kind)))
		}
	}
	return cmp.Or(strings.Join(parts, ", "), "none")
}

// NewList returns an empty table for AppendTo.
func NewList() *results.Table {
	var fields []results.Field
	for _, name := range []string{"experiment", "block", "at", "column", "kind", "old", "new"} {
		fields = append(fields, results.Field{Name: name, Type: results.Text})
	}
	return results.NewTable(append(fields, results.Field{Name: "std_errors"}, results.Field{Name: "relative"})...)
}

// AppendTo adds a move to a table from NewList.
func (m Move) AppendTo(list *results.Table, experiment string) {
	var cells []results.Cell
	for _, text := range []string{experiment, m.Block, m.At, m.Column, m.Kind.String(), m.Old, m.New} {
		cells = append(cells, results.Cell{Text: text})
	}
	for _, size := range []float64{m.StdErrors, m.Relative} {
		cells = append(cells, results.Cell{Number: cmp.Or(size, math.NaN())})
	}
	list.AppendRow(cells...)
}
