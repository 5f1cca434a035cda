package table

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/olekukonko/tablewriter/pkg/twwidth"
	"pgregory.net/rapid"

	"mcexp/internal/seeded"
)

func TestWideTablesGoOnBelowWithTheirKeys(t *testing.T) {
	wide := &Table{Columns: []Column{
		words("scheme", "euler", "euler"), floats("n", []float64{4, 8}, nil),
		floats("estimate", []float64{1.5, 2.5}, []float64{0.1, 0.1}), floats("variance", []float64{30, 40}, []float64{1, 1}),
	}}
	text, _ := wide.TextWithin(0, 32)
	same(t, text, `
│ euler  │ 8 │ 2.50 ± 0.10 │
└────────┴───┴─────────────┘
┌────────┬───┬────────────┐
│ scheme │ n │   variance │
├────────┼───┼────────────┤
│ euler  │ 4 │ 30.0 ± 1.0 │
`)
}

func TestTextFitsTheWidthAndLosesNothing(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		width := rapid.IntRange(30, 120).Draw(t, "width")
		note := rapid.StringOfN(rapid.RuneFrom([]rune("zz漢 ")), 0, 150, -1).Draw(t, "note")
		table := &Table{Transpose: rapid.Bool().Draw(t, "transpose"), Columns: []Column{floats("n", []float64{1, 2}, nil)}}
		count := rapid.IntRange(0, 12).Draw(t, "columns")
		for k := range count {
			table.Columns = append(table.Columns, floats("a rather long heading for numbers", []float64{float64(1000 + k), 0}, []float64{0.5, 0.5}))
		}
		table.Columns = append(table.Columns, words("note", note, ""))
		text, err := table.TextWithin(0, width)
		for line := range strings.SplitSeq(text, "\n") {
			if twwidth.Width(line) > width {
				t.Fatalf("wider than %d:\n%s", width, text)
			}
		}
		for k := range count {
			if !strings.Contains(text, fmt.Sprintf("%d.00 ± 0.50", 1000+k)) {
				t.Fatalf("column %d is lost:\n%s", k, text)
			}
		}
		if err != nil || strings.Count(text, "z") != strings.Count(note, "z") || strings.Count(text, "漢") != strings.Count(note, "漢") {
			t.Fatalf("the note is not whole (%v):\n%s", err, text)
		}
	})
}

func TestOnlyCSVHasEveryRowOfAHugeTable(t *testing.T) {
	huge := counting(3 * maxRows)
	for format, text := range map[string]string{"Markdown": huge.Markdown(), "HTML": huge.HTML(), "LaTeX": huge.LaTeX(Longtable)} {
		if rows := len(regexp.MustCompile(`row\d`).FindAllString(text, -1)); rows != maxRows || !strings.Contains(text, "row29999") ||
			!strings.Contains(strings.ReplaceAll(text, `\dots`, "…"), "…") {
			t.Errorf("%s has %d rows, or lacks the last or the dots", format, rows)
		}
	}
	if lines := strings.Count(string(huge.CSV()), "\n"); lines != 3*maxRows+1 {
		t.Errorf("CSV has %d lines", lines)
	}
}
