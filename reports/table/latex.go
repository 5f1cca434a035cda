package table

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"mcexp/reports/label"
)

// Environment is the LaTeX environment that holds a table.
type Environment string

// The environments.
const (
	Float     Environment = "table"     // with a caption and a label
	Tabular   Environment = "tabular"   // for the user's own float
	Longtable Environment = "longtable" // runs over several pages
)

const generated = "% Written by mcexp; changes here are lost on the next run.\n"

var latexNumber = strings.NewReplacer(" ± ", `{}\pm `, "∞", `\infty`, ", ", `,\,`, " ", `\;`, "%", `\%`)

// maths writes a number for mathematics mode.
func (c cell) maths() string {
	show := func(piece int, text string) string {
		switch {
		case piece == whole:
			return grouped(text, `\,`)
		case piece != suffix || text == "%" || text == "":
			return latexNumber.Replace(text)
		case text[0] == 'e':
			return `{}\times 10^{` + text[1:] + "}"
		}
		return "{}^{" + text + "}"
	}
	return c.render(show, func(s string) string { return `\phantom{` + s + "}" })
}

func (c cell) latex() string {
	if c.numeric {
		return "$" + c.maths() + "$"
	}
	text := label.LaTeX(Printable(c.text))
	if start := strings.TrimSpace(text); strings.HasPrefix(start, "[") || strings.HasPrefix(start, "*") {
		return "{}" + text // or the \\ or rule before it would take it for an option
	}
	return text
}

// LaTeX writes the table with the rules of the booktabs package. A float that
// may be wider than the text shrinks to fit.
func (t *Table) LaTeX(environment Environment) string {
	g := t.grid()
	columns := ""
	for _, right := range g.right {
		columns += map[bool]string{true: "r", false: "l"}[right]
	}
	caption := `\caption{` + cell{text: cmp.Or(t.Caption, label.Literal(t.Name))}.latex() + `}\label{tab:` + unsafeInLabel.ReplaceAllString(t.Name, "-") + "}"
	wide := g.width() > 60
	if environment == Longtable {
		size := ""
		if wide {
			size = `\footnotesize\setlength{\tabcolsep}{4pt}`
		}
		return generated + "% Needs the packages booktabs and longtable.\n{" + size + "\n\\begin{longtable}{" + columns + "}\n" + caption + "\\\\\n" +
			g.latexHead() + "\\endfirsthead\n" + g.latexHead() + "\\endhead\n\\bottomrule\n\\endfoot\n" + g.latexBody() + "\\end{longtable}}\n"
	}
	body := "\\begin{tabular}{" + columns + "}\n" + g.latexHead() + g.latexBody() + "\\bottomrule\n\\end{tabular}"
	needs := "% Needs the package booktabs.\n"
	if environment == Tabular {
		return generated + needs + body + "%\n"
	}
	if wide {
		needs = "% Needs the packages booktabs and graphicx.\n"
		body = `\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%` + "\n" + body + "}"
	}
	return generated + needs + "\\begin{table}[htbp]\n\\centering\n\\setlength{\\belowcaptionskip}{6pt}\n" + caption + "\n" + body + "\n\\end{table}\n"
}

var unsafeInLabel = regexp.MustCompile(`[^A-Za-z0-9_.-]`)

func (g grid) latexHead() string {
	head := "\\toprule\n"
	if g.spans != nil {
		texts, rules := make([]string, len(g.spans)), ""
		for i, s := range g.spans {
			if s.text != "" {
				texts[i] = fmt.Sprintf(`\multicolumn{%d}{c}{%s}`, s.count, cell{text: s.text}.latex())
				rules += fmt.Sprintf(`\cmidrule(lr){%d-%d}`, s.first+1, s.first+s.count)
			}
		}
		head += strings.Join(texts, " & ") + " \\\\\n" + rules + "\n"
	}
	headings := written(g.headings, cell.latex)
	for k, right := range g.right {
		if right {
			headings[k] = `\multicolumn{1}{c}{` + headings[k] + "}"
		}
	}
	return head + strings.Join(headings, " & ") + " \\\\\n\\midrule\n"
}

func (g grid) latexBody() string {
	var b strings.Builder
	for i, row := range g.rows {
		if _, found := slices.BinarySearch(g.breaks, i); found {
			b.WriteString("\\addlinespace\n")
		}
		b.WriteString(strings.Join(written(row, cell.latex), " & ") + " \\\\\n")
	}
	return b.String()
}

// width estimates the table's width in characters.
func (g grid) width() int {
	total := 0
	for k, heading := range g.flatHeadings() {
		widest := utf8.RuneCountInString(heading.plain())
		for _, row := range g.rows {
			widest = max(widest, utf8.RuneCountInString(row[k].plain())+len(row[k].number[suffix]))
		}
		total += widest + 2
	}
	return total
}

// Macros writes a LaTeX command for the first value of each column. A
// column's Label is its command's name, and must be ASCII letters alone.
func Macros(columns []Column) string {
	var b strings.Builder
	b.WriteString(generated)
	for _, c := range columns {
		value := c.cells()[0]
		body := value.latex()
		if value.numeric {
			body = `\ensuremath{` + value.maths() + "}"
		}
		fmt.Fprintf(&b, "\\newcommand{\\%s}{%s}\n", c.Label, body)
	}
	return b.String()
}

// Plain returns the value in a row as a terminal shows it.
func (c *Column) Plain(row int) string { return c.cells()[row].plain() }
