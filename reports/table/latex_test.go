package table

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"mcexp/reports/internal/latextest"
)

// counting has the rows "row0, 0.25", "row1, 1.25" and so on, in groups of seven.
func counting(rows int) *Table {
	t := &Table{Name: "t", Columns: []Column{words("name"), floats("x", nil, nil)}}
	for i := range rows {
		t.Columns[0].Texts = append(t.Columns[0].Texts, fmt.Sprint("row", i))
		t.Columns[1].Numbers = append(t.Columns[1].Numbers, float64(i)+0.25)
		if i > 0 && i%7 == 0 {
			t.Breaks = append(t.Breaks, i)
		}
	}
	return t
}

func underEachEngine(t *testing.T, test func(t *testing.T, engine string)) {
	t.Parallel()
	for _, engine := range latextest.Engines {
		t.Run(engine, func(t *testing.T) {
			t.Parallel()
			test(t, engine)
		})
	}
}

func TestThePDFHasEveryRow(t *testing.T) {
	underEachEngine(t, func(t *testing.T, engine string) {
		rows := map[string]int{"pdflatex": 1800, "lualatex": 120}[engine] // 1800 make more floats than LaTeX can hold
		table := counting(rows)
		table.Caption = `Błąd «mean» $\mathbb{E}$`
		for _, environment := range []Environment{Float, Longtable} {
			file := table.LaTeX(environment)
			r := latextest.Compile(t, engine, `\usepackage{lmodern}`+latextest.Stated(engine, file), file)
			found := regexp.MustCompile(`row(\d+) +([\d.]+)`).FindAllStringSubmatch(r.Text, -1)
			if len(found) != rows || !strings.Contains(r.Text, "«mean»") || strings.Contains(r.Text, "Table 2") || strings.Contains(r.Log, "too large") {
				t.Fatalf("%s: the PDF has %d of %d rows\n%s", environment, len(found), rows, r.Log)
			}
			for i, m := range found {
				if m[1] != fmt.Sprint(i) || m[2] != fmt.Sprint(i, ".25") {
					t.Fatalf("%s: row %d is %q", environment, i, m[0])
				}
			}
		}
	})
}

func TestLaTeXStopsRatherThanLoseText(t *testing.T) {
	t.Parallel()
	if r := latextest.Compile(t, "pdflatex", `\usepackage{booktabs}\textheight=8cm`, counting(25).LaTeX(Float)); !r.Failed || !strings.Contains(r.Log, "taller than the page") {
		t.Errorf("on a small page: %s", r.Log)
	}
}

func TestLaTeXWarnings(t *testing.T) {
	across := counting(40)
	across.Transpose = true
	for _, c := range []struct {
		table       *Table
		environment Environment
		want        string
	}{
		{counting(120), Float, ""},
		{counting(120), Tabular, "120 rows run off the page"},
		{across, Longtable, "cannot shrink"},
		{across, Float, "past reading"},
		{&Table{Columns: []Column{words("name", "誤差")}}, Float, `set "誤差"`},
	} {
		if got := strings.Join(c.table.LaTeXWarnings(c.environment), "\n"); !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%s: got %q, want %q", c.environment, got, c.want)
		}
	}
}

func value(name, command string, x float64) Column {
	c := floats(name, []float64{x}, nil)
	c.Label = command
	return c
}

func TestValuesSurviveOtherPackages(t *testing.T) {
	first, _ := Values("ch 1/a", []Column{value("beta", "Beta", 1.25), value("cap", "Cap", 2.25), value("delta", "Delta", 3.25),
		value("call_price", "CallPrice", 4.25), value("n", "N", 5.25), value("late", "Late", 6.25), value("größe", "Size", 7.25)})
	second, _ := Values("b", []Column{value("call_price", "CallPrice", 8.25), value("größe", "Size", 7.25)})
	underEachEngine(t, func(t *testing.T, engine string) {
		symbols := map[string]string{"pdflatex": `\usepackage{amssymb}`, "lualatex": `\usepackage{amssymb,unicode-math}`}[engine]
		const own, late = `\newcommand\N{naturals}`, `\def\Late{other}`
		const body = `\section{\mcexpvalue{beta}} \Beta, $\Cap$, \mcexpvalue{delta}, \mcexpvalue{ch 1/a/call_price}, \mcexpvalue{n},
			$\mcexpvalue{late}$, \Size, \mcexpvalue{größe}, \mcexpvalue{b/call_price}, \N`
		for name, document := range map[string][2]string{
			"before the packages": {own + first + second + symbols + late, body},
			"in the document":     {own + symbols + late, first + second + body},
		} {
			r := latextest.Compile(t, engine, document[0], document[1])
			if got := strings.Join(strings.Fields(r.Text), " "); got != "1 1.25 1.25, 2.25, 3.25, 4.25, 5.25, 6.25, 7.25, 7.25, 8.25, naturals" ||
				strings.Count(r.Log, "has another meaning") != 2 {
				t.Errorf("%s: %s\n%s", name, got, r.Log)
			}
		}
	})
	for use, want := range map[string]string{`\CallPrice`: "Two experiments", `\mcexpvalue{call_price}`: "Two experiments", `\mcexpvalue{bta}`: "no value bta"} {
		if r := latextest.Compile(t, "pdflatex", first+second, use); !r.Failed || !strings.Contains(r.Log, want) {
			t.Errorf("%s: %s", use, r.Log)
		}
	}
}
