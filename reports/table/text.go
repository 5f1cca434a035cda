package table

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/tw"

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

// Text writes the table for a terminal, without its caption. If it has more
// than most rows, those in the middle are left out; 0 means no limit.
func (t *Table) Text(most int) (string, error) {
	g := t.abridged(most).grid()
	alignment := tw.CellAlignment{}
	for _, right := range g.right {
		alignment.PerColumn = append(alignment.PerColumn, map[bool]tw.Align{true: tw.AlignRight, false: tw.AlignLeft}[right])
	}
	var b strings.Builder
	w := tablewriter.NewTable(&b,
		tablewriter.WithHeaderAutoFormat(tw.Off), tablewriter.WithTrimSpace(tw.Off), tablewriter.WithEastAsian(tw.Off),
		tablewriter.WithHeaderAutoWrap(tw.WrapNone), tablewriter.WithRowAutoWrap(tw.WrapNone),
		tablewriter.WithHeaderAlignmentConfig(alignment), tablewriter.WithRowAlignmentConfig(alignment))
	headings := written(g.headings, cell.plain)
	for _, s := range g.spans {
		for k := s.first; k < s.first+s.count; k++ {
			headings[k] = cmp.Or(cell{text: s.text}.plain(), " ") + "\n" + headings[k]
		}
	}
	w.Header(headings)
	rows := make([][]string, len(g.rows))
	for i, row := range g.rows {
		rows[i] = written(row, cell.plain)
	}
	if most > 0 && t.Rows() > most && !t.Transpose {
		rows = slices.Insert(rows, most/2, slices.Repeat([]string{"…"}, len(headings)))
	}
	if err := w.Bulk(rows); err != nil {
		return "", err
	}
	err := w.Render()
	return b.String(), err
}

// Rows returns the length of the columns.
func (t *Table) Rows() int {
	if len(t.Columns) == 0 {
		return 0
	}
	return t.Columns[0].Len()
}

func (t *Table) abridged(most int) *Table {
	if most == 0 || t.Rows() <= most || t.Transpose {
		return t
	}
	rows := make([]int, most)
	for i := range rows {
		if rows[i] = i; i >= most/2 {
			rows[i] += t.Rows() - most
		}
	}
	out := &Table{}
	for _, c := range t.Columns {
		out.Columns = append(out.Columns, c.take(rows))
	}
	return out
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
	g := t.grid()
	lines := [][]string{written(g.flatHeadings(), cell.markdown)}
	for _, row := range g.rows {
		lines = append(lines, written(row, cell.markdown))
	}
	widths, rule := make([]int, len(g.right)), make([]string, len(g.right))
	for k, right := range g.right {
		for _, line := range lines {
			widths[k] = max(widths[k], min(utf8.RuneCountInString(line[k]), 60), 3)
		}
		if rule[k] = ":" + strings.Repeat("-", widths[k]-1); right {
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
