package delimited

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mcexp/results"
)

const unfinished = "check that the program that writes it has finished"

// layout is a file's records, sorted by where they stand.
type layout struct {
	Options
	width    int      // the commonest number of cells
	title    record   // the last line that was skipped as one
	comments []record // those above the first row
	rows     []record // the first may be the header
}

// separate finds the header, below any title, and the rows under it. It warns
// in t of a choice that may be wrong.
func separate(records []record, o Options, t *results.Table) (header []string, rows []record, err error) {
	l, err := layOut(records, o)
	if err != nil {
		return nil, nil, err
	}
	isHeader, err := l.startsWithHeader(t)
	if err != nil {
		return nil, nil, err
	}
	if isHeader {
		header, rows = withRowNames(l.rows[0], l.rows[1:], o.Delimiter), l.rows[1:]
	} else {
		rows = l.rows
	}
	switch {
	case len(rows) == 0:
		return nil, nil, errorf(0, unfinished, "the file has a header but no rows")
	case o.Names != nil && len(header) == len(o.Names)+1 && header[0] == "":
		header = append([]string{""}, o.Names...) // an index needs no name
	case o.Names != nil:
		header = o.Names
	case !isHeader:
		header, err = l.headerElsewhere(t)
		if err != nil {
			return nil, nil, err
		}
	}
	for len(header) > 1 && header[len(header)-1] == "" && (isHeader || o.Header == nil) {
		header = header[:len(header)-1]
	}
	return header, rows, checkLengths(rows, len(header))
}

func layOut(records []record, o Options) (layout, error) {
	l := layout{Options: o}
	l.width, _ = usualWidth(records)
	for ; len(records) > 0; records = records[1:] {
		r := records[0]
		if r.comment {
			l.comments = append(l.comments, r)
			continue
		}
		if o.HeaderLine > 0 || !isTitle(records, l.width) {
			break
		}
		l.title = r
		if r.numeric() {
			return l, errorf(r.line, "if the table starts further down, set header_line", "this row has %d cells, and most have %d", len(r.cells), l.width)
		}
	}
	for _, r := range records {
		if !r.comment {
			l.rows = append(l.rows, r)
		} else if len(l.comments) > 0 && strings.HasPrefix(r.remark(o.Delimiter), "name: ") {
			return l, errorf(r.line, "save one matrix to each file", "a second variable starts here")
		}
	}
	if len(l.rows) == 0 {
		return l, errorf(0, unfinished, "the file has no rows")
	}
	return l, nil
}

// isTitle reports whether the first record is too short to start a table of a width.
func isTitle(records []record, width int) bool {
	r := records[0]
	switch filled := r.filled(); {
	case filled > 1:
		return len(r.cells) < width && filled < width-1
	case width == 2 && len(records) > 1 && records[1].hasNumber():
		// One heading may stand over an index and a column, as pandas and R write a series.
		if len(r.cells) == 2 {
			return r.cells[0] != ""
		}
		overIndex := r.quoted && records[1].quoted || r.indented && !records[1].indented
		return len(r.cells) != 1 || !overIndex
	}
	return width > 1
}

// startsWithHeader reports whether the first row names the columns.
func (l layout) startsWithHeader(t *results.Table) (bool, error) {
	if l.Header != nil {
		inComment := l.rows[0].numeric() && !l.rows[0].numbered() && l.commentHeaders(true) != nil
		return *l.Header && !inComment, nil
	}
	first, below := l.rows[0], l.rows[1:min(len(l.rows), 1000)]
	const settle = "set header = true if it is the header, or header = false if it is a row"
	if first.numbered() && l.commentHeaders(true) == nil {
		return l.numberedIsHeader(below, t), nil
	}
	if first.numeric() {
		return false, nil
	}
	alike, recurs := resemblance(first, below)
	switch {
	case first.hasNumber() && (l.Names != nil || l.commentHeaders(recurs) != nil):
		return false, nil
	case alike && recurs && l.Names == nil:
		return false, errorf(first.line, `name the columns with columns = ["scheme", "error"]; if it is the header, set header = true`, "the first row looks like those below it, not like a header")
	case alike && recurs:
		return false, nil
	case slices.Equal(Names(first.cells), Names(l.Names)):
	case l.Names != nil && (alike || !slices.ContainsFunc(below, record.hasNumber)):
		t.Warnf("line %d was taken for the header, and replaced by columns; %s", first.line, settle)
	case l.Names == nil && (alike || isNumber(first.cells[0])):
		t.Warnf("line %d was taken for the header, though it looks like a row; set header = true if it is one, or else name the columns with columns = [...]", first.line)
	}
	return true, nil
}

// numberedIsHeader judges a first row of 0, 1, 2 and so on, which is how pandas
// heads columns that have no names.
func (l layout) numberedIsHeader(below []record, t *results.Table) bool {
	first := l.rows[0]
	if first.cells[0] == "" && len(below) > 0 && !slices.ContainsFunc(below, func(r record) bool { return r.cells[0] == "" }) {
		return true // it stands over an index
	}
	var fractional, python bool // some column has no whole number; some cell is written as 10.0
	for k := range first.cells {
		fractional = fractional || len(below) > 0 && !slices.ContainsFunc(below, func(r record) bool { return !strings.ContainsAny(r.cell(k), ".,e") })
		python = python || slices.ContainsFunc(below, func(r record) bool { return strings.HasSuffix(r.cell(k), ".0") })
	}
	long := len(first.cells) > 2
	isHeader := fractional && (long || python)
	if l.Names == nil {
		return false // and so the file is refused
	}
	if fractional || long {
		t.Warnf("line %d counts from 0, and was taken for %s; set header = true if it is the header, or header = false if it is a row",
			first.line, map[bool]string{true: "the header", false: "a row"}[isHeader])
	}
	return isHeader
}

// resemblance compares a first row with those below. They are alike if some
// columns hold values and it has no word over any of them. It recurs if a text
// or a truth value of its own comes again in that column.
func resemblance(first record, below []record) (alike, recurs bool) {
	for k, cell := range first.cells {
		values, words := 0, 0
		for _, r := range below {
			if isValue(r.cell(k)) {
				values++
			} else if !isMissing(r.cell(k)) {
				words++
			}
			recurs = recurs || r.cell(k) == cell && !isNumber(cell) && !isMissing(cell)
		}
		if values > words && !isValue(cell) && !isMissing(cell) {
			return false, false
		}
		alike = alike || values > words && cell != ""
	}
	return alike, alike && recurs
}

// headerElsewhere names the columns of a file whose first row holds values.
func (l layout) headerElsewhere(t *results.Table) ([]string, error) {
	first, found := l.rows[0], l.commentHeaders(true)
	switch {
	case l.Header != nil && !*l.Header:
		return make([]string, l.width), nil
	case len(found) > 0 && l.HeaderLine == found[0].line:
		return found[0].cells, nil
	case len(found) > 0:
		last := found[len(found)-1]
		if len(found) > 1 {
			t.Warnf("line %d was taken for the header, but line %d could be it too; set header_line", last.line, found[len(found)-2].line)
		}
		return last.cells, nil
	case l.title.filled() > 1 && l.width > len(l.title.cells) && l.Delimiter == ',':
		return nil, errorf(first.line, "if commas are both delimiter and decimal mark, save the file with semicolons", "this row has %d cells, but the header has %d", l.width, len(l.title.cells))
	case l.title.filled() == 1 && l.width == 2 && l.Delimiter == ',':
		return nil, errorf(first.line, `if the commas are decimal marks, set decimal = ","; if not, name the columns with columns = ["step", "error"]`, "this row has 2 cells, but the header has 1")
	case first.numbered():
		return nil, errorf(first.line, `name the columns with columns = ["step", "error"], and set header = true if this row is not data`, "the first row holds numbers, not names")
	}
	return nil, errorf(first.line, `add a header, or name the columns with columns = ["step", "error"]`, "the first row holds numbers, not names")
}

// commentHeaders returns the comments that could name the columns, as NumPy's
// savetxt and MATLAB's fprintf write them. If loose, their names need not be
// parted as the cells are. Those that could also be notes, such as "seed: 1" or
// "p=2 q=3", count only if there are no others.
func (l layout) commentHeaders(loose bool) []record {
	var plain, doubtful []record
	for _, c := range l.comments {
		text := c.remark(l.Delimiter)
		ways := [][]string{append([]string{strings.TrimLeft(c.cells[0], "#% ")}, c.cells[1:]...)}
		if loose {
			_, listed, _ := strings.Cut(text, ": ") // as in "columns: n h error"
			ways = append(ways, strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(",;|\t", r) }), strings.Fields(text))
			if l.width > 1 {
				ways = append(ways, strings.Fields(strings.ReplaceAll(listed, ",", " ")))
			}
		}
		i := slices.IndexFunc(ways, func(cells []string) bool { return couldBeNames(cells, l.width) })
		if i < 0 || strings.HasPrefix(text, "Created by Octave") {
			continue
		}
		r := record{line: c.line, cells: ways[i]}
		if r.hasNumber() || strings.ContainsAny(text, "=:") {
			doubtful = append(doubtful, r)
		} else {
			plain = append(plain, r)
		}
	}
	if plain != nil {
		return plain
	}
	return doubtful
}

func couldBeNames(cells []string, width int) bool {
	return len(cells) == width && !isNumber(cells[0]) && (record{cells: cells}).filled() > 0 && !slices.ContainsFunc(cells, isNote)
}

// isNote reports whether a cell belongs to a remark such as "rows: 4" or "sigma = 0.2".
func isNote(cell string) bool {
	return cell == "=" || strings.HasSuffix(cell, ":") || strings.Contains(cell, ": ") || strings.Contains(cell, " = ")
}

// withRowNames returns the header's cells, after an empty one if the rows start
// with names that it has no heading for, as R and pandas write them.
func withRowNames(header record, rows []record, delimiter rune) []string {
	if len(rows) == 0 {
		return header.cells
	}
	start, _ := strconv.Atoi(rows[0].cells[0])
	quoted, flush := header.quoted, header.indented
	counted := delimiter != ',' && (start == 0 || start == 1) // a decimal comma would also make a cell more
	for i, r := range rows {
		if len(r.cells) != len(header.cells)+1 {
			return header.cells
		}
		quoted, flush, counted = quoted && r.quoted, flush && !r.indented, counted && r.cells[0] == strconv.Itoa(start+i)
	}
	trailing := !slices.ContainsFunc(rows, func(r record) bool { return r.cells[len(header.cells)] != "" }) // each row ends with a delimiter
	if !trailing && (quoted || flush || counted) {
		return append([]string{""}, header.cells...)
	}
	return header.cells
}

func checkLengths(rows []record, width int) error {
	for _, r := range rows {
		if len(r.cells) >= width && !slices.ContainsFunc(r.cells[width:], func(s string) bool { return s != "" }) {
			continue
		}
		if r.line == rows[0].line && !r.hasNumber() {
			return errorf(r.line, fmt.Sprintf("set header_line = %d, and name the columns with columns = [...]", r.line), "the header seems to have two rows")
		}
		return errorf(r.line, "mend the row; if the layout is misread, set delimiter or header_line", "this row has %d cells, but there are %d columns", len(r.cells), width)
	}
	return nil
}
