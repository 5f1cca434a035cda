package table

import (
	"fmt"
	"html"
	"slices"
	"strings"

	"mcexp/reports/label"
)

// CSS styles what HTML writes.
const CSS = `table.data{border-collapse:collapse;border-top:2px solid;border-bottom:2px solid;font-variant-numeric:tabular-nums}
table.data caption{text-align:left;padding-bottom:.5em}
table.data th,table.data td{padding:.2em .7em;text-align:left}
table.data thead,table.data .span{border-bottom:1px solid}
table.data tbody+tbody{border-top:1px solid #8886}
table.data .span{text-align:center}
table.data .number{text-align:right;white-space:pre}
table.data th.number{text-align:center}
table.data .pad{visibility:hidden}
`

func (c cell) html() string {
	if !c.numeric {
		return label.HTML(c.text)
	}
	show := func(piece int, text string) string {
		switch {
		case piece == whole:
			return grouped(text, "\u202f")
		case piece != suffix || text == "%" || text == "":
			return text
		case text[0] == 'e':
			return "\u202f×\u202f10<sup>" + text[1:] + "</sup>"
		}
		return "<sup>" + text + "</sup>"
	}
	return strings.ReplaceAll(c.render(show, func(s string) string { return `<span class="pad">` + s + "</span>" }), "-", "−")
}

// HTML writes a table element.
func (t *Table) HTML() string {
	g := t.grid(0)
	var b strings.Builder
	line := func(tag string, cells []cell) {
		b.WriteString("<tr>")
		for k, c := range cells {
			class := ""
			if g.right[k] {
				class = ` class="number"`
			}
			fmt.Fprintf(&b, "<%s%s>%s</%[1]s>", tag, class, c.html())
		}
		b.WriteString("</tr>\n")
	}
	b.WriteString("<table class=\"data\">\n")
	if t.Caption != "" {
		b.WriteString("<caption>" + label.HTML(t.Caption) + "</caption>\n")
	}
	b.WriteString("<thead>\n")
	if g.spans != nil {
		b.WriteString("<tr>")
		for _, s := range g.spans {
			if s.text == "" {
				b.WriteString("<td></td>")
			} else {
				fmt.Fprintf(&b, `<th class="span" colspan="%d">%s</th>`, s.count, label.HTML(s.text))
			}
		}
		b.WriteString("</tr>\n")
	}
	line("th", g.headings)
	b.WriteString("</thead>\n<tbody>\n")
	for i, row := range g.rows {
		if _, found := slices.BinarySearch(g.breaks, i); found {
			b.WriteString("</tbody>\n<tbody>\n")
		}
		line("td", row)
	}
	b.WriteString("</tbody>\n</table>\n")
	return b.String()
}

// Page writes an HTML document that holds the table alone.
func (t *Table) Page() string {
	return "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">\n<title>" +
		html.EscapeString(t.Name) + "</title>\n<style>\n" + CSS + "</style>\n" + t.HTML() + "</html>\n"
}
