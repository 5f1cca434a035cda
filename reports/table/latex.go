package table

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"mcexp/reports/internal/latex"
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

// Sizes of a table in LaTeX, in rows and in characters.
const (
	floatRows     = 30  // fit on a page of the standard classes at 12 points
	shortRows     = 12  // fit on any page
	pageRows      = 45  // the most that a page holds at 10 points
	textWidth     = 60  // fits between the margins
	paperWidth    = 100 // in a longtable's small type, reaches the paper's edge
	legibleWidth  = 220 // shrinks to about a third
	pendingFloats = 10  // well under the number that LaTeX can hold back
)

// LaTeX writes the table with the rules of the booktabs package. A float that
// may be wider than the text shrinks to fit, and one that is longer than a page
// goes on in further floats.
func (t *Table) LaTeX(environment Environment) string {
	g := t.grid(0)
	caption := `\caption{` + cell{text: cmp.Or(t.Caption, label.Literal(t.Name))}.latex() + `}\label{tab:` + unsafeInLabel.ReplaceAllString(t.Name, "-") + "}"
	wide := g.width() > textWidth
	head := generated + t.needs(g, environment).Comment()
	switch environment {
	case Longtable:
		size := ""
		if wide {
			size = `\footnotesize\setlength{\tabcolsep}{4pt}`
		}
		return head + "{" + size + "\n\\begin{longtable}{" + g.latexColumns() + "}\n" + caption + "\\\\\n" +
			g.latexHead() + "\\endfirsthead\n" + g.latexHead() + "\\endhead\n\\bottomrule\n\\endfoot\n" + g.latexBody(0, len(g.rows)) + "\\end{longtable}}\n"
	case Tabular:
		return head + g.tabular(0, len(g.rows)) + "%\n"
	}
	var b strings.Builder
	bounds := g.floatBounds()
	for i := range len(bounds) - 1 {
		body := g.tabular(bounds[i], bounds[i+1])
		if wide {
			body = `\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%` + "\n" + body + "}"
		}
		if bounds[i+1]-bounds[i] > shortRows {
			body = `\sbox0{` + body + "}%\n" + heightGuard + `\usebox0`
		}
		if i > 0 && i%pendingFloats == 0 {
			b.WriteString("\\clearpage\n")
		}
		b.WriteString("\\begin{table}[htbp]\n\\centering\n\\setlength{\\belowcaptionskip}{6pt}\n" + caption + "\n" + body + "\n\\end{table}\n")
		caption = `\tablename~\thetable\ (continued)\par\vspace{6pt}`
	}
	return head + b.String()
}

// heightGuard stops LaTeX if box 0 is taller than the page, whose foot would cut it off.
const heightGuard = `\ifdim\dimexpr\ht0+\dp0>\textheight\PackageError{mcexp}{The table is taller than the page; set environment = "longtable"}{}\fi` + "\n"

// LaTeXWarnings says what may go wrong when the table is set in an environment.
func (t *Table) LaTeXWarnings(environment Environment) []string {
	g := t.grid(0)
	warnings := t.needs(g, environment).Warnings()
	switch width := g.width(); {
	case environment == Tabular && len(g.rows) > pageRows:
		return append(warnings, fmt.Sprintf(`a tabular cannot break, so its %d rows run off the page; set environment = "longtable"`, len(g.rows)))
	case environment == Longtable && width > paperWidth:
		return append(warnings, fmt.Sprintf(`a longtable cannot shrink, so at about %d characters it may run off the page; show fewer columns, or set environment = "table"`, width))
	case environment != Tabular && width > legibleWidth:
		return append(warnings, fmt.Sprintf("at about %d characters wide, LaTeX shrinks it past reading; show fewer columns, or transpose it", width))
	}
	return warnings
}

func (t *Table) needs(g grid, environment Environment) latex.Needs {
	packages, texts := []string{"booktabs"}, g.latexHead()+g.latexBody(0, len(g.rows))
	if environment == Longtable {
		packages = append(packages, "longtable")
	} else if environment != Tabular && g.width() > textWidth {
		packages = append(packages, "graphicx")
	}
	if environment != Tabular {
		texts += label.LaTeX(cmp.Or(t.Caption, label.Literal(t.Name)))
	}
	return latex.NeedsOf(texts, packages...)
}

// floatBounds returns the row at which each float starts, and then the number
// of rows. The floats are of about one height, in which the space between two
// groups counts as half a row.
func (g grid) floatBounds() []int {
	total := 2*len(g.rows) + len(g.breaks) // in half rows
	floats := (total + 2*floatRows - 1) / (2 * floatRows)
	bounds := []int{0}
	for row := range g.rows {
		spaces, _ := slices.BinarySearch(g.breaks, row+1)
		if (2*row+spaces)*floats >= len(bounds)*total {
			bounds = append(bounds, row)
		}
	}
	return append(bounds, len(g.rows))
}

func (g grid) latexColumns() string {
	columns := ""
	for _, right := range g.right {
		columns += map[bool]string{true: "r", false: "l"}[right]
	}
	return columns
}

// tabular writes the rows from first up to end, under the headings.
func (g grid) tabular(first, end int) string {
	return "\\begin{tabular}{" + g.latexColumns() + "}\n" + g.latexHead() + g.latexBody(first, end) + "\\bottomrule\n\\end{tabular}"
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

func (g grid) latexBody(first, end int) string {
	var b strings.Builder
	for i, row := range g.rows[first:end] {
		if _, found := slices.BinarySearch(g.breaks, first+i); found && i > 0 {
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
