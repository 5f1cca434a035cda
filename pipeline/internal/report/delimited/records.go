package delimited

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// record is a line that is not blank, split into trimmed cells.
type record struct {
	line     int
	cells    []string
	exact    []bool // as in Row
	comment  bool   // it starts with # or %
	quoted   bool   // its first cell is
	indented bool   // it starts with a space, in a file that spaces delimit
}

func (r record) isExact(k int) bool { return r.exact != nil && r.exact[k] }

// cell returns cell k, or "" if the record is shorter.
func (r record) cell(k int) string {
	if k < len(r.cells) {
		return r.cells[k]
	}
	return ""
}

// remark returns the text of a comment.
func (r record) remark(delimiter rune) string {
	return strings.Trim(strings.Join(r.cells, string(delimiter)), "#% \t")
}

// numbered reports whether the cells are 0, 1, 2 and so on, perhaps after an empty one.
func (r record) numbered() bool {
	cells := r.cells
	if len(cells) > 1 && cells[0] == "" {
		cells = cells[1:]
	}
	for k, cell := range cells {
		if cell != strconv.Itoa(k) {
			return false
		}
	}
	return true
}

func isComment(first string) bool {
	return strings.HasPrefix(first, "%") || strings.HasPrefix(first, "#") && !isMissing(first)
}

func trim(cells []string) {
	for k, cell := range cells {
		cells[k] = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' })
	}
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
	add := func(r record) {
		trim(r.cells)
		if !r.rule() {
			r.comment = isComment(r.cells[0]) && (!r.quoted || r.cells[0][0] == '#')
			records = append(records, r)
		}
	}
	if delimiter == ' ' {
		for line := range strings.Lines(text) {
			if len(records) == limit {
				break
			}
			bare := strings.TrimSpace(line)
			if isComment(bare) && !strings.HasPrefix(strings.ToLower(bare), "#n/a") {
				bare = bare[:1] + strings.TrimLeft(bare, "#% \t")
			}
			add(record{line: firstLine, cells: fields(bare), quoted: strings.HasPrefix(bare, `"`), indented: line[0] == ' '})
			firstLine++
		}
		return records, nil
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = delimiter, -1, true, delimiter != '\t'
	for len(records) != limit {
		quoted := strings.HasPrefix(strings.TrimLeft(text[reader.InputOffset():], "\n"), `"`)
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, errorf(0, "check the delimiter", "%v", err)
		}
		line, _ := reader.FieldPos(0)
		line += firstLine - 1
		if reader.InputOffset() == int64(len(text)) && strings.HasSuffix(cells[len(cells)-1], "\n") {
			return nil, errorf(line, "close it, or remove it", "a quotation mark opens a cell that runs to the end of the file")
		}
		add(record{line: line, cells: cells, quoted: quoted})
	}
	return records, nil
}

// field is a text in quotation marks, or else a word.
var (
	field    = regexp.MustCompile(`"((?:\\"|""|[^"])*)"(?:\s|$)|\S+`)
	unescape = strings.NewReplacer(`\"`, `"`, `""`, `"`)
)

// fields splits a line at the spaces outside quotation marks.
func fields(line string) []string {
	if !strings.Contains(line, `"`) {
		return strings.Fields(line)
	}
	var cells []string
	for _, at := range field.FindAllStringSubmatchIndex(line, -1) {
		if at[2] < 0 {
			cells = append(cells, line[at[0]:at[1]])
		} else {
			cells = append(cells, unescape.Replace(line[at[2]:at[3]]))
		}
	}
	return cells
}

// usualWidth returns the commonest number of cells in a row, and how many rows have it.
func usualWidth(records []record) (width, count int) {
	counts := map[int]int{}
	for _, r := range records {
		if r.comment {
			continue
		}
		n := len(r.cells)
		counts[n]++
		if counts[n] > count || counts[n] == count && n > width {
			width, count = n, counts[n]
		}
	}
	return width, count
}

// detectDelimiter returns the one that gives the most rows of one width. A tie
// goes against the comma and the space, which also occur within cells.
func detectDelimiter(text string, o Options) rune {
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
	if best == ',' && hasDecimalCommas(text, o) {
		return ';'
	}
	return best
}

// hasDecimalCommas reports whether text is one column of numbers such as 0,5,
// and not two of whole numbers. Only the options, or a fraction with a leading
// zero under a single heading, can tell.
func hasDecimalCommas(text string, o Options) bool {
	records, _ := split(text, ';', 1, 200)
	headed, leadingZero := false, false
	for _, r := range records {
		_, ok := parseNumber(r.cells[0], ',')
		_, fraction, _ := strings.Cut(r.cells[0], ",")
		switch {
		case r.comment:
		case ok || isMissing(r.cells[0]):
			leadingZero = leadingZero || len(fraction) > 1 && fraction[0] == '0'
		case strings.Contains(r.cells[0], ","):
			return false
		default:
			headed = true
		}
	}
	if o.Names != nil {
		return len(o.Names) == 1
	}
	return o.Decimal == ',' || o.Decimal == 0 && headed && leadingZero
}
