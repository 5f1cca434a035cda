// Package delimited reads the CSV files that programs and spreadsheets write.
// It works out the delimiter, the decimal mark and the header's line, and asks
// when a file could be read in two ways.
package delimited

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"mcexp/results"
)

// Options overrides what Read would work out.
type Options struct {
	Delimiter  rune     // a space stands for any run of spaces and tabs
	Decimal    rune     // '.' or ','
	HeaderLine int      // the lines before it are skipped
	Header     *bool    // whether the first row names the columns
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
		text, first = rest[2:], 2
		if o.Delimiter == 0 {
			o.Delimiter = rune(rest[0])
		}
	}
	for ; first < o.HeaderLine; first++ {
		_, text, _ = strings.Cut(text, "\n")
	}
	if o.Delimiter == 0 {
		o.Delimiter = detectDelimiter(text, o)
	}
	records, err := split(text, o.Delimiter, first, -1)
	if err != nil {
		return nil, err
	}
	return fromRecords(records, o)
}

func fromRecords(records []record, o Options) (*results.Table, error) {
	t := &results.Table{}
	header, rows, err := separate(records, o, t)
	if err != nil {
		return nil, err
	}
	skippedRow := func(r record) bool {
		return r.comment && len(r.cells) == len(header) && r.hasNumber() && !slices.ContainsFunc(r.cells, isNote)
	}
	if i := slices.IndexFunc(records, skippedRow); i >= 0 {
		t.Warnf("line %d looks like a row, but was skipped since it starts with %c", records[i].line, records[i].cells[0][0])
	}
	if last := rows[len(rows)-1]; slices.Contains([]string{"total", "totals", "sum", "mean", "average"}, strings.ToLower(last.cells[0])) {
		t.Warnf("line %d looks like a summary, but was read as a row; remove it, or leave it out with where", last.line)
	}
	return t, addColumns(t, header, rows, o)
}

func addColumns(t *results.Table, headings []string, rows []record, o Options) error {
	names, err := nameColumns(headings, rows)
	if err != nil {
		return err
	}
	for _, name := range o.Text {
		if !slices.Contains(names, name) {
			return errorf(0, "the columns are "+strings.Join(names, ", "), "text names %q, which is not a column", name)
		}
	}
	if o.Decimal == 0 {
		o.Decimal, err = detectDecimal(names, rows, o)
		if err != nil {
			return err
		}
	}
	for k, name := range names {
		if name == "" {
			continue
		}
		if err := addColumn(t, name, k, rows, o); err != nil {
			return err
		}
	}
	return nil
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
		name := strings.Join(strings.FieldsFunc(norm.NFC.String(heading), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), "_")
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
