package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/pkg/twwidth"
	"github.com/olekukonko/tablewriter/tw"
)

// Text writes the table for a terminal, without its caption. If it has more
// than most rows, those in the middle are left out; 0 means no further limit
// than that of Shown.
func (t *Table) Text(most int) (string, error) { return t.TextWithin(most, 0) }

// TextWithin is Text for a terminal of a width; 0 means any. Long texts wrap,
// and the columns that still do not fit go on in further blocks, each of which
// repeats the leading columns that tell the rows apart. No number is cut.
func (t *Table) TextWithin(most, width int) (string, error) {
	columns := t.grid(most).textColumns()
	blocks := [][]textColumn{columns}
	if width > 0 && ruledWidth(columns) > width {
		blocks = fit(columns, width)
	}
	var b strings.Builder
	for _, block := range blocks {
		if err := draw(&b, block); err != nil {
			return "", err
		}
	}
	return b.String(), nil
}

// textColumn is a column as a terminal shows it. A cell may have several lines.
type textColumn struct {
	span, heading string
	cells         []string
	right         bool
	width         int
	// The widest number, which is never broken, and the widest word.
	numberWidth, wordWidth int
}

func (g grid) textColumns() []textColumn {
	columns := make([]textColumn, len(g.headings))
	for _, s := range g.spans {
		for k := s.first; k < s.first+s.count; k++ {
			columns[k].span = cmp.Or(cell{text: s.text}.plain(), " ")
		}
	}
	for k := range columns {
		c := &columns[k]
		c.heading, c.right = g.headings[k].plain(), g.right[k]
		if g.headings[k].numeric {
			c.numberWidth = twwidth.Width(c.heading)
		}
		for _, row := range g.rows {
			text := row[k].plain()
			c.cells = append(c.cells, text)
			if row[k].numeric {
				c.numberWidth = max(c.numberWidth, twwidth.Width(text))
			}
		}
		c.measure()
	}
	return columns
}

func (c *textColumn) measure() {
	c.width = 0
	for _, text := range append([]string{c.span, c.heading}, c.cells...) {
		for line := range strings.SplitSeq(text, "\n") {
			c.width = max(c.width, twwidth.Width(line))
		}
		for word := range strings.FieldsSeq(text) {
			c.wordWidth = max(c.wordWidth, twwidth.Width(word))
		}
	}
}

// narrowed returns the column's width if its texts wrap at a limit. A word
// stays whole unless it takes more than half of the terminal.
func (c *textColumn) narrowed(limit, terminal int) int {
	return max(min(c.width, limit), c.numberWidth, min(c.wordWidth, terminal/2))
}

// ruledWidth counts the rules too, each with a space on its inner sides.
func ruledWidth(columns []textColumn) int {
	width := 1
	for _, c := range columns {
		width += c.width + 3
	}
	return width
}

// fit divides columns into blocks that are no wider than width.
func fit(columns []textColumn, width int) (blocks [][]textColumn) {
	limit := textLimit(columns, width)
	for k := range columns {
		columns[k].wrap(columns[k].narrowed(limit, width))
	}
	keys := columns[:keyCount(columns, width/2)]
	for rest := columns[len(keys):]; len(rest) > 0; {
		block := append(slices.Clone(keys), rest[0])
		if ruledWidth(block) > width {
			block = block[len(keys):]
		}
		for rest = rest[1:]; len(rest) > 0 && ruledWidth(block)+rest[0].width+3 <= width; rest = rest[1:] {
			block = append(block, rest[0])
		}
		blocks = append(blocks, block)
	}
	return blocks
}

// textLimit returns the width at which texts wrap: the greatest that lets the
// columns fit in one block, if any that is readable does.
func textLimit(columns []textColumn, width int) int {
	const readable = 16
	narrowed := make([]textColumn, len(columns))
	for limit := width - 4; limit >= readable; limit-- {
		for k, c := range columns {
			narrowed[k].width = c.narrowed(limit, width)
		}
		if ruledWidth(narrowed) <= width {
			return limit
		}
	}
	return max(1, min(width-4, max(readable, width/3)))
}

func (c *textColumn) wrap(limit int) {
	if c.width <= limit {
		return
	}
	c.span, c.heading = wrap(c.span, limit), wrap(c.heading, limit)
	for i, text := range c.cells {
		c.cells[i] = wrap(text, limit)
	}
	c.measure()
}

// wrap breaks text into lines of a width: at a space if it can, or else anywhere.
func wrap(text string, width int) string {
	var lines []string
	start, space, used := 0, -1, 0
	for i, r := range text {
		size := twwidth.Width(string(r))
		if r == ' ' {
			space = i
		}
		used += size
		if used <= width || i == start {
			continue
		}
		end, next := i, i
		if space > start {
			end, next = space, space+1
		}
		lines, start = append(lines, text[start:end]), next
		used = 0
		if next <= i {
			used = twwidth.Width(text[next:i]) + size
		}
	}
	return strings.Join(append(lines, text[start:]), "\n")
}

// keyCount returns how many leading columns it takes to tell the rows apart,
// or else as many as fit in a width. The last column is never one of them.
func keyCount(columns []textColumn, width int) (count int) {
	keys := make([]string, len(columns[0].cells))
	for count < len(columns)-1 && ruledWidth(columns[:count+1]) <= width {
		seen := map[string]bool{}
		for i, text := range columns[count].cells {
			keys[i] += text + "\x00"
			seen[keys[i]] = true
		}
		count++
		if len(seen) == len(keys) {
			break
		}
	}
	return count
}

func draw(b *strings.Builder, columns []textColumn) error {
	var alignment tw.CellAlignment
	var headings []string
	var rows [][]string
	for _, c := range columns {
		alignment.PerColumn = append(alignment.PerColumn, map[bool]tw.Align{true: tw.AlignRight, false: tw.AlignLeft}[c.right])
		headings = append(headings, strings.TrimPrefix(c.span+"\n"+c.heading, "\n"))
		if rows == nil {
			rows = make([][]string, len(c.cells))
		}
		for i, text := range c.cells {
			rows[i] = append(rows[i], text)
		}
	}
	w := tablewriter.NewTable(b,
		tablewriter.WithHeaderAutoFormat(tw.Off), tablewriter.WithTrimSpace(tw.Off), tablewriter.WithEastAsian(tw.Off),
		tablewriter.WithHeaderAutoWrap(tw.WrapNone), tablewriter.WithRowAutoWrap(tw.WrapNone),
		tablewriter.WithHeaderAlignmentConfig(alignment), tablewriter.WithRowAlignmentConfig(alignment))
	w.Header(headings)
	if err := w.Bulk(rows); err != nil {
		return err
	}
	return w.Render()
}
