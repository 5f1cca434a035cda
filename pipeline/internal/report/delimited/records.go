package delimited

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode"
)

// record is a line that is not blank, split into trimmed cells.
type record struct {
	line    int
	cells   []string
	comment bool // it starts with #
}

func (r record) filled() (n int) {
	for _, cell := range r.cells {
		if cell != "" {
			n++
		}
	}
	return n
}

// rule reports whether a line is blank, or only dashes and the like.
func (r record) rule() bool {
	return !slices.ContainsFunc(r.cells, func(cell string) bool { return strings.Trim(cell, "-–=`") != "" })
}

func isNumber(cell string) bool {
	_, point := parseNumber(cell, '.')
	_, comma := parseNumber(cell, ',')
	return point || comma
}

func (r record) hasNumber() bool { return slices.ContainsFunc(r.cells, isNumber) }

func (r record) numeric() bool {
	return !slices.ContainsFunc(r.cells, func(cell string) bool { return !isMissing(cell) && !isNumber(cell) })
}

// split returns at most limit records, or all of them if limit is negative.
func split(text string, delimiter rune, firstLine, limit int) ([]record, error) {
	var records []record
	add := func(line int, cells []string) {
		for k, cell := range cells {
			cells[k] = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' })
		}
		if r := (record{line: line, cells: cells}); !r.rule() {
			r.comment = strings.HasPrefix(cells[0], "#") && !isMissing(cells[0])
			records = append(records, r)
		}
	}
	if delimiter == ' ' {
		for line := range strings.Lines(text) {
			if len(records) == limit {
				break
			}
			if rest, ok := strings.CutPrefix(strings.TrimSpace(line), "#"); ok {
				line = "#" + strings.TrimSpace(rest)
			}
			add(firstLine, strings.Fields(line))
			firstLine++
		}
		return records, nil
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = delimiter, -1, true, delimiter != '\t'
	for len(records) != limit {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, errorf(0, "check the delimiter", "%v", err)
		}
		line, _ := reader.FieldPos(0)
		if line += firstLine - 1; reader.InputOffset() == int64(len(text)) && strings.HasSuffix(cells[len(cells)-1], "\n") {
			return nil, errorf(line, "close it, or remove it", "a quotation mark opens a cell that runs to the end of the file")
		}
		add(line, cells)
	}
	return records, nil
}

// usualWidth returns the commonest number of cells in a row, and how many rows have it.
func usualWidth(records []record) (width, count int) {
	counts := map[int]int{}
	for _, r := range records {
		if r.comment {
			continue
		}
		n := len(r.cells)
		if counts[n]++; counts[n] > count || counts[n] == count && n > width {
			width, count = n, counts[n]
		}
	}
	return width, count
}

// detectDelimiter returns the one that gives the most rows of one width. A tie
// goes against the comma and the space, which also occur within cells.
func detectDelimiter(text string) rune {
	best, most := ',', 0
	for _, delimiter := range "\t;|, " {
		records, _ := split(text, delimiter, 1, 200)
		width, count := usualWidth(records)
		// Spaces are delimiters only between numbers, and not beside another delimiter.
		if delimiter == ' ' && (most > 1 || !slices.ContainsFunc(records, record.hasNumber)) {
			continue
		}
		if width > 1 && count > most {
			best, most = delimiter, count
		}
	}
	return best
}
