// Package delimited reads the CSV files that programs and spreadsheets write.
// It works out the delimiter, the decimal mark and the header's line, and asks
// when a file could be read in two ways.
package delimited

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"mcexp/results"
)

// Options overrides what Read would work out.
type Options struct {
	Delimiter  rune     // a space stands for any run of spaces and tabs
	Decimal    rune     // '.' or ','
	HeaderLine int      // the lines before it are skipped
	Names      []string // for the columns, in place of the header if there is one
	Text       []string // columns to keep as text
}

// Error is a problem with a file.
type Error struct {
	Line            int // 0 for the file as a whole
	Problem, Remedy string
}

func (e *Error) Error() string { return e.Problem + "; " + e.Remedy }

func errorf(line int, remedy, problem string, args ...any) error {
	return &Error{line, fmt.Sprintf(problem, args...), remedy}
}

// Read reads UTF-8 text with LF line ends.
func Read(text string, o Options) (*results.Table, error) {
	first := 1
	if rest, ok := strings.CutPrefix(text, "sep="); ok && len(rest) > 1 && rest[1] == '\n' { // Excel's hint
		if text, first = rest[2:], 2; o.Delimiter == 0 {
			o.Delimiter = rune(rest[0])
		}
	}
	for ; first < o.HeaderLine; first++ {
		_, text, _ = strings.Cut(text, "\n")
	}
	if o.Delimiter == 0 {
		o.Delimiter = detectDelimiter(text)
	}
	records, err := split(text, o.Delimiter, first, -1)
	if err != nil {
		return nil, err
	}
	names, rows, err := separate(records, o)
	if err != nil {
		return nil, err
	}
	if names, err = nameColumns(names, rows); err != nil {
		return nil, err
	}
	for _, name := range o.Text {
		if !slices.Contains(names, name) {
			return nil, errorf(0, "the columns are "+strings.Join(names, ", "), "text names %q, which is not a column", name)
		}
	}
	if o.Decimal == 0 {
		if o.Decimal, err = detectDecimal(names, rows, o); err != nil {
			return nil, err
		}
	}
	t := &results.Table{}
	if i := slices.IndexFunc(records, func(r record) bool { return r.comment && len(r.cells) == len(names) && r.hasNumber() }); i >= 0 {
		t.Warnf("line %d looks like a row, but was skipped since it starts with #", records[i].line)
	}
	if last := rows[len(rows)-1]; slices.Contains([]string{"total", "totals", "sum", "mean", "average"}, strings.ToLower(last.cells[0])) {
		t.Warnf("line %d looks like a summary, but was read as a row; remove it, or leave it out with where", last.line)
	}
	for k, name := range names {
		if name == "" {
			continue
		}
		c, err := readColumn(name, k, rows, o)
		if err != nil {
			return nil, err
		}
		t.Columns = append(t.Columns, c)
	}
	return t, nil
}

// separate finds the header, below any title, and the rows under it.
func separate(records []record, o Options) (header []string, rows []record, err error) {
	width, _ := usualWidth(records)
	var comment, title record
	for ; len(records) > 0; records = records[1:] {
		r := records[0]
		if r.comment {
			comment = r
		} else if o.HeaderLine > 0 || len(r.cells) >= width && r.filled() >= min(width, 2) || r.filled() > 1 && r.filled() >= width-1 {
			break
		} else if title = r; r.numeric() {
			return nil, nil, errorf(r.line, "if the table starts further down, set header_line", "this row has %d cells, and most have %d", len(r.cells), width)
		}
	}
	rows = slices.DeleteFunc(slices.Clone(records), func(r record) bool { return r.comment })
	switch {
	case len(rows) == 0:
		return nil, nil, errorf(0, "check that the program that writes it has finished", "the file has no rows")
	case !rows[0].numeric() && (o.Names == nil || !rows[0].hasNumber()) && (comment.filled() != width || !rows[0].hasNumber()):
		header, rows = rows[0].cells, rows[1:]
	case comment.filled() == width: // as NumPy's savetxt writes it
		header = comment.cells
		header[0] = strings.TrimLeft(header[0], "# ")
	case o.Names == nil && title.filled() > 1:
		return nil, nil, errorf(rows[0].line, "if commas are both delimiter and decimal mark, save the file with semicolons", "this row has %d cells, but the header has %d", width, len(title.cells))
	case o.Names == nil:
		return nil, nil, errorf(rows[0].line, `add a header, or name the columns with columns = ["step", "error"]`, "the first row holds numbers, not names")
	}
	if o.Names != nil {
		header = o.Names
	}
	if len(rows) == 0 {
		return nil, nil, errorf(0, "check that the program that writes it has finished", "the file has a header but no rows")
	}
	named := len(header)
	for named > 1 && header[named-1] == "" {
		named--
	}
	for _, r := range rows {
		if len(r.cells) < named || slices.ContainsFunc(r.cells[named:], func(s string) bool { return s != "" }) {
			if r.line == rows[0].line && !r.hasNumber() {
				return nil, nil, errorf(r.line, fmt.Sprintf("set header_line = %d, and name the columns with columns = [...]", r.line), "the header seems to have two rows")
			}
			return nil, nil, errorf(r.line, "mend the row; if the layout is misread, set delimiter or header_line", "this row has %d cells, but there are %d columns", len(r.cells), named)
		}
	}
	return slices.Clone(header[:named]), rows, nil
}

// nameColumns turns headings into names that an expression can use. An empty
// column with no heading keeps the name "".
func nameColumns(headings []string, rows []record) ([]string, error) {
	names := Names(headings)
	for k, name := range names {
		if headings[k] == "" && !slices.ContainsFunc(rows, func(r record) bool { return r.cells[k] != "" }) {
			names[k] = ""
		} else if j := slices.Index(names, name); j < k {
			return nil, errorf(0, "rename one, or name them all with columns = [...]", "columns %d and %d are both called %s", j+1, k+1, name)
		}
	}
	return names, nil
}

// Names writes headings in lower case with underscores, so that "Step size" is
// step_size. Headings that differ only in case, such as T and t, keep it.
func Names(headings []string) []string {
	names := make([]string, len(headings))
	count := map[string]int{}
	for k, heading := range headings {
		name := strings.Join(strings.FieldsFunc(heading, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), "_")
		if name == "" {
			name = fmt.Sprintf("column_%d", k+1)
		} else if unicode.IsDigit([]rune(name)[0]) {
			name = "_" + name
		}
		names[k] = name
		count[strings.ToLower(name)]++
	}
	for k, name := range names {
		if lower := strings.ToLower(name); count[lower] == 1 {
			names[k] = lower
		}
	}
	return names
}
