package table

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"mcexp/reports/label"
	"mcexp/results"
)

// Printable puts a space for each control character, so that text from a data
// file cannot break a line or steer a terminal.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
}

func (c cell) plain() string {
	if !c.numeric {
		return Printable(label.Plain(c.text))
	}
	return c.render(func(_ int, text string) string { return text }, func(s string) string { return strings.Repeat(" ", utf8.RuneCountInString(s)) })
}

// markdownEscaper covers all that CommonMark and GitHub read as markup within a line.
var markdownEscaper = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "|", `\|`, "~", `\~`, "$", `\$`, "#", `\#`,
	"<", "&lt;", ">", "&gt;", "&", "&amp;")

func (c cell) markdown() string {
	if c.numeric {
		return c.plain()
	}
	return markdownEscaper.Replace(c.plain())
}

// Markdown writes a pipe table under its caption, with mathematics as Unicode.
func (t *Table) Markdown() string {
	g := t.grid(0)
	lines := [][]string{written(g.flatHeadings(), cell.markdown)}
	for _, row := range g.rows {
		lines = append(lines, written(row, cell.markdown))
	}
	widths, rule := make([]int, len(g.right)), make([]string, len(g.right))
	for k, right := range g.right {
		for _, line := range lines {
			widths[k] = max(widths[k], min(utf8.RuneCountInString(line[k]), 60), 3)
		}
		rule[k] = ":" + strings.Repeat("-", widths[k]-1)
		if right {
			rule[k] = rule[k][1:] + ":"
		}
	}
	var b strings.Builder
	if caption := strings.TrimSpace(cell{text: t.Caption}.markdown()); caption != "" {
		b.WriteString("Table: " + caption + "\n\n")
	}
	for _, line := range slices.Insert(lines, 1, rule) {
		for k, text := range line {
			space := strings.Repeat(" ", max(0, widths[k]-utf8.RuneCountInString(text)))
			if g.right[k] {
				b.WriteString("| " + space + text + " ")
			} else {
				b.WriteString("| " + text + space + " ")
			}
		}
		b.WriteString("|\n")
	}
	return b.String()
}

// CSV writes the table's Data, so with every digit and never transposed.
func (t *Table) CSV() []byte { return results.EncodeCSV(t.Data()) }
