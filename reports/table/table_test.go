package table

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"mcexp/internal/seeded"
	"mcexp/results"
)

func floats(name string, values, errors []float64) Column {
	return Column{Column: results.Column{Field: results.Field{Name: name}, Numbers: values}, Errors: errors, Label: name}
}

func words(name string, texts ...string) Column {
	return Column{Column: results.Column{Field: results.Field{Name: name, Type: results.Text}, Texts: texts}, Label: name}
}

func TestDigits(t *testing.T) {
	two := 2
	for _, c := range []struct {
		x, stdError float64
		style       Style
		want        string
	}{
		{5.763088, 0.00421, Style{}, "5.7631 ± 0.0042"},
		{5.763088, 0.00996, Style{}, "5.763 ± 0.010"},
		{3977.333, 123, Style{}, "3980 ± 120"},
		{-0.00001, 0.03, Style{}, "0.000 ± 0.030"},
		{1.2345e-6, 4.4e-8, Style{}, "(1.234 ± 0.044)e-6"},
		{9.9996e-6, 4.4e-8, Style{}, "(1.0000 ± 0.0044)e-5"},
		{1e-9, 2e-6, Style{}, "(0.0 ± 2.0)e-6"},
		{1.98, 0.05, Style{Uncertainty: Interval}, "1.980 [1.882, 2.078]"},
		{1.98, 0.05, Style{Uncertainty: Parentheses}, "1.980 (0.050)"},
		{1.98, 0.2, Style{Uncertainty: Hidden}, "1.98"},
		{1.98, 0.0001, Style{Decimals: &two}, "1.98 ± 0.01"},
		{2, math.Inf(1), Style{}, "2 ± ∞"},
		{0.12345, 0.002, Style{Notation: Percent}, "(12.35 ± 0.20)%"},
		{0.1 + 0.2, 0, Style{}, "0.3"},
		{math.Pi, 0, Style{}, "3.142"},
		{math.Pi * 1e5, 0, Style{}, "314159"},
		{math.Pi * 1e-9, 0, Style{}, "3.142e-9"},
		{9.99996e-7, 0, Style{Digits: 3}, "1.00e-6"},
		{123456780, 0, Style{}, "123456780"},
		{12345678e5, 0, Style{}, "1.235e12"},
		{1e12, 0, Style{}, "1e12"},
		{1e-320, 0, Style{Digits: 1}, "1e-320"},
		{0, 0, Style{}, "0"},
		{math.NaN(), 0, Style{}, ""},
		{math.Inf(-1), 0, Style{}, "−∞"},
	} {
		column := floats("x", []float64{c.x}, nil)
		column.Style = c.style
		if c.stdError != 0 {
			column.Errors = []float64{c.stdError}
		}
		if got := column.Plain(0); got != c.want {
			t.Errorf("%v ± %v: got %q, want %q", c.x, c.stdError, got, c.want)
		}
	}
}

func TestRoundingStaysWellInsideTheError(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		scale := math.Pow10(rapid.IntRange(-30, 30).Draw(t, "scale"))
		x, stdError := scale*rapid.Float64Range(-100, 100).Draw(t, "x"), scale*rapid.Float64Range(1e-6, 1000).Draw(t, "error")
		c := floats("x", []float64{x}, []float64{stdError})
		c.Style.Uncertainty = Hidden
		if back, err := strconv.ParseFloat(c.Plain(0), 64); err != nil || math.Abs(back-x) > 0.051*stdError {
			t.Fatalf("%v ± %v was written %s", x, stdError, c.Plain(0))
		}
	})
}

func pivoted(t *testing.T) *Table {
	long := &Table{Name: "t", Caption: "Bias at $h^2$", Columns: []Column{
		words("payoff", "call", "call", "digital"),
		floats("bias", []float64{0.25, -12.5, 0.031}, []float64{0.01, 1, 0.002}),
		floats("order", []float64{1, 2, 0.5}, nil),
	}}
	wide, _ := long.Pivot([]string{"call", "call", "digital"}, []string{"euler", "milstein", "euler"}, []bool{false, true, true})
	if clash, row := long.Pivot([]string{"", "", ""}, []string{"a", "b", "a"}, []bool{false, true, true}); clash != nil || row != 2 {
		t.Errorf("two rows in one cell gave %v, %d", clash, row)
	}
	return wide
}

func same(t *testing.T, got, want string) {
	t.Helper()
	if !strings.Contains(got, strings.TrimPrefix(want, "\n")) {
		t.Errorf("got\n%s\nwant%s", got, want)
	}
}

func TestFormats(t *testing.T) {
	wide := pivoted(t)
	text, err := wide.Text(0)
	if err != nil {
		t.Fatal(err)
	}
	same(t, text, `
│         │           euler │ euler │    milstein │ milstein │
│ payoff  │            bias │ order │        bias │    order │
├─────────┼─────────────────┼───────┼─────────────┼──────────┤
│ call    │ 0.250  ± 0.010  │   1   │ -12.5 ± 1.0 │        2 │
│ digital │ 0.0310 ± 0.0020 │   0.5 │             │          │
`)
	same(t, wide.Markdown(), `
Table: Bias at h²

| payoff  |     euler: bias | euler: order | milstein: bias | milstein: order |
| :------ | --------------: | -----------: | -------------: | --------------: |
| call    | 0.250  ± 0.010  |          1   |    -12.5 ± 1.0 |               2 |
`)
	same(t, wide.LaTeX(Tabular), `
\begin{tabular}{lrrrr}
\toprule
 & \multicolumn{2}{c}{euler} & \multicolumn{2}{c}{milstein} \\
\cmidrule(lr){2-3}\cmidrule(lr){4-5}
payoff & \multicolumn{1}{c}{bias} & \multicolumn{1}{c}{order} & \multicolumn{1}{c}{bias} & \multicolumn{1}{c}{order} \\
\midrule
call & $0.250\phantom{0}{}\pm 0.010\phantom{0}$ & $1\phantom{.0}$ & $-12.5{}\pm 1.0$ & $2$ \\
`)
	same(t, wide.HTML(), `<td class="number">−12.5 ± 1.0</td>`)
	same(t, string(wide.CSV()), "payoff,euler bias,euler bias_std_error,euler order,milstein bias,milstein bias_std_error,milstein order\ncall,0.25,0.01,1,-12.5,1,2\ndigital,0.031,0.002,0.5,,,\n")
	wide.Transpose = true
	same(t, wide.Markdown(), "| euler: order    |   1 ")
}

func TestTextStaysText(t *testing.T) {
	const hostile = "[x] <b>&\\input{y}|50%_#\n\x1b"
	table := &Table{Name: "a}b", Caption: hostile, Columns: []Column{words(hostile, hostile, "=1+1")}}
	text, _ := table.Text(0)
	for format, c := range map[string]struct {
		got       string
		forbidden []string
	}{
		"terminal": {text, []string{"\x1b"}},
		"LaTeX":    {table.LaTeX(Float), []string{`\input`, "50%", ">&", "\n[x]", "a}b"}},
		"HTML":     {table.Page(), []string{"<b>"}},
		"Markdown": {table.Markdown(), []string{"<b>", "}|", "[x]", "_#"}},
		"CSV":      {string(table.CSV()), []string{"\n=1+1"}},
	} {
		for _, s := range c.forbidden {
			if strings.Contains(c.got, s) {
				t.Errorf("%s has %q:\n%s", format, s, c.got)
			}
		}
	}
}

func TestOfFoldsErrorsAndAbridges(t *testing.T) {
	study := results.NewTable(results.Field{Name: "paths", Type: results.Int}, results.Field{Name: "estimate"}, results.Field{Name: "std_error"})
	for i := range 100 {
		study.AppendNumbers(float64(i), 5, 0.5)
	}
	text, _ := Of(study).Text(2)
	same(t, text, `
│ paths │    estimate │
├───────┼─────────────┤
│     0 │ 5.00 ± 0.50 │
│     … │           … │
│    99 │ 5.00 ± 0.50 │
`)
}

func TestMacros(t *testing.T) {
	same(t, Macros([]Column{floats("Paths", []float64{200000}, nil), floats("Bias", []float64{2e-5}, []float64{1e-6}), words("Best", "a_b")}), `
\newcommand{\Paths}{\ensuremath{200\,000}}
\newcommand{\Bias}{\ensuremath{(2.00{}\pm 0.10){}\times 10^{-5}}}
\newcommand{\Best}{a\_b}
`)
}
